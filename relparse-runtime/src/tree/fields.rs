//! Finding the children that a binding covers.
//!
//! Groups, repetitions and inline rules leave no trace in a tree. Nearly always the kinds of the children tell all the
//! same, so `tree` records nothing. It does so only for an alternative where they do not, as in `most:N* rest:N+`.

use core::cmp::Reverse;
use core::ops::Range;

use super::arena::{Arena, Mark, Spot};
use crate::prelude::*;
use crate::record::Chain;
use crate::tables::{BindingsId, FieldId, MatchStateId, NodeKind, Tables};

/// A child, by its position among the others, and a field that it is in.
pub type Membership = (usize, FieldId);

/// One way to read the children from some child to the last.
struct Thread {
    state: MatchStateId,
    /// Those of that child.
    bindings: BindingsId,
    /// The thread for the children after it, by its position among all.
    after: usize,
}

impl Arena {
    /// What the node is of.
    #[inline]
    pub fn kind(&self, tables: &Tables, spot: Spot) -> NodeKind {
        match self.link(spot) {
            Chain::Leaf(terminal) => NodeKind::Token(terminal),
            Chain::Node(alternative) | Chain::Unit(alternative, _) => {
                NodeKind::Rule(tables.owners.at(alternative))
            }
        }
    }

    /// For the `children` of `parent`, from left to right. The result is sorted.
    pub fn memberships(&self, tables: &Tables, parent: Spot, children: &[Spot]) -> Vec<Membership> {
        let Some(alternative) = self.link(parent).alternative() else { return Vec::new() };
        match tables.matchers.starts.at(alternative) {
            Some(start) => self.matched(tables, start, children),
            // A mark would have kept the child out of its parent's entry.
            None if children.first().is_some_and(|child| child.entry == parent.entry) => Vec::new(),
            None => self.marked(children),
        }
    }

    fn matched(&self, tables: &Tables, start: MatchStateId, children: &[Spot]) -> Vec<Membership> {
        let matchers = &tables.matchers;
        let mut threads = vec![Thread { state: start, bindings: BindingsId::NONE, after: 0 }];
        let mut live = 0..1;
        for &child in children.iter().rev() {
            let kind = self.kind(tables, child);
            for after in live.clone() {
                let arrows = matchers.arrows.at(threads[after].state);
                for (_, (bindings, state)) in arrows.filter(|arrow| arrow.0 == kind) {
                    if threads[live.end..].iter().all(|other| other.state != state) {
                        threads.push(Thread { state, bindings, after });
                    }
                }
            }
            live = live.end..threads.len();
        }
        let mut thread = live.find(|&thread| matchers.is_final.at(threads[thread].state)).unwrap_or(0);
        let mut memberships = Vec::new();
        for position in 0..children.len() {
            let Thread { bindings, after, .. } = threads[thread];
            memberships.extend(matchers.bindings.at(bindings).map(|field| (position, field)));
            thread = after;
        }
        memberships
    }

    /// In a recursive inline rule the marks nest as deep as the children are many, so each is looked at only once.
    fn marked(&self, children: &[Spot]) -> Vec<Membership> {
        let mut numbers: Vec<usize> =
            children.iter().flat_map(|child| self.marks_after(child.entry)).collect();
        // Of two over the same children, the later is the outer.
        numbers.sort_unstable_by_key(|&number| {
            let entries = &self.marks[number].entries;
            (entries.start, Reverse(entries.end), Reverse(number))
        });
        let mut marks = numbers.into_iter().map(|number| &self.marks[number]).peekable();
        // The marks around the child, each with its end and the fields that hold inside it.
        let mut around: Vec<(u32, Vec<FieldId>)> = Vec::new();
        let mut memberships = Vec::new();
        for (position, child) in children.iter().enumerate() {
            while around.pop_if(|(end, _)| *end <= child.entry).is_some() {}
            while let Some(mark) = marks.next_if(|mark| mark.entries.start <= child.entry) {
                let outside = around.last().map_or(&[][..], |(_, fields)| fields);
                around.push((mark.entries.end, inside(mark, outside)));
            }
            let fields = around.last().into_iter().flat_map(|(_, fields)| fields);
            memberships.extend(fields.map(|&field| (position, field)));
        }
        memberships
    }

    /// The marks of the productions whose last node is that of `entry`. They all lie directly in its parent.
    fn marks_after(&self, entry: u32) -> Range<usize> {
        let first = self.marks.partition_point(|mark| mark.last < entry);
        let count = self.marks[first..].iter().take_while(|mark| mark.last == entry).count();
        first..first + count
    }
}

/// The bindings `outside` a separator do not cover it.
fn inside(mark: &Mark, outside: &[FieldId]) -> Vec<FieldId> {
    let Some(field) = mark.field else { return Vec::new() };
    let mut fields = outside.to_vec();
    if let Err(place) = fields.binary_search(&field) {
        fields.insert(place, field);
    }
    fields
}
