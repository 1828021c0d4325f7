//! Answers from the definitions alone: slow, and plainly right.

use std::cell::RefCell;
use std::collections::HashMap;

use regex::Regex;

use crate::model::{Expr, Grammar};

/// Whether each rule matches each piece of a text.
pub struct Chart<'a> {
    grammar: &'a Grammar,
    length: usize,
    /// By place, the letter after it. The end of the text is one place, or if any letters may follow, three: before
    /// nothing, before `a` and before `b`. All that follows counts as lying there.
    letters: Vec<Option<char>>,
    /// By place, whether a space comes before its letter. The three places are there once more for that.
    spaces: Vec<bool>,
    /// By rule and start, the ends as a bit set.
    ends: Vec<Vec<u32>>,
}

impl<'a> Chart<'a> {
    /// A text that is `open_ended` must not end in a space.
    /// Neither may its grammar have patterns or exclusions.
    pub fn new(grammar: &'a Grammar, text: &str, open_ended: bool) -> Self {
        let mut places = vec![(None, false)];
        for character in text.chars() {
            let last = places.len() - 1;
            if character == ' ' {
                places[last].1 = true;
            } else {
                places[last].0 = Some(character);
                places.push((None, false));
            }
        }
        let length = places.len() - 1;
        if open_ended {
            places.extend([
                (None, true),
                (Some('a'), false),
                (Some('a'), true),
                (Some('b'), false),
                (Some('b'), true),
            ]);
        }
        let (letters, spaces): (Vec<_>, Vec<_>) = places.into_iter().unzip();
        let ends = vec![vec![0; letters.len()]; grammar.0.len()];
        let mut chart = Self { grammar, length, letters, spaces, ends };
        loop {
            let ends = grammar.0.iter().map(|rule| {
                (0..chart.letters.len())
                    .map(|start| chart.after_any(&rule.alternatives, 1 << start))
                    .collect()
            });
            let ends: Vec<Vec<u32>> = ends.collect();
            if ends == chart.ends {
                return chart;
            }
            chart.ends = ends;
        }
    }

    pub fn accepts(&self) -> bool {
        let ends = self.after(&Expr::Rule(0), self.places_at(0));
        (self.length..self.letters.len()).any(|place| self.letters[place].is_none() && ends >> place & 1 == 1)
    }

    fn places_at(&self, position: usize) -> u32 {
        if position < self.length { 1 << position } else { (1 << self.letters.len()) - (1 << self.length) }
    }

    fn after_any(&self, alternatives: &[Vec<Expr>], starts: u32) -> u32 {
        alternatives.iter().fold(0, |ends, body| ends | self.after_all(body, starts))
    }

    fn after_all(&self, body: &[Expr], starts: u32) -> u32 {
        body.iter().fold(starts, |places, expr| self.after(expr, places))
    }

    fn after(&self, expr: &Expr, starts: u32) -> u32 {
        let places = (0..self.letters.len()).filter(|place| starts >> place & 1 == 1);
        let sees = |place: usize, letter: Option<char>| match letter {
            Some(' ') => self.spaces[place],
            _ => self.letters[place].is_some_and(|found| letter.is_none_or(|letter| letter == found)),
        };
        let read = |letter| {
            places
                .clone()
                .filter(|&place| sees(place, letter))
                .fold(0, |ends, place| ends | self.places_at(place + 1))
        };
        match expr {
            Expr::Letter(letter) => read(Some(*letter)),
            Expr::Any => read(None),
            Expr::Test(letter, is_negated) => {
                places.filter(|&place| sees(place, *letter) != *is_negated).map(|place| 1 << place).sum()
            }
            Expr::Rule(rule) => places.fold(0, |ends, place| ends | self.ends[*rule][place]),
            Expr::Group(alternatives) => self.after_any(alternatives, starts),
            Expr::Counted(item, rounds) => self.after_all(&Expr::written_out(item, *rounds), starts),
            Expr::Except(kept, excluded) => places.fold(0, |ends, place| {
                ends | self.after(kept, 1 << place) & !self.after(excluded, 1 << place)
            }),
            Expr::Pattern(pattern) => places.fold(0, |ends, place| ends | self.after_pattern(pattern, place)),
            Expr::Repeat(item, separator, quantifier) => {
                let first = self.after(item, starts);
                let ends =
                    if quantifier.many { self.after_rounds(&round(item, separator), first) } else { first };
                if quantifier.optional { ends | starts } else { ends }
            }
        }
    }

    fn after_pattern(&self, pattern: &'static str, start: usize) -> u32 {
        thread_local!(static COMPILED: RefCell<HashMap<&'static str, Regex>> = RefCell::default());
        let text: String = self.letters[start..self.length].iter().flatten().collect();
        COMPILED.with_borrow_mut(|all| {
            let whole =
                all.entry(pattern).or_insert_with(|| Regex::new(&format!("^(?:{pattern})$")).unwrap());
            (0..=text.len())
                .filter(|&length| whole.is_match(&text[..length]))
                .map(|length| 1 << (start + length))
                .sum()
        })
    }

    fn after_rounds(&self, round: &[Expr], starts: u32) -> u32 {
        let more = starts | self.after_all(round, starts);
        if more == starts { starts } else { self.after_rounds(round, more) }
    }

    fn matches(&self, body: &[Expr], start: usize, end: usize) -> bool {
        self.after_all(body, 1 << start) >> end & 1 == 1
    }
}

/// A round after the first.
pub fn round(item: &Expr, separator: &Option<Box<Expr>>) -> Vec<Expr> {
    separator.as_deref().into_iter().chain([item]).cloned().collect()
}

/// Like the compiler's check, this takes every test to hold.
pub fn all_rules_match(grammar: &Grammar) -> bool {
    Chart::new(&grammar.without_tests(), "", true).ends.iter().all(|ends| ends.iter().any(|&ends| ends != 0))
}

/// Whether a rule that the entry point leads to derives itself with nothing beside it, if every test holds.
pub fn derives_itself(grammar: &Grammar) -> bool {
    let grammar = &grammar.without_tests();
    let empty = Chart::new(grammar, "", false);
    let reach = |start: usize, only_alone: bool| {
        let mut found = Vec::new();
        for body in grammar.0[start].alternatives.iter() {
            calls(&empty, body, only_alone, &mut found);
        }
        for next in 0.. {
            let Some(&rule) = found.get(next) else { break };
            for body in grammar.0[rule].alternatives.iter() {
                calls(&empty, body, only_alone, &mut found);
            }
        }
        found
    };
    reach(0, false).into_iter().any(|rule| reach(rule, true).contains(&rule))
}

fn calls(empty: &Chart, body: &[Expr], only_alone: bool, found: &mut Vec<usize>) {
    for (position, expr) in body.iter().enumerate() {
        match expr {
            _ if only_alone
                && !(empty.matches(&body[..position], 0, 0)
                    && empty.matches(&body[position + 1..], 0, 0)) => {}
            Expr::Rule(rule) if !found.contains(rule) => found.push(*rule),
            Expr::Group(alternatives) => {
                for body in alternatives.iter() {
                    calls(empty, body, only_alone, found);
                }
            }
            Expr::Counted(item, rounds) => calls(empty, &Expr::written_out(item, *rounds), only_alone, found),
            Expr::Repeat(item, separator, _) => {
                calls(empty, std::slice::from_ref(item), only_alone, found);
                calls(empty, &[vec![(**item).clone()], round(item, separator)].concat(), only_alone, found);
            }
            _ => {}
        }
    }
}

/// One step of a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Call(usize),
    /// A letter and its position.
    Shift(char, usize),
    /// A pattern or a rule with `#[leaf]`, and how many letters it has.
    Leaf(usize),
    /// An alternative, numbered through the grammar.
    Reduce(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub steps: Vec<Step>,
    /// What a backtracking parser decides, in order, each with whether an attribute covers it.
    pub choices: Vec<(usize, bool)>,
    /// Whether a repetition in it could also go round without reading.
    pub has_empty_rounds: bool,
}

impl Derivation {
    pub fn beats(&self, other: &Self) -> bool {
        let difference = self.choices.iter().zip(&other.choices).find(|(ours, theirs)| ours != theirs);
        difference.is_some_and(|(ours, theirs)| ours.1 && ours.0 < theirs.0)
    }
}

/// Lists derivations, without empty rounds.
struct Lister<'a> {
    chart: Chart<'a>,
    known: HashMap<(usize, usize, usize, bool), Vec<Derivation>>,
    /// There, every choice is settled.
    is_in_leaf: bool,
}

/// None if there are too many to list.
type Listed = Option<Vec<Derivation>>;

pub fn derivations(grammar: &Grammar, text: &str) -> Listed {
    Lister { chart: Chart::new(grammar, text, false), known: HashMap::new(), is_in_leaf: false }.sequence(
        &[Expr::Rule(0)],
        0,
        text.replace(' ', "").len(),
        false,
    )
}

/// Each of `texts` with its derivations, but for those that have too many to list.
pub fn cases<'a>(
    grammar: &Grammar,
    texts: &'a [String],
) -> impl Iterator<Item = (&'a String, Vec<Derivation>)> {
    texts.iter().filter_map(|text| Some((text, derivations(grammar, text)?)))
}

fn join(left: &[Derivation], right: &[Derivation]) -> Listed {
    let pair = |left: &Derivation, right: &Derivation| Derivation {
        steps: [&left.steps[..], &right.steps].concat(),
        choices: [&left.choices[..], &right.choices].concat(),
        has_empty_rounds: left.has_empty_rounds || right.has_empty_rounds,
    };
    (left.len() * right.len() <= 300)
        .then(|| left.iter().flat_map(|left| right.iter().map(move |right| pair(left, right))).collect())
}

fn step(step: Step) -> [Derivation; 1] {
    [Derivation { steps: vec![step], ..Derivation::default() }]
}

fn choice(taken: usize, settled: bool) -> [Derivation; 1] {
    [Derivation { choices: vec![(taken, settled)], ..Derivation::default() }]
}

impl Lister<'_> {
    /// Only parts that match are looked into, so left recursion ends.
    fn sequence(&mut self, body: &[Expr], start: usize, end: usize, settled: bool) -> Listed {
        let [first, rest @ ..] = body else {
            return Some(vec![Derivation::default(); usize::from(start == end)]);
        };
        let mut all = Vec::new();
        for cut in start..=end {
            if self.chart.matches(&body[..1], start, cut) && self.chart.matches(rest, cut, end) {
                all.extend(join(
                    &self.expr(first, start, cut, settled)?,
                    &self.sequence(rest, cut, end, settled)?,
                )?);
            }
        }
        Some(all)
    }

    fn expr(&mut self, expr: &Expr, start: usize, end: usize, settled: bool) -> Listed {
        let mut all = Vec::new();
        match expr {
            Expr::Letter(letter) => all.extend(step(Step::Shift(*letter, start))),
            Expr::Any => all.extend(step(Step::Shift(self.chart.letters[start]?, start))),
            Expr::Test(..) => all.push(Derivation::default()),
            Expr::Rule(rule) => return self.rule(*rule, start, end),
            Expr::Pattern(_) => {
                return join(&choice(usize::MAX - end, settled), &step(Step::Leaf(end - start)));
            }
            Expr::Except(kept, _) => return self.expr(kept, start, end, settled),
            Expr::Counted(item, rounds) => {
                return self.sequence(&Expr::written_out(item, *rounds), start, end, settled);
            }
            Expr::Group(alternatives) => {
                for (taken, body) in alternatives.iter().enumerate() {
                    all.extend(join(&choice(taken, settled), &self.sequence(body, start, end, settled)?)?);
                }
            }
            Expr::Repeat(item, separator, quantifier) => {
                let more = choice(usize::from(quantifier.lazy), settled);
                let stop = choice(usize::from(!quantifier.lazy), settled);
                let round = round(item, separator);
                let item = std::slice::from_ref(&**item);
                let begins_empty =
                    quantifier.many && separator.is_none() && self.chart.matches(&round, start, start);
                let leaves_first_out = begins_empty && (quantifier.optional || start < end);
                for cut in (start..=end)
                    .filter(|&cut| (quantifier.many || cut == end) && !(leaves_first_out && cut == start))
                {
                    if self.chart.matches(item, start, cut)
                        && self.chart.after_rounds(&round, 1 << cut) >> end & 1 == 1
                    {
                        let first = join(&more, &self.sequence(item, start, cut, settled)?)?;
                        all.extend(if quantifier.many {
                            join(&first, &self.rounds(&round, cut, end, [&more, &stop], settled)?)?
                        } else {
                            first
                        });
                    }
                }
                for derivation in all.iter_mut() {
                    derivation.has_empty_rounds |= begins_empty;
                }
                if quantifier.optional && start == end {
                    all.push(Derivation { has_empty_rounds: begins_empty, ..stop[0].clone() });
                }
            }
        }
        Some(all)
    }

    fn rounds(
        &mut self,
        round: &[Expr],
        start: usize,
        end: usize,
        [more, stop]: [&[Derivation]; 2],
        settled: bool,
    ) -> Listed {
        let mut all = if start == end { stop.to_vec() } else { Vec::new() };
        for cut in start + 1..=end {
            if self.chart.matches(round, start, cut)
                && self.chart.after_rounds(round, 1 << cut) >> end & 1 == 1
            {
                let first = join(more, &self.sequence(round, start, cut, settled)?)?;
                all.extend(join(&first, &self.rounds(round, cut, end, [more, stop], settled)?)?);
            }
        }
        let can_be_empty = self.chart.matches(round, start, start);
        for derivation in all.iter_mut() {
            derivation.has_empty_rounds |= can_be_empty;
        }
        Some(all)
    }

    fn rule(&mut self, number: usize, start: usize, end: usize) -> Listed {
        if let Some(known) = self.known.get(&(number, start, end, self.is_in_leaf)) {
            return Some(known.clone());
        }
        let rules = &self.chart.grammar.0;
        let mut all = Vec::new();
        let first = rules[..number].iter().map(|rule| rule.alternatives.len()).sum::<usize>();
        let rule = &rules[number];
        let mut called = step(Step::Call(number));
        if rule.prefer_longest || rule.is_leaf && !rule.prefer_first {
            called[0].choices.push((usize::MAX - end, rule.prefer_longest || self.is_in_leaf));
        }
        let was_in_leaf = self.is_in_leaf;
        self.is_in_leaf |= rule.is_leaf;
        let settled = rule.prefer_first || self.is_in_leaf;
        for (taken, body) in rule.alternatives.iter().enumerate() {
            let opening = join(&called, &choice(taken, settled))?;
            let inside = join(&opening, &self.sequence(body, start, end, settled)?)?;
            all.extend(join(&inside, &step(Step::Reduce(first + taken)))?);
        }
        self.is_in_leaf = was_in_leaf;
        for derivation in all.iter_mut().filter(|_| rule.is_leaf) {
            derivation.steps = vec![Step::Leaf(end - start)];
        }
        self.known.insert((number, start, end, self.is_in_leaf), all.clone());
        Some(all)
    }
}
