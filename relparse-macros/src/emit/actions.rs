//! The code that a user's block becomes.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use relparse_core::Diagnostic;
use relparse_core::grammar::{Lint, LintLevel, Rule, Term};
use syn::ext::IdentExt;

use super::identifiers::identifier;
use super::{Emitter, local};
use relparse_syntax::mentions;

/// The end of one alternative, with what it is handed.
pub(super) struct Ending<'a> {
    pub(super) emitter: &'a Emitter<'a>,
    pub(super) rule: &'a Rule,
    pub(super) arguments: Vec<Argument<'a>>,
    /// How many symbols the alternative has.
    pub(super) symbols: usize,
    /// The rule's type.
    pub(super) result: &'a TokenStream,
}

/// A value that an alternative hands to its ending.
pub(super) struct Argument<'a> {
    pub(super) term: &'a Term,
    pub(super) value: TokenStream,
    /// Which of the alternative's symbols the term is. A look-ahead is none.
    pub(super) symbols: Range<usize>,
}

impl Argument<'_> {
    /// Its binding, or `""`.
    pub(super) fn name(&self) -> &str {
        self.term.binding.as_ref().map_or("", |name| &name.text)
    }
}

/// An expression for the rule's value.
pub(super) struct Built {
    pub(super) expression: TokenStream,
    /// A constant that says whether the expression needs the span of the alternative.
    pub(super) needs_span: TokenStream,
}

impl Ending<'_> {
    pub(super) fn block(&self, block: &Group, fallible: bool) -> Built {
        let private = &self.emitter.private;
        let machine = local("machine");
        let rule = &self.rule.name.text;
        let result = self.result;
        let spans = self.span_macro(&block.stream());
        let stream = block.stream();
        let bindings = self.arguments.iter().map(|argument| self.bind(argument, &stream));
        // The closure gives `return` and `?` a place to go.
        let run = if fallible {
            let failure = if leaves_error_open(block) { quote!(#private::Cause) } else { quote!(_) };
            let value = local("value");
            let error = local("error");
            quote! {
                match (|| -> ::core::result::Result<#result, #failure> #block)() {
                    ::core::result::Result::Ok(#value) => #value,
                    ::core::result::Result::Err(#error) => {
                        let #error = #machine.action_failed(#rule, #private::Failure(#error).cause());
                        return ::core::result::Result::Err(#error);
                    }
                }
            }
        } else {
            quote!((|| -> #result #block)())
        };
        let needs_span = spans.is_some() || fallible;
        Built { expression: quote!({ #(#bindings)* #spans #run }), needs_span: quote!(#needs_span) }
    }

    /// A variable for `code`. The compiler warns if that is unused, as long as all of its pattern is in the user's source.
    /// In an included file it would offer to rename the `include`, so there the warning is ours.
    pub(super) fn bind(&self, argument: &Argument, code: &TokenStream) -> Option<TokenStream> {
        let source = self.emitter.source;
        let value = &argument.value;
        let name = argument.term.binding.as_ref()?;
        let level = source.grammar.level(Lint::Unused, &self.rule.attributes);
        let is_excused =
            matches!(level, LintLevel::Allow | LintLevel::Expect(_)) || spanned(code, &name.text).is_some();
        let span = source.places.span(name.place);
        let is_included = source.places.is_included(name.place);
        let warning =
            (is_included && !is_excused && !name.text.starts_with('_') && !uses(code.clone(), &name.text))
                .then(|| {
                    let help = "use it, remove it, or begin its name with `_`";
                    let unused =
                        Diagnostic::error(name.place, format!("the binding `{}` is unused", name.text), help);
                    self.emitter.warning(&Diagnostic { lint: Some(Lint::Unused), ..unused })
                });
        let variable = identifier(&name.text, span);
        let unused = (is_excused || is_included).then(|| quote!(unused_variables));
        let pattern = quote_spanned!(span=> mut #variable);
        Some(quote!(#warning #[allow(unused_mut, #unused)] let #pattern = #value;))
    }

    /// `span!`, with a rule for each way in which `code` calls it. None if it does not.
    pub(super) fn span_macro(&self, code: &TokenStream) -> Option<TokenStream> {
        let machine = local("machine");
        let whole = local("span");
        let count = self.symbols;
        let parts = self.arguments.iter().enumerate().filter_map(|(number, argument)| {
            let name = spanned(code, argument.name())?;
            let span = local(&format!("span_{number}"));
            let Range { start, end } = &argument.symbols;
            let rule = quote!((#name) => { ::core::clone::Clone::clone(&#span) };);
            Some((quote!(let #span = #machine.span_of(#start..#end, #count);), rule))
        });
        let (spans, rules): (TokenStream, TokenStream) = parts.unzip();
        mentions(code, &is_span_call).then(|| {
            quote! {
                let #whole = #machine.span();
                #spans
                #[allow(unused_macros, unused_macro_rules)]
                macro_rules! span {
                    () => { ::core::clone::Clone::clone(&#whole) };
                    #rules
                    ($($other:tt)*) => { ::core::compile_error!("`span!` takes nothing, or a binding of this alternative") };
                }
            }
        })
    }
}

/// Whether `code` has `name` as a variable, and not as a field, a part of a path, or the argument of `span!`.
pub(super) fn uses(code: TokenStream, name: &str) -> bool {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let sign = |position: usize| {
        if let Some(TokenTree::Punct(punct)) = trees.get(position) { punct.as_char() } else { ' ' }
    };
    !name.is_empty()
        && trees.iter().enumerate().any(|(position, tree)| match tree {
            TokenTree::Group(group) => {
                !is_span_call(&trees[position.saturating_sub(2)..position]) && uses(group.stream(), name)
            }
            TokenTree::Ident(ident) if ident.unraw() == name => {
                let before = [sign(position.wrapping_sub(2)), sign(position.wrapping_sub(1))];
                let is_member = before == [':', ':'] || before[1] == '.' && before[0] != '.';
                !is_member && sign(position + 1) != ':'
            }
            TokenTree::Literal(text) => {
                ["}", ":"].iter().any(|end| text.to_string().contains(&format!("{{{name}{end}")))
            }
            _ => false,
        })
}

fn is_span_call(trees: &[TokenTree]) -> bool {
    matches!(trees, [name, bang, ..] if is_word(name, "span") && bang.to_string() == "!")
}

/// The binding `name` as `code` writes it in `span!(name)`, if it does.
pub(super) fn spanned(code: &TokenStream, name: &str) -> Option<Ident> {
    let found = std::cell::Cell::new(None);
    mentions(code, &|trees| {
        let Some(TokenTree::Group(group)) = trees.get(2).filter(|_| is_span_call(trees)) else {
            return false;
        };
        let Some(TokenTree::Ident(ident)) = group.stream().into_iter().next() else { return false };
        let is_found = ident.unraw() == name;
        found.set(is_found.then_some(ident));
        is_found
    });
    found.take()
}

pub(super) fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(ident) if ident == word)
}

/// The argument of a call to `function`, if `trees` begin with one.
fn argument_of(trees: &[TokenTree], function: &str) -> Option<String> {
    match trees {
        [name, TokenTree::Group(group), ..]
            if is_word(name, function) && group.delimiter() == Delimiter::Parenthesis =>
        {
            Some(group.stream().to_string().replace(' ', ""))
        }
        _ => None,
    }
}

/// Whether nothing in a fallible block names its error type, as in `Ok(text.parse()?)`, so that we must.
fn leaves_error_open(block: &Group) -> bool {
    let trees: Vec<TokenTree> = block.stream().into_iter().collect();
    let has_error = |converted: bool| {
        let is_pattern = |trees: &[TokenTree]| trees.get(2).is_some_and(|next| next.to_string() == "=");
        mentions(&block.stream(), &|trees| {
            !is_pattern(trees)
                && argument_of(trees, "Err").is_some_and(|error| error.ends_with(".into()") == converted)
        })
    };
    !has_error(false)
        && (has_error(true) || argument_of(&trees[trees.len().saturating_sub(2)..], "Ok").is_some())
}
