//! What a match may turn out to be, if the text goes on.
//!
//! It may grow. And where a test looks at the end of the text, its answer may change, so that a shorter or a longer match
//! wins. Both answers are then followed.

use super::trails::{Mark, Purpose, ScanEnd, Trails};
use super::{Expected, Match, Scanner, Sought};
use crate::prelude::*;
use crate::tables::{Dfa, Outcome, Set, TerminalId};

/// Open questions are few, unless a look-ahead is long and is asked at every token.
const MOST_FORKS: usize = 256;
const MOST_OPEN: usize = 8;
const MOST_PAIRS: usize = 1_000;

#[derive(Default)]
pub(crate) struct Undecided {
    /// The tokens that the text may end inside of, with `TerminalId::EDGE` standing for the skips.
    pub(crate) unfinished: Set,
    /// What may win otherwise.
    pub(crate) matches: Vec<Match>,
}

/// Follows the matches of one reading of a text, from left to right. A scan that joins an earlier one is dropped, since
/// whatever it found, the earlier one would make the longer match.
#[derive(Default)]
pub(crate) struct Explorer {
    trails: Trails,
    /// The first few scans that certainly reach the end of the text, each with its start and its state there.
    open: Vec<(usize, Purpose, u16)>,
    pub(crate) forks: usize,
}

/// One set of answers to the tests of a scan.
#[derive(Clone, Copy)]
struct Path {
    state: u16,
    end: usize,
    best: Match,
    /// Whether no answer was assumed. Only such a path may keep later scans from going on.
    is_certain: bool,
}

impl Explorer {
    /// Whether it has stopped following both answers.
    pub(crate) fn has_given_up(&self) -> bool {
        self.forks > MOST_FORKS
    }

    /// A new explorer for another reading, which shares the budget.
    pub(crate) fn next_reading(&self) -> Self {
        Self { forks: self.forks, ..Self::default() }
    }

    /// All that the lexer may find at `start`. Between lines, nothing is `expected`.
    pub(crate) fn explore(
        &mut self,
        scanner: &mut Scanner,
        start: usize,
        expected: Option<&Set>,
    ) -> Undecided {
        let lexicon = &scanner.tables.lexicon;
        let mut found = Undecided::default();
        let main = if expected.is_some() { Sought::Main } else { Sought::BetweenLines };
        let mut searches = vec![main];
        if let Some(expected) = expected.filter(|_| lexicon.contextual.is_some()).map(Expected::of) {
            let any =
                self.follow(scanner, start, Sought::AnyContextual(expected), true, &mut found.unfinished);
            let search =
                |found: &Match| if found.0 == Outcome::Nothing { main } else { Sought::Acceptable(expected) };
            let [unmatched, matched] = [true, false]
                .map(|is_nothing| any.iter().find(|found| (found.0 == Outcome::Nothing) == is_nothing));
            searches = unmatched.into_iter().chain(matched).map(search).collect();
            if matched.is_none() && !found.unfinished.is_empty() {
                // Once a contextual token has matched, any that is expected can win by being longer.
                self.follow(scanner, start, Sought::Acceptable(expected), false, &mut found.unfinished);
            }
        }
        for &search in &searches {
            let matches = self.follow(scanner, start, search, searches.len() == 1, &mut found.unfinished);
            found.matches.extend(matches);
        }
        found
    }

    /// The best match of each path. `is_certain` says that the lexer makes this search however the text goes on.
    fn follow(
        &mut self,
        scanner: &mut Scanner,
        start: usize,
        search: Sought,
        is_certain: bool,
        unfinished: &mut Set,
    ) -> Vec<Match> {
        let dfa = scanner.automaton(search);
        let first = Path {
            state: scanner.first_state(search),
            end: start,
            best: (Outcome::Nothing, start),
            is_certain,
        };
        let mut paths = vec![first];
        let mut matches = Vec::new();
        let mut trail = Vec::new();
        while let Some(mut path) = paths.pop() {
            loop {
                self.make_tests(scanner, dfa, search, &mut path, &mut paths);
                let (outcome, is_promising) = scanner.judge(dfa, path.state, search);
                if outcome != Outcome::Nothing {
                    path.best = (outcome, path.end);
                }
                let is_done = !is_promising || outcome != Outcome::Nothing && search.stops_at_first();
                if is_done || self.joins(&mut trail, start, path, search, scanner.text.len()) {
                    break;
                }
                let Some(&byte) = scanner.text.as_bytes().get(path.end) else {
                    unfinished.absorb(&self.can_become(scanner, start, search, path));
                    break;
                };
                path.state = dfa.next(path.state, byte);
                path.end += 1;
            }
            if !matches.contains(&path.best) {
                matches.push(path.best);
            }
        }
        let has_failed = !search.stops_at_first() || matches.iter().all(|found| found.0 == Outcome::Nothing);
        self.trails.record(if has_failed { &trail } else { &[] }, ScanEnd::default(), start, start);
        matches
    }

    /// What `path` can become, at the end of the text, without an earlier scan taking the text for itself.
    fn can_become(&mut self, scanner: &Scanner, start: usize, search: Sought, path: Path) -> Set {
        let mut classes = scanner.ahead(path.state, search);
        for (_, purpose, state) in self.open.iter().filter(|open| open.0 < start) {
            if let Some(sooner) = scanner.ends_sooner((search, path.state), (purpose.search(), *state)) {
                classes = classes.intersection(&sooner);
            }
        }
        let is_rival = path.is_certain && self.open.len() < MOST_OPEN;
        if is_rival {
            self.open.push((start, search.purpose(), path.state));
        }
        classes
    }

    fn make_tests(
        &mut self,
        scanner: &mut Scanner,
        dfa: &Dfa,
        search: Sought,
        path: &mut Path,
        others: &mut Vec<Path>,
    ) {
        while let Outcome::Test(test) = dfa.outcome(path.state) {
            let test = dfa.tests.at(test);
            scanner.saw_end = false;
            let holds = scanner.holds(test.condition, path.end, search.expected());
            let [taken, other] = if holds { [test.yes, test.no] } else { [test.no, test.yes] };
            path.state = taken;
            path.is_certain = path.is_certain && !scanner.saw_end;
            self.forks += usize::from(scanner.saw_end);
            if scanner.saw_end && !self.has_given_up() {
                others.push(Path { state: other, ..*path });
            }
        }
    }

    /// Whether an earlier scan has been where `path` is. The end of the text is always a checkpoint.
    fn joins(
        &mut self,
        trail: &mut Vec<Mark>,
        start: usize,
        path: Path,
        search: Sought,
        text_end: usize,
    ) -> bool {
        if path.end == start || !Trails::is_checkpoint(path.end) && path.end < text_end {
            return false;
        }
        let mark = (path.end, path.state, self.trails.number(&search.purpose()));
        if path.is_certain && (path.end == text_end || Trails::is_marked(start, path.end)) {
            trail.push(mark);
        }
        self.trails.ending(mark).is_some()
    }
}

impl<'a> Scanner<'a> {
    fn automaton(&self, search: Sought) -> &'a Dfa {
        let lexicon = &self.tables.lexicon;
        lexicon
            .contextual
            .as_ref()
            .filter(|_| search.expected().is_some())
            .map_or(&lexicon.main, |contextual| &contextual.lexer)
    }

    /// What more text could make of `state`, for `search`.
    fn ahead(&self, state: u16, search: Sought) -> Set {
        self.tables.sets.get(match (search, &self.tables.lexicon.contextual) {
            (Sought::AnyContextual(_), Some(contextual)) => contextual.terminals.at(state).1,
            _ => self.automaton(search).ahead.at(state),
        })
    }

    /// The terminals, and the edge for skips, that some text would end for the scan `own` before `rival` has a match.
    /// None if finding out takes too long.
    fn ends_sooner(&self, own: (Sought, u16), rival: (Sought, u16)) -> Option<Set> {
        let [dfa, other] = [own.0, rival.0].map(|search| self.automaton(search));
        let mut pending = vec![(own.1, rival.1)];
        let mut seen = Interner::default();
        let mut ending = Set::default();
        while let Some((state, rival_state)) = pending.pop() {
            for pair in (0..=u8::MAX).map(|byte| (dfa.next(state, byte), other.next(rival_state, byte))) {
                if pair.0 == Dfa::DEAD || !seen.insert(pair) {
                    continue;
                }
                let unmatched = other
                    .cases(pair.1)
                    .into_iter()
                    .filter(|&case| self.judge(other, case, rival.0).0 == Outcome::Nothing);
                for next in unmatched
                    .flat_map(|rival_case| dfa.cases(pair.0).into_iter().map(move |case| (case, rival_case)))
                {
                    for outcome in dfa.matches.at(next.0) {
                        let terminals = self.tables.terminals_of(outcome);
                        if terminals.is_empty() {
                            ending.insert(TerminalId::EDGE.0);
                        }
                        for terminal in terminals {
                            ending.insert(terminal.0);
                        }
                    }
                    pending.push(next);
                }
            }
            if seen.values.len() >= MOST_PAIRS {
                return None;
            }
        }
        Some(ending)
    }
}
