//! Generated mistakes.

use std::ops::Range;

use fastrand::Rng;

/// Bytes, and what is put in their place.
pub type Change = (Range<usize>, String);

#[derive(Clone, Copy)]
pub enum Damage {
    /// So many tokens are each deleted, replaced by another of the file, or get such a one before them.
    Tokens(usize),
    /// A token that closes a block or a bracket is deleted.
    Closer,
    /// Two to six lines in a row are deleted.
    Lines,
}

pub struct Victim<'a> {
    pub text: &'a str,
    pub tokens: &'a [Range<usize>],
    pub closers: &'a [&'a str],
    pub accepts: fn(&str) -> bool,
}

impl Damage {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Tokens(1), "one token"),
        (Self::Tokens(3), "three tokens"),
        (Self::Tokens(10), "ten tokens"),
        (Self::Closer, "a closer deleted"),
        (Self::Lines, "lines deleted"),
    ];

    pub fn mistakes(self) -> usize {
        if let Self::Tokens(count) = self { count } else { 1 }
    }

    /// In the order of the text. Each alone makes it wrong.
    pub fn changes(self, victim: &Victim, random: &mut Rng) -> Option<Vec<Change>> {
        let mut changes: Vec<Change> = Vec::new();
        for _ in 0..20 * self.mistakes() {
            let change = self.change(victim, random)?;
            let is_apart =
                changes.iter().all(|other| other.0.end < change.0.start || change.0.end < other.0.start);
            if is_apart && !(victim.accepts)(&apply(victim.text, std::slice::from_ref(&change))) {
                changes.push(change);
            }
            if changes.len() == self.mistakes() {
                changes.sort_by_key(|change| change.0.start);
                return Some(changes);
            }
        }
        None
    }

    fn change(self, Victim { text, tokens, closers, .. }: &Victim, random: &mut Rng) -> Option<Change> {
        let token = random.choice(*tokens)?.clone();
        Some(match self {
            // Blanks keep tokens apart, but must not change how a line is indented.
            Self::Tokens(_) => {
                let other = &text[random.choice(*tokens)?.clone()];
                let own = &text[token.clone()];
                let before = if text[..token.start].ends_with(char::is_whitespace) { "" } else { " " };
                let blanks = text[token.end..].len() - text[token.end..].trim_start_matches(' ').len();
                let put = [String::new(), format!("{other} {own} "), format!("{other} ")];
                (token.start..token.end + blanks, format!("{before}{}", put[random.usize(..3)]))
            }
            Self::Closer => (
                random
                    .choice(Vec::from_iter(
                        tokens.iter().filter(|&token| closers.contains(&&text[token.clone()])),
                    ))?
                    .clone(),
                " ".to_string(),
            ),
            Self::Lines => {
                let start = text[..token.start].rfind('\n').map_or(0, |newline| newline + 1);
                (
                    start
                        ..start
                            + text[start..]
                                .split_inclusive('\n')
                                .take(random.usize(2..=6))
                                .map(str::len)
                                .sum::<usize>(),
                    String::new(),
                )
            }
        })
    }
}

pub fn apply(text: &str, changes: &[Change]) -> String {
    let mut damaged = text.to_string();
    for (bytes, put) in changes.iter().rev() {
        damaged.replace_range(bytes.clone(), put);
    }
    damaged
}

/// Where `span` is after the `changes`, unless one touches it.
pub fn moved(span: &Range<usize>, changes: &[Change]) -> Option<Range<usize>> {
    let mut earlier = changes.iter().filter(|change| change.0.start <= span.end);
    let start = earlier.try_fold(span.start, |start, (bytes, put)| {
        (bytes.end < span.start).then(|| start + put.len() - bytes.len())
    })?;
    Some(start..start + span.len())
}
