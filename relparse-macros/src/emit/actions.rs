//! The code that a user's block or variant becomes.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use relparse_core::compiler::grammar::Term;

use super::names::identifier;
use super::{Emitter, local, types};
use crate::syntax::mentions;

/// A value that an alternative hands to its ending.
pub(super) struct Argument<'a> {
    pub(super) term: &'a Term,
    pub(super) value: TokenStream,
}

/// An expression for the rule's value.
pub(super) struct Built {
    pub(super) expression: TokenStream,
    /// A constant that says whether the expression needs the span of the alternative.
    pub(super) needs_span: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn block(
        &self,
        block: &Group,
        fallible: bool,
        rule: &str,
        arguments: &[Argument],
        result: &TokenStream,
    ) -> Built {
        let (private, machine, span) = (&self.private, local("machine"), local("span"));
        let bindings = arguments.iter().filter_map(|Argument { term, value }| {
            let name = term.binding.as_ref()?;
            let name = identifier(&name.text, self.source.places.span(name.place));
            Some(quote!(#[allow(unused_mut)] let mut #name = #value;))
        });
        let uses_span = mentions(
            &block.stream(),
            &|trees| matches!(trees, [name, bang, ..] if is_word(name, "span") && bang.to_string() == "!"),
        );
        let span_macro = uses_span.then(|| {
            quote! {
                let #span = #machine.span();
                #[allow(unused_macros)]
                macro_rules! span { () => { ::core::clone::Clone::clone(&#span) }; }
            }
        });
        // The closure gives `return` and `?` a place to go.
        let run = if fallible {
            let failure = if leaves_error_open(block) { quote!(#private::Cause) } else { quote!(_) };
            let (value, error) = (local("value"), local("error"));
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
        let needs_span = uses_span || fallible;
        Built { expression: quote!({ #(#bindings)* #span_macro #run }), needs_span: quote!(#needs_span) }
    }

    /// This macro cannot see the type, so constants match the values to the fields that the derive lists.
    /// Returns those constants too, which are named `call`.
    pub(super) fn variant(
        &self,
        variant: &Ident,
        call: &Ident,
        arguments: &[Argument],
        result: &TokenStream,
    ) -> (Built, TokenStream) {
        let (private, machine, fields) = (&self.private, local("machine"), local("fields"));
        let (fixed, shown, name) = (
            types::with_static_lifetimes(result),
            shown(result),
            syn::ext::IdentExt::unraw(variant).to_string(),
        );
        let bindings =
            arguments.iter().map(|argument| argument.term.binding.as_ref().map_or("", |name| &name.text));
        let at_variant = Span::call_site().located_at(variant.span());
        let located = Ident::new(&call.to_string(), at_variant);
        let check = quote_spanned!(at_variant=>
            const _: () = if let ::core::option::Option::Some(message) = #located.complaint() {
                ::core::panic!("{}", message.as_str())
            };
        );
        let constants = quote! {
            const #call: #private::Call =
                #private::Call::new(<#fixed>::__RELPARSE_AST, #shown, #name, &[#(#bindings),*]);
            #check
        };
        let puts = arguments.iter().enumerate().map(|(position, Argument { term, value })| {
            let at_term = Span::call_site().located_at(self.source.places.span(term.place));
            quote_spanned!(at_term=> __relparse_put::<{ #call.place(#position) }, _, _, _>(&mut #fields, #value);)
        });
        let builder =
            quote!(<#private::Builder<{ #call.fits() }, { #call.variant() }> as #private::Build<#result, _>>);
        let expression = quote!({
            #[allow(unused_mut)]
            let mut #fields = #builder::fields();
            #(#puts)*
            #builder::build(#fields, if const { #call.has_span() } { #machine.span() } else { 0..0 })
        });
        (Built { expression, needs_span: quote!(#call.has_span()) }, constants)
    }
}

/// A type's name for messages, without its arguments.
fn shown(value: &TokenStream) -> String {
    value.to_string().split('<').next().unwrap_or_default().replace(" :: ", "::").trim().to_string()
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
