//! Dropping the families that lose to another, where the run left several.
//!
//! Derivations are ordered by the choices that a backtracking top-down parser makes, in the order in which it
//! makes them. One beats another only if their first difference is a choice that an attribute covers.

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

/// A part of a chain.
enum Step {
    /// With its rank.
    Choice(u32),
    Symbol(NodeId),
}

enum Task {
    Compare(NodeId, NodeId),
    /// The difference, if none is found before this.
    Conclude(Verdict),
    /// The comparison of these two nodes is under way.
    Remember(NodeId, NodeId),
}

impl Forest<'_> {
    /// Leaves each node its best family first, and then those that it does not beat. With `thorough`, those that
    /// beat each other are weeded out too, which matters only if all are to be built.
    pub fn prefer(&mut self, thorough: bool) -> Result<(), Exceeded> {
        self.keep(|judge, forest, node| judge.survivors(forest, node, thorough))
    }

    /// Puts the best family of each node first, and drops none.
    pub fn rank(&mut self) -> Result<(), Exceeded> {
        self.keep(|judge, forest, node| {
            let best = judge.survivors(forest, node, false)?[0];
            Ok([best].into_iter().chain((0..forest.width(node)).filter(|&index| index != best)).gather())
        })
    }

    fn keep(
        &mut self,
        choose: impl Fn(&mut Judge, &Self, NodeId) -> Result<Vec<usize>, Exceeded>,
    ) -> Result<(), Exceeded> {
        let mut judge =
            Judge { meter: self.meter.clone(), known: Map::default(), tasks: Vec::new(), rivals: Vec::new() };
        for node in self.order() {
            if self.width(node) > 1 {
                let first = self.nodes[node].families.0 as usize;
                let kept: Vec<_> = choose(&mut judge, self, node)?
                    .iter()
                    .map(|&index| self.families[first + index])
                    .gather();
                self.families[first..first + kept.len()].copy_from_slice(&kept);
                self.nodes[node].families.1 = kept.len() as u32;
            }
        }
        self.meter = judge.meter;
        Ok(())
    }

    /// Adds the last steps of `view`, which is in a `chain`, last first. Returns the rest of the chain.
    fn unroll(&self, (node, index): View, chain: Rule, steps: &mut Vec<Step>) -> Option<NodeId> {
        let family = self.family(node, index);
        let mut children = family.children();
        let first = children.next();
        steps.push_all(children.map(Step::Symbol));
        let choice = match (family, self.nodes[node].kind) {
            _ if !chain.climbs => None,
            (Family::Production(production, _), _) => self
                .tables
                .productions
                .at(production)
                .origin
                .filter(|&origin| self.tables.origins.at(origin).operator.is_none()),
            (_, Kind::Item(state)) if self.tables.items.at(state).length == 2 => {
                steps.push_all(self.tables.operator(state).map(Step::Choice));
                None
            }
            _ => None,
        };
        let rest = first.filter(|&first| {
            choice.is_none() && self.rule_of(first).is_some_and(|rule| rule.base == chain.base)
        });
        steps.push_all(first.filter(|_| rest.is_none()).map(Step::Symbol));
        steps.push_all(choice.map(|origin| Step::Choice(origin.0)));
        rest
    }

    /// The rule that a rule node or an item belongs to.
    fn rule_of(&self, node: NodeId) -> Option<Rule> {
        match self.nodes[node].kind {
            Kind::Rule(rule) => Some(self.tables.rules.at(rule)),
            Kind::Item(state) => Some(self.tables.rules.at(self.tables.items.at(state).rule)),
            Kind::Token(_) => None,
        }
    }
}

struct Judge {
    meter: Meter,
    /// The first difference between two nodes, which keeps the whole cubic.
    known: Map<(NodeId, NodeId), Verdict>,
    tasks: Vec<Task>,
    /// Pairs like the one being compared, but with a family that survived beside the best one.
    rivals: Vec<(View, View)>,
}

impl Judge {
    fn survivors(&mut self, forest: &Forest, node: NodeId, thorough: bool) -> Result<Vec<usize>, Exceeded> {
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
            if !thorough || !self.is_beaten(forest, node, index, &rivals)? {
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

    /// The order is that of the best derivations. It is settled only if it is for all that survive.
    fn compare(&mut self, forest: &Forest, left: View, right: View) -> Result<Verdict, Exceeded> {
        let mut verdict = self
            .difference(forest, left, right)?
            .unwrap_or(Verdict { order: Ordering::Equal, settled: false });
        let mut tried = Interner::default();
        while verdict.settled
            && let Some(pair) = self.rivals.pop()
        {
            if tried.insert(pair) {
                verdict.settled =
                    self.difference(forest, pair.0, pair.1)?.is_none_or(|verdict| verdict.settled);
            }
        }
        self.rivals.clear();
        Ok(verdict)
    }

    fn difference(&mut self, forest: &Forest, left: View, right: View) -> Result<Option<Verdict>, Exceeded> {
        let mut verdict = self.split(forest, left, right);
        while let Some(task) = self.tasks.pop() {
            self.meter.spend(1)?;
            match (task, verdict) {
                (Task::Remember(left, right), Some(verdict))
                    if self.rivals.is_empty() || !verdict.settled =>
                {
                    self.known.insert((left, right), verdict);
                }
                (Task::Conclude(found), None) => verdict = Some(found),
                (Task::Compare(left, right), None) if left != right => {
                    verdict = self.known.get(&(left, right)).copied().or_else(|| {
                        self.tasks.push(Task::Remember(left, right));
                        let right_best = (right, 0);
                        let left_best = self.best(forest, left, right_best);
                        self.best(forest, right, left_best);
                        self.split(forest, left_best, right_best)
                    });
                }
                _ => {}
            }
        }
        self.meter.hold(forest.bytes() + self.known.bytes() + size_of_val(self.rivals.as_slice()))?;
        Ok(verdict)
    }

    /// Takes `node` by its best family, and notes the others as rivals of `other`.
    fn best(&mut self, forest: &Forest, node: NodeId, other: View) -> View {
        self.rivals.push_all((1..forest.width(node)).map(|index| ((node, index), other)));
        (node, 0)
    }

    /// The family of `view`, past the links between precedence levels.
    fn chosen(&mut self, forest: &Forest, mut view: View, other: View) -> Family {
        loop {
            match forest.family(view.0, view.1) {
                Family::Production(production, Some(level)) if forest.tables.origin(production).is_none() => {
                    view = self.best(forest, level, other)
                }
                family => return family,
            }
        }
    }

    /// Finds the difference at the top of two views, or queues their parts.
    fn split(&mut self, forest: &Forest, left: View, right: View) -> Option<Verdict> {
        let rule = forest.rule_of(left.0)?;
        let [ours, theirs] = [left, right].map(|view| forest.nodes[view.0]);
        if rule.longest && matches!(ours.kind, Kind::Rule(_)) && ours.end != theirs.end {
            return Some(Verdict { order: theirs.end.cmp(&ours.end), settled: true });
        }
        let is_operand = !matches!(ours.kind, Kind::Item(state) if forest.tables.operator(state).is_none());
        if rule.lazy_rounds.is_some() || rule.climbs && is_operand {
            self.split_chain(forest, [left, right], rule);
            return None;
        }
        let (left, right) = (self.chosen(forest, left, right), self.chosen(forest, right, left));
        if let (Family::Production(first, _), Family::Production(second, _)) = (left, right) {
            let origin = |production: ProductionId| forest.tables.productions.at(production).origin;
            if origin(first) != origin(second) {
                return Some(Verdict { order: origin(first).cmp(&origin(second)), settled: rule.settled });
            }
        }
        let pairs = left.children().rev().zip(right.children().rev());
        self.tasks.push_all(pairs.map(|(left, right)| Task::Compare(left, right)));
        None
    }

    /// A repetition, or a rule that climbs, is built from the left but chosen from its first link on. So both sides are
    /// unrolled, back to where they agree, and compared step by step.
    fn split_chain(&mut self, forest: &Forest, views: [View; 2], rule: Rule) {
        let (mut rests, mut steps) = (views.map(Some), [Vec::new(), Vec::new()]);
        while rests[0] != rests[1] {
            let ends = rests.map(|rest| rest.map(|view| forest.nodes[view.0].end));
            for side in (0..2).filter(|&side| ends[side] >= ends[1 - side]) {
                let Some(view) = rests[side].take() else { continue };
                if view.0 != views[side].0 {
                    self.best(forest, view.0, views[1 - side]);
                }
                rests[side] = forest.unroll(view, rule, &mut steps[side]).map(|rest| (rest, 0));
            }
        }
        let [left, right] = steps;
        self.meter.work += (left.len() + right.len()) as u64;
        let by_length = right.len().cmp(&left.len());
        let mut order = if rule.lazy_rounds == Some(true) { by_length.reverse() } else { by_length };
        let first = self.tasks.len();
        for pair in left.into_iter().rev().zip(right.into_iter().rev()) {
            match pair {
                (Step::Symbol(left), Step::Symbol(right)) => self.tasks.push(Task::Compare(left, right)),
                (Step::Choice(left), Step::Choice(right)) if left != right => {
                    order = left.cmp(&right);
                    break;
                }
                _ => {}
            }
        }
        self.tasks
            .push_all(order.is_ne().then_some(Task::Conclude(Verdict { order, settled: rule.settled })));
        self.tasks[first..].reverse();
    }
}
