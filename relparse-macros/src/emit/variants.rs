//! The code that `=> Variant` becomes. This macro cannot see the type, so constants match the values to the fields
//! that the derive lists.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;

use super::actions::{Argument, Built, Ending, spanned, uses};
use super::identifiers::identifier;
use super::{local, types};
use relparse_syntax::Given;

impl Ending<'_> {
    /// Returns the constants too, which are named `call`.
    pub(super) fn variant(&self, variant: &Ident, given: &[Given], call: &Ident) -> (Built, TokenStream) {
        let private = &self.emitter.private;
        let machine = local("machine");
        let fields = local("fields");
        let result = self.result;
        let code: TokenStream = given.iter().map(|Given { value, .. }| quote!((#value))).collect();
        let lent: Vec<bool> =
            self.arguments.iter().map(|argument| uses(code.clone(), argument.name())).collect();
        let builder = quote!(#private::Builder<{ #call.fits() }, { #call.variant() }>);
        let puts = self.arguments.iter().zip(&lent).enumerate().map(|(position, (argument, &is_lent))| {
            self.put(argument, is_lent, &quote!(#call.place(#position)))
        });
        let gives = given.iter().enumerate().map(|(position, Given { value, .. })| {
            // The closure gives `return` a place to go.
            quote!(#private::give::<{ #call.given_place(#position) }, #builder, _, _>(&mut #fields, || #value);)
        });
        let spans = self.span_macro(&code);
        let expression = quote!({
            #[allow(unused_mut)]
            let mut #fields = <#builder as #private::Build<#result, _>>::fields();
            #spans
            #(#puts)*
            #(#gives)*
            let __span = if const { #call.has_span() } { #machine.span() } else { 0..0 };
            <#builder as #private::Build<#result, _>>::build(#fields, __span)
        });
        let needs_span = if spans.is_some() { quote!(true) } else { quote!(#call.has_span()) };
        let is_used =
            |(argument, &is_lent): (&Argument, &bool)| is_lent || spanned(&code, argument.name()).is_some();
        let used: Vec<bool> = self.arguments.iter().zip(&lent).map(is_used).collect();
        (Built { expression, needs_span }, self.constants(variant, given, &used, call))
    }

    /// A value that is lent to the given fields becomes a variable, and if it has a field too, that gets a clone.
    fn put(&self, argument: &Argument, is_lent: bool, place: &TokenStream) -> TokenStream {
        let places = &self.emitter.source.places;
        let private = &self.emitter.private;
        let fields = local("fields");
        let (binding, value) = match argument.term.binding.as_ref().filter(|_| is_lent) {
            Some(name) => {
                let name = identifier(&name.text, places.span(name.place));
                let cloner = quote!(#private::Cloner<{ #place != #private::DROPPED }>);
                (
                    self.bind(argument, &name.to_token_stream()),
                    quote!(<#cloner as #private::Duplicate<_>>::duplicate(&#name)),
                )
            }
            None => (None, argument.value.clone()),
        };
        let at_term = Span::call_site().located_at(places.span(argument.term.place));
        quote_spanned!(at_term=> #binding __relparse_put::<{ #place }, _, _, _>(&mut #fields, #value);)
    }

    fn constants(&self, variant: &Ident, given: &[Given], used: &[bool], call: &Ident) -> TokenStream {
        let private = &self.emitter.private;
        let fixed = types::with_static_lifetimes(self.result);
        let shown = shown(self.result);
        let name = variant.unraw().to_string();
        let bindings = self.arguments.iter().map(Argument::name);
        let given = given.iter().map(|given| &given.field);
        let at_variant = Span::call_site().located_at(variant.span());
        let located = Ident::new(&call.to_string(), at_variant);
        let check = quote_spanned!(at_variant=>
            const _: () = if let ::core::option::Option::Some(__message) = #located.complaint() {
                ::core::panic!("{}", __message.as_str())
            };
        );
        quote! {
            const #call: #private::Call =
                #private::Call::new(<#fixed>::__RELPARSE_AST, #shown, #name, &[#((#bindings, #used)),*], &[#(#given),*]);
            #check
        }
    }
}

/// A type's name for messages, without its arguments.
fn shown(value: &TokenStream) -> String {
    value.to_string().split('<').next().unwrap_or_default().replace(" :: ", "::").trim().to_string()
}
