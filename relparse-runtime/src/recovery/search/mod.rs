//! Finding the cheapest repair for a failure.
//!
//! One queue has all that is to be done, cheapest first: rounds of proposals to make, proposals to read, and readings
//! that may win. So the first reading to come out of it has the least total, and most proposals are never read.

mod attempt;
mod trial;
mod watch;

pub(super) use attempt::Attempt;

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use super::cost::{self, Bits, Habits};
use super::proofreader::Proofreader;
use super::proposals::{Proposal, Proposer, Round, Scene};
use crate::prelude::*;
use attempt::AttemptId;
use watch::Crossings;

/// In tokens. A reading that has come so far counts as accepted, which bounds the memory of those that lose.
pub(super) const LONGEST_READING: u32 = 20_000;
/// Lexing so many bytes counts as a step.
pub(super) const BYTES_PER_STEP: u64 = 8;
/// In tokens. An edit further from the last is not taken for its sequel.
const LONGEST_PAIR: u32 = 64;
/// Readings that are stuck get at most so many rounds of proposals in all, and each round so often at one failure.
const MOST_ROUNDS: usize = 16;
const MOST_AT_ONE_FAILURE: usize = 3;

/// About the most that each takes, with what it owns and the spare room of its vector.
const TASK_BYTES: usize = 384;
const ATTEMPT_BYTES: usize = 1 << 10;
const SCENE_BYTES: usize = 8 << 10;

/// The winner of a search.
pub(super) struct Repair {
    /// The reading that had failed, and then one for each edit.
    pub(super) attempts: Vec<Attempt>,
    /// Whether no other repair is nearly as cheap.
    pub(super) is_clear: bool,
}

/// What is to be done with a reading.
enum SearchTask {
    Propose(Round),
    Read(Proposal),
    Win,
}

pub(super) struct Search<'a, 'p, 'w> {
    reader: &'a mut Proofreader<'p, 'w>,
    habits: &'a mut Habits,
    /// The count of steps at which the allowance is spent.
    pub(super) last_step: u64,
    /// No reading has come past this position. Reading on from there is free.
    pub(super) frontier: u32,
    attempts: Vec<Attempt>,
    scenes: HashMap<AttemptId, Scene>,
    tasks: Vec<Option<(AttemptId, SearchTask)>>,
    /// By price in sixteenths of a bit, and then in the order of the tasks.
    queue: BinaryHeap<Reverse<(i32, usize)>>,
    crossings: Crossings,
    /// Those for other readings than the root, each with the rank of its failure.
    rounds: Vec<(Round, u64)>,
    most_rounds: usize,
}

impl<'a, 'p, 'w> Search<'a, 'p, 'w> {
    pub(super) fn new(
        reader: &'a mut Proofreader<'p, 'w>,
        habits: &'a mut Habits,
        allowance: u64,
        frontier: u32,
    ) -> Self {
        Self {
            last_step: reader.states.steps + allowance,
            reader,
            habits,
            frontier,
            attempts: Vec::new(),
            scenes: HashMap::new(),
            tasks: Vec::new(),
            queue: BinaryHeap::new(),
            crossings: Crossings::default(),
            rounds: Vec::new(),
            most_rounds: MOST_ROUNDS,
        }
    }

    /// None if no proposal gets past the failure of `root`. In garbage, a second edit is hardly worth looking for.
    pub(super) fn run(&mut self, root: Attempt, is_in_garbage: bool) -> Option<Repair> {
        self.attempts.push(Attempt { bits: 0.0, passed: 0, ..root });
        if is_in_garbage {
            self.most_rounds = 2;
            self.plan_round(AttemptId::ROOT, Round::Garbage);
        }
        self.plan_sequels(AttemptId::ROOT);
        for round in [Round::Slips, Round::Earlier, Round::Runs, Round::Guesses] {
            self.plan_round(AttemptId::ROOT, round);
        }
        while self.reader.states.exceeded.is_none() {
            let Reverse((_, number)) = self.queue.pop()?;
            match self.tasks[number].take()? {
                (stuck, SearchTask::Propose(round)) => self.propose(stuck, round),
                (stuck, SearchTask::Read(proposal)) => self.read_proposal(stuck, &proposal),
                (attempt, SearchTask::Win) => {
                    if !self.is_overtaken(attempt, self.attempts[attempt].total(self.reader.tables)) {
                        return Some(self.repair(attempt));
                    }
                }
            }
        }
        None
    }

    fn plan(&mut self, attempt: AttemptId, bits: Bits, task: SearchTask) {
        self.reader.states.charge(TASK_BYTES);
        self.queue.push(Reverse(((16.0 * bits) as i32, self.tasks.len())));
        self.tasks.push(Some((attempt, task)));
    }

    fn plan_round(&mut self, attempt: AttemptId, round: Round) {
        self.plan(attempt, self.attempts[attempt].bits + round.usual_least(), SearchTask::Propose(round));
    }

    fn plan_sequels(&mut self, attempt: AttemptId) {
        let own = &self.attempts[attempt];
        if own.run < LONGEST_PAIR && own.slips[0].is_some() {
            self.plan_round(attempt, Round::Sequels);
        }
    }

    fn has_steps(&self) -> bool {
        self.reader.states.steps < self.last_step
    }

    /// Whether a reading with a footing has come further for at most so many `bits`. What stops that would stop this too.
    fn is_overtaken(&self, attempt: AttemptId, bits: Bits) -> bool {
        let reach = self.attempts[attempt].reach();
        self.attempts[1..]
            .iter()
            .any(|other| other.has_footing() && other.reach() > reach && other.bits <= bits)
    }

    fn propose(&mut self, stuck: AttemptId, round: Round) {
        if stuck != AttemptId::ROOT && !self.admit(stuck, round) {
            return;
        }
        self.reader.states.charge(SCENE_BYTES);
        let own = &self.attempts[stuck];
        let Some(failure) = own.failure() else { return };
        let scene = self
            .scenes
            .entry(stuck)
            .or_insert_with(|| Scene::new(self.reader, own.tip, &own.patches, &failure));
        // A long edit is a second one only at the failure itself.
        let last_step = if stuck != AttemptId::ROOT && round == Round::Runs { 0 } else { self.last_step };
        let mark = self.reader.mark();
        let proposals = Proposer::new(self.reader, self.habits, scene, last_step).run(round, own.slips);
        self.reader.truncate(mark);
        let paid = own.bits;
        for mut proposal in proposals {
            proposal.bits = paid + proposal.bits.max(cost::OTHER_HALF);
            self.plan(stuck, proposal.bits, SearchTask::Read(proposal));
        }
    }

    /// Says whether a reading that has an edit is to have this `round` of further ones.
    fn admit(&mut self, stuck: AttemptId, round: Round) -> bool {
        let own = &self.attempts[stuck];
        let key = (round, own.reach());
        let peers = self.rounds.iter().filter(|&&other| other == key).count();
        // The cheapest reading can follow one slip along a whole list.
        let is_in_list = round == Round::Sequels
            && peers == 0
            && own.slips[0] == own.slips[1]
            && own.passed < LONGEST_PAIR;
        let has_room = self.has_steps()
            && (is_in_list || self.rounds.len() < self.most_rounds && peers < MOST_AT_ONE_FAILURE);
        let is_admitted =
            has_room && !self.is_overtaken(stuck, own.bits + round.usual_least() - cost::CLEAR_LEAD);
        self.rounds.extend(is_admitted.then_some(key));
        is_admitted
    }

    fn read_proposal(&mut self, stuck: AttemptId, proposal: &Proposal) {
        if !self.has_steps() && self.attempts[1..].iter().any(Attempt::has_footing) {
            return;
        }
        let Some(attempt) = self.try_proposal(stuck, proposal) else { return };
        self.reader.states.charge(ATTEMPT_BYTES + size_of_val(attempt.patches.own.as_slice()));
        let id = AttemptId::push(&mut self.attempts, attempt);
        let own = &self.attempts[id];
        if own.meeting.is_some() {
            return;
        }
        let total = own.total(self.reader.tables);
        let has_footing = own.has_footing();
        if own.failure().is_some() {
            self.plan_sequels(id);
        }
        if !has_footing {
            self.plan_round(id, Round::Slips);
            self.plan_round(id, Round::Runs);
        }
        self.plan(id, total, SearchTask::Win);
    }

    fn repair(&self, mut winner: AttemptId) -> Repair {
        // An edit with little after it is better left to a search of its own.
        let last = &self.attempts[winner];
        if last.parent != AttemptId::ROOT && !last.has_footing() && !last.is_other_half {
            winner = last.parent;
        }
        let mut chain: Vec<AttemptId> = self.lineage(winner).collect();
        chain.reverse();
        let mut others = AttemptId::all(self.attempts.len()).skip(1);
        let is_clear = !others.any(|other| self.is_rival(other, winner, &chain));
        Repair { attempts: chain.into_iter().map(|own| self.attempts[own].clone()).collect(), is_clear }
    }

    /// `attempt`, its parent, and so on to the root.
    fn lineage(&self, attempt: AttemptId) -> impl Iterator<Item = AttemptId> {
        core::iter::successors(Some(attempt), |&own| {
            (own != AttemptId::ROOT).then(|| self.attempts[own].parent)
        })
    }

    /// Whether `other` gives other tokens than the `winner`, comes as far, and is nearly as cheap.
    fn is_rival(&self, other: AttemptId, winner: AttemptId, chain: &[AttemptId]) -> bool {
        if self.lineage(other).any(|own| own == winner) {
            return false;
        }
        let other = &self.attempts[other];
        let (leader, stage) = match other.meeting {
            Some(meeting) if chain.contains(&meeting.leader) => (meeting.leader, meeting.stage),
            None if other.reach() >= self.attempts[winner].reach() => (winner, self.attempts[winner].tip),
            _ => return false,
        };
        other.bits < self.attempts[leader].bits + cost::CLEAR_LEAD
            && !self.reader.trail.are_alike(other.tip, stage)
    }
}
