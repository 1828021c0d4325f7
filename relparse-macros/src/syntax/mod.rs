//! Reading the grammar language. A mistake costs at most the item that it is in.

mod alternatives;
mod attributes;
mod bindings;
mod include;
mod items;
mod locator;
mod rules;
mod rust;
mod terminals;
mod tokens;

pub(crate) use rust::mentions;

use std::path::PathBuf;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use relparse_core::compiler::Diagnostic;
use relparse_core::compiler::grammar::{Grammar, Place};

use tokens::Places;

type Parsed<T = ()> = Result<T, Diagnostic>;

/// A grammar, with the Rust that goes with each part of it.
#[derive(Default)]
pub(crate) struct Source {
    pub(crate) grammar: Grammar,
    /// The path of the `relparse` crate.
    pub(crate) library: TokenStream,
    pub(crate) header: Option<Header>,
    /// In step with the grammar's rules.
    pub(crate) rules: Vec<RuleCode>,
    /// In step with the grammar's tokens.
    pub(crate) tokens: Vec<TokenCode>,
    /// The type of the user's own tokens.
    pub(crate) token_type: Option<TokenStream>,
    /// The name and type of what actions are lent.
    pub(crate) context: Option<(Ident, TokenStream)>,
    /// Levels for the compiler's own lints.
    pub(crate) lints: TokenStream,
    pub(crate) included: Vec<PathBuf>,
    pub(crate) places: Places,
    pub(crate) mistakes: Vec<Diagnostic>,
}

/// The `struct` item.
pub(crate) struct Header {
    pub(crate) docs: TokenStream,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
}

#[derive(Default)]
pub(crate) struct RuleCode {
    pub(crate) docs: TokenStream,
    pub(crate) value: Option<TokenStream>,
    /// By alternative.
    pub(crate) actions: Vec<Action>,
}

#[derive(Default)]
pub(crate) struct TokenCode {
    pub(crate) value: Option<TokenStream>,
    /// For one of the user's own tokens: its pattern, with any guard.
    pub(crate) pattern: TokenStream,
    /// How to get its value, where `pattern` has matched a reference to it.
    pub(crate) payload: Option<TokenStream>,
}

/// What ends an alternative.
pub(crate) enum Action {
    Pass,
    Block { block: Group, fallible: bool },
    Variant(Ident),
}

/// `input` is the path of the library in parentheses, and then the items.
pub(crate) fn read(input: TokenStream) -> Source {
    let (mut source, mut input) = (Source::default(), input.into_iter());
    if let Some(TokenTree::Group(path)) = input.next() {
        source.library = path.stream();
    }
    let whole = source.places.add(Span::call_site(), None);
    let tokens = source.places.read(input.collect(), &mut None, 0);
    source.items(&tokens);
    if source.header.is_none() && !source.grammar.incomplete {
        let place = tokens.first().map_or(whole, |token| token.place);
        source.mistake(place, "the grammar has no parser struct", "begin with its name: `struct MyParser;`");
        source.grammar.incomplete = true;
    }
    source.check_entries();
    source
}

/// The methods of every parser struct. Entry points are methods too.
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

impl Source {
    fn mistake(&mut self, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.push(Diagnostic::error(place, message, help));
    }

    fn check_entries(&mut self) {
        for name in self.grammar.rules.iter().filter(|rule| rule.is_entry).map(|rule| &rule.name) {
            if is_method(&name.text) {
                let message =
                    format!("the entry point `{0}` clashes with the parser's own method `{0}`", name.text);
                self.mistakes.push(Diagnostic::error(
                    name.place,
                    message,
                    "each entry point becomes a method, so rename the rule",
                ));
            }
        }
    }
}

pub(crate) fn is_method(name: &str) -> bool {
    METHODS.contains(&name)
}
