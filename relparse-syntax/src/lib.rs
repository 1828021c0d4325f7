//! Reads relparse's grammar language, for the macro and for the command. Nothing here is a stable interface.
//!
//! A mistake costs at most the item that it is in.

mod alternatives;
mod attributes;
mod bindings;
mod conditions;
mod counts;
mod dialects;
mod endings;
mod include;
mod indentation;
mod items;
mod locator;
mod modes;
mod places;
mod rules;
mod rust;
mod terminals;
mod tokens;

pub use conditions::Conditions;
pub use places::{File, Places};
pub use rust::{doc_text, mentions};

use std::collections::VecDeque;
use std::path::PathBuf;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::{Grammar, Place};
use relparse_runtime::tables::ModeId;
use syn::ext::IdentExt;

type Parsed<T = ()> = Result<T, Diagnostic>;

/// A grammar, with the Rust that goes with each part of it.
#[derive(Default)]
pub struct Source {
    pub grammar: Grammar,
    /// The path of the `relparse` crate.
    pub library: TokenStream,
    pub header: Option<Header>,
    /// The `nodes` item.
    pub nodes: Option<Header>,
    /// Whether `#[cfg]` took a struct away. If no other is left, there is no parser.
    pub is_struct_left_out: bool,
    /// In step with the grammar's rules.
    pub rules: Vec<RuleCode>,
    /// In step with the grammar's tokens.
    pub tokens: Vec<TokenCode>,
    /// The functions in `#[scan]`.
    pub scans: Vec<TokenStream>,
    /// The type of the user's own tokens.
    pub token_type: Option<TokenStream>,
    /// The name and type of what actions are lent.
    pub context: Option<(Ident, TokenStream)>,
    /// Levels for the compiler's own lints.
    pub lints: Vec<TokenStream>,
    pub conditions: Conditions,
    /// The mode whose block is being read.
    mode: Option<ModeId>,
    /// Those that are not made yet, each with the place of its name.
    amendments: VecDeque<(dialects::Amendment, Place)>,
    /// The folder that `include` is relative to.
    root: PathBuf,
    pub included: Vec<PathBuf>,
    pub places: Places,
    pub mistakes: Vec<Diagnostic>,
}

/// The `struct` item, or the `nodes` item.
pub struct Header {
    pub docs: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
}

#[derive(Default)]
pub struct RuleCode {
    pub docs: TokenStream,
    pub value: Option<TokenStream>,
    /// By alternative.
    pub actions: Vec<Action>,
}

#[derive(Default)]
pub struct TokenCode {
    pub value: Option<TokenStream>,
    /// For one of the user's own tokens: its pattern, and its guard without the `if`.
    pub pattern: TokenStream,
    pub guard: Option<TokenStream>,
    /// How to get its value, where `pattern` has matched a reference to it.
    pub payload: Option<TokenStream>,
}

/// What ends an alternative.
pub enum Action {
    Pass,
    Block { block: Group, fallible: bool },
    Variant(Ident, Vec<Given>),
}

impl Action {
    /// What it calls its alternative, if anything.
    pub fn name(&self) -> Option<String> {
        match self {
            Self::Variant(variant, _) if variant != "Self" => Some(variant.unraw().to_string()),
            _ => None,
        }
    }
}

/// A field in the braces after a variant.
pub struct Given {
    /// Its name or its index.
    pub field: String,
    pub value: TokenStream,
}

/// `input` is the path of the library and any known conditions in parentheses, and then the items.
pub fn read(input: TokenStream) -> Source {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
    let mut source = Source { root, ..Source::default() };
    let mut input = input.into_iter();
    if let Some(TokenTree::Group(path)) = input.next() {
        let mut trees = path.stream().into_iter();
        source.library = trees.by_ref().take_while(|tree| tree.to_string() != ";").collect();
        source.conditions = Conditions::new(trees.collect());
    }
    let whole = source.places.add(Span::call_site(), None);
    let tokens = source.places.read(input.collect(), &mut None, 0);
    source.items(&tokens);
    source.amend();
    source.name_alternatives();
    if source.header.is_none() && !source.grammar.incomplete && !source.is_struct_left_out {
        let place = tokens.first().map_or(whole, |token| token.place);
        source.mistake(place, "the grammar has no parser struct", "begin with its name: `struct MyParser;`");
        source.grammar.incomplete = true;
    }
    source
}

/// What the compiler would tell a macro.
#[derive(Default)]
pub struct Surroundings {
    /// The folder that `include` is relative to.
    pub root: PathBuf,
    /// Those that hold, such as `unix` and `feature="json"`.
    pub conditions: Vec<String>,
}

/// Reads the items of a file. It needs no struct, since the `grammar!` that includes it may have that.
pub fn read_text(path: &str, text: &str, Surroundings { root, conditions }: Surroundings) -> Source {
    let mut source = Source { root, conditions: Conditions::given(&conditions), ..Source::default() };
    match include::tokenize(path, text, Span::call_site(), &mut source.places) {
        Ok(tokens) => source.items(&tokens),
        Err(mistake) => {
            source.mistakes = vec![mistake];
            source.grammar.incomplete = true;
        }
    }
    source.amend();
    source.name_alternatives();
    if source.header.is_none() {
        source.grammar.name.text = path.rsplit(['/', '\\']).next().unwrap_or_default().to_string();
    }
    source
}

impl Source {
    fn mistake(&mut self, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.push(Diagnostic::error(place, message, help));
    }
}
