//! What each automaton is to match, and who wins a tie.

use core::cmp::Reverse;

use regex_syntax::hir::{Dot, Hir, HirKind};

use super::characters::{self, Characters};
use super::loops::arrange;
use super::modes;
use super::pattern::{Question, Reader, can_be_too_deep, literal, marker};
use super::subsets::determinize;
use super::threads::{Pattern, TooDeep};
use crate::diagnostic::Diagnostics;
use crate::grammar::{Attributes, Grammar, Matcher, Place};
use crate::prelude::*;
use crate::resolve::Terminals;
use relparse_runtime::tables::{
    Change, ChangeId, ClassId, Closing, Dfa, ModeId, Opening, OpeningId, Outcome, SkipId, TerminalId,
};

/// A token, a skip, or the line break of `indentation`.
#[derive(Clone)]
pub(super) struct Entry {
    /// What it is. A token's class is its terminal alone.
    pub(super) whole: Outcome,
    /// What its match means at first: that, or a change of mode, or an opening.
    outcome: Outcome,
    pub(super) hir: Hir,
    pub(super) place: Place,
    pub(super) is_literal: bool,
    mode: ModeId,
    priority: i32,
    is_named: bool,
    /// Under `#[like_antlr]`: whether it is declared, and where.
    order: Option<(bool, Place)>,
    /// The opening that it becomes where it passes a `#[depth_limit]`.
    too_deep: Option<(OpeningId, TooDeep)>,
    /// Whether it is that of the entry before it.
    is_sequel: bool,
}

impl Entry {
    /// One that the user has not written.
    fn plain(outcome: Outcome, hir: Hir, place: Place) -> Self {
        Self {
            whole: outcome,
            outcome,
            mode: ModeId::MAIN,
            order: None,
            too_deep: None,
            is_sequel: false,
            hir,
            place,
            is_literal: true,
            priority: i32::MIN,
            is_named: false,
        }
    }

    pub(super) fn terminal(&self) -> Option<TerminalId> {
        if let Outcome::Token(class) = self.whole { Some(TerminalId(class.0)) } else { None }
    }

    /// A `.` is left out, since it is there to take what the others leave. So is a token with a priority.
    pub(super) fn is_one_character(&self) -> bool {
        let dots = [Dot::AnyChar, Dot::AnyCharExceptLF, Dot::AnyByte, Dot::AnyByteExceptLF];
        let is_class = matches!(self.hir.kind(), HirKind::Class(_))
            && dots.into_iter().all(|dot| self.hir != Hir::dot(dot));
        is_class
            && !self.is_literal
            && self.priority == 0
            && self.order.is_none()
            && self.outcome == self.whole
    }

    pub(super) fn is_opening(&self) -> bool {
        matches!(self.outcome, Outcome::Opening(_)) && !self.is_sequel
    }

    pub(super) fn pattern(&self) -> Pattern<'_> {
        let Self { ref hir, mode, priority, .. } = *self;
        let may_be_empty = matches!(self.outcome, Outcome::Change(_));
        Pattern {
            hir,
            mode,
            is_opening: self.is_opening(),
            priority,
            may_be_empty,
            is_like_antlr: self.order.is_some(),
            too_deep: self.too_deep.map_or(TooDeep::Never, |(_, kind)| kind),
        }
    }

    /// Of matches that are equally long, the least wins.
    fn rank(&self) -> impl Ord + use<> {
        let is_token = !matches!(self.whole, Outcome::Skip(_) | Outcome::Break);
        let by_kind = (!is_token, is_token && !self.is_literal, !is_token && !self.is_named);
        (Reverse(self.priority), !self.is_opening(), self.order, by_kind)
    }
}

/// The outcomes of the entries that `match`, best first. Tokens of equal rank make one class, if they do nothing else.
pub(super) fn rank(
    entries: &[Entry],
    matches: &[usize],
    classes: &mut Interner<Vec<TerminalId>>,
) -> Vec<Outcome> {
    let mut matches: Vec<&Entry> = matches.iter().map(|&index| &entries[index]).collect();
    matches.sort_by_key(|entry| entry.rank());
    let is_plain = |entry: &Entry| matches!(entry.outcome, Outcome::Token(_));
    let ties =
        matches.chunk_by(|left, right| left.rank() == right.rank() && is_plain(left) && is_plain(right));
    let outcome = |tie: &[&Entry]| {
        let mut members: Vec<TerminalId> = tie.iter().filter_map(|entry| entry.terminal()).collect();
        members.sort();
        members.dedup();
        if is_plain(tie[0]) { Outcome::Token(ClassId(classes.intern(&members))) } else { tie[0].outcome }
    };
    ties.map(outcome).collect()
}

pub(super) struct Entries<'a> {
    /// The skips, and the tokens that are not contextual.
    pub(super) main: Vec<Entry>,
    /// If some token is contextual, every token.
    pub(super) contextual: Vec<Entry>,
    pub(super) openings: Vec<Opening>,
    pub(super) changes: Vec<Change>,
    pub(super) reader: Reader<'a>,
    pub(super) characters: Characters,
}

impl<'a> Entries<'a> {
    pub(super) fn new(grammar: &'a Grammar, terminals: &Terminals, diagnostics: &mut Diagnostics) -> Self {
        let reader = Reader::new(grammar, diagnostics);
        let none = Attributes::default();
        let mut entries = Self {
            main: Default::default(),
            contextual: Default::default(),
            openings: Default::default(),
            changes: Default::default(),
            reader,
            characters: Characters::default(),
        };
        if grammar.scannerless.is_some() {
            entries.add_characters(grammar, terminals, diagnostics);
            return entries;
        }
        let has_contextual = grammar.tokens.iter().any(|token| token.attributes.contextual);
        for (terminal, matcher) in TerminalId::all(terminals.matchers.len()).zip(&terminals.matchers) {
            let token = grammar.token(terminal);
            let whole = Outcome::Token(terminal.class());
            let owner = token.map_or(String::new(), |token| format!("the token `{}`", token.name.text));
            let attributes = token.map_or(&none, |token| &token.attributes);
            let Some(entry) = entries.read(grammar, (whole, matcher, attributes), &owner, diagnostics) else {
                continue;
            };
            let entry = Entry { order: entry.order.map(|(_, place)| (token.is_some(), place)), ..entry };
            if has_contextual {
                entries.add_in_context(entry.clone(), terminal);
            }
            if !attributes.contextual {
                entries.main.push(entry);
            }
        }
        entries.add_others(grammar, diagnostics);
        entries.main.extend(grammar.indentation.as_ref().map(|_| line_break(grammar.name.place)));
        entries
    }

    fn add_characters(&mut self, grammar: &Grammar, terminals: &Terminals, diagnostics: &mut Diagnostics) {
        let (characters, patterns) = characters::read(grammar, terminals, &mut self.reader, diagnostics);
        for (class, hir) in (terminals.shown.len() as u32..).zip(patterns) {
            self.main.push(Entry::plain(Outcome::Token(ClassId(class)), hir, grammar.name.place));
        }
        self.characters = characters;
    }

    /// Adds the items that are no terminals.
    fn add_others(&mut self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        for (id, skip) in SkipId::all(grammar.skips.len()).zip(&grammar.skips) {
            let entry = self.read(
                grammar,
                (Outcome::Skip(id), &skip.matcher, &skip.attributes),
                "this skip",
                diagnostics,
            );
            self.main.extend(entry.map(|entry| Entry { is_named: skip.name.is_some(), ..entry }));
        }
        for helper in &grammar.helpers {
            let terminal =
                helper.attributes.yields.as_ref().and_then(|name| modes::yielded(grammar, name, diagnostics));
            let whole = terminal.map_or(Outcome::More, |terminal| Outcome::Token(terminal.class()));
            let owner = format!("the token `{}`", helper.name.text);
            let entry = self.read(grammar, (whole, &helper.matcher, &helper.attributes), &owner, diagnostics);
            if let (Some(entry), Some(terminal), false) = (&entry, terminal, self.contextual.is_empty()) {
                self.add_in_context(entry.clone(), terminal);
            }
            self.main.extend(entry);
        }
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
        let is_like_antlr = grammar.attributes.like_antlr;
        let steps = modes::steps(grammar, attributes, diagnostics);
        let may_be_empty = (is_like_antlr || !steps.is_empty()) && attributes.scan.is_none();
        // A contextual token is tried by its first byte.
        let may_be_empty = may_be_empty && (steps.is_empty() || !attributes.contextual);
        let read = self.reader.read(matcher, owner, ignore_case, may_be_empty);
        let (hir, place) = match read {
            Ok(read) => read,
            Err(mistake) => {
                if let Some(mistake) = mistake {
                    diagnostics.add(mistake);
                }
                return None;
            }
        };
        let mut outcome = whole;
        if !steps.is_empty() {
            outcome = Outcome::Change(ChangeId::push(
                &mut self.changes,
                Change { mode: attributes.mode, whole, steps },
            ));
        }
        let closing = match matcher {
            Matcher::Nested(pair, _) => Some(Closing::Balanced(brackets(pair, ignore_case)?)),
            _ => attributes.scan.map(Closing::Function),
        };
        let beyond = past_depth(&hir, (attributes, place), ignore_case, diagnostics);
        let mut open =
            |closing: Closing| OpeningId::push(&mut self.openings, Opening { whole: outcome, closing });
        let kind = if attributes.nested.is_some() { TooDeep::GoesOn } else { TooDeep::Fails };
        let too_deep = beyond.map(|closing| (open(closing), kind));
        let outcome = closing.map(open).map_or(outcome, Outcome::Opening);
        let &Attributes { mode, priority, .. } = attributes;
        let order = is_like_antlr.then_some((true, attributes.stands_at.unwrap_or(place)));
        Some(Entry {
            whole,
            outcome,
            hir,
            place,
            is_literal,
            mode,
            priority,
            is_named: false,
            order,
            too_deep,
            is_sequel: false,
        })
    }

    /// An opening ends the matches that it beats, which one that is not expected must not do.
    fn add_in_context(&mut self, mut entry: Entry, terminal: TerminalId) {
        if entry.is_opening() {
            entry.hir = Hir::concat(vec![
                entry.hir,
                marker(Question::Expected(terminal), &mut self.reader.questions),
            ]);
        }
        self.contextual.push(entry);
    }
}

/// What is done where a pattern passes a `#[depth_limit]`, if it can.
fn past_depth(
    hir: &Hir,
    (attributes, place): (&Attributes, Place),
    ignore_case: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Closing> {
    match &attributes.nested {
        None => can_be_too_deep(hir).then_some(Closing::TooDeep),
        Some(pair @ [open, close])
            if can_be_too_deep(hir) && !open.is_empty() && !close.is_empty() && open != close =>
        {
            Some(Closing::Rebalanced(brackets(pair, ignore_case)?))
        }
        Some(_) => {
            let message = "`#[nested]` needs a pattern with a `#[depth_limit]`, and an opening and a closing that differ";
            diagnostics.error(place, message, "write `nested(\"/*\", \"*/\")` in the place of the pattern");
            None
        }
    }
}

/// The `entries`, with one more after each that can be too deep. That stands for it once it is.
pub(super) fn with_sequels(entries: &[Entry]) -> Vec<Entry> {
    let mut all = Vec::new();
    for entry in entries {
        all.push(entry.clone());
        if let Some((opening, _)) = entry.too_deep {
            let outcome = Outcome::Opening(opening);
            all.push(Entry { outcome, hir: Hir::fail(), too_deep: None, is_sequel: true, ..entry.clone() });
        }
    }
    all
}

fn brackets(pair: &[String; 2], ignore_case: bool) -> Option<Dfa> {
    let hirs = pair.each_ref().map(|bracket| literal(bracket, ignore_case));
    let subsets = determinize(&hirs.each_ref().map(Pattern::plain), 1)?;
    Some(arrange(subsets, |matches| matches.iter().map(|&side| Outcome::Skip(SkipId::new(side))).collect()))
}

fn line_break(place: Place) -> Entry {
    let hir = Hir::alternation(["\r\n", "\n", "\r"].map(|text| literal(text, false)).into());
    Entry::plain(Outcome::Break, hir, place)
}
