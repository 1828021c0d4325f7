//! Rust types for values.

use std::iter::Peekable;

use proc_macro2::token_stream::IntoIter;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use relparse_core::Type;
use syn::Lifetime;

use super::Emitter;
use relparse_syntax::Source;

impl Emitter<'_> {
    /// That of a rule without parameters.
    pub(super) fn rule_type(&self, rule: usize) -> TokenStream {
        match &self.source.rules[rule].value {
            None if self.source.grammar.rules[rule].attributes.leaf => self.rust_type(&Type::Text),
            value => declared(value),
        }
    }

    pub(super) fn rust_type(&self, value: &Type) -> TokenStream {
        let Self { private, unit, .. } = self;
        let all = |types: &[Type]| types.iter().map(|value| self.rust_type(value)).collect::<Vec<_>>();
        match value {
            Type::Text => quote!(&'input #unit),
            Type::Spelling => quote!(&'static #unit),
            Type::Token(terminal) => declared(&self.source.tokens[terminal.index() - 1].value),
            Type::Rule(name, arguments) => {
                let parameters = self.source.grammar.rules[*name]
                    .parameters
                    .iter()
                    .map(|parameter| parameter.name.text.as_str());
                substitute(
                    declared(&self.source.rules[*name].value),
                    &parameters.zip(all(arguments)).collect::<Vec<_>>(),
                )
            }
            Type::Option(inner) => {
                let inner = self.rust_type(inner);
                quote!(::core::option::Option<#inner>)
            }
            Type::List(inner) => {
                let inner = self.rust_type(inner);
                quote!(#private::Vec<#inner>)
            }
            Type::Tuple(types) => {
                let types = all(types);
                quote!((#(#types),*))
            }
        }
    }
}

/// A type as the user wrote it, with `'input` for each lifetime left out. No type is `()`.
pub(super) fn declared(value: &Option<TokenStream>) -> TokenStream {
    let input = Lifetime::new("'input", Span::call_site());
    value.clone().map_or(quote!(()), |value| {
        map_lifetimes(value, &mut |lifetime| lifetime.unwrap_or_else(|| input.clone()))
    })
}

/// `value` as a constant can name it.
pub(super) fn with_static_lifetimes(value: &TokenStream) -> TokenStream {
    map_lifetimes(value.clone(), &mut |_| Lifetime::new("'static", Span::call_site()))
}

/// The type of the context. Its outer reference is lent for `outer`, unless the user names a lifetime.
pub(super) fn context(value: &TokenStream, outer: &str) -> TokenStream {
    let mut names = [outer].into_iter();
    map_lifetimes(value.clone(), &mut |lifetime| {
        let name = names.next().unwrap_or("'input");
        lifetime.unwrap_or_else(|| Lifetime::new(name, Span::call_site()))
    })
}

/// The lifetimes that the grammar's types name, and `'input`.
pub(super) fn lifetimes(source: &Source) -> Vec<Lifetime> {
    let mut names = vec!["'input".to_string()];
    let values = source
        .rules
        .iter()
        .map(|rule| &rule.value)
        .chain(source.tokens.iter().map(|token| &token.value))
        .chain([&source.token_type]);
    for value in values.map(declared).chain(source.context.iter().map(|(_, value)| context(value, "'_"))) {
        map_lifetimes(value, &mut |lifetime| {
            names.extend(lifetime.as_ref().map(Lifetime::to_string));
            Lifetime::new("'_", Span::call_site())
        });
    }
    names.sort();
    names.dedup();
    names
        .iter()
        .filter(|name| *name != "'static")
        .map(|name| Lifetime::new(name, Span::call_site()))
        .collect()
}

/// Given a lifetime or the lack of one, says what to write.
type Replace<'a> = dyn FnMut(Option<Lifetime>) -> Option<Lifetime> + 'a;

/// Replaces each lifetime, or the lack of one, except where the type binds it itself.
fn map_lifetimes(value: TokenStream, replace: &mut impl FnMut(Option<Lifetime>) -> Lifetime) -> TokenStream {
    map_free(value, &mut Vec::new(), &mut |lifetime| Some(replace(lifetime)))
}

fn map_free(value: TokenStream, bound: &mut Vec<String>, replace: &mut Replace) -> TokenStream {
    let mut mapped = TokenStream::new();
    let mut trees = value.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Ident(word) if word == "for" => {
                let binder: Vec<TokenTree> =
                    std::iter::from_fn(|| trees.next_if(|next| !is(next, '>'))).collect();
                bound.extend(binder.iter().map(TokenTree::to_string));
                mapped.extend([tree].into_iter().chain(binder));
            }
            TokenTree::Ident(word) if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|name| word == name) => {
                let mut lends = false;
                let arguments = map_free(trees.next().into_iter().collect(), bound, &mut |lifetime| {
                    lends |= lifetime.is_none();
                    replace(Some(lifetime?))
                });
                // If the arguments leave a lifetime out, one left out of the result is that one.
                let result = if lends { take_result(&mut trees) } else { TokenStream::new() };
                mapped.extend([
                    tree.into(),
                    arguments,
                    map_free(result, bound, &mut |lifetime| replace(Some(lifetime?))),
                ]);
            }
            TokenTree::Group(group) => {
                mapped.extend([regroup(group, map_free(group.stream(), bound, replace))])
            }
            _ if is(&tree, '\'') => {
                let Some(TokenTree::Ident(name)) = trees.next() else { continue };
                let lifetime = Lifetime { apostrophe: tree.span(), ident: name };
                let is_bound = bound.contains(&lifetime.ident.to_string());
                if is_bound {
                    lifetime
                } else {
                    replace(Some(lifetime.clone()).filter(|lifetime| lifetime.ident != "_"))
                        .unwrap_or(lifetime)
                }
                .to_tokens(&mut mapped);
            }
            _ if is(&tree, '&') && !trees.peek().is_some_and(|next| is(next, '\'')) => {
                let lifetime = replace(None);
                mapped.extend(quote::quote_spanned!(tree.span()=> &#lifetime));
            }
            _ => mapped.extend([tree]),
        }
    }
    mapped
}

/// Takes `-> Type`, if that comes next.
fn take_result(trees: &mut Peekable<IntoIter>) -> TokenStream {
    let mut depth = 0;
    let mut is_in_arrow = false;
    let mut belongs = |tree: &TokenTree| {
        let is_arrow = std::mem::replace(&mut is_in_arrow, is(tree, '-'));
        depth += i32::from(is(tree, '<')) - i32::from(is(tree, '>') && !is_arrow);
        depth > 0 || depth == 0 && !",;+".chars().any(|sign| is(tree, sign))
    };
    std::iter::from_fn(|| trees.next_if(&mut belongs)).collect()
}

fn is(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn substitute(value: TokenStream, arguments: &[(&str, TokenStream)]) -> TokenStream {
    let mut is_in_path = false;
    let replace = |tree: TokenTree| {
        let is_free = !std::mem::replace(
            &mut is_in_path,
            matches!(&tree, TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '\'')),
        );
        match &tree {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                regroup(group, substitute(group.stream(), arguments)).into()
            }
            TokenTree::Ident(name) if is_free => arguments
                .iter()
                .find(|argument| name == argument.0)
                .map_or_else(|| tree.clone().into(), |argument| argument.1.clone()),
            _ => TokenStream::from(tree),
        }
    };
    value.into_iter().map(replace).collect()
}

fn regroup(old: &Group, stream: TokenStream) -> TokenTree {
    let mut group = Group::new(old.delimiter(), stream);
    group.set_span(old.span());
    group.into()
}
