//! `#[derive(Ast)]`.
//!
//! It lists the variants in a hidden constant, and gives each a constructor as an impl of `Product`. Nothing
//! in that names `relparse`, so it works whatever the dependency is called. `From` would do as well, but could
//! clash with a blanket impl of the user's.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Field, Fields, Generics};

use crate::{Expansion, Mistake};

/// The run time has an impl for each position up to this.
const MOST_FIELDS: usize = 48;

pub(crate) fn expand(input: &DeriveInput) -> Expansion {
    let mut derive = Derive {
        input,
        mistakes: Vec::new(),
        variants: Vec::new(),
        constructors: TokenStream::new(),
        sum: None,
        missing: None,
    };
    derive.mark(&input.attrs, &[]);
    match &input.data {
        Data::Struct(data) => derive.add("Self", &quote!(Self), &data.fields),
        Data::Enum(data) => {
            for variant in data.variants.iter() {
                derive.add_variant(variant);
            }
        }
        Data::Union(data) => {
            derive.mistake(data.union_token.span, "`Ast` cannot be derived for a union", "use an enum")
        }
    }
    let Derive { variants, constructors, sum, missing, mistakes, .. } = derive;
    let name = &input.ident;
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let has_sum = sum.is_some();
    let text = quote!(&'static ::core::primitive::str);
    let flag = quote!(::core::primitive::bool);
    let code = quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #bounds {
            #[doc(hidden)]
            pub const __RELPARSE_AST: ::core::option::Option<(#flag, &'static [(#text, #flag, &'static [(#text, #flag, #flag)])])> =
                ::core::option::Option::Some((#has_sum, &[#(#variants),*]));
            #sum
            #missing
        }
        #constructors
    };
    Expansion { code, mistakes }
}

struct Derive<'a> {
    input: &'a DeriveInput,
    mistakes: Vec<Mistake>,
    /// For each: its name, whether it is a tuple, and its fields, with whether each takes a value or is a span.
    variants: Vec<TokenStream>,
    constructors: TokenStream,
    sum: Option<TokenStream>,
    missing: Option<TokenStream>,
}

impl Derive<'_> {
    fn mistake(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.mistakes.push(Mistake { span, message: message.into(), help: help.to_string() });
    }

    /// The word of the `#[ast(word)]` among `attributes`. One that is not `allowed` is a mistake, and so is a second.
    fn mark(&mut self, attributes: &[Attribute], allowed: &[&str]) -> Option<syn::Ident> {
        const HELP: &str = "`#[ast(ambiguous)]` or `#[ast(missing)]` goes on a variant, and `#[ast(span)]` or `#[ast(default)]` on a field";
        let mut found: Option<syn::Ident> = None;
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("ast")) {
            let Ok(word) = attribute.parse_args::<syn::Ident>() else {
                self.mistake(attribute.path().span(), "expected one word in `#[ast(..)]`", HELP);
                continue;
            };
            let is_among = |words: &[&str]| words.iter().any(|known| word == known);
            if is_among(allowed) && found.as_ref().is_none_or(|found| *found == word) {
                found = Some(word);
            } else if is_among(&["ambiguous", "missing", "span", "default"]) {
                self.mistake(word.span(), format!("`#[ast({word})]` means nothing here"), HELP);
            } else {
                self.mistake(word.span(), format!("unknown attribute `#[ast({word})]`"), HELP);
            }
        }
        found
    }

    fn add_variant(&mut self, variant: &syn::Variant) {
        let name = &variant.ident;
        self.add(&name.unraw().to_string(), &quote!(Self::#name), &variant.fields);
        match self.mark(&variant.attrs, &["ambiguous", "missing"]) {
            Some(mark) if mark == "missing" => self.add_missing(variant, mark.span()),
            Some(mark) => self.add_sum(variant, mark.span()),
            None => {}
        }
    }

    fn add_missing(&mut self, syn::Variant { ident, fields, .. }: &syn::Variant, mark: Span) {
        if self.missing.is_some() {
            self.mistake(mark, "only one variant can be `#[ast(missing)]`", "remove this attribute");
        } else if !fields.is_empty() {
            self.mistake(
                mark,
                format!("the missing variant `{ident}` cannot have fields"),
                "write `#[ast(missing)] Missing`",
            );
        } else {
            self.missing = Some(quote! {
                #[doc(hidden)]
                pub const __RELPARSE_HAS_MISSING: ::core::primitive::bool = true;
                #[doc(hidden)]
                #[must_use]
                pub const fn __relparse_missing() -> Self {
                    Self::#ident {}
                }
            });
        }
    }

    fn add_sum(&mut self, variant: &syn::Variant, mark: Span) {
        let name = &variant.ident;
        match variant.fields.iter().zip(variant.fields.members()).collect::<Vec<_>>()[..] {
            _ if self.sum.is_some() => {
                self.mistake(mark, "only one variant can be `#[ast(ambiguous)]`", "remove this attribute")
            }
            [(field, ref member)] if self.is_list_of_self(&field.ty) => {
                let list = &field.ty;
                self.sum = Some(quote! {
                    #[doc(hidden)]
                    #[must_use]
                    pub fn __relparse_sum(__readings: #list) -> Self {
                        Self::#name { #member: __readings }
                    }
                });
            }
            _ => self.mistake(
                mark,
                format!("the ambiguous variant `{name}` must hold exactly a `Vec<Self>`"),
                "write `#[ast(ambiguous)] Either(Vec<Self>)`",
            ),
        }
    }

    fn is_list_of_self(&self, field: &syn::Type) -> bool {
        let last = |field: &syn::Type| {
            if let syn::Type::Path(path) = field { path.path.segments.last().cloned() } else { None }
        };
        let Some(syn::PathSegment { ident, arguments: syn::PathArguments::AngleBracketed(arguments) }) =
            last(field)
        else {
            return false;
        };
        let Some(syn::GenericArgument::Type(item)) = arguments.args.first() else { return false };
        ident == "Vec"
            && last(item).is_some_and(|item| item.ident == "Self" || item.ident == self.input.ident)
    }

    /// A constructor takes the variant's number, its fields as nested pairs of options, and a span.
    fn add(&mut self, name: &str, path: &TokenStream, fields: &Fields) {
        if let Some(field) = fields.iter().nth(MOST_FIELDS) {
            let message = format!("a grammar can fill at most {MOST_FIELDS} fields");
            self.mistake(field.span(), message, "group some of them in a struct of their own");
        }
        let mut generics = self.input.generics.clone();
        let mut described = Vec::new();
        let mut initialisers = Vec::new();
        let values: Vec<_> = (0..fields.len()).map(|position| format_ident!("__field_{position}")).collect();
        for ((field, member), value) in fields.iter().zip(fields.members()).zip(&values) {
            let mark = self.mark(&field.attrs, &["span", "default"]);
            let takes_value = mark.is_none();
            let is_span = mark.is_some_and(|mark| mark == "span");
            let name =
                field.ident.as_ref().map_or(described.len().to_string(), |name| name.unraw().to_string());
            described.push(quote!((#name, #takes_value, #is_span)));
            let filled = if takes_value {
                quote!(::core::option::Option::unwrap(#value))
            } else {
                fill(field, value, is_span, &mut generics)
            };
            initialisers.push(quote!(#member: #filled));
        }
        let pattern = values.iter().rfold(quote!(()), |rest, value| quote!((#value, #rest)));
        let options = fields
            .iter()
            .rfold(quote!(()), |rest, Field { ty, .. }| quote!((::core::option::Option<#ty>, #rest)));
        let number = self.variants.len();
        let is_tuple = matches!(fields, Fields::Unnamed(_));
        self.variants.push(quote!((#name, #is_tuple, &[#(#described),*])));
        let owner = &self.input.ident;
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let source = quote!(([(); #number], #options, ::core::ops::Range<::core::primitive::usize>));
        self.constructors.extend(quote! {
            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters ::core::iter::Product<#source> for #owner #arguments #bounds {
                #[inline]
                fn product<__Once: ::core::iter::Iterator<Item = #source>>(mut __once: __Once) -> Self {
                    let (_, #pattern, __span) = ::core::option::Option::unwrap(::core::iter::Iterator::next(&mut __once));
                    #path { #(#initialisers),* }
                }
            }
        });
    }
}

/// What a field that takes no value is, unless it was given as `value`. A generic one gets the bound that this needs.
fn fill(Field { ty, .. }: &Field, value: &syn::Ident, is_span: bool, generics: &mut Generics) -> TokenStream {
    // Only the place may be the user's. With their names and their edition, this would not compile.
    let at_type = Span::call_site().located_at(ty.span());
    let (bound, call) = if is_span {
        (
            quote_spanned!(at_type=> ::core::convert::From<::core::ops::Range<::core::primitive::usize>>),
            quote_spanned!(at_type=> from(::core::clone::Clone::clone(&__span))),
        )
    } else {
        (quote_spanned!(at_type=> ::core::default::Default), quote_spanned!(at_type=> default()))
    };
    if generics.type_params().next().is_some() {
        generics.make_where_clause().predicates.push(syn::parse_quote!(#ty: #bound));
    }
    quote_spanned!(at_type=> ::core::option::Option::unwrap_or_else(#value, || <#ty as #bound>::#call))
}
