//! The automaton for `gap` items, and the spacings that it can find.

use alloc::collections::VecDeque;

use regex_syntax::hir::{Dot, Hir, Repetition};

use super::loops::arrange;
use super::pattern::Reader;
use super::samples::plainest_bytes;
use super::subsets::{MOST_STATES, determinize};
use super::threads::Pattern;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use crate::prelude::*;
use relparse_runtime::lexer::Scanner;
use relparse_runtime::tables::{Dfa, GapBits, GapId, Gaps, Lexicon, Outcome, SkipId, SpacingId, Tables};

const MOST_GAPS: usize = GapBits::BITS as usize;
/// Each class of the lexer has a variant for each spacing.
const MOST_VARIANTS: usize = 20_000;

/// Patterns whose matches end where those of the gaps do, if they begin at the start of the skipped text.
pub(super) fn read(grammar: &Grammar, reader: &mut Reader, diagnostics: &mut Diagnostics) -> Vec<Hir> {
    if let Some(gap) = grammar.gaps.get(MOST_GAPS) {
        let help = "join those that are tested together: `gap EITHER = r\"a|b\";`";
        diagnostics.error(gap.name.place, format!("a grammar can have at most {MOST_GAPS} gaps"), help);
    }
    let anything = Hir::repetition(Repetition {
        min: 0,
        max: None,
        greedy: true,
        sub: Box::new(Hir::dot(if grammar.bytes.is_some() { Dot::AnyByte } else { Dot::AnyChar })),
    });
    let mut patterns = Vec::new();
    for gap in grammar.gaps.iter().take(MOST_GAPS) {
        match reader.read_gap(gap) {
            Ok(hir) => patterns.push(Hir::concat(vec![anything.clone(), hir])),
            Err(mistake) => {
                diagnostics.found.extend(mistake);
                patterns.push(Hir::fail());
            }
        }
    }
    patterns
}

/// Makes the tables for the `patterns` in a lexicon that has so many `classes`, and its conditions.
pub(super) fn add(
    grammar: &Grammar,
    patterns: &[Hir],
    classes: usize,
    tables: &mut Tables,
) -> Result<(), Diagnostic> {
    tables.lexicon.gaps.unspaced = classes as u32;
    tables.lexicon.gaps.short = [SpacingId::ANY; 256].into_iter().collect();
    let Some(first) = grammar.gaps.first() else { return Ok(()) };
    let too_large = |what: &str, budget: usize| {
        Diagnostic::too_large(first.name.place, what, budget, "use fewer gaps, with simpler patterns")
    };
    let gaps = automaton(patterns).ok_or_else(|| too_large("states for its gaps", MOST_STATES))?;
    let samples =
        samples(&gaps, &tables.lexicon).ok_or_else(|| too_large("states for its gaps", MOST_STATES))?;
    if samples.len() * classes > MOST_VARIANTS {
        return Err(too_large("pairs of a token and the gaps before it", MOST_VARIANTS));
    }
    let names = grammar.gaps.iter().map(|gap| gap.attributes.label.clone().unwrap_or(gap.name.text.clone()));
    let names: Vec<String> = names.take(MOST_GAPS).collect();
    tables.lexicon.gaps = Gaps { unspaced: classes as u32, names: names.into(), ..gaps };
    number(samples, tables);
    Ok(())
}

fn automaton(patterns: &[Hir]) -> Option<Gaps> {
    let subsets = determinize(&patterns.iter().map(Pattern::plain).collect::<Vec<_>>(), 1)?;
    let automaton =
        arrange(subsets, |matches| matches.iter().map(|&gap| Outcome::Skip(SkipId::new(gap))).collect());
    let bit = |outcome: Outcome| if let Outcome::Skip(gap) = outcome { GapId(gap.0).bit() } else { 0 };
    let found = automaton.matches.iter().map(|matches| matches.map(bit).sum()).collect();
    Some(Gaps { automaton, found, ..Gaps::default() })
}

/// Each set of gaps that can hold, with a shortest text that has it if the anchors allow. None past the budget.
fn samples(Gaps { automaton, found, .. }: &Gaps, lexicon: &Lexicon) -> Option<Vec<(GapBits, String)>> {
    let mut bytes = vec![b' ', b'\n'];
    bytes.extend(plainest_bytes());
    let mut samples = Vec::<(GapBits, String)>::new();
    let mut seen = Interner::default();
    let mut queue = VecDeque::from([(Dfa::START, 0, Vec::new())]);
    while let Some((state, before, text)) = queue.pop_front() {
        for case in automaton.cases(state) {
            let holding = before | found.at(case);
            if samples.iter().all(|known| known.0 != holding) {
                samples.push((holding, lexicon.decode(&text)));
            }
            for &byte in &bytes {
                let next = automaton.next(case, byte);
                if next != Dfa::DEAD && seen.insert((next, holding)) {
                    queue.push_back((next, holding, [&text[..], &[byte]].concat()));
                }
            }
        }
        if seen.values.len() > MOST_STATES {
            return None;
        }
    }
    Some(samples)
}

/// Numbers the spacings, and finds those of the shortest texts.
fn number(mut samples: Vec<(GapBits, String)>, tables: &mut Tables) {
    set_order(&samples, &mut tables.lexicon.gaps);
    let usual = spacing(tables, " ");
    samples.swap(0, usual.index() - SpacingId::USUAL.index());
    set_order(&samples, &mut tables.lexicon.gaps);
    let text = |byte: u8| if byte < Gaps::NO_BYTE { char::from(byte).to_string() } else { String::new() };
    tables.lexicon.gaps.short = (0..=u8::MAX).map(|byte| spacing(tables, &text(byte))).collect();
}

fn set_order(samples: &[(GapBits, String)], gaps: &mut Gaps) {
    let (mut holding, mut texts): (Vec<GapBits>, Vec<String>) = samples.iter().cloned().unzip();
    let mut spacings = vec![SpacingId::USUAL; 1 << gaps.names.len()];
    for (spacing, &bits) in (SpacingId::USUAL.0..).zip(&holding) {
        spacings[usize::from(bits)] = SpacingId(spacing);
    }
    holding.insert(SpacingId::ANY.index(), 0);
    texts.insert(SpacingId::ANY.index(), String::new());
    gaps.spacings = spacings.into_iter().collect();
    gaps.holding = holding.into_iter().collect();
    gaps.samples = texts.into();
}

fn spacing(tables: &Tables, text: &str) -> SpacingId {
    Scanner::new(tables, &[], text).spacing(0..text.len())
}
