//! The pieces of Rust inside a grammar: types, patterns and blocks.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::Declared;

use crate::tokens::{Cursor, Token, stream};

/// Reads a type that runs to the next `=` outside angle brackets, or to the end.
pub(crate) fn read_type(cursor: &mut Cursor) -> Result<(TokenStream, Declared), Diagnostic> {
    let start = *cursor;
    let mut depth = 0;
    let mut length = 0;
    while let Some(token) = cursor.rest.get(length).filter(|token| depth > 0 || !token.is('=')) {
        let is_arrow = length > 0 && cursor.rest[length - 1].is('-');
        depth += i32::from(token.is('<')) - i32::from(token.is('>') && !is_arrow);
        length += 1;
    }
    let tokens = cursor.take(length);
    // The parser of types recurses.
    let parsed = (size(tokens) < 256).then(|| syn::parse2(stream(tokens)).ok()).flatten();
    let declared = match parsed.ok_or_else(|| {
        start.expected("a Rust type", "write the type between `:` and `=`, as in `name: Vec<u8> = ...`")
    })? {
        syn::Type::Reference(reference) if tokens.last().is_some_and(is_input) => {
            let is_static = reference.lifetime.is_some_and(|lifetime| lifetime.ident == "static");
            if is_static { Declared::StaticText } else { Declared::Text }
        }
        syn::Type::Tuple(tuple) if tuple.elems.len() != 1 => Declared::Tuple(tuple.elems.len()),
        _ => Declared::Other,
    };
    Ok((stream(tokens), declared))
}

/// `str` or `[u8]`.
fn is_input(token: &Token) -> bool {
    token.is_word("str")
        || token.is_group(Delimiter::Bracket) && matches!(&token.inner[..], [only] if only.is_word("u8"))
}

fn size(tokens: &[Token]) -> usize {
    tokens.iter().map(|token| 1 + size(&token.inner)).sum()
}

/// Whether `test` holds of the tokens from some point on, at any depth.
pub fn mentions(tokens: &TokenStream, test: &impl Fn(&[TokenTree]) -> bool) -> bool {
    let mut pending = vec![tokens.clone()];
    while let Some(tokens) = pending.pop() {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        if (0..trees.len()).any(|start| test(&trees[start..])) {
            return true;
        }
        pending.extend(
            trees.iter().filter_map(|tree| {
                if let TokenTree::Group(group) = tree { Some(group.stream()) } else { None }
            }),
        );
    }
    false
}

/// The variables of a pattern. By Rust's conventions, they are its lone names in lower case.
pub(crate) fn bindings(pattern: &[Token]) -> Vec<Ident> {
    let mut found = Vec::new();
    for (position, token) in pattern.iter().enumerate().take_while(|(_, token)| !token.is_word("if")) {
        let is_used = |next: &Token| {
            next.is(':')
                || next.is('!')
                || next.is_group(Delimiter::Parenthesis)
                || next.is_group(Delimiter::Brace)
        };
        let is_in_path = position > 1 && pattern[position - 1].is(':') && pattern[position - 2].is(':');
        let is_lone = !is_in_path && !pattern.get(position + 1).is_some_and(is_used);
        let is_variable = |name: &String| {
            name.starts_with(char::is_lowercase) && !["ref", "mut", "true", "false"].contains(&name.as_str())
        };
        found.extend(token.ident().filter(|ident| is_lone && is_variable(&ident.to_string())).cloned());
        found.extend(bindings(&token.inner));
    }
    found.dedup();
    found
}

/// The text of `#[doc]` attributes.
pub fn doc_text(docs: &TokenStream) -> String {
    let trees = docs.clone().into_iter().filter_map(|tree| {
        if let TokenTree::Group(group) = tree { group.stream().into_iter().last() } else { None }
    });
    let lines = trees.filter_map(|tree| syn::parse2::<syn::LitStr>(tree.into()).ok());
    lines.map(|line| line.value().trim().to_string()).collect::<Vec<_>>().join("\n")
}
