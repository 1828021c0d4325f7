//! Text for a sequence of tokens.

use alloc::collections::VecDeque;

use crate::prelude::*;
use crate::tables::{ClassId, Dfa, Outcome, Tables, TerminalId};

/// A shortest, plainest text for each class, and for a skip.
pub(super) struct Samples {
    words: HashMap<ClassId, String>,
    gap: String,
}

impl Samples {
    pub(super) fn new(tables: &Tables) -> Self {
        let mut samples = Self { words: HashMap::new(), gap: String::new() };
        tables.lexers().for_each(|lexer| samples.explore(lexer));
        // A pattern that is always tied has no text of its own.
        for class in ClassId::all(tables.classes.len()) {
            if let Some(word) = samples.words.get(&class).cloned() {
                tables.classes[class].iter().for_each(|terminal| {
                    _ = samples.words.entry(terminal.class()).or_insert_with(|| word.clone())
                });
            }
        }
        samples
    }

    fn explore(&mut self, lexer: &Dfa) {
        let bytes: Vec<u8> =
            [b'a'..=b'z', b'1'..=b'9', b'A'..=b'Z', b' '..=b'~', b'\n'..=b'\n', 0..=0x1f, 0x7f..=0xff]
                .into_iter()
                .flatten()
                .collect();
        let (mut seen, mut queue) =
            (vec![false; lexer.rows.len()], VecDeque::from([(Dfa::START, Vec::new())]));
        seen[usize::from(Dfa::DEAD)] = true;
        while let Some((state, text)) = queue.pop_front() {
            let word = || String::from_utf8_lossy(&text).into_owned();
            match lexer.state(state).outcome {
                Outcome::Token(class) => _ = self.words.entry(class).or_insert_with(word),
                Outcome::Skip if self.gap.is_empty() => self.gap = word(),
                _ => {}
            }
            for &byte in &bytes {
                let next = lexer.next(state, byte);
                if !core::mem::replace(&mut seen[usize::from(next)], true) {
                    queue.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
        }
    }

    /// The tokens with skips between them, and without, since a skip may not be allowed everywhere.
    pub(super) fn texts(&self, sentence: &[TerminalId]) -> Vec<String> {
        let words: Option<Vec<&str>> =
            sentence.iter().map(|terminal| self.words.get(&terminal.class()).map(String::as_str)).collect();
        let mut texts: Vec<String> =
            words.iter().flat_map(|words| [words.join(&self.gap), words.concat()]).collect();
        texts.dedup();
        texts
    }
}
