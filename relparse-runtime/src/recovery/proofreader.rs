//! Reading the input with patches, until a token cannot come. Every repair is judged by this, and by nothing else.

use alloc::rc::Rc;

use super::patch::{Patch, Patches};
use super::source::{Lexeme, Lexemes, LexerStop, Making, Source};
use super::states::{EDGE, StackId, States};
use super::trail::{Stage, StageId, Trail};
use crate::content::Content;
use crate::lexer::indent;
use crate::limits::Exceeded;
use crate::prelude::*;
use crate::tables::{Set, SpacingId, Tables};

/// If the lexer has looked far ahead, a reading begins at most so many tokens earlier for that.
const LONGEST_RETREAT: usize = 256;
/// In positions. A few lines.
const SHORT_READING: usize = 512;

/// A token that could not come.
#[derive(Clone, Copy)]
pub(super) struct Failure {
    pub(super) lexeme: Lexeme,
    /// None with the user's own tokens.
    pub(super) stop: Option<LexerStop>,
}

/// How far a reading must come to be accepted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Sentence,
    /// To the end of a text that will go on.
    End,
    /// The same, or into a last token that more text could make one that fits.
    LastToken,
}

/// Whether a reading has come far enough if `lexeme`, which is the last of its `lexemes`, cannot come.
fn is_met(goal: Goal, lexeme: Lexeme, lexemes: &mut Lexemes, expected: impl FnOnce() -> Set) -> bool {
    let Lexemes::Text(lexemes) = lexemes else { return false };
    match goal {
        Goal::Sentence => false,
        _ if lexeme.making == Making::Inserted => false,
        _ if lexemes.is_at_end(lexeme) => true,
        Goal::End => false,
        Goal::LastToken => lexemes.may_become(lexeme.spacing, &expected()),
    }
}

/// How a reading has ended.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// With this spacing at the end.
    Accepted(SpacingId),
    Stuck(Failure),
    /// Its watcher has stopped it.
    Stopped,
    /// A patch has blended with text that it was to leave alone.
    Spoilt,
}

impl Fate {
    /// Whether a patch was not read as it was meant.
    pub(super) fn is_spoilt(self) -> bool {
        match self {
            Self::Stuck(failure) => failure.lexeme.making == Making::Inserted,
            other => matches!(other, Self::Spoilt),
        }
    }
}

pub(super) struct Proofreader<'p, 'w> {
    pub(super) tables: &'p Tables,
    /// As it was typed. With the user's own tokens it may be empty.
    pub(super) content: Content<'p>,
    /// The same, [masked](Content::masked). Proposals go by this, and the lexer reads the real one.
    pub(super) text: &'p str,
    pub(super) states: States<'p, 'w>,
    pub(super) source: Source<'p>,
    pub(super) trail: Trail,
    pub(super) goal: Goal,
    /// The patches that have been chosen, in the order of the input.
    pub(super) settled: Vec<Rc<Patch>>,
    pub(super) settled_bytes: usize,
    /// How many positions all readings together have looked at.
    pub(super) seen: u64,
    /// The same without the first few of each reading, which every error may take.
    pub(super) seen_far: u64,
}

impl<'p, 'w> Proofreader<'p, 'w> {
    pub(super) fn new(
        (mut states, state): (States<'p, 'w>, StackId),
        source: Source<'p>,
        content: Content<'p>,
        text: &'p str,
    ) -> Self {
        let trail = Trail::new(&mut states, state, source.start());
        let tables = states.network.tables;
        Self {
            tables,
            content,
            text,
            states,
            source,
            trail,
            goal: Goal::Sentence,
            settled: Vec::new(),
            settled_bytes: 0,
            seen: 0,
            seen_far: 0,
        }
    }

    #[inline]
    pub(super) fn stage(&self, stage: StageId) -> &Stage {
        &self.trail.stages[stage]
    }

    /// The patches of the reading that has been chosen.
    pub(super) fn chosen(&self) -> Patches {
        Patches { kept: self.settled.len(), own: Vec::new() }
    }

    /// The last solid stage up to `stage` whose tokens no change at `position` can alter.
    pub(super) fn restart(&self, stage: StageId, position: u32) -> StageId {
        let lexeme = |stage: StageId| &self.stage(stage).lexeme;
        let is_before = |&stage: &StageId| lexeme(stage).is_solid && lexeme(stage).extent.end <= position;
        let mut earlier = self.trail.back(stage).filter(is_before);
        let nearest = earlier.clone().next().unwrap_or(StageId::START);
        earlier
            .by_ref()
            .take(LONGEST_RETREAT)
            .find(|&stage| lexeme(stage).sight <= position)
            .unwrap_or(nearest)
    }

    /// Adds the `new` patches, which are in order, to a reading that has come to `stage`. Returns where to read from, too.
    pub(super) fn amend(&self, stage: StageId, old: &Patches, mut new: Vec<Patch>) -> (StageId, Patches) {
        // Otherwise each piece of a long stretch of garbage would have all those before it applied again.
        let last = old.own.last().or(self.settled[..old.kept].last());
        if let (Some(last), Some(first)) = (last, new.first_mut())
            && self.is_one_deletion(last, first)
        {
            first.range.start = last.range.start;
        }
        let from = self.restart(stage, new.first().map_or(u32::MAX, |first| first.range.start));
        let mut patches = old.opened(&self.settled, self.stage(from).lexeme.extent.end);
        for patch in new {
            patches.add(patch);
        }
        (from, patches)
    }

    /// Whether both patches only delete, and deleting the blanks between them too would move no token to another line.
    fn is_one_deletion(&self, first: &Patch, second: &Patch) -> bool {
        if !first.only_deletes() || !second.only_deletes() || first.range.end > second.range.start {
            return false;
        }
        let Source::Text(_) = self.source else { return first.range.end == second.range.start };
        let between = &self.text[first.range.end as usize..second.range.start as usize];
        let after = self.text[second.range.end as usize..].trim_start_matches([' ', '\t']);
        let are_lines = indent(self.text, first.range).is_some() && after.starts_with(['\n', '\r']);
        between.trim_start().is_empty() && (are_lines || !between.contains(['\n', '\r']))
    }

    /// Reads on from what [`Self::amend`] gave, for as long as `goes_on` says so of each solid token. Returns the last.
    #[inline]
    pub(super) fn read(
        &mut self,
        from: StageId,
        patches: &Patches,
        mut goes_on: impl FnMut(&States, StageId, &Stage) -> bool,
    ) -> (StageId, Fate) {
        let Self { tables, states, source, trail, goal, .. } = self;
        let Stage { lexeme: start, mut state, .. } = trail.stages[from];
        let mut lexemes = source.lexemes(&start, patches.from(start.extent.end));
        let mut tip = from;
        let fate = loop {
            let expected = tables.lexicon.contextual.as_ref().map(|_| states.expected(state));
            let Some(mut lexeme) = lexemes.next(expected.as_ref()) else { break Fate::Spoilt };
            lexeme.spacing = states.settled_spacing(state, lexeme.class, lexeme.spacing);
            state = match states.step_spaced(state, lexeme.class, lexeme.spacing) {
                None if is_met(*goal, lexeme, &mut lexemes, || states.expected(state)) => {
                    break Fate::Accepted(lexeme.spacing);
                }
                None => break Fate::Stuck(Failure { lexeme, stop: lexemes.stop() }),
                Some(_) if lexeme.class == EDGE => break Fate::Accepted(lexeme.spacing),
                Some(state) => state,
            };
            tip = trail.push(states, tip, lexeme, state);
            if lexeme.is_solid && !goes_on(states, tip, &trail.stages[tip]) {
                break Fate::Stopped;
            }
        };
        let seen = lexemes.seen();
        self.count_seen(seen);
        (tip, fate)
    }

    /// Gives the lexemes after the `tip` of a reading, for as long as `take` wants more. No parser follows them.
    pub(super) fn look_ahead(
        &mut self,
        tip: StageId,
        patches: &Patches,
        mut take: impl FnMut(Lexeme) -> bool,
    ) {
        let (from, patches) = self.amend(tip, patches, Vec::new());
        let mut known: Vec<StageId> = self.trail.back(tip).take_while(|&stage| stage >= from).collect();
        let Self { tables, states, source, trail, .. } = self;
        let start = trail.stages[from].lexeme;
        let mut lexemes = source.lexemes(&start, patches.from(start.extent.end));
        loop {
            let state = known.pop().map(|stage| trail.stages[stage].state);
            let expected =
                state.filter(|_| tables.lexicon.contextual.is_some()).map(|state| states.expected(state));
            let Some(lexeme) = lexemes.next(expected.as_ref()) else { break };
            states.steps += 1;
            if known.is_empty() && (!take(lexeme) || lexeme.class == EDGE) {
                break;
            }
        }
        let seen = lexemes.seen();
        self.count_seen(seen);
    }

    fn count_seen(&mut self, positions: usize) {
        self.seen += positions as u64;
        self.seen_far += positions.saturating_sub(SHORT_READING) as u64;
    }

    /// The numbers that the next stage and the next state will have.
    pub(super) fn mark(&self) -> (StageId, StackId) {
        (StageId::new(self.trail.stages.len()), self.states.mark())
    }

    /// Forgets all that has been read since `mark`.
    pub(super) fn truncate(&mut self, (stage, state): (StageId, StackId)) {
        self.states.refund(size_of_val(&self.trail.stages[stage.index()..]));
        self.trail.stages.truncate(stage.index());
        self.states.truncate(state);
    }

    /// Chooses the reading that ends with `tip`, and forgets the others since `mark`. Returns the new number of `tip`.
    pub(super) fn settle(&mut self, mark: StageId, tip: StageId, patches: Patches) -> StageId {
        self.settled_bytes -= self.settled.drain(patches.kept..).map(|patch| patch.bytes()).sum::<usize>();
        self.settled_bytes += patches.own.iter().map(|patch| patch.bytes()).sum::<usize>();
        self.settled.extend(patches.own);
        self.trail.keep(&mut self.states, mark, tip)
    }

    /// Checks the limits, with so many bytes `beside` its own.
    pub(super) fn check(&mut self, beside: usize) -> Result<(), Exceeded> {
        self.states.meter.tokens = self.trail.stages.len();
        let own = self.source.bytes() + size_of_val(self.trail.stages.as_slice()) + self.settled_bytes;
        self.states.check(own + beside)
    }
}
