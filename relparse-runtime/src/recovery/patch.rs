//! Changes to the input.

use alloc::rc::Rc;

use crate::prelude::*;
use crate::span::Span;
use crate::tables::ClassId;

/// A stretch of the input, and what is to stand in its place.
#[derive(Clone, Default)]
pub(super) struct Patch {
    /// In bytes, or with the user's own tokens, in those.
    pub(super) range: Span,
    pub(super) text: String,
    /// With the user's own tokens, those that are inserted.
    pub(super) classes: Vec<ClassId>,
    /// Whether it may become a part of a token or comment beside it, as a closing quote does.
    pub(super) may_blend: bool,
    /// The first failure that it mends, by its [rank](super::source::Lexeme::rank).
    pub(super) failure: u64,
}

impl Patch {
    /// Replaces these bytes.
    pub(super) fn new(range: core::ops::Range<usize>, text: impl Into<String>) -> Self {
        Self { range: Span::new(range), text: text.into(), ..Self::default() }
    }

    pub(super) fn blending(self) -> Self {
        Self { may_blend: true, ..self }
    }

    /// With the edit that it will become.
    pub(super) fn bytes(&self) -> usize {
        4 * size_of::<Self>() + 40 * (self.text.len() + self.classes.len())
    }

    pub(super) fn only_deletes(&self) -> bool {
        self.text.is_empty() && self.classes.is_empty()
    }

    fn overlaps(&self, range: Span) -> bool {
        self.range.start < range.end && range.start < self.range.end
    }
}

/// All the patches of a reading, in the order of the input: so many of those that are settled, and then its own.
#[derive(Clone, Default)]
pub(super) struct Patches {
    pub(super) kept: usize,
    pub(super) own: Vec<Rc<Patch>>,
}

impl Patches {
    /// The same, where all that begin at `position` or later are its own.
    pub(super) fn opened(&self, settled: &[Rc<Patch>], position: u32) -> Self {
        let later = settled[..self.kept].iter().rev().take_while(|patch| patch.range.start >= position);
        let kept = self.kept - later.count();
        Self { kept, own: [&settled[kept..self.kept], &self.own].concat() }
    }

    /// The same without those that end after `position`, and the first failure that any of those mended.
    pub(super) fn cut(&self, settled: &[Rc<Patch>], position: u32) -> (Self, u64) {
        let mut patches = self.opened(settled, position);
        let later = patches.own.extract_if(.., |patch| patch.range.end > position);
        let failure = later.map(|patch| patch.failure).min().unwrap_or(u64::MAX);
        (patches, failure)
    }

    /// Of its own, those that begin at `position` or later.
    pub(super) fn from(&self, position: u32) -> &[Rc<Patch>] {
        &self.own[self.own.partition_point(|patch| patch.range.start < position)..]
    }

    /// Among its own, in the place of any that it overlaps. It goes after an insertion at the same place.
    pub(super) fn add(&mut self, mut patch: Patch) {
        let range = patch.range;
        for replaced in self.own.extract_if(.., |other| other.overlaps(range)) {
            patch.failure = patch.failure.min(replaced.failure);
        }
        let key = |patch: &Patch| (patch.range.start, patch.range.end);
        let place = self.own.partition_point(|other| key(other) <= key(&patch));
        self.own.insert(place, Rc::new(patch));
    }
}
