//! The methods that parse a part of an input: `parse_partial` and `stream`.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use relparse_syntax::mentions;

use super::{Emitter, local, types};

impl Emitter<'_> {
    /// The type that `stream` gives. A trait could not name the values of a public parser if their types are private.
    pub(super) fn stream_struct(&self) -> TokenStream {
        let private = &self.private;
        let item = quote! {
            /// The sentences of a reader, one after another.
            #[allow(unnameable_types)]
            pub struct __RelparseStream<const __ENTRY: ::core::primitive::u32, __Reader, __Actions>(
                #private::Stream<__Reader>,
                __Actions,
            );
            impl<const __ENTRY: ::core::primitive::u32, __Reader, __Actions> ::core::fmt::Debug
                for __RelparseStream<__ENTRY, __Reader, __Actions>
            {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&self.0, __formatter)
                }
            }
        };
        if self.has_stream() { quote!(#private::with_std! { #item }) } else { TokenStream::new() }
    }

    /// `build` makes a closure from a machine and tokens to the `value`.
    pub(super) fn partial_method(&self, value: &TokenStream, build: &TokenStream) -> Option<TokenStream> {
        let Emitter { private, error, lifetimes, unit, .. } = self;
        let method = self.typed_name("parse_partial");
        let text = local("text");
        let context = self.context_parameter("'_");
        (!self.source.grammar.own_tokens && self.is_free(&method.to_string())).then(|| {
            quote! {
                /// The typed value of the longest sentence that the text begins with, and all the text after its last token.
                #[inline]
                pub fn #method<#(#lifetimes),*>(
                    &self,
                    #text: &'input #unit,
                    #context
                ) -> ::core::result::Result<(#value, &'input #unit), #error> {
                    #private::parse_partial(self.__relparse_parser(), #text, &__RELPARSE_SHAPE, #build)
                }
            }
        })
    }

    /// Those of the entry point at `position`.
    pub(super) fn stream_methods(
        &self,
        position: u32,
        value: &TokenStream,
        build: &TokenStream,
    ) -> TokenStream {
        if !self.has_stream() {
            return TokenStream::new();
        }
        let Emitter { private, error, .. } = self;
        let name = &self.header.name;
        let method = self.typed_name("stream");
        let reader = local("reader");
        let others: Vec<_> = self.lifetimes.iter().filter(|lifetime| lifetime.ident != "input").collect();
        let parameter = self.context_parameter("'__context");
        // A context is kept in a closure, since only the type of a parameter may leave its lifetimes out.
        let (lifetimes, actions, kept, run) = match &self.source.context {
            None => (quote!(), quote!(()), quote!(()), build.clone()),
            Some((_, written)) => {
                let outer = outer_lifetime(written);
                let machine = quote!(&mut #private::Machine<'_, 'input>);
                let closure =
                    quote!(::core::ops::FnMut(#machine, &[()]) -> ::core::result::Result<#value, #error>);
                let actions = quote!(#private::Box<dyn for<'input> #closure + #outer>);
                (
                    quote!('__context, #(#others,)*),
                    actions,
                    quote!(#private::Box::new(#build)),
                    quote!(&mut self.1),
                )
            }
        };
        let stream = quote!(__RelparseStream<#position, __Reader, #actions>);
        quote!(#private::with_std! {
            impl #name<#position> {
                /// The sentences of `reader`. Each call of the result's `next()` gives the typed value of the longest one
                /// that the rest begins with, or `None` at the end.
                pub fn #method<#lifetimes __Reader: #private::Read>(&self, #reader: __Reader, #parameter) -> #stream {
                    __RelparseStream(#private::Stream::new(self.__relparse_parser(), #reader), #kept)
                }
            }
            impl<'__context, #(#others,)* __Reader: #private::Read> #stream {
                /// The typed value of the next sentence.
                pub fn next<'input>(&'input mut self) -> ::core::result::Result<::core::option::Option<#value>, #error> {
                    self.0.next(&__RELPARSE_SHAPE, #run)
                }
            }
        })
    }

    /// A stream's text is gone after each sentence, so its context cannot be one that keeps text.
    fn has_stream(&self) -> bool {
        let keeps_text = |written| mentions(&types::context(written, "'__context"), &is_input_lifetime);
        !self.source.grammar.own_tokens
            && self.is_free(&self.typed_name("stream").to_string())
            && !self.source.context.iter().any(|(_, written)| keeps_text(written))
    }
}

fn is_input_lifetime(trees: &[TokenTree]) -> bool {
    matches!(trees, [apostrophe, name, ..] if apostrophe.to_string() == "'" && name.to_string() == "input")
}

/// That of the reference which a context is.
fn outer_lifetime(written: &TokenStream) -> TokenStream {
    // The apostrophe and the name come after the `&`.
    types::context(written, "'__context").into_iter().skip(1).take(2).collect()
}
