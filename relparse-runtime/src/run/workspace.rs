//! The memo and the buffers that a run borrows.

use crate::choice::Judge;
use crate::engine::{Network, Relation};
use crate::lexer::Token;
use crate::memo::{Memo, ShapeId};
use crate::prelude::*;
use crate::record::{Backward, Index, Plans, Record};
use crate::tables::NameId;

/// What outlives a run: the memo, and buffers that the next run would only allocate again.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) memo: Memo,
    pub(crate) plans: Plans,
    pub(crate) record: Record,
    pub(crate) plain: Relation,
    pub(crate) backward: Backward,
    /// The first few of the user's own tokens. They cannot be read again to find what an error leaves open.
    pub(crate) trail: Vec<Token>,
    /// By rule, the steps that its ambiguity has cost since this was last taken.
    pub(crate) costs: HashMap<NameId, u64>,
    pub(super) judge: Judge,
    pub(super) index: Index,
    /// Whether this run has missed a phase in the memo. If not, the plain graph and the judge are untouched.
    pub(super) has_missed: bool,
    /// The factors under the top one, above a [`ShapeId::PLAIN`].
    pub(super) stack: Vec<ShapeId>,
}

impl Workspace {
    /// Buffers larger than this are not kept between runs.
    pub(crate) const IDLE_BYTES: usize = 16 << 20;

    pub(crate) fn new(network: Network, at_dominators: bool) -> Self {
        Self { memo: Memo::new(network, at_dominators), ..Self::default() }
    }

    pub(crate) fn memo_bytes(&self) -> usize {
        self.memo.bytes() + self.plans.bytes()
    }

    #[inline]
    pub(crate) fn working_bytes(&self) -> usize {
        let usual = self.record.bytes() + size_of_val(self.stack.as_slice());
        if !self.has_missed {
            return usual;
        }
        usual + self.plain.bytes() + self.memo.kept_bytes + self.judge.bytes() + self.index.bytes()
    }

    /// Lets go of the memory that a large input needed.
    pub(crate) fn trim(&mut self, network: Network, memo_bytes: usize) {
        if self.memo.kept_bytes > 0 || self.memo_bytes() > memo_bytes {
            self.memo = Memo::new(network, self.memo.at_dominators);
            self.plans = Plans::default();
        }
        if self.record.bytes() + self.stack.capacity() * size_of::<ShapeId>() > Self::IDLE_BYTES {
            (self.record, self.backward, self.stack) = Default::default();
        }
        if core::mem::take(&mut self.has_missed) {
            (self.plain, self.index) = Default::default();
            self.judge.dismiss();
        }
    }
}
