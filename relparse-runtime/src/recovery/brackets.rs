//! Counting brackets, to tell a repair that is still inside one of its own.

use crate::prelude::*;
use crate::tables::{ClassId, Tables, Terminal};

/// By terminal: which kind of bracket it is, and 1 if it opens or -1 if it closes.
pub(super) struct Brackets(Vec<Option<(u8, i8)>>);

/// For each kind, how many more have been opened than closed, and the least that this has been.
#[derive(Clone, Copy, Default)]
pub(super) struct Depths([(i32, i32); 3]);

impl Brackets {
    pub(super) fn new(tables: &Tables) -> Self {
        let side = |terminal: &Terminal| {
            let position = ["(", ")", "[", "]", "{", "}"]
                .iter()
                .position(|&own| terminal.literal.as_deref() == Some(own))?;
            Some((position as u8 / 2, if position % 2 == 0 { 1 } else { -1 }))
        };
        Self(tables.terminals.iter().map(side).collect())
    }

    #[inline]
    pub(super) fn count(&self, depths: &mut Depths, class: ClassId) {
        if let Some(&Some((kind, side))) = self.0.get(class.index()) {
            let (depth, least) = &mut depths.0[usize::from(kind)];
            *depth += i32::from(side);
            *least = (*depth).min(*least);
        }
    }

    /// Whether the tokens `inserted` open a bracket that those which gave the `later` depths do not close.
    pub(super) fn leave_open(&self, inserted: &[ClassId], later: Depths) -> bool {
        let mut own = Depths::default();
        for &class in inserted {
            self.count(&mut own, class);
        }
        own.0.iter().zip(later.0).any(|(own, later)| own.0 - own.1 + later.1 > 0)
    }
}
