//! A bounded search for pieces of input that may have two derivations.
//!
//! Two derivations part ways at some rule, by taking different productions. From each such pair the search
//! follows both in step, expanding whichever leading symbol keeps them apart. If they become equal, that is a
//! candidate. If one ends first, the rule has an *overhang*: it matches some text, and also that text with
//! more after it. The overhang is then tried wherever the rule is used. The starts take turns at the
//! work, so one deep in a large grammar is not starved.

use alloc::collections::{BTreeMap, BinaryHeap};
use core::cmp::Reverse;

use super::Inquiry;
use crate::analysis::{Analysis, Examples, Occurrence, Sentence};
use crate::plain::{Fill, Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{RuleId, Set, Symbol, TerminalId};

/// The budget counts pairs considered, so that builds are reproducible.
const LEAST_WORK: usize = 3_000;
const WORK_PER_PRODUCTION: usize = 80;
const MOST_WORK: usize = 30_000;
const FIRST_SHARE: usize = 16;
const LONGEST_STACK: usize = 16;
/// How many overhangs of one rule may begin with the same symbol, besides those shorter than all before.
const OVERHANGS_ALIKE: usize = 2;

/// Two derivations of `root`, after reading the same text.
#[derive(Clone)]
struct Pair {
    root: RuleId,
    /// What each has yet to match, last first.
    stacks: [Vec<Use>; 2],
    /// A tie between patterns stands here as the terminal with the number of its class.
    read: Sentence,
}

struct Overhang {
    read: Sentence,
    /// Last first.
    rest: Vec<Use>,
}

/// The pairs that came of one start, least length first. Each turn gives them twice the work of the last.
#[derive(Default)]
struct Start {
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    turns: usize,
}

pub(super) struct PairSearch<'a> {
    plain: &'a Plain,
    analysis: &'a Analysis,
    examples: &'a Examples<'a>,
    occurrences: Vec<Vec<Occurrence<'a>>>,
    pairs: Vec<Pair>,
    /// The least text read for each pair of stacks.
    seen: HashMap<(RuleId, [Vec<Use>; 2]), usize>,
    starts: BTreeMap<(usize, usize), Start>,
    /// By rule: its overhangs, and the pairs in which both sides begin with it.
    overhangs: Vec<Vec<Overhang>>,
    waiting: Vec<Vec<usize>>,
    /// By rule, once asked for: its left corners.
    corners: HashMap<RuleId, Vec<bool>>,
    candidates: Vec<(RuleId, Sentence)>,
    work: usize,
}

impl<'a> PairSearch<'a> {
    /// Each candidate with the rule that may match it twice.
    pub(super) fn run(
        Inquiry { plain, analysis, tables, effort, .. }: Inquiry<'a>,
        examples: &'a Examples,
    ) -> Vec<(RuleId, Sentence)> {
        let occurrences = plain.occurrences();
        let overhangs: Vec<_> = plain.rules.iter().map(|_| Vec::new()).collect();
        let waiting = vec![Vec::new(); plain.rules.len()];
        let mut search = Self {
            plain,
            analysis,
            examples,
            occurrences,
            pairs: Default::default(),
            seen: Default::default(),
            starts: Default::default(),
            overhangs,
            waiting,
            corners: Default::default(),
            candidates: Default::default(),
            work: 0,
        };
        let budget = effort * MOST_WORK.min(LEAST_WORK + WORK_PER_PRODUCTION * tables.productions.len());
        for rule in RuleId::all(plain.rules.len()) {
            search.part_ways(rule, budget / 2);
        }
        while search.work < budget
            && let Some((_, start)) = search.starts.pop_first()
        {
            search.take_turn(start);
        }
        search.candidates
    }

    fn part_ways(&mut self, root: RuleId, budget: usize) {
        let rule = &self.plain.rules[root];
        let stacks: Vec<Vec<Use>> =
            rule.productions.iter().map(|production| stack(&production.uses)).collect();
        let beginnings: Vec<_> = stacks.iter().map(|stack| self.beginning(stack)).collect();
        for (left, right) in
            (0..stacks.len()).flat_map(|right| (0..right).map(move |left| (left, right))).take(MOST_WORK)
        {
            if self.work < budget && self.can_agree(root, &beginnings[left], &beginnings[right]) {
                self.start(Pair {
                    root,
                    stacks: [stacks[left].clone(), stacks[right].clone()],
                    read: Vec::new(),
                });
            }
        }
    }

    fn start(&mut self, pair: Pair) {
        let mut start = Start::default();
        self.offer(pair, &mut start);
        self.schedule(start);
    }

    /// Starts that have had few turns and have little left to match go first.
    fn schedule(&mut self, start: Start) {
        if let Some(&Reverse((_, next))) = start.queue.peek() {
            let rank = 2 * start.turns + self.pairs[next].stacks.iter().map(Vec::len).sum::<usize>();
            self.starts.insert((rank, next), start);
        }
    }

    fn take_turn(&mut self, mut start: Start) {
        let end = self.work + (FIRST_SHARE << start.turns.min(10));
        while self.work < end
            && let Some(Reverse((_, index))) = start.queue.pop()
        {
            self.advance(index, &mut start);
        }
        start.turns += 1;
        self.schedule(start);
    }

    /// The classes that can begin a stack, and whether it can be empty.
    fn beginning(&self, stack: &[Use]) -> (Set, bool) {
        (self.analysis.first_of(stack.iter().rev()), self.analysis.emptiness.are_nullable(stack))
    }

    fn can_agree(&self, root: RuleId, left: &(Set, bool), right: &(Set, bool)) -> bool {
        let overhangs = |short: &(Set, bool), long: &(Set, bool)| {
            short.1 && (long.1 || self.analysis.follow[root].meets(&long.0))
        };
        left.0.meets(&right.0) || overhangs(left, right) || overhangs(right, left)
    }

    fn offer(&mut self, mut pair: Pair, start: &mut Start) {
        self.work += 1;
        let [left, right] = &mut pair.stacks;
        while let (Some(&first), Some(&second)) = (left.last(), right.last())
            && let Some(token) = self.common_token(first.symbol, second.symbol)
        {
            pair.read.push(token);
            _ = (left.pop(), right.pop());
        }
        if left.len().max(right.len()) > LONGEST_STACK
            || !self.can_agree(pair.root, &self.beginning(left), &self.beginning(right))
        {
            return;
        }
        let least = self.seen.entry((pair.root, pair.stacks.clone())).or_insert(usize::MAX);
        if pair.read.len() < *least {
            *least = pair.read.len();
            let [left, right] = pair
                .stacks
                .each_ref()
                .map(|stack| stack.iter().map(|&used| self.examples.length(used)).sum::<usize>());
            start.queue.push(Reverse((pair.read.len() + left.max(right), self.pairs.len())));
            self.pairs.push(pair);
        }
    }

    fn common_token(&self, left: Symbol, right: Symbol) -> Option<TerminalId> {
        let (Symbol::Terminal(left), Symbol::Terminal(right)) = (left, right) else { return None };
        let [ours, theirs] = [left, right].map(|terminal| self.analysis.alphabet.classes_of(terminal));
        if left == right {
            Some(left)
        } else {
            ours.iter().find(|&class| theirs.contains(class)).map(TerminalId)
        }
    }

    fn advance(&mut self, index: usize, start: &mut Start) {
        let pair = self.pairs[index].clone();
        let [left, right] = &pair.stacks;
        if left == right || pair.stacks.iter().all(|stack| self.analysis.emptiness.are_nullable(stack)) {
            let rest = self.examples.sentence(left.iter().rev());
            self.candidates.extend(rest.map(|rest| (pair.root, [&pair.read[..], &rest].concat())));
        }
        match (left.last().map(|used| used.symbol), right.last().map(|used| used.symbol)) {
            _ if left == right => {}
            (None, _) => self.add_overhang(pair.root, Overhang { rest: right.clone(), read: pair.read }),
            (_, None) => self.add_overhang(pair.root, Overhang { rest: left.clone(), read: pair.read }),
            (Some(Symbol::Rule(first)), Some(Symbol::Rule(second))) if first == second => {
                self.pass_common_rule(index, first, start)
            }
            (Some(Symbol::Rule(first)), Some(Symbol::Rule(second)))
                if self.is_corner(first, second) && !self.is_corner(second, first) =>
            {
                self.expand(&pair, 1, second, start);
            }
            (Some(Symbol::Rule(rule)), _) => self.expand(&pair, 0, rule, start),
            (_, Some(Symbol::Rule(rule))) => self.expand(&pair, 1, rule, start),
            _ => {}
        }
    }

    fn is_corner(&mut self, corner: RuleId, of: RuleId) -> bool {
        let plain = self.plain;
        let emptiness = &self.analysis.emptiness;
        let leading = |rule: RuleId| {
            plain.rules[rule]
                .productions
                .iter()
                .flat_map(|production| emptiness.leading(&production.uses))
                .filter_map(Use::rule)
        };
        self.corners.entry(of).or_insert_with(|| crate::plain::reach(plain.rules.len(), vec![of], leading))
            [corner]
    }

    fn expand(&mut self, pair: &Pair, side: usize, rule: RuleId, start: &mut Start) {
        for production in &self.plain.rules[rule].productions {
            let mut next = pair.clone();
            next.stacks[side].pop();
            next.stacks[side].extend(stack(&production.uses));
            self.offer(next, start);
        }
    }

    /// Both sides match the same text for the rule, or one matches an overhang more.
    fn pass_common_rule(&mut self, index: usize, rule: RuleId, start: &mut Start) {
        let mut next = self.pairs[index].clone();
        let [left, right] = next.stacks.each_mut().map(|stack| stack.pop());
        let stricter = [left, right].into_iter().flatten().max_by_key(|used| used.fill == Fill::Filled);
        if let Some(read) = self.examples.sentence(&stricter) {
            next.read.extend(read);
            self.offer(next, start);
        }
        self.waiting[rule].push(index);
        let overhung: Vec<Pair> =
            self.overhangs[rule].iter().flat_map(|overhang| overhang.after(&self.pairs[index])).collect();
        for pair in overhung {
            self.offer(pair, start);
        }
    }

    fn add_overhang(&mut self, rule: RuleId, overhang: Overhang) {
        let is_alike = |other: &&Overhang| other.rest.last() == overhang.rest.last();
        let alike: Vec<&Overhang> = self.overhangs[rule].iter().filter(is_alike).collect();
        let is_no_longer = |other: &&Overhang| {
            other.read.len() <= overhang.read.len() && other.rest.len() <= overhang.rest.len()
        };
        if alike.len() >= OVERHANGS_ALIKE && alike.iter().any(is_no_longer) {
            return;
        }
        let mut pairs: Vec<Pair> =
            self.waiting[rule].iter().flat_map(|&index| overhang.after(&self.pairs[index])).collect();
        pairs.extend(self.occurrences[rule].iter().filter_map(|occurrence| {
            let read = [self.examples.sentence(occurrence.before)?, overhang.read.clone()].concat();
            let after = stack(occurrence.after);
            Some(Pair {
                root: occurrence.caller,
                stacks: [[&after[..], &overhang.rest].concat(), after],
                read,
            })
        }));
        self.overhangs[rule].push(overhang);
        for pair in pairs {
            self.start(pair);
        }
    }
}

impl Overhang {
    /// `pair` past its common leading rule, with the overhang on one side or the other.
    fn after(&self, pair: &Pair) -> [Pair; 2] {
        [0, 1].map(|side| {
            let mut next = pair.clone();
            for stack in &mut next.stacks {
                stack.pop();
            }
            next.stacks[side].extend_from_slice(&self.rest);
            next.read.extend_from_slice(&self.read);
            next
        })
    }
}

fn stack(uses: &[Use]) -> Vec<Use> {
    uses.iter().rev().copied().filter(|used| used.fill != Fill::Empty).collect()
}
