//! The macro's input as tokens that know their place, and a cursor over them.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::{Matcher, Name, Place};

pub(crate) struct Token {
    pub(crate) tree: TokenTree,
    pub(crate) place: Place,
    pub(crate) inner: Vec<Token>,
}

impl Token {
    pub(crate) fn is(&self, character: char) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.as_char() == character)
    }

    pub(crate) fn is_joint(&self) -> bool {
        matches!(&self.tree, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
    }

    pub(crate) fn is_word(&self, word: &str) -> bool {
        self.ident().is_some_and(|ident| ident == word)
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.tree, TokenTree::Literal(_))
    }

    pub(crate) fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(&self.tree, TokenTree::Group(group) if group.delimiter() == delimiter)
    }

    pub(crate) fn ident(&self) -> Option<&Ident> {
        if let TokenTree::Ident(ident) = &self.tree { Some(ident) } else { None }
    }

    pub(crate) fn name(&self) -> Option<Name> {
        let text = self.ident()?.to_string();
        Some(Name { text: text.strip_prefix("r#").unwrap_or(&text).to_string(), place: self.place })
    }

    /// The value of a plain decimal number.
    pub(crate) fn number(&self) -> Option<u32> {
        self.is_literal().then(|| self.tree.to_string().parse().ok())?
    }

    /// The value of a string literal, and whether it is raw.
    pub(crate) fn string(&self) -> Option<(String, bool)> {
        let TokenTree::Literal(literal) = &self.tree else { return None };
        match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) if string.suffix().is_empty() => {
                Some((string.value(), literal.to_string().starts_with('r')))
            }
            _ => None,
        }
    }

    /// The value of a byte string, and whether it is raw.
    fn bytes(&self) -> Option<(Vec<u8>, bool)> {
        let TokenTree::Literal(literal) = &self.tree else { return None };
        match syn::Lit::new(literal.clone()) {
            syn::Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                Some((bytes.value(), literal.to_string().starts_with("br")))
            }
            _ => None,
        }
    }

    /// What it matches, if it is a string of any kind. A raw one is a pattern.
    pub(crate) fn matcher(&self) -> Option<Matcher> {
        Some(match (self.string(), self.bytes()) {
            (Some((text, false)), _) => Matcher::Literal(text, self.place),
            (Some((pattern, true)), _) => Matcher::Pattern(pattern, self.place),
            (_, Some((bytes, false))) => Matcher::Bytes(bytes, self.place),
            (_, Some((pattern, true))) => Matcher::Pattern(String::from_utf8(pattern).ok()?, self.place),
            (None, None) => return None,
        })
    }

    /// A cursor over the inside of a group.
    pub(crate) fn cursor(&self) -> Cursor<'_> {
        Cursor { rest: &self.inner, last: self.place }
    }

    fn shown(&self) -> String {
        match &self.tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "a block".to_string(),
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "`[`".to_string(),
            TokenTree::Group(_) => "`(`".to_string(),
            other => format!("`{}`", relparse_runtime::error::excerpt(&other.to_string())),
        }
    }
}

pub(crate) fn stream(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(|token| token.tree.clone()).collect()
}

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub(crate) rest: &'a [Token],
    /// Where to point when nothing is left.
    pub(crate) last: Place,
}

impl<'a> Cursor<'a> {
    pub(crate) fn place(&self) -> Place {
        self.rest.first().map_or(self.last, |token| token.place)
    }

    /// Whether the token this far ahead passes `test`.
    pub(crate) fn sees(&self, distance: usize, test: impl Fn(&Token) -> bool) -> bool {
        self.rest.get(distance).is_some_and(test)
    }

    /// Whether the two characters come next. Spacing is ignored, because `macro_rules!` does not keep it.
    pub(crate) fn sees_pair(&self, first: char, second: char) -> bool {
        self.sees(0, |token| token.is(first)) && self.sees(1, |token| token.is(second))
    }

    pub(crate) fn take(&mut self, count: usize) -> &'a [Token] {
        let (taken, rest) = self.rest.split_at(count.min(self.rest.len()));
        self.rest = rest;
        self.last = taken.last().map_or(self.last, |token| token.place);
        taken
    }

    pub(crate) fn take_if(&mut self, test: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        self.sees(0, test).then(|| &self.take(1)[0])
    }

    pub(crate) fn eat(&mut self, character: char) -> bool {
        self.take_if(|token| token.is(character)).is_some()
    }

    pub(crate) fn eat_pair(&mut self, first: char, second: char) -> bool {
        self.sees_pair(first, second) && !self.take(2).is_empty()
    }

    pub(crate) fn name(&mut self, wanted: &str, help: &str) -> Result<Name, Diagnostic> {
        self.take_if(|token| token.ident().is_some())
            .and_then(Token::name)
            .ok_or_else(|| self.expected(wanted, help))
    }

    pub(crate) fn finish(&self, wanted: &str, help: &str) -> Result<(), Diagnostic> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected(wanted, help)) }
    }

    pub(crate) fn expected(&self, wanted: &str, help: &str) -> Diagnostic {
        let message = match self.rest.first() {
            Some(token) => format!("expected {wanted}, found {}", token.shown()),
            None => format!("expected {wanted} after this"),
        };
        Diagnostic::error(self.place(), message, help)
    }
}
