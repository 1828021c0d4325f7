//! Dropping the families that lose to another, where the run left several.
//!
//! It finds the [first difference](crate::order) between two derivations by walking their nodes from the top.

use super::{Depth, Family, Forest, Kind, NodeId};
use crate::collections::map_bytes;
use crate::limits::{Exceeded, Meter};
use crate::order::{Choice, Difference, Side, Verdict};
use crate::prelude::*;
use crate::tables::Rule;

/// A node taken by one of its families. Below it, each node is taken by its first, which is its best.
type View = (NodeId, usize);

/// A part of a chain.
enum ChainPart {
    Choice(Choice),
    Symbol(NodeId),
}

enum Pending {
    Compare(NodeId, NodeId),
    /// The difference, if none is found before this.
    Conclude(Difference),
    /// The comparison of these two nodes is under way.
    Remember(NodeId, NodeId),
}

impl Forest<'_> {
    /// Leaves each node its best family first, and then those that it does not beat. With `thorough`, those that
    /// beat each other are weeded out too, which matters only if all are to be built.
    pub fn prefer(&mut self, thorough: bool) -> Result<(), Exceeded> {
        self.keep(|ranking, forest, node| ranking.survivors(forest, node, thorough))
    }

    /// Puts the best family of each node first, and drops none.
    pub fn rank(&mut self) -> Result<(), Exceeded> {
        self.keep(|ranking, forest, node| {
            let best = ranking.survivors(forest, node, false)?[0];
            Ok([best].into_iter().chain((0..forest.width(node)).filter(|&index| index != best)).collect())
        })
    }

    fn keep(
        &mut self,
        choose: impl Fn(&mut Ranking, &Self, NodeId) -> Result<Vec<usize>, Exceeded>,
    ) -> Result<(), Exceeded> {
        let mut ranking = Ranking {
            meter: self.meter.clone(),
            known: HashMap::new(),
            tasks: Vec::new(),
            rivals: Vec::new(),
        };
        for node in self.order_with(Depth::Insides) {
            if self.width(node) > 1 {
                let first = self.nodes[node].families.0 as usize;
                let kept: Vec<_> = choose(&mut ranking, self, node)?
                    .iter()
                    .map(|&index| self.families[first + index])
                    .collect();
                self.families[first..first + kept.len()].copy_from_slice(&kept);
                self.nodes[node].families.1 = kept.len() as u32;
            }
        }
        self.meter = ranking.meter;
        Ok(())
    }

    /// Adds the last steps of `view`, which is in a `chain`, last first. Returns the rest of the chain.
    fn unroll(&self, (node, index): View, chain: Rule, steps: &mut Vec<ChainPart>) -> Option<NodeId> {
        let family = self.family(node, index);
        // A counted round may have no symbol, and must still make the chain longer.
        if chain.lazy_rounds.is_some() && matches!(family, Family::Production(..)) {
            steps.push(ChainPart::Choice(Choice::more(chain)));
        }
        let mut children = family.children();
        let first = children.next();
        steps.extend(children.map(ChainPart::Symbol));
        let choice = match (family, self.nodes[node].kind) {
            _ if !chain.climbs => None,
            (Family::Production(production, _), _) => self
                .tables
                .productions
                .at(production)
                .origin
                .filter(|&origin| self.tables.origins.at(origin).operator.is_none()),
            (_, Kind::Item(state)) if self.tables.items.at(state).length == 2 => {
                if let Some(rank) = self.tables.operator(state) {
                    steps.push(ChainPart::Choice(Choice::operator(chain, rank)));
                }
                None
            }
            _ => None,
        };
        let rest = first.filter(|&first| {
            choice.is_none() && self.rule_of(first).is_some_and(|rule| rule.base == chain.base)
        });
        if let (Some(first), None) = (first, rest) {
            steps.push(ChainPart::Symbol(first));
        }
        if let Some(origin) = choice {
            steps.push(ChainPart::Choice(Choice::alternative(chain, origin)));
        }
        rest
    }

    /// The choice of a `family` of `rule`, if that is one of its productions.
    fn alternative(&self, family: Family, rule: Rule) -> Option<Choice> {
        let Family::Production(production, _) = family else { return None };
        Some(Choice::alternative(rule, self.tables.productions.at(production).origin?))
    }
}

struct Ranking {
    meter: Meter,
    /// The first difference between two nodes, which keeps the whole cubic.
    known: HashMap<(NodeId, NodeId), Difference>,
    tasks: Vec<Pending>,
    /// Pairs like the one being compared, but with a family that survived beside the best one.
    rivals: Vec<(View, View)>,
}

impl Ranking {
    fn survivors(&mut self, forest: &Forest, node: NodeId, thorough: bool) -> Result<Vec<usize>, Exceeded> {
        let mut best = 0;
        for index in 1..forest.width(node) {
            if self
                .compare(forest, (node, index), (node, best))?
                .is_some_and(|found| found.first == Side::Left)
            {
                best = index;
            }
        }
        let mut rivals = Vec::new();
        for index in (0..forest.width(node)).filter(|&index| index != best) {
            if self.verdict(forest, (node, best), (node, index))? == Verdict::Open {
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
            if self.verdict(forest, (node, rival), (node, index))? == Verdict::Wins(Side::Left) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn verdict(&mut self, forest: &Forest, left: View, right: View) -> Result<Verdict, Exceeded> {
        Ok(self.compare(forest, left, right)?.map_or(Verdict::Open, Difference::verdict))
    }

    /// The difference between the best derivations. It counts as covered only if those of all that survive are.
    fn compare(&mut self, forest: &Forest, left: View, right: View) -> Result<Option<Difference>, Exceeded> {
        let mut found = self.difference(forest, left, right)?;
        let mut tried = Interner::default();
        while let Some(own) = found.as_mut().filter(|own| own.is_covered)
            && let Some(pair) = self.rivals.pop()
        {
            if tried.insert(pair) {
                own.is_covered =
                    self.difference(forest, pair.0, pair.1)?.is_none_or(|other| other.is_covered);
            }
        }
        self.rivals.clear();
        Ok(found)
    }

    fn difference(
        &mut self,
        forest: &Forest,
        left: View,
        right: View,
    ) -> Result<Option<Difference>, Exceeded> {
        let mut found = self.split(forest, left, right);
        while let Some(task) = self.tasks.pop() {
            self.meter.spend(1)?;
            match (task, found) {
                (Pending::Remember(left, right), Some(found))
                    if self.rivals.is_empty() || !found.is_covered =>
                {
                    self.known.insert((left, right), found);
                }
                (Pending::Conclude(last), None) => found = Some(last),
                (Pending::Compare(left, right), None) if left != right => {
                    found = self.known.get(&(left, right)).copied().or_else(|| {
                        self.tasks.push(Pending::Remember(left, right));
                        let right_best = (right, 0);
                        let left_best = self.best(forest, left, right_best);
                        self.best(forest, right, left_best);
                        self.split(forest, left_best, right_best)
                    });
                }
                _ => {}
            }
        }
        self.meter.hold(forest.bytes() + map_bytes(&self.known) + size_of_val(self.rivals.as_slice()))?;
        Ok(found)
    }

    /// Takes `node` by its best family, and notes the others as rivals of `other`.
    fn best(&mut self, forest: &Forest, node: NodeId, other: View) -> View {
        self.rivals.extend((1..forest.width(node)).map(|index| ((node, index), other)));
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
    fn split(&mut self, forest: &Forest, left: View, right: View) -> Option<Difference> {
        let rule = forest.rule_of(left.0)?;
        let [ours, theirs] = [left, right].map(|view| forest.nodes[view.0]);
        if rule.longest
            && matches!(ours.kind, Kind::Rule(_))
            && let Some(found) = Difference::of_ends(ours.end, theirs.end, !rule.has_open_end)
        {
            return Some(found);
        }
        let is_operand = !matches!(ours.kind, Kind::Item(state) if forest.tables.operator(state).is_none());
        if rule.lazy_rounds.is_some() || rule.climbs && is_operand {
            self.split_chain(forest, [left, right], rule);
            return None;
        }
        let [left, right] =
            [(left, right), (right, left)].map(|(own, other)| self.chosen(forest, own, other));
        if let (Some(ours), Some(theirs)) = (forest.alternative(left, rule), forest.alternative(right, rule))
            && let Some(found) = ours.against(theirs)
        {
            return Some(found);
        }
        let pairs = left.children().rev().zip(right.children().rev());
        self.tasks.extend(pairs.map(|(left, right)| Pending::Compare(left, right)));
        None
    }

    /// A repetition, or a rule that climbs, is built from the left but chosen from its first link on. So both sides are
    /// unrolled, back to where they agree, and compared step by step.
    fn split_chain(&mut self, forest: &Forest, views: [View; 2], rule: Rule) {
        let mut rests = views.map(Some);
        let mut steps = [Vec::new(), Vec::new()];
        while rests[0] != rests[1] {
            let ends = rests.map(|rest| rest.map(|view| forest.nodes[view.0].end));
            for side in Side::BOTH.into_iter().filter(|&side| ends[side] >= ends[side.other()]) {
                let Some(view) = rests[side].take() else { continue };
                if view.0 != views[side].0 {
                    self.best(forest, view.0, views[side.other()]);
                }
                rests[side] = forest.unroll(view, rule, &mut steps[side]).map(|rest| (rest, 0));
            }
        }
        let [left, right] = steps;
        self.meter.work += (left.len() + right.len()) as u64;
        let shared = left.len().min(right.len());
        let next =
            |steps: &[ChainPart]| if steps.len() > shared { Choice::more(rule) } else { Choice::stop(rule) };
        let mut last = next(&left).against(next(&right));
        let first = self.tasks.len();
        for pair in left.into_iter().rev().zip(right.into_iter().rev()) {
            match pair {
                (ChainPart::Symbol(left), ChainPart::Symbol(right)) => {
                    self.tasks.push(Pending::Compare(left, right))
                }
                (ChainPart::Choice(left), ChainPart::Choice(right)) if left.rank != right.rank => {
                    last = left.against(right);
                    break;
                }
                _ => {}
            }
        }
        if let Some(last) = last {
            self.tasks.push(Pending::Conclude(last));
        }
        self.tasks[first..].reverse();
    }
}
