//! `#[derive(Ast)]`.
//!
//! It lists the variants in a hidden constant, and gives each a constructor as an impl of `Product`. Nothing
//! in that names `relparse`, so it works whatever the dependency is called. `From` would do as well, but could
//! clash with a blanket impl of the user's.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields};

use crate::{Expansion, Mistake};

/// The run time has an impl for each position up to this.
const MOST_FIELDS: usize = 32;

pub(crate) fn expand(input: &DeriveInput) -> Expansion {
    let mut derive = Derive {
        input,
        mistakes: Vec::new(),
        variants: Vec::new(),
        constructors: TokenStream::new(),
        sum: None,
    };
    derive.has_mark(&input.attrs, None);
    match &input.data {
        Data::Struct(data) => derive.add("Self", &quote!(Self), &data.fields),
        Data::Enum(data) => data.variants.iter().for_each(|variant| derive.add_variant(variant)),
        Data::Union(data) => {
            derive.mistake(data.union_token.span, "`Ast` cannot be derived for a union", "use an enum")
        }
    }
    let Derive { variants, constructors, sum, mistakes, .. } = derive;
    let (name, (parameters, arguments, bounds), has_sum) =
        (&input.ident, input.generics.split_for_impl(), sum.is_some());
    let text = quote!(&'static ::core::primitive::str);
    let flag = quote!(::core::primitive::bool);
    let code = quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #bounds {
            #[doc(hidden)]
            pub const __RELPARSE_AST: ::core::option::Option<(#flag, &'static [(#text, #flag, &'static [#text], #flag)])> =
                ::core::option::Option::Some((#has_sum, &[#(#variants),*]));
            #sum
        }
        #constructors
    };
    Expansion { code, mistakes }
}

struct Derive<'a> {
    input: &'a DeriveInput,
    mistakes: Vec<Mistake>,
    /// For each: its name, whether it is a tuple, the fields that take values, and whether it has a span.
    variants: Vec<TokenStream>,
    constructors: TokenStream,
    sum: Option<TokenStream>,
}

impl Derive<'_> {
    fn mistake(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.mistakes.push(Mistake { span, message: message.into(), help: help.to_string() });
    }

    /// Where `#[ast(allowed)]` is among `attributes`. Any other `#[ast]` is a mistake.
    fn has_mark(&mut self, attributes: &[Attribute], allowed: Option<&str>) -> Option<Span> {
        let mut found = None;
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("ast")) {
            const HELP: &str = "`#[ast(ambiguous)]` goes on a variant, and `#[ast(span)]` on a field";
            match attribute.parse_args::<syn::Ident>() {
                Ok(word) if allowed.is_some_and(|allowed| word == allowed) => found = Some(word.span()),
                Ok(word) if word == "ambiguous" || word == "span" => {
                    self.mistake(word.span(), format!("`#[ast({word})]` means nothing here"), HELP)
                }
                Ok(word) => self.mistake(word.span(), format!("unknown attribute `#[ast({word})]`"), HELP),
                Err(_) => self.mistake(
                    attribute.path().span(),
                    "expected `#[ast(ambiguous)]` or `#[ast(span)]`",
                    HELP,
                ),
            }
        }
        found
    }

    fn add_variant(&mut self, variant: &syn::Variant) {
        let name = &variant.ident;
        self.add(&name.unraw().to_string(), &quote!(Self::#name), &variant.fields);
        let Some(mark) = self.has_mark(&variant.attrs, Some("ambiguous")) else { return };
        match variant.fields.iter().zip(variant.fields.members()).collect::<Vec<_>>()[..] {
            _ if self.sum.is_some() => {
                self.mistake(mark, "only one variant can be `#[ast(ambiguous)]`", "remove this attribute")
            }
            [(field, ref member)] if self.is_list_of_self(&field.ty) => {
                let list = &field.ty;
                self.sum = Some(quote! {
                    #[doc(hidden)]
                    #[must_use]
                    pub fn __relparse_sum(readings: #list) -> Self {
                        Self::#name { #member: readings }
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

    /// A constructor takes the variant's number, its values as nested pairs of options, and a span.
    fn add(&mut self, name: &str, path: &TokenStream, fields: &Fields) {
        let (mut values, mut initialisers, mut has_span) = (Vec::new(), Vec::new(), false);
        for (field, member) in fields.iter().zip(fields.members()) {
            if self.has_mark(&field.attrs, Some("span")).is_some() {
                has_span = true;
                initialisers
                    .push(quote_spanned!(field.ty.span()=> #member: ::core::clone::Clone::clone(&__span)));
            } else {
                let value = format_ident!("__field_{}", values.len());
                initialisers.push(quote!(#member: ::core::option::Option::unwrap(#value)));
                values.push((value, field));
            }
        }
        if let Some((_, field)) = values.get(MOST_FIELDS) {
            self.mistake(
                field.span(),
                format!("a grammar can fill at most {MOST_FIELDS} fields"),
                "group some of them in a struct of their own",
            );
        }
        let pairs = |part: fn(&(syn::Ident, &syn::Field)) -> TokenStream| {
            values.iter().map(part).rfold(quote!(()), |rest, first| quote!((#first, #rest)))
        };
        let (pattern, options) = (
            pairs(|(value, _)| value.to_token_stream()),
            pairs(|(_, syn::Field { ty, .. })| quote!(::core::option::Option<#ty>)),
        );
        let (number, is_tuple) = (self.variants.len(), matches!(fields, Fields::Unnamed(_)));
        let names = values
            .iter()
            .map(|(_, field)| field.ident.as_ref().map_or(String::new(), |name| name.unraw().to_string()));
        self.variants.push(quote!((#name, #is_tuple, &[#(#names),*], #has_span)));
        let (owner, (parameters, arguments, bounds)) =
            (&self.input.ident, self.input.generics.split_for_impl());
        let source = quote!(([(); #number], #options, ::core::ops::Range<::core::primitive::usize>));
        self.constructors.extend(quote! {
            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters ::core::iter::Product<#source> for #owner #arguments #bounds {
                #[inline]
                fn product<__Once: ::core::iter::Iterator<Item = #source>>(mut once: __Once) -> Self {
                    let (_, #pattern, __span) = ::core::option::Option::unwrap(::core::iter::Iterator::next(&mut once));
                    #path { #(#initialisers),* }
                }
            }
        });
    }
}
