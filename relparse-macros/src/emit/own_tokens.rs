//! Matching the user's own tokens.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::actions::is_word;
use super::{Emitter, local};
use relparse_syntax::{TokenCode, mentions};

/// What to match, given a reference to a token, and the pattern for it. A constant or a literal does not see through
/// a reference. As the one element of an array it need not, and variables are still references.
fn subject_and_pattern(pattern: &TokenStream, reference: &TokenStream) -> (TokenStream, TokenStream) {
    let expects_reference =
        |tree: TokenTree| tree.to_string() == "&" || is_word(&tree, "ref") || is_word(&tree, "mut");
    if pattern.clone().into_iter().any(expects_reference) {
        (reference.clone(), pattern.clone())
    } else {
        (quote!(::core::array::from_ref(#reference)), quote!([(#pattern)]))
    }
}

impl Emitter<'_> {
    /// The function from one of the user's tokens to its terminal.
    pub(super) fn classify(&self) -> TokenStream {
        let Emitter { private, lifetimes, token_type, .. } = self;
        let token = local("token");
        let own = (1u32..).zip(&self.source.tokens).filter(|(_, code)| !code.pattern.is_empty());
        let tests = own.map(|(terminal, code)| {
            let (subject, pattern) = subject_and_pattern(&code.pattern, &quote!(#token));
let guard = code.guard.iter();
            quote! {
                match #subject {
                    #pattern #(if #guard)* => return ::core::option::Option::Some(#private::TerminalId(#terminal)),
                    _ => {}
                }
            }
        });
        quote! {
            #[allow(unused_variables, unreachable_patterns, unreachable_code)]
            fn __relparse_classify<#(#lifetimes),*>(
                #token: &#token_type,
            ) -> ::core::option::Option<#private::TerminalId> {
                #(#tests)*
                ::core::option::Option::None
            }
        }
    }

    /// A `Result` of the value of the current token. Its guard may answer otherwise by now, so it is asked again only
    /// if the variables depend on it: if it binds some, or if the token matches the pattern in several ways.
    pub(super) fn payload(
        &self,
        name: &str,
        code: &TokenCode,
        payload: &TokenStream,
        result: &TokenStream,
    ) -> TokenStream {
        let private = &self.private;
        let [machine, tokens, ways, index] = ["machine", "tokens", "ways", "index"].map(local);
        let (subject, pattern) = subject_and_pattern(&code.pattern, &quote!(&#tokens[#index]));
        let has_choices = mentions(&code.pattern, &|trees| trees[0].to_string() == "|");
        let (count, guard) = match &code.guard {
            Some(guard) if guard.clone().into_iter().any(|tree| is_word(&tree, "let")) => {
                (None, Some(quote!(if #guard)))
            }
            Some(guard) if has_choices => {
                let count = quote! {
                    let mut #ways = 0;
                    match #subject { #pattern if { #ways += 1; false } => {} _ => {} }
                };
                (Some(count), Some(quote!(if #ways == 1 || (#guard))))
            }
            _ => (None, None),
        };
        quote! {{
            let ::core::option::Option::Some(#index) = #machine.token_index() else {
                return #private::StandIn::<#result>::NEW.__relparse_value().ok_or_else(|| #machine.no_stand_in(#name));
            };
            #count
            match #subject {
                #pattern #guard => ::core::result::Result::Ok(#payload),
                _ => ::core::result::Result::Err(#machine.guard_changed(#name)),
            }
        }}
    }
}
