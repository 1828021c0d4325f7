//! What each automaton is to match, and who wins a tie.

use core::cmp::Reverse;

use regex_syntax::hir::Hir;

use super::loops::arrange;
use super::pattern::{Question, Reader, literal, marker};
use super::subsets::{Pattern, determinize};
use crate::compiler::diagnostic::Diagnostics;
use crate::compiler::grammar::{Attributes, Grammar, Matcher, Place};
use crate::compiler::resolve::Terminals;
use crate::index::Interner;
use crate::prelude::*;
use crate::tables::{ClassId, Dfa, Opening, OpeningId, Outcome, SkipId, TerminalId};

/// A token, a skip, or the line break of `indentation`.
#[derive(Clone)]
pub(super) struct Entry {
    /// What it is. A token's class is its terminal alone.
    pub(super) whole: Outcome,
    pub(super) opening: Option<OpeningId>,
    pub(super) hir: Hir,
    pub(super) place: Place,
    pub(super) is_literal: bool,
    priority: i32,
    is_named: bool,
}

impl Entry {
    pub(super) fn terminal(&self) -> Option<TerminalId> {
        if let Outcome::Token(class) = self.whole { Some(TerminalId(class.0)) } else { None }
    }

    pub(super) fn pattern(&self) -> Pattern<'_> {
        Pattern { hir: &self.hir, is_opening: self.opening.is_some(), priority: self.priority }
    }

    /// Of matches that are equally long, the least wins.
    fn rank(&self) -> impl Ord + use<> {
        let is_token = self.terminal().is_some();
        (
            Reverse(self.priority),
            self.opening.is_none(),
            !is_token,
            is_token && !self.is_literal,
            !is_token && !self.is_named,
        )
    }
}

/// The outcomes of the entries that `match`, best first. Tokens of equal rank make one class.
pub(super) fn rank(
    entries: &[Entry],
    matches: &[usize],
    classes: &mut Interner<Vec<TerminalId>>,
) -> Vec<Outcome> {
    let mut matches: Vec<&Entry> = matches.iter().map(|&index| &entries[index]).collect();
    matches.sort_by_key(|entry| entry.rank());
    let ties = matches.chunk_by(|left, right| {
        left.rank() == right.rank() && left.opening.is_none() && left.terminal().is_some()
    });
    let outcome = |tie: &[&Entry]| match (tie[0].opening, tie[0].whole) {
        (Some(opening), _) => Outcome::Opening(opening),
        (_, Outcome::Token(_)) => Outcome::Token(ClassId(
            classes.intern(&tie.iter().filter_map(|entry| entry.terminal()).collect::<Vec<_>>()),
        )),
        (_, other) => other,
    };
    ties.map(outcome).collect()
}

pub(super) struct Entries<'a> {
    /// The skips, and the tokens that are not contextual.
    pub(super) main: Vec<Entry>,
    /// If some token is contextual, every token.
    pub(super) contextual: Vec<Entry>,
    pub(super) openings: Vec<Opening>,
    pub(super) reader: Reader<'a>,
}

impl<'a> Entries<'a> {
    pub(super) fn new(grammar: &'a Grammar, terminals: &Terminals, diagnostics: &mut Diagnostics) -> Self {
        let (reader, none) = (Reader::new(grammar, diagnostics), Attributes::default());
        let mut entries = Self { main: Vec::new(), contextual: Vec::new(), openings: Vec::new(), reader };
        let has_contextual = grammar.tokens.iter().any(|token| token.attributes.contextual);
        for (terminal, matcher) in TerminalId::all(terminals.matchers.len()).zip(&terminals.matchers) {
            let (token, whole) = (grammar.token(terminal), Outcome::Token(terminal.class()));
            let owner = token.map_or(String::new(), |token| format!("the token `{}`", token.name.text));
            let attributes = token.map_or(&none, |token| &token.attributes);
            let Some(entry) = entries.read(grammar, (whole, matcher, attributes), &owner, diagnostics) else {
                continue;
            };
            if has_contextual {
                entries.add_in_context(entry.clone(), terminal);
            }
            entries.main.extend((!attributes.contextual).then_some(entry));
        }
        for (id, skip) in SkipId::all(grammar.skips.len()).zip(&grammar.skips) {
            let entry = entries.read(
                grammar,
                (Outcome::Skip(id), &skip.matcher, &skip.attributes),
                "this skip",
                diagnostics,
            );
            entries.main.extend(entry.map(|entry| Entry { is_named: skip.name.is_some(), ..entry }));
        }
        entries.main.extend(grammar.indentation.as_ref().map(|_| line_break(grammar.name.place)));
        entries
    }

    fn read(
        &mut self,
        grammar: &Grammar,
        (whole, matcher, attributes): (Outcome, &Matcher, &Attributes),
        owner: &str,
        diagnostics: &mut Diagnostics,
    ) -> Option<Entry> {
        let is_literal = !matches!(matcher, Matcher::Pattern(..));
        let ignore_case = attributes.ignore_case || is_literal && grammar.attributes.ignore_case;
        let read = self.reader.read(matcher, owner, ignore_case);
        let (hir, place) = read.map_err(|mistake| mistake.map(|mistake| diagnostics.add(mistake))).ok()?;
        let opening = match matcher {
            Matcher::Nested(pair, _) => {
                Some(Opening { whole, brackets: Some(brackets(pair, ignore_case)?), function: 0 })
            }
            _ => attributes.scan.map(|function| Opening { whole, brackets: None, function }),
        };
        let opening = opening.map(|opening| OpeningId::push(&mut self.openings, opening));
        Some(Entry { whole, opening, hir, place, is_literal, priority: attributes.priority, is_named: false })
    }

    /// An opening ends the matches that it beats, which one that is not expected must not do.
    fn add_in_context(&mut self, mut entry: Entry, terminal: TerminalId) {
        if entry.opening.is_some() {
            entry.hir = Hir::concat(vec![
                entry.hir,
                marker(Question::Expected(terminal), &mut self.reader.questions),
            ]);
        }
        self.contextual.push(entry);
    }
}

fn brackets(pair: &[String; 2], ignore_case: bool) -> Option<Dfa> {
    let hirs = pair.each_ref().map(|bracket| literal(bracket, ignore_case));
    let subsets = determinize(&hirs.each_ref().map(Pattern::plain))?;
    Some(arrange(subsets, |matches| matches.iter().map(|&side| Outcome::Skip(SkipId::new(side))).collect()))
}

fn line_break(place: Place) -> Entry {
    let hir = Hir::alternation(["\r\n", "\n", "\r"].map(|text| literal(text, false)).into());
    Entry {
        whole: Outcome::Break,
        opening: None,
        hir,
        place,
        is_literal: true,
        priority: i32::MIN,
        is_named: false,
    }
}
