//! `#[like_antlr]` on random ambiguous operators, against a backtracking parser that climbs precedence.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use relparse_core::grammar::{Associativity, LintLevel, Quantifier};
use relparse_runtime::record::Dialect;
use tests::check;
use tests::engine::{compilation, derive, derive_from_forest, parsers, program_of};
use tests::model::{Expr, Grammar, Rule};
use tests::oracle::Step;

const RULES: usize = 3;

/// An alternative of rule `own`, with whether it nests to the right. Only its first operand is left recursion.
fn alternative(own: usize) -> impl Strategy<Value = (Vec<Expr>, bool)> {
    let letter = || prop::char::range('a', 'c').prop_map(Expr::Letter);
    let symbol = move || prop_oneof![3 => letter(), 1 => (1..RULES).prop_map(Expr::Rule)];
    let repeated = (symbol(), any::<[bool; 2]>()).prop_map(|(item, [many, lazy])| {
        Expr::Repeat(Box::new(item), None, Quantifier { optional: true, many, lazy })
    });
    let first = prop_oneof![3 => letter(), u32::from(own + 1 < RULES) => Just(Expr::Rule(own + 1))];
    (any::<[bool; 3]>(), first, vec(prop_oneof![2 => symbol(), 1 => repeated], 0..2), 0..8).prop_map(
        move |([has_left, has_right, nests_right], first, rest, rarely)| {
            let operand = |is_there: bool| is_there.then_some(Expr::Rule(own));
            let middle =
                if has_left && has_right && rarely == 0 { Vec::new() } else { [vec![first], rest].concat() };
            (operand(has_left).into_iter().chain(middle).chain(operand(has_right)).collect(), nests_right)
        },
    )
}

/// A list of expressions, which are made of a second kind.
fn grammar() -> impl Strategy<Value = Grammar> {
    let rule = |own: usize| {
        (vec(alternative(own), 1..5), any::<prop::sample::Index>()).prop_map(|(mut written, place)| {
            written.insert(place.index(written.len() + 1), (vec![Expr::Letter('a')], false));
            let side =
                |nests_right: bool| if nests_right { Associativity::Right } else { Associativity::Left };
            let levels = written.iter().map(|alternative| (Some(side(alternative.1)), 1)).collect();
            Rule {
                alternatives: written.into_iter().map(|alternative| alternative.0).collect(),
                levels,
                ..Rule::default()
            }
        })
    };
    (prop::sample::select(&["1", "1*", "1?", "1b1|1*"]), rule(1), rule(2)).prop_map(|(list, outer, inner)| {
        let list = Rule { like_antlr: true, ..Grammar::plain(list).0.remove(0) };
        Grammar(vec![list, outer, inner]).preferring(true, false)
    })
}

/// What is left to parse, from a position.
type Rest<'a> = &'a dyn Fn(usize) -> bool;

struct Climber<'a> {
    grammar: &'a Grammar,
    text: &'a [u8],
    /// Each alternative with its letters, children first.
    nodes: RefCell<Vec<(Step, Range<usize>)>>,
    patience: Cell<usize>,
}

impl Climber<'_> {
    /// An operand, and then operators of the first `bound` alternatives.
    fn rule(&self, rule: usize, bound: usize, at: usize, rest: Rest) -> bool {
        let mut operands =
            (0..self.grammar.0[rule].alternatives.len()).filter(|&own| !self.sides(rule, own)[0]);
        operands
            .any(|own| self.alternative((rule, own), at..at, &|end| self.climb(rule, bound, at..end, rest)))
    }

    fn climb(&self, rule: usize, bound: usize, operand: Range<usize>, rest: Rest) -> bool {
        let allowed = || 0..bound.min(self.grammar.0[rule].alternatives.len());
        let operators = [true, false]
            .map(|is_infix| allowed().filter(move |&own| self.sides(rule, own) == [true, is_infix]));
        let further = |end| self.climb(rule, bound, operand.start..end, rest);
        operators.into_iter().flatten().any(|own| self.alternative((rule, own), operand.clone(), &further))
            || rest(operand.end)
    }

    fn sides(&self, rule: usize, own: usize) -> [bool; 2] {
        let body = &self.grammar.0[rule].alternatives[own];
        [body.first(), body.last()].map(|edge| matches!(edge, Some(Expr::Rule(edge)) if *edge == rule))
    }

    /// What follows the left `operand`.
    fn alternative(&self, (rule, own): (usize, usize), operand: Range<usize>, rest: Rest) -> bool {
        let body = &self.grammar.0[rule].alternatives[own];
        let [has_left, has_right] = self.sides(rule, own);
        let number = own + self.grammar.0[..rule].iter().map(|rule| rule.alternatives.len()).sum::<usize>();
        let finish = |end| {
            self.nodes.borrow_mut().push((Step::Reduce(number), operand.start..end));
            rest(end) || self.nodes.borrow_mut().pop().is_none()
        };
        let middle = &body[usize::from(has_left)..body.len() - usize::from(has_right)];
        self.sequence(middle, operand.end, &|at| {
            let nests = || self.grammar.0[rule].levels[own].0 == Some(Associativity::Right);
            if has_right { self.rule(rule, own + usize::from(nests()), at, &finish) } else { finish(at) }
        })
    }

    fn sequence(&self, terms: &[Expr], at: usize, rest: Rest) -> bool {
        let Some((first, others)) = terms.split_first() else { return rest(at) };
        self.term(first, at, &|end| self.sequence(others, end, rest))
    }

    fn term(&self, term: &Expr, at: usize, rest: Rest) -> bool {
        self.patience.set(self.patience.get().saturating_sub(1));
        match term {
            _ if self.patience.get() == 0 => false,
            Expr::Letter(letter) => self.text.get(at) == Some(&(*letter as u8)) && rest(at + 1),
            Expr::Rule(rule) => self.rule(*rule, usize::MAX, at, rest),
            &Expr::Repeat(ref item, _, quantifier @ Quantifier { optional, many, lazy }) => {
                let again = Expr::Repeat(item.clone(), None, Quantifier { optional: true, ..quantifier });
                let more = || {
                    self.term(item, at, &|end| if many { self.term(&again, end, rest) } else { rest(end) })
                };
                optional && lazy && rest(at) || more() || optional && !lazy && rest(at)
            }
            _ => unreachable!("these grammars have no {term}"),
        }
    }
}

#[test]
fn the_reading_is_the_first_that_a_climbing_parser_reaches() {
    let compared = Cell::new(0);
    check(150, grammar(), |grammar| {
        let Some(output) = compilation(&grammar, false, LintLevel::Allow).output else { return };
        let program = program_of(output);
        let mut random = fastrand::Rng::with_seed(1);
        for text in (0..40).filter_map(|round| grammar.sentence(2 + round / 3, &mut random)) {
            let climber = Climber {
                grammar: &grammar,
                text: text.as_bytes(),
                nodes: RefCell::default(),
                patience: Cell::new(5_000),
            };
            if !climber.rule(0, 0, 0, &|end| end == text.len()) {
                assert_eq!(climber.patience.get(), 0, "on {text}");
                continue;
            } else if climber.patience.get() == 0 {
                continue;
            }
            let reductions = |mut nodes: Vec<(Step, Range<usize>)>| {
                nodes.retain(|node| matches!(node.0, Step::Reduce(_)));
                nodes
            };
            for parser in parsers(&program) {
                assert_eq!(
                    reductions(derive(parser, &text, Dialect::Tree).unwrap()),
                    *climber.nodes.borrow(),
                    "on {text}"
                );
            }
            assert_eq!(
                reductions(derive_from_forest(parsers(&program)[2], &text).unwrap()),
                *climber.nodes.borrow(),
                "on {text}"
            );
            compared.set(compared.get() + 1);
        }
    });
    assert!(compared.get() > 2_500, "only {} texts were compared", compared.get());
}
