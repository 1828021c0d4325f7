//! The diagram of a rule.

use std::collections::HashSet;

use railroad::{
    Choice, Comment, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};
use relparse::__private::command::printable;
use relparse_core::grammar::{Alternative, Associativity, Grammar, Quantifier, Rounds, Rule, Term, TermKind};
use relparse_runtime::content::Content;

/// A sequence goes on in a new row after so many pixels.
const WIDEST: i64 = 760;

type Track = Box<dyn Node>;

pub struct Tracks<'a> {
    grammar: &'a Grammar,
}

impl<'a> Tracks<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar }
    }

    pub fn rule(&self, rule: &Rule) -> Track {
        let level = |alternatives: &[Alternative]| {
            let track = choice(alternatives.iter().map(|alternative| self.sequence(&alternative.terms)));
            let level = alternatives[0].level;
            let nesting = match rule.levels[level] {
                None if rule.levels.len() == 1 => return track,
                None if level == 0 => ", tightest",
                None => "",
                Some(Associativity::Left) => ", left",
                Some(Associativity::Right) => ", right",
                Some(Associativity::Neither) => ", nonassoc",
            };
            labelled(track, format!("level {}{nesting}", level + 1))
        };
        let levels = choice(rule.alternatives.chunk_by(|left, right| left.level == right.level).map(level));
        Box::new(Sequence::<Track>::new(vec![Box::new(SimpleStart), levels, Box::new(SimpleEnd)]))
    }

    fn sequence(&self, terms: &[Term]) -> Track {
        let mut rows = vec![Sequence::default()];
        for track in terms.iter().map(|term| self.term(term)) {
            match rows.last_mut().filter(|row| row.width() == 0 || row.width() + track.width() <= WIDEST) {
                Some(row) => _ = row.push(track),
                None => rows.push(Sequence::new(vec![track])),
            }
        }
        if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
    }

    fn term(&self, term: &Term) -> Track {
        match &term.kind {
            TermKind::Literal(text) => Box::new(literal(text)),
            TermKind::Bytes(bytes) => Box::new(Terminal::new(Content::Bytes(bytes).quoted())),
            TermKind::Pattern(pattern) => Box::new(Terminal::new(printable(pattern))),
            TermKind::Except(kept, excluded) => {
                let label: Vec<Track> =
                    vec![Box::new(Comment::new("but not".to_string())), self.term(excluded)];
                Box::new(LabeledBox::new(self.term(kept), Sequence::new(label)))
            }
            TermKind::Name(name, arguments) if arguments.is_empty() => self.name(name),
            TermKind::Name(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.term(argument)).collect::<Sequence<_>>();
                Box::new(LabeledBox::new(arguments, self.name(name)))
            }
            TermKind::Group(alternatives) => choice(alternatives.iter().map(|terms| self.sequence(terms))),
            TermKind::Test(operand, true) => labelled(self.term(operand), "not before".to_string()),
            TermKind::Test(operand, false) => labelled(self.term(operand), "only before".to_string()),
            TermKind::Counted(item, rounds) => {
                let track = Repeat::new(self.term(item), Comment::new(times(*rounds)));
                if rounds.least == 0 { Box::new(Optional::new(track)) } else { Box::new(track) }
            }
            TermKind::Repeat(item, separator, Quantifier { optional, many, .. }) => {
                let back: Track =
                    separator.as_ref().map_or(Box::new(Empty), |separator| self.term(separator));
                let rounds =
                    if *many { Box::new(Repeat::new(self.term(item), back)) } else { self.term(item) };
                if *optional { Box::new(Optional::new(rounds)) } else { rounds }
            }
        }
    }

    /// A token that is one literal is shown as that.
    fn name(&self, name: &str) -> Track {
        let target = format!("#{name}");
        let label = name.to_string();
        match self.grammar.tokens.iter().find(|token| token.name.text == name) {
            Some(token) => Box::new(Link::new(
                token.literal().map_or(Terminal::new(label), |(text, _)| literal(text)),
                target,
            )),
            None if self.grammar.rules.iter().any(|rule| rule.name.text == name) => {
                Box::new(Link::new(NonTerminal::new(label), target))
            }
            None if name == "_" => {
                let unit = match (self.grammar.scannerless, self.grammar.bytes) {
                    (None, _) => "token",
                    (_, None) => "character",
                    _ => "byte",
                };
                Box::new(Terminal::new(format!("any {unit}")))
            }
            None => Box::new(NonTerminal::new(label)),
        }
    }
}

fn times(Rounds { least, most, .. }: Rounds) -> String {
    match most {
        Some(most) if most == least => format!("{most} times"),
        Some(most) => format!("{least} to {most} times"),
        None => format!("{least} or more times"),
    }
}

fn literal(text: &str) -> Terminal {
    Terminal::new(format!("{text:?}"))
}

fn labelled(track: Track, label: String) -> Track {
    Box::new(LabeledBox::new(track, Comment::new(label)))
}

fn choice(tracks: impl Iterator<Item = Track>) -> Track {
    match <[Track; 1]>::try_from(tracks.collect::<Vec<_>>()) {
        Ok([only]) => only,
        Err(tracks) => Box::new(Choice::new(tracks)),
    }
}

/// The names in `rule`.
pub fn mentions(rule: &Rule) -> HashSet<&str> {
    let mut pending: Vec<&Term> =
        rule.alternatives.iter().flat_map(|alternative| &alternative.terms).collect();
    let mut names = HashSet::new();
    while let Some(term) = pending.pop() {
        if let TermKind::Name(name, _) = &term.kind {
            names.insert(name.as_str());
        }
        pending.extend(term.parts());
    }
    names
}
