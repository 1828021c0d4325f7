//! `#[prefer_first]`: dropping the families that lose to another.
//!
//! Derivations are ordered by the choices that a backtracking top-down parser makes, in the order in which it
//! makes them. One beats another only if their first difference is a choice that the attribute covers.

use core::cmp::Ordering;

use super::{Family, Forest, Kind, NodeId};
use crate::limits::{Exceeded, Meter};
use crate::prelude::*;
use crate::tables::{ProductionId, Rule};

/// A node taken by one of its families. Below it, each node is taken by its first, which is its best.
type View = (NodeId, usize);

/// The first difference between two derivations.
#[derive(Clone, Copy)]
struct Verdict {
    order: Ordering,
    settled: bool,
}

enum Task {
    Compare(View, View),
    /// The difference, if none is found before this.
    Conclude(Verdict),
    /// The comparison of these two nodes is under way.
    Remember(NodeId, NodeId),
}

impl Forest<'_> {
    /// Leaves each node only the families that nothing beats, with the best one first.
    pub fn prefer(&mut self) -> Result<(), Exceeded> {
        if !self.tables.rules.iter().any(|rule| rule.settled) {
            return Ok(());
        }
        let mut judge = Judge { meter: self.meter.clone(), known: HashMap::new(), tasks: Vec::new() };
        for node in self.order() {
            if self.width(node) > 1 {
                let survivors = judge.survivors(self, node)?;
                let first = self.nodes[node].families.0 as usize;
                let kept: Vec<_> = survivors.iter().map(|&index| self.families[first + index]).collect();
                self.families[first..first + kept.len()].copy_from_slice(&kept);
                self.nodes[node].families.1 = kept.len() as u32;
            }
        }
        self.meter = judge.meter;
        Ok(())
    }

    /// The rule that a rule node or an item belongs to.
    fn rule_of(&self, node: NodeId) -> Option<&Rule> {
        match self.nodes[node].kind {
            Kind::Rule(rule) => Some(&self.tables.rules[rule]),
            Kind::Item(state) => Some(&self.tables.rules[self.tables.items[state].rule]),
            Kind::Token(_) => None,
        }
    }

    /// The family of `view`, past the links between precedence levels, and whether any node on the way could
    /// also have been made by another production.
    fn chosen(&self, (mut node, mut index): View) -> (Family, bool) {
        let mut contested = false;
        loop {
            let family = self.family(node, index);
            match family {
                Family::Production(production, Some(level)) if self.tables.origin(production).is_none() => {
                    (node, index) = (level, 0);
                    contested |= self.width(level) > 1;
                }
                _ => return (family, contested),
            }
        }
    }
}

struct Judge {
    meter: Meter,
    /// The first difference between two nodes, which keeps the whole cubic.
    known: HashMap<(NodeId, NodeId), Verdict>,
    tasks: Vec<Task>,
}

impl Judge {
    fn survivors(&mut self, forest: &Forest, node: NodeId) -> Result<Vec<usize>, Exceeded> {
        let mut best = 0;
        for index in 1..forest.width(node) {
            if self.compare(forest, (node, index), (node, best))?.order == Ordering::Less {
                best = index;
            }
        }
        let mut rivals = Vec::new();
        for index in (0..forest.width(node)).filter(|&index| index != best) {
            if !self.compare(forest, (node, best), (node, index))?.settled {
                rivals.push(index);
            }
        }
        let mut survivors = vec![best];
        for &index in &rivals {
            if !self.is_beaten(forest, node, index, &rivals)? {
                survivors.push(index);
            }
        }
        Ok(survivors)
    }

    fn is_beaten(
        &mut self,
        forest: &Forest,
        node: NodeId,
        index: usize,
        rivals: &[usize],
    ) -> Result<bool, Exceeded> {
        for &rival in rivals.iter().filter(|&&rival| rival != index) {
            let verdict = self.compare(forest, (node, rival), (node, index))?;
            if verdict.settled && verdict.order == Ordering::Less {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn compare(&mut self, forest: &Forest, left: View, right: View) -> Result<Verdict, Exceeded> {
        let mut verdict = self.split(forest, left, right);
        while let Some(task) = self.tasks.pop() {
            self.meter.spend(1)?;
            match (task, verdict) {
                (Task::Remember(left, right), Some(verdict)) => _ = self.known.insert((left, right), verdict),
                (Task::Conclude(found), None) => verdict = Some(found),
                (Task::Compare(left, right), None) if left != right => {
                    verdict = self.known.get(&(left.0, right.0)).copied().or_else(|| {
                        self.tasks.push(Task::Remember(left.0, right.0));
                        self.split_children(forest, left, right)
                    });
                }
                _ => {}
            }
        }
        self.meter.hold(forest.bytes() + 24 * self.known.len())?;
        Ok(verdict.unwrap_or(Verdict { order: Ordering::Equal, settled: false }))
    }

    /// Two different children. If either still has rival productions, that choice comes first, and is open.
    fn split_children(&mut self, forest: &Forest, left: View, right: View) -> Option<Verdict> {
        let is_open = |view: View| {
            let is_rule = matches!(forest.nodes[view.0].kind, Kind::Rule(_));
            let is_free =
                forest.rule_of(view.0).is_some_and(|rule| !rule.settled && rule.lazy_rounds.is_none());
            is_rule && is_free && (forest.width(view.0) > 1 || forest.chosen(view).1)
        };
        if is_open(left) || is_open(right) {
            return Some(Verdict { order: Ordering::Equal, settled: false });
        }
        self.split(forest, left, right)
    }

    /// Finds the difference at the top of two views, or queues their parts.
    fn split(&mut self, forest: &Forest, left: View, right: View) -> Option<Verdict> {
        let rule = forest.rule_of(left.0)?;
        if let Some(lazy) = rule.lazy_rounds {
            self.split_rounds(forest, [left, right], lazy, rule.settled);
            return None;
        }
        let (left, right) = (forest.chosen(left).0, forest.chosen(right).0);
        if let (Family::Production(first, _), Family::Production(second, _)) = (left, right) {
            let origin = |production: ProductionId| forest.tables.productions[production].origin;
            if origin(first) != origin(second) {
                return Some(Verdict { order: origin(first).cmp(&origin(second)), settled: rule.settled });
            }
        }
        let pairs = left.children().rev().zip(right.children().rev());
        self.tasks.extend(pairs.map(|(left, right)| Task::Compare((left, 0), (right, 0))));
        None
    }

    /// A repetition is built from the left but chosen from the first round on, so both sides are unrolled,
    /// back to where they agree, and compared symbol by symbol.
    fn split_rounds(&mut self, forest: &Forest, views: [View; 2], lazy: bool, settled: bool) {
        let repetition = forest.rule_of(views[0].0).map(|rule| rule.base);
        let is_inside = |node: NodeId| forest.rule_of(node).map(|rule| rule.base) == repetition;
        let (mut rests, mut symbols) = (views.map(Some), [Vec::new(), Vec::new()]);
        while rests[0] != rests[1] {
            let ends = rests.map(|rest| rest.map(|view| forest.nodes[view.0].end));
            for side in (0..2).filter(|&side| ends[side] >= ends[1 - side]) {
                let Some((node, index)) = rests[side].take() else { continue };
                let mut children = forest.family(node, index).children();
                let first = children.next();
                symbols[side].extend(children);
                match first {
                    Some(first) if is_inside(first) => rests[side] = Some((first, 0)),
                    _ => symbols[side].extend(first),
                }
            }
        }
        let order = symbols[1].len().cmp(&symbols[0].len());
        if order != Ordering::Equal {
            self.tasks
                .push(Task::Conclude(Verdict { order: if lazy { order.reverse() } else { order }, settled }));
        }
        let [left, right] = symbols;
        self.meter.work += (left.len() + right.len()) as u64;
        let pairs = left.iter().rev().zip(right.iter().rev()).rev();
        self.tasks.extend(pairs.map(|(&left, &right)| Task::Compare((left, 0), (right, 0))));
    }
}
