//! The lexer's automata, and the mistakes that tokens can have.

mod ahead;
mod characters;
mod checks;
mod columns;
mod entries;
mod gaps;
mod indentation;
mod loops;
mod modes;
mod nfa;
pub(super) mod overlap;
mod pattern;
mod questions;
mod samples;
pub(super) mod spellings;
mod subsets;
mod threads;

pub(super) use characters::{Characters, Speller};
pub(super) use samples::shortest_texts;

use super::alphabet::Alphabet;
use super::diagnostic::{Diagnostic, Diagnostics};
use super::grammar::{Grammar, Lint};
use super::resolve::Terminals;
use super::sets::Sets;
use crate::prelude::*;
use entries::{Entries, Entry};
use relparse_runtime::tables::{Dfa, Gaps, Lexicon, Outcome, Set, SetId, Table, Tables, TerminalId};
use subsets::{MOST_STATES, determinize};
use threads::Pattern;

pub(crate) struct Lexers {
    pub(crate) lexicon: Lexicon,
    pub(crate) alphabet: Alphabet,
    pub(crate) sets: Sets,
    /// Empty under a lexer.
    pub(crate) characters: Characters,
    /// Under a lexer, the tokens whose pattern is one class of characters, and that do not ask to lose ties.
    pub(crate) one_character_tokens: Vec<TerminalId>,
    /// By piece.
    used: Vec<bool>,
}

/// None if an automaton is too large. Tokens with mistakes are left out, and reported.
pub(crate) fn build(
    grammar: &Grammar,
    terminals: &Terminals,
    diagnostics: &mut Diagnostics,
) -> Option<Lexers> {
    let Entries { main, contextual, openings, changes, mut reader, characters } =
        Entries::new(grammar, terminals, diagnostics);
    modes::check(grammar, diagnostics);
    let gap_patterns = gaps::read(grammar, &mut reader, diagnostics);
    let mut classes = Interner::default();
    for terminal in TerminalId::all(terminals.shown.len() + characters.terminals.len()) {
        classes.intern(&vec![terminal]);
    }
    let mut automaton = |entries: &[Entry]| {
        let entries = &entries::with_sequels(entries);
        let subsets =
            determinize(&entries.iter().map(Entry::pattern).collect::<Vec<_>>(), grammar.modes.len() + 1);
        let Some(subsets) = subsets else {
            diagnostics.add(too_large(grammar, entries));
            return None;
        };
        Some(loops::arrange(subsets, |matches| entries::rank(entries, matches, &mut classes)))
    };
    let dfa = automaton(&main)?;
    let in_context = if contextual.is_empty() { None } else { Some(automaton(&contextual)?) };
    let Some(conditions) = questions::compile(&reader.questions) else {
        diagnostics.add(too_large(grammar, &[]));
        return None;
    };
    let mut sets = Sets::new();
    let alphabet = Alphabet::new(classes.values);
    let joins = main.iter().any(|entry| entry.whole == Outcome::More);
    let mut lexicon = Lexicon {
        main: dfa,
        contextual: None,
        indentation: None,
        gaps: Gaps::default(),
        ends_space: Table::default(),
        conditions,
        openings,
        needs_cursor: grammar.indentation.is_some() || !changes.is_empty() || joins,
        joins,
        drops_unfinished: grammar.attributes.like_antlr,
        changes,
        modes: grammar.modes.len() as u32 + 1,
        skips: grammar
            .skips
            .iter()
            .map(|skip| skip.name.as_ref().map(|name| name.text.clone()))
            .collect::<Vec<_>>()
            .into(),
        reads_bytes: grammar.bytes.is_some(),
        stand_ins: Vec::new().into(),
        spellings: Vec::new().into(),
        fillers: Vec::new().into(),
        word: questions::word_ranges(&reader.questions).into(),
    };
    let wanted: Set = (1..)
        .zip(&grammar.tokens)
        .filter(|(_, token)| token.attributes.contextual)
        .map(|token| token.0)
        .collect();
    ahead::complete(&mut lexicon, in_context, &wanted, &alphabet, &mut sets);
    lexicon.ends_space = ends_space(&lexicon);
    lexicon.indentation = indentation::tables(grammar, terminals, &lexicon, &alphabet, &sets);
    if !grammar.attributes.like_antlr && grammar.scannerless.is_none() {
        checks::winners(&lexicon, &main, &alphabet, terminals, diagnostics);
    }
    checks::line_breaks(&lexicon, &main, diagnostics);
    // A scanner, which tries the gaps on some texts, needs whole tables.
    let mut tables = Tables { lexicon, ..Tables::default() };
    gaps::add(grammar, &gap_patterns, alphabet.classes.len(), &mut tables)
        .map_err(|mistake| diagnostics.add(mistake))
        .ok()?;
    let one_character_tokens =
        main.iter().filter(|entry| entry.is_one_character()).filter_map(Entry::terminal).collect();
    Some(Lexers {
        lexicon: tables.lexicon,
        alphabet,
        sets,
        characters,
        one_character_tokens,
        used: reader.used,
    })
}

fn ends_space(Lexicon { main, contextual, modes, .. }: &Lexicon) -> Table<bool> {
    let state = main.next(Dfa::START, b' ');
    let may_be_token =
        contextual.as_ref().is_some_and(|contextual| contextual.beginning.at(b' ') != SetId::EMPTY);
    let is_skip = matches!(main.outcome(state), Outcome::Skip(_)) && !may_be_token && *modes == 1;
    (0..=u8::MAX).map(|byte| is_skip && main.next(state, byte) == Dfa::DEAD).collect()
}

impl Lexers {
    /// The terminals that can be empty.
    pub(crate) fn empty_terminals(&self) -> Set {
        let spellers = (0..).zip(&self.characters.spellers);
        spellers.filter(|own| own.1.as_ref().is_some_and(Speller::can_be_empty)).map(|own| own.0).collect()
    }

    pub(crate) fn lint_unused(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        modes::lint(grammar, diagnostics);
        for (piece, _) in grammar
            .pieces
            .iter()
            .zip(&self.used)
            .filter(|(piece, used)| !**used && !piece.name.text.starts_with('_'))
        {
            let level = grammar.level(Lint::Unused, &piece.attributes);
            let name = &piece.name;
            let message = format!("the pattern `{}` is unused: no token or skip has it", name.text);
            diagnostics.lint(
                Lint::Unused,
                level,
                name.place,
                message,
                &format!("use it as `(?&{})`, remove it", name.text),
            );
        }
    }
}

/// Blames a pattern that is too large on its own, if there is one.
fn too_large(grammar: &Grammar, entries: &[Entry]) -> Diagnostic {
    let culprit = entries
        .iter()
        .find(|entry| !entry.is_literal && determinize(&[Pattern::plain(&entry.hir)], 1).is_none());
    let (place, what) = culprit
        .map_or((grammar.name.place, "the patterns together are"), |entry| (entry.place, "this pattern is"));
    let message =
        format!("{what} too large: the lexer's automaton would pass its budget of {MOST_STATES} states");
    Diagnostic::error(
        place,
        message,
        "use smaller counts in `{m,n}`, or match more and check the length in an action",
    )
}
