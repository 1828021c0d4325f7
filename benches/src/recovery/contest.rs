//! One language's damaged files, for us and for tree-sitter.

use std::collections::HashSet;
use std::ops::Range;

use relparse::{Grammar, Recovered, Tree};

use super::damage::{Change, Damage, Victim, apply, moved};
use super::readings::{self, Reading};
use crate::measure::{medians, seconds};
use crate::report::{figure, row};

const FILES: usize = 1_000;
const TOKENS: Range<usize> = 500..10_000;

pub struct Contest<'a, G> {
    pub name: &'a str,
    pub accepts: fn(&str) -> bool,
    pub tree: fn(&str) -> Recovered<Tree<G>>,
    /// The rules and tokens that only a function has as children.
    pub parts: &'a [&'a str],
    pub closers: &'a [&'a str],
    pub peer: tree_sitter::Language,
    pub peer_functions: &'a [&'a str],
}

#[derive(Default)]
struct Score {
    errors: usize,
    /// Files with as many errors as mistakes.
    exact: usize,
    untouched: usize,
    kept: usize,
}

impl Score {
    fn add(&mut self, [before, after]: [Reading; 2], changes: &[Change]) {
        let found: HashSet<_> = after.functions.into_iter().collect();
        self.errors += after.errors;
        self.exact += usize::from(after.errors == changes.len());
        for function in
            before.functions.iter().filter_map(|(span, hash)| Some((moved(span, changes)?, *hash)))
        {
            self.untouched += 1;
            self.kept += usize::from(found.contains(&function));
        }
    }
}

impl<G: Grammar> Contest<'_, G> {
    /// A row for each kind of damage.
    pub fn rows(&self, texts: &[String]) {
        let mut peer = tree_sitter::Parser::new();
        let mut random = fastrand::Rng::with_seed(1);
        peer.set_language(&self.peer).unwrap();
        for (damage, name) in Damage::ALL {
            let mut scores = [Score::default(), Score::default()];
            let mut files = Vec::new();
            while files.len() < FILES {
                let text = &texts[random.usize(..texts.len())];
                let Some(changes) = self.changes(text, damage, &mut random) else { continue };
                let both = [text.clone(), apply(text, &changes)];
                let theirs = both
                    .each_ref()
                    .map(|text| readings::theirs(&peer.parse(text, None).unwrap(), self.peer_functions));
                if theirs[0].errors == 0 {
                    scores[0].add(
                        both.each_ref().map(|text| readings::ours(&(self.tree)(text), self.parts)),
                        &changes,
                    );
                    scores[1].add(theirs, &changes);
                    files.push(both[1].clone());
                }
            }
            let [ours, theirs] = medians(
                3,
                [&mut || files.iter().map(|text| seconds(|| (self.tree)(text))).sum(), &mut || {
                    files.iter().map(|text| seconds(|| peer.parse(text, None))).sum()
                }],
            );
            let pair = |show: &dyn Fn(&Score) -> String| scores.each_ref().map(show).join(" / ");
            let cells = [
                pair(&|score| format!("{:.2}", score.errors as f64 / (FILES * damage.mistakes()) as f64)),
                pair(&|score| format!("{:.0}%", 100.0 * score.exact as f64 / FILES as f64)),
                pair(&|score| format!("{:.2}%", 100.0 * score.kept as f64 / score.untouched as f64)),
                format!("{}×", figure(theirs / ours)),
            ];
            row(&format!("{}, {name}", self.name), cells);
        }
    }

    fn changes(&self, text: &str, damage: Damage, random: &mut fastrand::Rng) -> Option<Vec<Change>> {
        let tree = (self.accepts)(text).then(|| (self.tree)(text).value)??;
        let tokens: Vec<_> =
            tree.tokens().filter(|token| !token.text().trim().is_empty()).map(|token| token.span()).collect();
        let victim = Victim { text, tokens: &tokens, closers: self.closers, accepts: self.accepts };
        TOKENS.contains(&tokens.len()).then(|| damage.changes(&victim, random))?
    }
}
