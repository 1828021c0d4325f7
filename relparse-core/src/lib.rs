//! The grammar compiler behind `relparse`. Nothing here is a stable interface: depend on `relparse` instead.
//!
//! It turns a grammar into tables for `relparse-runtime`. The passes, with what no longer exists after each:
//!
//! 1. `resolve`: names, and rules with parameters.
//! 2. `lexer`: patterns. Without a lexer, it finds the classes of characters, and an automaton for each token.
//! 3. `lower`: groups, options, repetitions and those automata. What is left is plain productions, and recipes for values.
//! 4. `check`: rules that match nothing, and cycles.
//! 5. `children`: the marks of the bindings that a node's children tell of anyway.
//! 6. `precedence`: levels.
//! 7. `exclusion`: `a - b`.
//! 8. `leaves`: rules that are called both inside tokens and outside.
//! 9. `lookahead`: `!` and `&`, and with them gaps.
//! 10. `automata`: productions. What is left is the network and its atomic automata.
//! 11. `roles` changes nothing. It finds what syntax errors and repairs need to know of the tokens.
//! 12. `lexer::overlap` and `ambiguity` change nothing. They run the finished tables on inputs that may surprise.
#![no_std]

extern crate alloc;

mod alphabet;
mod ambiguity;
mod analysis;
mod automata;
mod check;
mod children;
mod diagnostic;
mod exclusion;
pub mod grammar;
mod leaves;
mod lexer;
mod lookahead;
mod lower;
mod plain;
mod precedence;
mod resolve;
mod roles;
mod sets;

pub use ambiguity::{Attribute, Decision, Example};
pub use automata::Sizes;
pub use children::{Children, Selection, Tally};
pub use diagnostic::{Diagnostic, counted, nearest};
pub use lower::{Action, Part, Recipe, Type, Values};

use crate::prelude::*;
use analysis::Analysis;
use diagnostic::Diagnostics;
use grammar::Grammar;
use lexer::Lexers;
use relparse_runtime::prelude;
use relparse_runtime::tables::{Tables, Terminal};

/// What came of compiling a grammar.
pub struct Compilation {
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// By `TerminalId`. These exist even after a mistake.
    pub terminals: Vec<Terminal>,
    /// By `FieldId`. So do these.
    pub fields: Vec<String>,
    /// By `AlternativeId`, if the settings ask for them. So do these, as far as they are known.
    pub children: Vec<Children>,
    /// None after a mistake, other than a lint.
    pub output: Option<Output>,
}

/// A compiled grammar.
pub struct Output {
    /// For the engine. Its `actions` and `targets` are for the code generator to fill in.
    pub tables: Tables,
    /// For the code generator.
    pub values: Values,
    /// For the curious.
    pub sizes: Sizes,
    /// If the settings ask for them.
    pub decisions: Vec<Decision>,
}

/// How hard to look for inputs that may surprise.
#[derive(Clone, Copy, Default)]
pub enum Search {
    /// Not at all.
    None,
    /// As much as every build can afford.
    #[default]
    Usual,
    /// With so many times the usual budgets.
    Times(usize),
}

/// How to compile.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    /// The front end has found mistakes, so only look for more.
    pub has_mistakes: bool,
    /// Neither left-factor nor minimise. Tests and benchmarks compare against this.
    pub unoptimised: bool,
    /// For the lints `ambiguity` and `token_overlap`.
    pub search: Search,
    /// Whether to find out what each preference decides.
    pub finds_decisions: bool,
    /// Whether to find out what children the nodes of each alternative can have.
    pub counts_children: bool,
}

/// Checks `grammar` and builds its tables.
pub fn compile(grammar: &Grammar, settings: Settings) -> Compilation {
    let mut diagnostics = Diagnostics::default();
    let mut resolved = resolve::resolve(grammar, &mut diagnostics);
    let lowered = first_passes(grammar, &mut resolved, &mut diagnostics);
    let children = match &lowered {
        _ if !settings.counts_children => Vec::new(),
        Ok(lowered) => children::count(&lowered.plain, grammar.alternative_count()),
        Err(_) => vec![Children::default(); grammar.alternative_count()],
    };
    let output =
        lowered.and_then(|lowered| later_passes(grammar, &resolved, lowered, settings, &mut diagnostics));
    let output = output.unwrap_or_else(|too_large| {
        diagnostics.add(too_large);
        None
    });
    diagnostics.found.sort_by_key(|diagnostic| diagnostic.place);
    Compilation {
        diagnostics: diagnostics.found,
        terminals: resolved.terminals.shown,
        fields: resolved.fields.values,
        children,
        output,
    }
}

/// What there is even of a grammar with mistakes.
struct Lowered {
    /// None after a mistake.
    lexers: Option<Lexers>,
    plain: plain::Plain,
    values: Values,
}

fn first_passes(
    grammar: &Grammar,
    resolved: &mut resolve::Resolved,
    diagnostics: &mut Diagnostics,
) -> Result<Lowered, Diagnostic> {
    check::input::check(grammar, diagnostics);
    let mut lexers = lexer::build(grammar, &resolved.terminals, diagnostics);
    resolved.find_nullable(&lexers.as_ref().map(Lexers::empty_terminals).unwrap_or_default());
    let (plain, values) = lower::lower(grammar, resolved, lexers.as_mut(), diagnostics)?;
    Ok(Lowered { lexers, plain, values })
}

fn later_passes(
    grammar: &Grammar,
    resolved: &resolve::Resolved,
    Lowered { lexers, mut plain, values }: Lowered,
    settings: Settings,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Output>, Diagnostic> {
    check::rules(grammar, resolved, &plain, diagnostics);
    let Some(mut lexers) = lexers.filter(|_| !settings.has_mistakes && diagnostics.found.is_empty()) else {
        return Ok(None);
    };
    lexers.lint_unused(grammar, diagnostics);
    check::lints(grammar, resolved, &plain, diagnostics);
    let mut terminals = resolved.terminals.shown.clone();
    terminals.append(&mut lexers.characters.terminals);
    roles::punctuation::assign(&plain, &lexers.lexicon, &mut terminals);
    let matchers = children::matchers(&mut plain, grammar.alternative_count());
    precedence::compile(grammar, &mut plain)?;
    exclusion::compile(&mut plain, &mut lexers.alphabet, &values.places)?;
    analysis::prune(&mut plain);
    leaves::hide(grammar, &mut plain, &mut lexers.alphabet)?;
    let matching = plain.matching_names();
    lexers.alphabet.add_spacings(&lexers.lexicon.gaps);
    lookahead::compile(&mut plain, &mut lexers.alphabet, grammar.name.place)?;
    if !check::survivors(grammar, &matching, &plain, diagnostics) {
        return Ok(None);
    }
    let examples = leaves::admit_terminals(&mut plain);
    let exact = (!lexers.lexicon.gaps.is_empty()).then(|| Analysis::new(&plain, &lexers.alphabet));
    lexers.alphabet.admit_any_spacing(&lexers.lexicon.gaps);
    let analysis = Analysis::new(&plain, &lexers.alphabet);
    let one_character_tokens = core::mem::take(&mut lexers.one_character_tokens);
    let (mut tables, sizes) =
        automata::build(grammar, terminals, lexers, &plain, &analysis, !settings.unoptimised)?;
    tables.matchers = matchers;
    roles::assign(&plain, &analysis, &mut tables);
    lexer::spellings::add(grammar, &mut tables);
    ambiguity::spell_examples(&examples, &analysis.alphabet, &mut tables);
    lexer::spellings::add_stand_ins(&mut tables);
    let effort = match settings.search {
        Search::None => return Ok(Some(Output { tables, values, sizes, decisions: Vec::new() })),
        Search::Usual => 1,
        Search::Times(effort) => effort,
    };
    lexer::overlap::lint(grammar, &resolved.terminals, &one_character_tokens, &tables, diagnostics);
    let analysis = exact.as_ref().unwrap_or(&analysis);
    let inquiry = ambiguity::Inquiry { grammar, plain: &plain, analysis, tables: &tables, effort };
    inquiry.lint(diagnostics);
    diagnostics.check_expectations(grammar);
    let decisions = if settings.finds_decisions { inquiry.decisions() } else { Vec::new() };
    Ok(Some(Output { tables, values, sizes, decisions }))
}
