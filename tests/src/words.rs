//! Sets of short step sequences: a semiring that does not commute, with a star, and its value by iteration.

use std::collections::BTreeSet;

use relparse::Semiring;

use crate::model::{Expr, Grammar};
use crate::oracle::{Step, round};

/// Longer sequences are dropped, which keeps every star finite.
const LONGEST: usize = 9;

#[derive(Clone, Debug, PartialEq)]
pub struct Words(pub BTreeSet<Vec<Step>>);

impl Words {
    pub fn step(step: Step) -> Self {
        Self([vec![step]].into())
    }
}

impl Semiring for Words {
    fn zero() -> Self {
        Self(BTreeSet::new())
    }

    fn one() -> Self {
        Self([Vec::new()].into())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 | &other.0)
    }

    fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| [&left[..], right]));
        Self(
            pairs
                .filter(|[left, right]| left.len() + right.len() <= LONGEST)
                .map(|pair| pair.concat())
                .collect(),
        )
    }

    fn star(&self) -> Option<Self> {
        Some((0..LONGEST).fold(Self::one(), |star, _| Self::one().plus(&self.times(&star))))
    }
}

/// A value for each start and end.
type Matrix = Vec<Vec<Words>>;

fn matrix(size: usize, entry: impl Fn(usize, usize) -> Words) -> Matrix {
    (0..size).map(|start| (0..size).map(|end| entry(start, end)).collect()).collect()
}

fn diagonal(size: usize, value: &Words) -> Matrix {
    matrix(size, |start, end| if start == end { value.clone() } else { Words::zero() })
}

fn plus(left: &Matrix, right: &Matrix) -> Matrix {
    matrix(left.len(), |start, end| left[start][end].plus(&right[start][end]))
}

fn times(left: &Matrix, right: &Matrix) -> Matrix {
    matrix(left.len(), |start, end| {
        (start..=end).fold(Words::zero(), |sum, cut| sum.plus(&left[start][cut].times(&right[cut][end])))
    })
}

fn least_solution<T: PartialEq>(mut value: T, next: impl Fn(&T) -> T) -> T {
    loop {
        let after = next(&value);
        if after == value {
            return value;
        }
        value = after;
    }
}

/// The value of `text`, as the least solution of the grammar's equations. Empty rounds are all there.
pub fn value(grammar: &Grammar, text: &str) -> Words {
    let letters = text.chars().collect::<Vec<_>>();
    let size = text.len() + 1;
    let zero = diagonal(size, &Words::zero());
    let rules = least_solution(vec![zero.clone(); grammar.0.len()], |rules| {
        let mut reduces = (0..).map(|alternative| diagonal(size, &Words::step(Step::Reduce(alternative))));
        let rule = |(number, rule): (usize, &crate::model::Rule)| {
            let bodies = rule
                .alternatives
                .iter()
                .zip(&mut reduces)
                .map(|(body, reduce)| times(&sequence(body, rules, &letters), &reduce));
            times(
                &diagonal(size, &Words::step(Step::Call(number))),
                &bodies.fold(zero.clone(), |sum, body| plus(&sum, &body)),
            )
        };
        grammar.0.iter().enumerate().map(rule).collect()
    });
    rules[0][0][text.len()].clone()
}

fn sequence(body: &[Expr], rules: &[Matrix], letters: &[char]) -> Matrix {
    let size = letters.len() + 1;
    let zero = diagonal(size, &Words::zero());
    let one = diagonal(size, &Words::one());
    let of = |expr: &Expr| match expr {
        Expr::Letter(letter) => matrix(size, |start, end| {
            if end == start + 1 && letters[start] == *letter {
                Words::step(Step::Shift(*letter, start))
            } else {
                Words::zero()
            }
        }),
        Expr::Any => {
            sequence(&[Expr::Group(vec![vec![Expr::Letter('a')], vec![Expr::Letter('b')]])], rules, letters)
        }
        Expr::Test(letter, is_negated) => matrix(size, |start, end| {
            let sees = letters.get(start).is_some_and(|&found| letter.is_none_or(|letter| letter == found));
            if start == end && sees != *is_negated { Words::one() } else { Words::zero() }
        }),
        Expr::Rule(rule) => rules[*rule].clone(),
        Expr::Counted(item, rounds) => sequence(&Expr::written_out(item, *rounds), rules, letters),
        Expr::Except(..) | Expr::Pattern(_) => panic!("only `spelling` makes {expr}"),
        Expr::Group(alternatives) => {
            alternatives.iter().fold(zero.clone(), |sum, body| plus(&sum, &sequence(body, rules, letters)))
        }
        Expr::Repeat(item, separator, quantifier) => {
            let first = sequence(std::slice::from_ref(item), rules, letters);
            let next = if quantifier.many {
                sequence(&round(item, separator), rules, letters)
            } else {
                zero.clone()
            };
            plus(
                &least_solution(zero.clone(), |rounds| plus(&first, &times(rounds, &next))),
                if quantifier.optional { &one } else { &zero },
            )
        }
    };
    body.iter().fold(one.clone(), |product, expr| times(&product, &of(expr)))
}
