//! Trying what the indentation hints at.

use super::race::{Candidate, EDIT};
use super::{DEBTS_SEEN, Remedy, Search};
use crate::prelude::*;
use crate::recovery::debts::{Debts, Hint};

/// In bits. Where the lines show that a bracket is lost, no habit outweighs that.
const INSERTION: f32 = -40.0;
const DELETION: f32 = -10.0;

impl Search<'_, '_, '_> {
    pub(super) fn hints(&mut self, debts: &mut Debts) -> Vec<Candidate> {
        let innermost = debts.open.iter().rev().take(DEBTS_SEEN);
        let overdue: Vec<Hint> =
            innermost.filter_map(|debt| Some((debt.overdue?.0, Some(debt.class)))).collect();
        let mut plans: Vec<Vec<Hint>> = debts.suspects.drain(..).map(|hint| vec![hint]).collect();
        plans.extend(
            (1..=overdue.len())
                .filter(|&count| count <= 2 || count == overdue.len())
                .map(|count| overdue[..count].to_vec()),
        );
        plans.into_iter().filter_map(|hints| self.replay(hints)).collect()
    }

    fn replay(&mut self, mut hints: Vec<Hint>) -> Option<Candidate> {
        hints.sort_by_key(|hint| hint.0);
        let first = hints[0].0;
        let here = self.progress.position();
        if hints[hints.len() - 1].0 >= here || (here - first) as u64 >= self.steps_left() {
            return None;
        }
        let mut state = self.progress.history[first];
        let mut pending = hints.iter().peekable();
        for position in first..here {
            let mut class = Some(self.progress.repaired.tokens[position].0);
            while let Some(&(_, inserted)) = pending.next_if(|hint| hint.0 == position) {
                state = self.after(state, inserted.as_slice())?;
                class = inserted.and(class);
            }
            state = self.after(state, class.as_slice())?;
        }
        let runner = self.start(state, self.progress.at(here).1)?;
        let weight = EDIT + hints.len() as u32 - 1;
        let bits = if hints[0].1.is_some() { INSERTION } else { DELETION };
        Some(self.candidate(runner, Remedy::Far(hints), weight, bits))
    }
}
