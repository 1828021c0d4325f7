//! The parser struct and its methods.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use relparse_runtime::collections::Interner;

use super::identifiers::identifier;
use super::{Emitter, local, types};
use relparse_core::Type;

/// The first release's methods. An entry point with one of these names gets none of its own, and with a later method's
/// name, it takes the place of that.
const METHODS: [&str; 18] = [
    "new",
    "clone",
    "recognize",
    "count",
    "parse",
    "parse_all",
    "parse_with",
    "parse_all_with",
    "tree",
    "forest",
    "evaluate",
    "empty_prefix",
    "text_prefix",
    "terminal_of",
    "with_limits",
    "with_memoization",
    "memo_statistics",
    "clear_memo",
];

impl Emitter<'_> {
    pub(super) fn parser_struct(&self) -> TokenStream {
        let private = &self.private;
        let header = self.header;
        let visibility = &header.visibility;
        let name = &header.name;
        let docs = if header.docs.is_empty() {
            quote!(#[doc = "A parser. Its parameter is the position of its entry point among the `pub` rules."])
        } else {
            header.docs.clone()
        };
        quote! {
            #docs
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[derive(::core::cmp::PartialEq, ::core::cmp::Eq)]
            #[allow(dead_code, unreachable_pub)]
            #visibility struct #name<const __ENTRY: ::core::primitive::u32 = 0>(#private::Options);
        }
    }

    /// What the methods take.
    fn input_type(&self) -> TokenStream {
        let library = &self.source.library;
        let token_type = &self.token_type;
        if self.source.grammar.own_tokens {
            quote!(#library::Tokens<'input, '_, #token_type>)
        } else {
            self.rust_type(&Type::Text)
        }
    }

    /// The methods that are the same for every entry point.
    pub(super) fn common_methods(&self) -> TokenStream {
        let Emitter { private, error, lifetimes, .. } = self;
        let library = &self.source.library;
        let name = &self.header.name;
        let input = self.input_type();
        let result = quote!(::core::result::Result);
        let generics = quote!(<#(#lifetimes),*>);
        let entries = self.entry_methods();
        let by_input = self.input_methods();
        let tree_recovering = self.is_free("tree_recovering").then(|| quote! {
            /// Every error of the input, and the concrete tree of what recovery has made of it.
            pub fn tree_recovering #generics(&self, input: #input) -> #library::Recovered<#library::Tree<'input, #name>> {
                #private::tree_recovering(self.__relparse_parser(), input, __relparse_classify)
            }
        });
        // A parameter cannot have the name of a constant or a unit struct of the user's, but a function hides those.
        let parameters = ["input", "limits", "memoization", "valuation", "token", "text"]
            .map(|name| identifier(name, Span::call_site()));
        quote! {{
            #(fn #parameters() {})*
            impl #name {
                /// A parser for the first entry point. It costs nothing: tables and memo belong to the grammar.
                #[must_use]
                pub const fn new() -> Self {
                    Self(#private::Options::new())
                }
            }
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    Self::new()
                }
            }
            impl<const __ENTRY: ::core::primitive::u32> #name<__ENTRY> {
                #[inline]
                fn __relparse_parser(&self) -> #private::Parser<'static> {
                    #private::Parser { program: &__RELPARSE_PROGRAM, entry: #private::EntryId(__ENTRY), options: self.0 }
                }
                /// The same parser with other limits.
                #[must_use]
                pub const fn with_limits(&self, limits: #library::Limits) -> Self {
                    Self(#private::Options { limits, ..self.0 })
                }
                /// The same parser with another way of remembering its work. Results do not change.
                #[must_use]
                pub const fn with_memoization(&self, memoization: #library::Memoization) -> Self {
                    Self(#private::Options { memoization, ..self.0 })
                }
                /// What all parsers of this grammar have done, since the start or the last `clear_memo`.
                #[must_use]
                pub fn memo_statistics(&self) -> #library::Statistics {
                    __RELPARSE_PROGRAM.statistics()
                }
                /// Frees what this grammar has memoized, and resets its statistics.
                pub fn clear_memo(&self) {
                    __RELPARSE_PROGRAM.clear();
                }
                /// Checks that the input is a sentence. No action runs.
                pub fn recognize #generics(&self, input: #input) -> #result<(), #error> {
                    #private::recognize(self.__relparse_parser(), input, __relparse_classify)
                }
                /// The number of derivations of the input.
                pub fn count #generics(&self, input: #input) -> #result<#library::Count, #error> {
                    #private::count(self.__relparse_parser(), input, __relparse_classify)
                }
                /// The concrete tree of the input. No action runs. Ambiguity that remains is an error.
                pub fn tree #generics(&self, input: #input) -> #result<#library::Tree<'input, #name>, #error> {
                    #private::tree(self.__relparse_parser(), input, __relparse_classify)
                }
                #tree_recovering
                /// Every derivation of the input, shared and packed.
                pub fn forest #generics(&self, input: #input) -> #result<#library::Forest<'input, #name>, #error> {
                    #private::forest(self.__relparse_parser(), input, __relparse_classify)
                }
                /// The sum over all derivations of the product of their steps' values, from left to right.
                pub fn evaluate<#(#lifetimes,)* __Value: #library::Semiring>(
                    &self,
                    input: #input,
                    valuation: impl ::core::ops::FnMut(#library::Step<'input, #name>) -> __Value,
                ) -> #result<__Value, #error> {
                    self.forest(input)?.evaluate(valuation)
                }
                /// The state before any token, to feed tokens to one at a time.
                #[must_use]
                pub fn empty_prefix(&self) -> #library::Prefix<#name> {
                    #private::empty_prefix(self.__relparse_parser())
                }
                #by_input
            }
            #entries
        }}
    }

    fn input_methods(&self) -> TokenStream {
        let Emitter { private, error, lifetimes, token_type, unit, .. } = self;
        let library = &self.source.library;
        let name = &self.header.name;
        if self.source.grammar.own_tokens {
            return quote! {
                /// The first terminal whose pattern matches `token`.
                #[must_use]
                pub fn terminal_of<#(#lifetimes),*>(
                    &self,
                    token: &#token_type,
                ) -> ::core::option::Option<<#name as #library::Grammar>::Terminal> {
                    __relparse_classify(token).map(#private::terminal::<#name>)
                }
            };
        }
        let result = quote!(::core::result::Result<#library::TextPrefix<#name>, #error>);
        let recovering = self.is_free("text_prefix_recovering").then(|| {
            quote! {
                /// The state after `text`, with the mistakes before its end repaired. Positions are those of `text`.
                pub fn text_prefix_recovering(&self, text: &#unit) -> #result {
                    #private::text_prefix_recovering(self.__relparse_parser(), text)
                }
            }
        });
        quote! {
            #recovering
            /// The state after `text`, which may stop anywhere. It is an error if no sentence begins so.
            pub fn text_prefix(&self, text: &#unit) -> #result {
                #private::text_prefix(self.__relparse_parser(), text)
            }
        }
    }

    /// Each entry point's rule, by position. If there is none, which is a mistake, the first rule stands in.
    pub(super) fn entries(&self) -> impl Iterator<Item = (u32, usize)> {
        let rules = &self.source.grammar.rules;
        let has_none = !rules.iter().any(|rule| rule.is_entry);
        (0..).zip((0..rules.len()).filter(move |&rule| rules[rule].is_entry || has_none && rule == 0))
    }

    pub(super) fn is_free(&self, method: &str) -> bool {
        self.entries().all(|(_, rule)| self.source.grammar.rules[rule].name.text != method)
    }

    fn entry_methods(&self) -> TokenStream {
        let name = &self.header.name;
        let mut seen = Interner::default();
        let methods = self.entries().filter_map(|(position, rule)| {
            let docs = &self.source.rules[rule].docs;
            let rule = &self.source.grammar.rules[rule].name;
            let method = identifier(&rule.text, Span::call_site());
            let summary = format!("The same parser, starting from `{}`.\n", rule.text);
            let attributes = quote!(#[doc = #summary] #docs #[must_use]);
            (!METHODS.contains(&&*rule.text) && seen.insert(method.to_string())).then(|| match &*rule.text {
                "default" => default_entry(name, position, &attributes),
                _ => quote! {
                    impl<const __ENTRY: ::core::primitive::u32> #name<__ENTRY> {
                        #attributes
                        pub const fn #method(&self) -> #name<#position> {
                            #name(self.0)
                        }
                    }
                },
            })
        });
        methods.collect()
    }

    /// The typed methods of one entry point. `build` makes a closure from a machine and tokens to the value.
    pub(super) fn typed_methods(
        &self,
        position: u32,
        value: &TokenStream,
        build: &TokenStream,
    ) -> TokenStream {
        let Emitter { private, error, lifetimes, .. } = self;
        let argument = local("input");
        let context = self.context_parameter("'__context");
        let input = self.input_type();
        let name = &self.header.name;
        let lent = self.source.context.is_some().then(|| quote!('__context,));
        let [parse, parse_all, parse_recovering] =
            ["parse", "parse_all", "parse_recovering"].map(|method| self.typed_name(method));
        let result = quote!(::core::result::Result<#value, #error>);
        let arguments =
            quote!(self.__relparse_parser(), #argument, __relparse_classify, &__RELPARSE_SHAPE, #build);
        let library = &self.source.library;
        let recovering = self.is_free(&parse_recovering.to_string()).then(|| quote! {
            /// Every error of the input, and the typed value of what recovery has made of it.
            pub fn #parse_recovering<#lent #(#lifetimes),*>(&self, #argument: #input, #context) -> #library::Recovered<#value> {
                #private::parse_recovering(#arguments)
            }
        });
        let partial = self.partial_method(value, build);
        let stream = self.stream_methods(position, value, build);
        quote! {
            #stream
            impl #name<#position> {
                #recovering
                #partial
                /// The typed value of the input. Ambiguity that remains is an error.
                pub fn #parse<#lent #(#lifetimes),*>(&self, #argument: #input, #context) -> #result {
                    #private::parse(#arguments)
                }
                /// The typed value of each derivation, built only when it is asked for.
                pub fn #parse_all<#lent #(#lifetimes),*>(
                    &self,
                    #argument: #input,
                    #context
                ) -> ::core::result::Result<
                    impl ::core::iter::Iterator<Item = #result> + use<#lent #(#lifetimes),*>,
                    #error,
                > {
                    #private::parse_all(#arguments)
                }
            }
        }
    }

    /// That of a `method` that runs actions.
    pub(super) fn typed_name(&self, method: &str) -> Ident {
        let suffix = if self.source.context.is_some() { "_with" } else { "" };
        Ident::new(&format!("{method}{suffix}"), Span::call_site())
    }

    pub(super) fn context_argument(&self) -> Option<&Ident> {
        self.source.context.as_ref().map(|(name, _)| name)
    }

    pub(super) fn context_parameter(&self, lifetime: &str) -> Option<TokenStream> {
        let (name, value) = self.source.context.as_ref()?;
        let value = types::context(value, lifetime);
        Some(quote!(#[allow(unused_variables)] #name: #value))
    }
}

/// An inherent method would hide `Default` from `Parser::default()`. Behind `Deref`, only `parser.default()` finds it.
fn default_entry(name: &Ident, position: u32, attributes: &TokenStream) -> TokenStream {
    quote! {
        /// The entry point that is named `default`.
        #[allow(unnameable_types)]
        pub trait __RelparseDefault {
            #attributes
            fn default(&self) -> #name<#position>;
        }
        impl<const __ENTRY: ::core::primitive::u32> __RelparseDefault for #name<__ENTRY> {
            fn default(&self) -> #name<#position> {
                #name(self.0)
            }
        }
        impl<const __ENTRY: ::core::primitive::u32> ::core::ops::Deref for #name<__ENTRY> {
            type Target = dyn __RelparseDefault;

            fn deref(&self) -> &Self::Target {
                self
            }
        }
    }
}
