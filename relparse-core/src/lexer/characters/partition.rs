//! The classes of characters that no pattern of a grammar tells apart.
//!
//! `"e"`, `[a-z]` and `[0-9a-f]` make five: `e`, `[a-df]`, `[g-z]`, `[0-9]`, and all the rest.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::lexer::samples::plainest_bytes;
use crate::prelude::*;
use relparse_runtime::error::characters;
use relparse_runtime::tables::Terminal;

/// The first and the last of some characters in a row.
type Range = (u32, u32);

const SURROGATES: Range = (0xd800, 0xdfff);

/// One class.
pub(super) struct Characters {
    /// Ascending, and no two touch.
    ranges: Vec<Range>,
    /// The member that looks best in a sample.
    plainest: u32,
    are_bytes: bool,
}

impl Characters {
    fn new(ranges: Vec<Range>, plain: &[u8], are_bytes: bool) -> Self {
        let has =
            |byte: &&u8| ranges.iter().any(|&(first, last)| (first..=last).contains(&u32::from(**byte)));
        let plainest = plain.iter().find(has).map_or(ranges[0].0, |&byte| byte.into());
        Self { ranges, plainest, are_bytes }
    }

    /// One member, as it lies in the input.
    pub(super) fn sample(&self) -> Vec<u8> {
        if self.are_bytes {
            vec![self.plainest as u8]
        } else {
            character(self.plainest).to_string().into_bytes()
        }
    }

    /// Matches any one member.
    pub(super) fn pattern(&self) -> Hir {
        if self.are_bytes {
            let range = |&(first, last): &Range| ClassBytesRange::new(first as u8, last as u8);
            return Hir::class(Class::Bytes(ClassBytes::new(self.ranges.iter().map(range))));
        }
        let range = |&(first, last): &Range| ClassUnicodeRange::new(character(first), character(last));
        Hir::class(Class::Unicode(ClassUnicode::new(self.ranges.iter().map(range))))
    }

    pub(super) fn terminal(&self) -> Terminal {
        let is_one = self.ranges == [(self.plainest, self.plainest)];
        let literal = String::from_utf8(self.sample()).ok().filter(|_| is_one);
        let name = literal
            .as_ref()
            .map_or_else(|| characters::class(&self.ranges, self.are_bytes), |text| format!("{text:?}"));
        Terminal { name, literal, characters: self.ranges.clone(), ..Terminal::default() }
    }
}

fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Every character is in one of the classes. The plainest come first, so that they are what a repair inserts.
pub(super) fn partition<'a>(patterns: impl Iterator<Item = &'a Hir>, are_bytes: bool) -> Vec<Characters> {
    let mut sets = Interner::default();
    let characters = vec![(0, SURROGATES.0 - 1), (SURROGATES.1 + 1, char::MAX.into())];
    sets.insert(if are_bytes { vec![(0, u8::MAX.into())] } else { characters });
    for pattern in patterns {
        add_sets(pattern, are_bytes, &mut sets);
    }
    let plain: Vec<u8> = plainest_bytes().into_iter().filter(u8::is_ascii).collect();
    let mut classes: Vec<_> =
        split(&sets.values).into_iter().map(|ranges| Characters::new(ranges, &plain, are_bytes)).collect();
    let rank = |class: &Characters| plain.iter().position(|&byte| u32::from(byte) == class.plainest);
    classes.sort_by_cached_key(|class| rank(class).unwrap_or(usize::MAX));
    classes
}

fn add_sets(pattern: &Hir, are_bytes: bool, sets: &mut Interner<Vec<Range>>) {
    match pattern.kind() {
        HirKind::Literal(literal) if are_bytes => {
            for &byte in &literal.0 {
                sets.insert(vec![(byte.into(), byte.into())]);
            }
        }
        HirKind::Class(Class::Unicode(class)) if are_bytes => {
            for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
                for bytes in sequence.as_slice() {
                    sets.insert(vec![(bytes.start.into(), bytes.end.into())]);
                }
            }
        }
        HirKind::Literal(literal) => {
            for character in String::from_utf8_lossy(&literal.0).chars() {
                sets.insert(vec![(character.into(), character.into())]);
            }
        }
        HirKind::Class(Class::Unicode(class)) => {
            sets.insert(class.iter().map(|range| (range.start().into(), range.end().into())).collect());
        }
        HirKind::Class(Class::Bytes(class)) => {
            sets.insert(class.iter().map(|range| (range.start().into(), range.end().into())).collect());
        }
        other => {
            for part in other.subs() {
                add_sets(part, are_bytes, sets);
            }
        }
    }
}

/// The parts of the first of the `sets` that none of them cuts.
fn split(sets: &[Vec<Range>]) -> Vec<Vec<Range>> {
    let mut cuts: Vec<u32> = sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    // By cut, the sets that have the characters from there to the next.
    let mut holders = vec![Vec::new(); cuts.len()];
    for (number, set) in sets.iter().enumerate() {
        for &(first, last) in set {
            let [start, end] = [first, last + 1].map(|code| cuts.partition_point(|&cut| cut < code));
            for holders in &mut holders[start..end] {
                holders.push(number);
            }
        }
    }
    let mut signatures = Interner::default();
    let mut parts: Vec<Vec<Range>> = Vec::new();
    for (ends, holders) in cuts.windows(2).zip(&holders).filter(|own| own.1.first() == Some(&0)) {
        let part = signatures.intern(holders) as usize;
        parts.resize(signatures.values.len(), Vec::new());
        parts[part].push((ends[0], ends[1] - 1));
    }
    parts
}
