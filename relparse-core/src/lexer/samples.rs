//! Sample texts, for the lints.

use alloc::collections::VecDeque;

use crate::prelude::*;
use relparse_runtime::tables::{Dfa, Lexicon, ModeId, Outcome};

/// Every byte, those first that look best in a sample.
pub(super) fn plainest_bytes() -> Vec<u8> {
    let ranges = [b'a'..=b'z', b'1'..=b'9', b'A'..=b'Z', b' '..=b'~', b'\n'..=b'\n', 0..=0x1f, 0x7f..=0xff];
    ranges.into_iter().flatten().collect()
}

/// For each state where a match ends, a shortest and plainest text that leads there if the tests allow. The shortest
/// come first. After them comes a text for each other state that leads to such a one, since alternatives often end alike.
pub(crate) fn shortest_texts(dfa: &Dfa, lexicon: &Lexicon) -> Vec<(u16, String)> {
    let bytes = plainest_bytes();
    let mut texts = Vec::new();
    let mut seen = vec![false; dfa.outcomes.len()];
    let mut queue: VecDeque<_> =
        ModeId::all(lexicon.modes as usize).map(|mode| (mode.start(), Vec::new())).collect();
    let mut others = Vec::new();
    seen[usize::from(Dfa::DEAD)] = true;
    while let Some((state, text)) = queue.pop_front() {
        if let Outcome::Test(test) = dfa.outcome(state) {
            for case in [dfa.tests.at(test).no, dfa.tests.at(test).yes] {
                if !core::mem::replace(&mut seen[usize::from(case)], true) {
                    queue.push_front((case, text.clone()));
                }
            }
            continue;
        }
        if dfa.outcome(state) != Outcome::Nothing {
            texts.push((state, lexicon.decode(&text)));
        }
        let seen = &mut seen[..];
        let mut last = state;
        for &byte in &bytes {
            let next = dfa.next(state, byte);
            if !seen[next as usize] {
                seen[next as usize] = true;
                queue.push_back((next, [&text[..], &[byte]].concat()));
            } else if next != last && next != state && byte.is_ascii() && !dfa.matches.at(next).is_empty() {
                others.push((next, lexicon.decode(&[&text[..], &[byte]].concat())));
            }
            last = if next == Dfa::DEAD { last } else { next };
        }
    }
    texts.append(&mut others);
    texts
}
