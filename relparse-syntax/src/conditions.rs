//! `#[cfg]` and `#[cfg_attr]`.
//!
//! A macro cannot tell whether a condition holds. So it expands to two calls of itself, one under the condition and one
//! under its opposite, and each says which it is. The compiler keeps one of them.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use crate::tokens::{Cursor, Token, stream};

#[derive(Default)]
pub struct Conditions {
    /// Each condition in parentheses, and then `true` or `false`.
    known: Vec<TokenTree>,
    /// The first that was met and is not known. What is read after it means nothing.
    unknown: Option<TokenStream>,
    /// Outside a macro, the options that hold.
    given: Option<Vec<String>>,
}

impl Conditions {
    pub(crate) fn new(known: Vec<TokenTree>) -> Self {
        Self { known, ..Self::default() }
    }

    pub(crate) fn given(options: &[String]) -> Self {
        Self { given: Some(options.iter().map(|option| bare(option)).collect()), ..Self::default() }
    }

    /// The two calls that find out more, if more is needed.
    pub fn ask(&self, library: &TokenStream, items: &TokenStream) -> Option<TokenStream> {
        let known = &self.known;
        let condition = self.unknown.as_ref()?;
        Some(quote! {
            #[cfg(#condition)]
            #library::__private::grammar! { (#library; #(#known)* (#condition) true) #items }
            #[cfg(not(#condition))]
            #library::__private::grammar! { (#library; #(#known)* (#condition) false) #items }
        })
    }

    fn holds(&mut self, condition: &[Token]) -> bool {
        if let Some(options) = &self.given {
            return evaluate(condition, options);
        }
        let condition = stream(condition);
        let text = |trees: TokenStream| trees.to_string().split_whitespace().collect::<String>();
        let answer = self
            .known
            .chunks_exact(2)
            .find(|pair| text(pair[0].clone().into()) == text(quote!((#condition))));
        if answer.is_none() {
            self.unknown.get_or_insert(condition);
        }
        answer.is_some_and(|pair| pair[1].to_string() == "true")
    }

    /// The `attributes` that apply, without the conditions. None if what they are on is left out.
    pub(crate) fn apply<'a>(&mut self, mut attributes: Vec<Cursor<'a>>) -> Option<Vec<Cursor<'a>>> {
        let mut applied = Vec::new();
        attributes.reverse();
        while let Some(attribute) = attributes.pop() {
            let (word, list) = match attribute.rest {
                [word, list] if list.is_group(Delimiter::Parenthesis) => (word, list),
                _ => {
                    applied.push(attribute);
                    continue;
                }
            };
            let parts: Vec<&[Token]> =
                list.inner.split(|token| token.is(',')).filter(|part| !part.is_empty()).collect();
            match &parts[..] {
                [condition] if word.is_word("cfg") => {
                    if !self.holds(condition) {
                        return None;
                    }
                }
                [condition, inner @ ..] if word.is_word("cfg_attr") => {
                    let inner = if self.holds(condition) { inner } else { &[] };
                    attributes.extend(inner.iter().rev().map(|&rest| Cursor { rest, last: list.place }));
                }
                _ => applied.push(attribute),
            }
        }
        Some(applied)
    }
}

fn evaluate(condition: &[Token], options: &[String]) -> bool {
    let [word, list] = condition else {
        let option = bare(&stream(condition).to_string());
        return option == "true" || options.contains(&option);
    };
    let parts = list.inner.split(|token| token.is(',')).filter(|part| !part.is_empty());
    let mut answers = parts.map(|part| evaluate(part, options));
    if word.is_word("all") {
        answers.all(|holds| holds)
    } else {
        answers.any(|holds| holds) != word.is_word("not")
    }
}

/// A shell may have taken the quotes.
fn bare(option: &str) -> String {
    option.replace([' ', '"'], "")
}
