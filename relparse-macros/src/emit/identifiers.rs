//! Rust's names for a grammar's.

use proc_macro2::{Ident, Span};
use relparse_runtime::collections::Interner;
use syn::ext::IdentExt;

/// An identifier for any name, keywords too.
pub(super) fn identifier(name: &str, span: Span) -> Ident {
    match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(&format!("{name}_"), span),
        _ => Ident::new_raw(name, span),
    }
}

/// `TYPE_NAME`, `type_name` and `typeName` all become `TypeName`, which begins with a letter whatever the name does.
pub(super) fn camel_case(name: &str) -> String {
    let word = |word: &str| {
        let rest = word.chars().skip(1).collect::<String>();
        let rest = if word.contains(char::is_lowercase) { rest } else { rest.to_ascii_lowercase() };
        word.chars().take(1).map(|first| first.to_ascii_uppercase()).chain(rest.chars()).collect::<String>()
    };
    let name: String = name.split('_').map(word).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("N{name}") }
}

/// `TYPE_NAME`, `TYPE_NAME_` and `TypeName` all become `type_name`.
pub(super) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut previous = '_';
    for character in name.trim_end_matches('_').chars() {
        if character.is_uppercase() && previous.is_lowercase() {
            snake.push('_');
        }
        snake.push(character.to_ascii_lowercase());
        previous = character;
    }
    snake
}

/// Names that must all differ. One that is taken gets the first free number from 2.
pub(super) struct Namespace(Interner<String>);

impl Namespace {
    pub(super) fn without(reserved: &[&str]) -> Self {
        Self(reserved.iter().map(ToString::to_string).collect())
    }

    pub(super) fn take(&mut self, name: &str) -> Ident {
        let mut candidate = name.to_string();
        let mut number = 1;
        while !self.claim(&candidate) {
            number += 1;
            candidate = format!("{name}{number}");
        }
        identifier(&candidate, Span::call_site())
    }

    /// `self` is written `self_`, and so needs that name too.
    fn claim(&mut self, name: &str) -> bool {
        let written = identifier(name, Span::call_site()).unraw().to_string();
        self.0.insert(name.to_string()) && (written == name || self.0.insert(written))
    }
}
