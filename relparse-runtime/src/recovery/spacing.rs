//! The spacings of the tokens that a repair touches. A proposal leaves them open unless it is about them.

use super::states::{NO_TOKEN, StackId, States};
use crate::prelude::*;
use crate::tables::{ClassId, SpacingId};

/// A spacing is allowed if so many tokens can follow.
const FORESIGHT: usize = 4;

impl States<'_, '_> {
    /// [`Self::step`] for one of the lexer's classes with a `spacing`.
    #[inline]
    pub(super) fn step_spaced(
        &mut self,
        state: StackId,
        class: ClassId,
        spacing: SpacingId,
    ) -> Option<StackId> {
        let gaps = &self.network.tables.lexicon.gaps;
        self.step(state, if class == NO_TOKEN { class } else { gaps.spaced(class, spacing) })
    }

    /// The `spacing`, or if that is open, the first with which `class` can come. A derivation needs one that a text can have.
    #[inline]
    pub(super) fn settled_spacing(
        &mut self,
        state: StackId,
        class: ClassId,
        spacing: SpacingId,
    ) -> SpacingId {
        let gaps = &self.network.tables.lexicon.gaps;
        if gaps.is_empty() || spacing != SpacingId::ANY {
            return spacing;
        }
        gaps.all().find(|&spacing| self.step_spaced(state, class, spacing).is_some()).unwrap_or(spacing)
    }

    /// For each `inserted` token and for the `next` one, the spacings that it may have, if each before it has its first.
    /// Without gaps, there are no entries.
    pub(super) fn allowed_spacings(
        &mut self,
        mut state: StackId,
        inserted: &[ClassId],
        next: ClassId,
    ) -> Vec<Vec<SpacingId>> {
        let gaps = &self.network.tables.lexicon.gaps;
        let mut allowed = Vec::new();
        if gaps.is_empty() {
            return allowed;
        }
        let classes = [inserted, &[next]].concat();
        for (position, &class) in classes.iter().enumerate() {
            let following = &classes[position + 1..classes.len().min(position + 1 + FORESIGHT)];
            let leads_on = |spacing: SpacingId| {
                let after = self.step_spaced(state, class, spacing)?;
                self.walk(after, following)?;
                Some((spacing, after))
            };
            let (spacings, states): (Vec<SpacingId>, Vec<StackId>) = gaps.all().filter_map(leads_on).unzip();
            let Some(&first) = states.first() else { break };
            state = first;
            allowed.push(spacings);
        }
        allowed
    }
}
