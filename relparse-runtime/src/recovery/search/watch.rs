//! Following a reading from the failure that it is to mend.

use super::LONGEST_READING;
use super::attempt::{AttemptId, Meeting};
use crate::prelude::*;
use crate::recovery::cost::Bits;
use crate::recovery::source::ContextId;
use crate::recovery::states::States;
use crate::recovery::trail::{Stage, StageId};

/// So many closers are held against the indentation.
const MOST_CLOSERS: usize = 4;

/// Two readings that are alike in all this have one future.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Crossing {
    rank: u64,
    is_stuck: bool,
    state: u64,
    context: ContextId,
}

impl Crossing {
    /// Of a reading at `stage`, which has failed at this rank, if it has.
    pub(super) fn new(states: &States, stage: &Stage, failure: Option<u64>) -> Self {
        let rank = failure.unwrap_or(stage.lexeme.rank());
        Self {
            rank,
            is_stuck: failure.is_some(),
            state: states.hash(stage.state),
            context: stage.lexeme.context,
        }
    }
}

/// The cheapest reading that has come by each crossing.
#[derive(Default)]
pub(super) struct Crossings(HashMap<Crossing, (Bits, Meeting)>);

impl Crossings {
    /// One that has come by for at most so many `bits`.
    pub(super) fn leader(&self, crossing: &Crossing, bits: Bits) -> Option<Meeting> {
        self.0.get(crossing).filter(|known| known.0 <= bits).map(|known| known.1)
    }

    pub(super) fn note(&mut self, passed: Vec<(Crossing, StageId)>, leader: AttemptId, bits: Bits) {
        for (crossing, stage) in passed {
            self.0.insert(crossing, (bits, Meeting { leader, stage }));
        }
    }
}

/// What is known before a reading. Each is a position, but for `failure`, which is a rank.
pub(super) struct Landmarks {
    /// That of the root's failure.
    pub(super) origin: u32,
    pub(super) failure: u64,
    /// The end of the last patch.
    pub(super) patched: u32,
    /// No reading has come past it.
    pub(super) frontier: u32,
}

/// What has been seen of a reading.
#[derive(Default)]
pub(super) struct Watch {
    /// How many tokens it has read from the failure on.
    pub(super) run: u32,
    pub(super) crossings: Vec<(Crossing, StageId)>,
    pub(super) meeting: Option<Meeting>,
    /// The first tokens that close what was open at its edit.
    pub(super) closers: Vec<StageId>,
    /// The count of steps, and the position, at which it passed the frontier.
    pub(super) new_ground: Option<(u64, u32)>,
    least_depth: Option<u32>,
    /// The distance from the origin at which it next looks for others. That doubles, so they look at the same tokens.
    next_look: u32,
}

impl Watch {
    /// Says whether the reading, whose edits cost these `bits`, is to go on after the token of `stage`.
    #[inline]
    pub(super) fn follow(
        &mut self,
        (landmarks, known, bits): (&Landmarks, &Crossings, Bits),
        states: &States,
        (id, stage): (StageId, &Stage),
    ) -> bool {
        let extent = stage.lexeme.extent;
        if stage.lexeme.rank() < landmarks.failure {
            return true;
        }
        self.run += 1;
        if extent.end > landmarks.frontier {
            self.new_ground.get_or_insert((states.steps, extent.start));
        }
        if extent.start < landmarks.patched {
            return true;
        }
        if self.least_depth.is_none_or(|least| stage.depth < least) && self.closers.len() < MOST_CLOSERS {
            self.least_depth = Some(stage.depth);
            self.closers.push(id);
        }
        let distance = extent.end - landmarks.origin;
        if distance >= self.next_look {
            self.next_look = (distance + 1).checked_next_power_of_two().unwrap_or(u32::MAX);
            self.cross(Crossing::new(states, stage, None), id, known, bits);
        }
        self.meeting.is_none() && self.run < LONGEST_READING
    }

    pub(super) fn cross(&mut self, crossing: Crossing, stage: StageId, known: &Crossings, bits: Bits) {
        self.meeting = known.leader(&crossing, bits);
        if self.meeting.is_none() {
            self.crossings.push((crossing, stage));
        }
    }
}
