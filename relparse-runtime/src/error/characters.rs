//! What was expected, where the rules read characters.
//!
//! A leaf, a token or a longer literal goes by its name where it can begin. All other characters are merged into a class.

use core::fmt::Write;

use super::wanted::{label, shown};
use crate::engine::Prospect;
use crate::prelude::*;
use crate::tables::{ClassId, RuleId, Set, SetId, Symbol, Tables, TerminalId};

/// So many characters that have no neighbours in the class are named one by one.
const MOST_SINGLES: usize = 4;
const MOST_RANGES: usize = 12;

/// The first and the last of some characters in a row.
type Range = (u32, u32);

/// One thing that can come.
pub(super) struct Item {
    /// As `Error::expected` has it.
    pub(super) name: String,
    /// As a message has it.
    pub(super) shown: String,
}

/// The characters come last.
pub(super) fn expected(tables: &Tables, prospect: &Prospect) -> Vec<Item> {
    let reads_bytes = tables.lexicon.reads_bytes;
    let (mut items, classes) = beginnings(tables, prospect);
    let terminals = tables.terminals_in(&classes.intersection(&prospect.classes));
    let ranges = merged(terminals.into_iter().flat_map(|terminal| &tables.terminals[terminal].characters));
    let (short, long): (Vec<Range>, Vec<Range>) = parted(&ranges).partition(|(first, last)| last - first < 2);
    let singles: Vec<u32> = short.into_iter().flat_map(|(first, last)| first..=last).collect();
    let is_listed = singles.len() <= MOST_SINGLES && !is_mostly_all(&ranges, reads_bytes);
    items.extend(singles.into_iter().filter(|_| is_listed).map(|code| single(code, reads_bytes)));
    let rest = if is_listed { long } else { ranges };
    if !rest.is_empty() {
        let name = class(&rest, reads_bytes);
        let any = if reads_bytes { "any byte" } else { "any character" };
        items.push(Item { shown: if name == "_" { any.to_string() } else { name.clone() }, name });
    }
    let mut seen = Interner::default();
    items.retain(|item| seen.insert(item.name.clone()));
    items
}

/// Goes down the left sides of the rules that can come, as far as one that has a name. Returns those, and the classes of
/// the characters that are reached without passing one.
fn beginnings(tables: &Tables, prospect: &Prospect) -> (Vec<Item>, Set) {
    let mut named = Vec::new();
    let mut classes = Set::default();
    let mut seen = Set::default();
    let mut pending = prospect.symbols.clone();
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Terminal(terminal) => _ = classes.absorb(&classes_of(tables, terminal)),
            Symbol::Rule(rule) if !seen.insert(rule.0) || tables.rules.at(rule).first == SetId::EMPTY => {}
            Symbol::Rule(rule) => match item(tables, rule) {
                Some(item) => named.push((tables.rules.at(rule).base, item)),
                None => pending.extend(tables.leads.at(rule).map(|lead| lead.0)),
            },
        }
    }
    named.sort_by_key(|own| own.0);
    (named.into_iter().map(|own| own.1).collect(), classes)
}

fn classes_of(tables: &Tables, terminal: TerminalId) -> Set {
    ClassId::all(tables.class_count())
        .filter(|&class| tables.classes.at(class).contains(terminal))
        .map(|class| class.0)
        .collect()
}

/// What `rule` goes by, if anything. A pattern that stands in a rule has no name, and one character needs none.
fn item(tables: &Tables, rule: RuleId) -> Option<Item> {
    let info = tables.rules.at(rule);
    if let Some(label) = label(tables, rule) {
        return Some(Item { name: tables.names[info.owner].clone(), shown: label.to_string() });
    }
    let id = info.token?;
    let terminal = &tables.terminals[id];
    let has_name = match &terminal.literal {
        Some(literal) => literal.chars().count() > 1,
        None => !terminal.name.starts_with("r\"") && terminal.name != "_",
    };
    (has_name || terminal.label.is_some())
        .then(|| Item { name: terminal.name.clone(), shown: shown(tables, id) })
}

fn single(code: u32, reads_bytes: bool) -> Item {
    if reads_bytes && !matches!(code, 0x20..=0x7e | 0x09 | 0x0a | 0x0d) {
        return Item { name: format!("b\"\\x{code:02X}\""), shown: format!("`\\x{code:02X}`") };
    }
    let text = char::from_u32(code).unwrap_or_default().to_string();
    Item { name: format!("{text:?}"), shown: format!("`{}`", super::excerpt(&text)) }
}

/// No character lies between the two sides of the surrogates, so they touch.
fn merged<'a>(ranges: impl Iterator<Item = &'a Range>) -> Vec<Range> {
    let mut sorted: Vec<Range> = ranges.copied().collect();
    sorted.sort_unstable();
    let mut merged: Vec<Range> = Vec::new();
    for (first, last) in sorted {
        match merged.last_mut() {
            Some(before) if before.1 + 1 == first || (before.1, first) == (0xd7ff, 0xe000) => before.1 = last,
            _ => merged.push((first, last)),
        }
    }
    merged
}

/// The `ranges`, with a mark that touches the digits or letters on its own: `0-9:` says more than `0-:`.
fn parted(ranges: &[Range]) -> impl Iterator<Item = Range> {
    const RUNS: [Range; 3] = [(0x30, 0x39), (0x41, 0x5a), (0x61, 0x7a)];
    ranges.iter().flat_map(|&(first, last)| {
        let is_near =
            |&&(start, end): &&Range| (1..=3).contains(&(start.abs_diff(first) + end.abs_diff(last)));
        let run = RUNS.iter().filter(|run| first <= run.0 && run.1 <= last).find(is_near);
        let (start, end) = run.copied().unwrap_or((first, last));
        let alone = |code| (code, code);
        (first..start).map(alone).chain([(start, end)]).chain((end + 1..=last).map(alone))
    })
}

/// Whether it is shorter to say which are not among them.
fn is_mostly_all(ranges: &[Range], reads_bytes: bool) -> bool {
    let greatest = if reads_bytes { u8::MAX.into() } else { char::MAX.into() };
    ranges.last().is_some_and(|last| last.1 == greatest) && ranges[0].0 < 0x20
}

/// Some characters as a pattern would have them, such as `[0-9a-f]` or `[^"]`. All of them are `_`.
pub fn class(ranges: &[Range], reads_bytes: bool) -> String {
    let ranges = merged(ranges.iter());
    if !is_mostly_all(&ranges, reads_bytes) {
        return format!("[{}]", members(&ranges));
    }
    let starts = [0].into_iter().chain(ranges.iter().map(|range| range.1 + 1));
    let holes: Vec<Range> = starts
        .zip(&ranges)
        .filter(|(start, next)| *start < next.0)
        .map(|(start, next)| (start, next.0 - 1))
        .collect();
    if holes.is_empty() { "_".to_string() } else { format!("[^{}]", members(&holes)) }
}

fn members(ranges: &[Range]) -> String {
    let mut text = String::new();
    let ranges: Vec<Range> = parted(ranges).collect();
    for &(first, last) in ranges.iter().take(MOST_RANGES) {
        member(first, &mut text);
        if last > first + 1 {
            text.push('-');
        }
        if last > first {
            member(last, &mut text);
        }
    }
    if ranges.len() > MOST_RANGES {
        text.push('…');
    }
    text
}

fn member(code: u32, text: &mut String) {
    match char::from_u32(code).unwrap_or_default() {
        special @ ('\\' | '[' | ']' | '^' | '-') => text.extend(['\\', special]),
        control @ ('\t' | '\n' | '\r') => text.extend(control.escape_default()),
        plain @ ' '..='~' => text.push(plain),
        _ if code <= 0xff => _ = write!(text, "\\x{code:02X}"),
        _ => _ = write!(text, "\\u{{{code:X}}}"),
    }
}
