//! Settling the sums of the plain graph, when they are needed.
//!
//! That graph is where ambiguity is dense, and most of its sums belong to readings that die, or that lose further
//! up. So its phases leave them alone. A comparison that needs one waits until it is settled, and so may those
//! comparisons in turn.

use super::Judge;
use super::pieces::Restart;
use crate::engine::question::Question;
use crate::engine::terms::{Term, TermId};
use crate::order::{Side, Verdict};
use crate::prelude::*;
use crate::record::Past;
use crate::tables::Tables;

/// A sum may have any number of products, so here even a short comparison is work.
const STEPS_PER_MATCH: u64 = 4;

/// The search for the product of a sum that beats all the others.
struct Tournament {
    sum: TermId,
    has_hole: bool,
    champion: TermId,
    /// The next product to hold against it.
    challenger: TermId,
    /// Whether an earlier champion failed to beat some product, so that a second round is needed.
    has_doubts: bool,
    is_second_round: bool,
}

enum Standing {
    Running,
    /// The champion beats all the others.
    Won,
    Drawn,
}

impl Tournament {
    fn new(sum: TermId, past: &Past) -> Self {
        let has_hole = sum.has_hole(&past.plain.terms);
        let challenger = past.plain.terms[sum].next;
        Self { sum, has_hole, champion: sum, challenger, has_doubts: false, is_second_round: false }
    }

    /// Takes the verdict on the champion, at the left, and the challenger.
    fn advance(&mut self, verdict: Verdict, past: &Past) -> Standing {
        match verdict {
            Verdict::Wins(Side::Left) => {}
            _ if self.is_second_round => return Standing::Drawn,
            Verdict::Wins(Side::Right) => self.champion = self.challenger,
            Verdict::Open => self.has_doubts = true,
        }
        self.challenger = past.plain.terms[self.challenger].next;
        if !self.challenger.is_term() && core::mem::take(&mut self.has_doubts) {
            self.challenger = self.sum;
            self.is_second_round = true;
        }
        if self.challenger.is_term() { Standing::Running } else { Standing::Won }
    }
}

impl Judge {
    /// The product of a plain `sum` that is preferred to all the others.
    pub(super) fn winner(&mut self, tables: &Tables, past: &mut Past, sum: TermId) -> Option<Term> {
        let mut waiting = Vec::new();
        if !self.winners.contains_key(&sum) {
            waiting.push(Tournament::new(sum, past));
        }
        while let Some(tournament) = waiting.last_mut() {
            let verdict = if tournament.champion == tournament.challenger {
                Ok(Verdict::Wins(Side::Left))
            } else {
                let products =
                    [tournament.champion, tournament.challenger].map(|id| past.plain.terms[id].alone());
                let question = Question::Products { products, has_hole: tournament.has_hole };
                self.work += STEPS_PER_MATCH;
                self.compare(tables, past, &question, past.birth(tournament.sum))
            };
            match verdict {
                _ if self.is_spent() => return None,
                Err(Restart::Needs(inner)) => waiting.push(Tournament::new(inner, past)),
                verdict => {
                    let winner = match tournament.advance(verdict.unwrap_or(Verdict::Open), past) {
                        Standing::Running => continue,
                        Standing::Won => Some(tournament.champion),
                        Standing::Drawn => None,
                    };
                    self.winners.insert(tournament.sum, winner);
                    waiting.pop();
                }
            }
        }
        self.winners[&sum].map(|winner| past.plain.terms[winner].alone())
    }
}
