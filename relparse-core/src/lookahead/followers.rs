//! Which tokens after a rule make a difference to it.
//!
//! With `end = ";" | &BREAK !"(";`, there are four kinds of token, by the tests that they pass. But a rule that ends in `end`
//! needs only two copies: for the tokens that pass both, and for all the others.

use crate::alphabet::Alphabet;
use crate::plain::{Fill, Plain, Special, Use};
use crate::prelude::*;
use relparse_runtime::index::index;
use relparse_runtime::tables::{RuleId, Set};

index! {
    /// The classes that pass and fail the same tests.
    pub(super) struct FollowerId;
}

impl FollowerId {
    /// Passes every test, and may have no class.
    pub(super) const FREE: Self = Self(0);
}

pub(super) struct Followers {
    /// By follower.
    classes: Vec<Set>,
    /// By rule, the followers before which it can be empty.
    nullable: Vec<Set>,
    /// By rule and follower, the first follower that is the same to the rule. Empty if all are.
    leaders: Vec<Vec<FollowerId>>,
}

impl Followers {
    /// None if the grammar has no test.
    pub(super) fn new(plain: &Plain, alphabet: &Alphabet) -> Option<Self> {
        let all: Set = (0..alphabet.classes.len() as u32).collect();
        let failing = |special: &Option<Special>| {
            let Some(Special::Test { terminals, gaps, is_negated, .. }) = special else { return None };
            let classes = alphabet.passing(terminals, gaps);
            Some(if *is_negated { classes } else { all.difference(&classes) })
        };
        let tests: Vec<Option<Set>> = plain.rules.iter().map(|rule| failing(&rule.special)).collect();
        if tests.iter().all(Option::is_none) {
            return None;
        }
        let classes = partition(all, tests.iter().flatten());
        let mut followers = Self {
            classes,
            nullable: vec![Set::default(); tests.len()],
            leaders: vec![Vec::new(); tests.len()],
        };
        followers.find_nullable(plain, &tests);
        plain.bottom_up(|rule| followers.refine(plain, rule));
        Some(followers)
    }

    /// The first follower that is the same to `rule`.
    pub(super) fn leader(&self, rule: RuleId, follower: FollowerId) -> FollowerId {
        self.leaders[rule].get(follower.index()).copied().unwrap_or(FollowerId::FREE)
    }

    /// Whether some test at the end of `rule` can fail.
    pub(super) fn matter_to(&self, rule: RuleId) -> bool {
        !self.leaders[rule].is_empty()
    }

    /// Each leader of `rule`, with the classes that it stands for.
    pub(super) fn groups(&self, rule: RuleId) -> Vec<(FollowerId, Set)> {
        let mut groups = Vec::<(FollowerId, Set)>::new();
        for (&leader, classes) in self.leaders[rule].iter().zip(&self.classes) {
            match groups.iter_mut().find(|group| group.0 == leader) {
                Some(group) => _ = group.1.absorb(classes),
                None => groups.push((leader, classes.clone())),
            }
        }
        groups
    }

    fn all(&self) -> Set {
        (0..self.classes.len() as u32).collect()
    }

    /// The followers before which `used` can be empty.
    fn nullable(&self, used: Use) -> Set {
        used.rule()
            .filter(|_| used.fill != Fill::Filled)
            .map(|rule| self.nullable[rule].clone())
            .unwrap_or_default()
    }

    /// `tests` has by rule the classes that fail it, if it is a test.
    fn find_nullable(&mut self, plain: &Plain, tests: &[Option<Set>]) {
        let all = self.all();
        plain.bottom_up(|rule| {
            let mut found = Set::default();
            for production in &plain.rules[rule].productions {
                let mut common = all.clone();
                for &used in &production.uses {
                    common = common.intersection(&self.nullable(used));
                }
                found.absorb(&common);
            }
            if let Some(failing) = &tests[rule] {
                found = found
                    .iter()
                    .filter(|&follower| !self.classes[FollowerId(follower)].meets(failing))
                    .collect();
            }
            self.nullable[rule].absorb(&found)
        });
    }

    /// Parts the followers that some last symbol of `rule` tells apart, and says whether that changed anything.
    fn refine(&mut self, plain: &Plain, rule: RuleId) -> bool {
        let mut leaders = self.leaders[rule].clone();
        if matches!(plain.rules[rule].special, Some(Special::Test { .. })) {
            self.part(&mut leaders, |follower| {
                self.nullable[rule].contains(follower.0).then_some(FollowerId::FREE)
            });
        }
        if let Some(round) = plain.rules[rule].info.star_of {
            self.part(&mut leaders, |follower| Some(self.leader(round, follower)));
        }
        for production in &plain.rules[rule].productions {
            // Those before which all that comes after `used` can be empty.
            let mut reaching = self.all();
            for &used in production.uses.iter().rev() {
                let Some(last) = used.rule().filter(|_| !reaching.is_empty()) else { break };
                if self.matter_to(last) {
                    self.part(&mut leaders, |follower| {
                        reaching.contains(follower.0).then(|| self.leader(last, follower))
                    });
                }
                reaching = reaching.intersection(&self.nullable(used));
            }
        }
        let has_changed = leaders != self.leaders[rule];
        self.leaders[rule] = leaders;
        has_changed
    }

    /// Keeps together only the followers that have the same `key`.
    fn part(&self, leaders: &mut Vec<FollowerId>, key: impl Fn(FollowerId) -> Option<FollowerId>) {
        let mut firsts = HashMap::new();
        let lead = |follower: FollowerId| {
            let old = leaders.get(follower.index()).copied();
            *firsts.entry((old, key(follower))).or_insert(follower)
        };
        let parted: Vec<FollowerId> = FollowerId::all(self.classes.len()).map(lead).collect();
        if firsts.len() > 1 {
            *leaders = parted;
        }
    }
}

/// The coarsest parts of `all` that no test cuts. The first fails none, and only that may be empty.
fn partition<'a>(all: Set, tests: impl Iterator<Item = &'a Set>) -> Vec<Set> {
    let mut parts = vec![all];
    for failing in tests {
        for index in 0..parts.len() {
            let fails = parts[index].intersection(failing);
            if !fails.is_empty() && (index == 0 || fails != parts[index]) {
                parts[index] = parts[index].difference(failing);
                parts.push(fails);
            }
        }
    }
    parts
}
