//! Random operator tables, against a Pratt parser.

use proptest::collection::vec;
use proptest::prelude::*;
use relparse::{Count, Memoization};
use relparse_core::grammar::{Associativity, Quantifier};
use relparse_runtime::record::Dialect;
use tests::check;
use tests::engine::{derive, parser, program};
use tests::model::{Expr, Grammar, Rule};
use tests::oracle::Step;

/// How an alternative is written. None of it may matter.
#[derive(Clone, Copy, Debug)]
enum Wrapping {
    Bare,
    Group,
    Helper,
    /// With an option that never occurs on each side.
    Padded,
}

#[derive(Clone, Copy, Debug)]
struct Operator {
    sign: char,
    level: usize,
    has_left: bool,
    has_right: bool,
    /// Whether an enclosed operand and `:` follow the sign.
    is_mixfix: bool,
    wrapping: Wrapping,
}

/// Level 0 is the atom `n`. For each further level, whether it nests to the left.
#[derive(Clone, Debug)]
struct Table(Vec<bool>, Vec<Operator>);

fn table() -> impl Strategy<Value = Table> {
    let wrapping = prop::sample::select(&[
        Wrapping::Bare,
        Wrapping::Bare,
        Wrapping::Group,
        Wrapping::Helper,
        Wrapping::Padded,
    ]);
    vec((any::<bool>(), vec((0..4, prop::bool::weighted(0.2), wrapping), 1..3)), 1..6).prop_map(|levels| {
        let operators = (1..)
            .zip(&levels)
            .flat_map(|(level, (_, operators))| operators.iter().map(move |&operator| (level, operator)));
        let operator = |(sign, (level, (kind, is_mixfix, wrapping)))| Operator {
            sign,
            level,
            has_left: kind != 0,
            has_right: kind != 1,
            is_mixfix,
            wrapping,
        };
        Table(levels.iter().map(|level| level.0).collect(), ('A'..).zip(operators).map(operator).collect())
    })
}

impl Table {
    fn grammar(&self, with_levels: bool) -> Grammar {
        let mut rules = vec![Rule { alternatives: vec![vec![Expr::Letter('n')]], ..Rule::default() }];
        for operator in &self.1 {
            let operand = |is_there: bool| is_there.then_some(Expr::Rule(0));
            let middle = [
                Some(Expr::Letter(operator.sign)),
                operand(operator.is_mixfix),
                operator.is_mixfix.then_some(Expr::Letter(':')),
            ];
            let body: Vec<Expr> =
                [&[operand(operator.has_left)][..], &middle, &[operand(operator.has_right)]]
                    .concat()
                    .into_iter()
                    .flatten()
                    .collect();
            let padding = Expr::Repeat(
                Box::new(Expr::Letter('_')),
                None,
                Quantifier { optional: true, many: false, lazy: false },
            );
            let body = match operator.wrapping {
                Wrapping::Bare => body,
                Wrapping::Group => vec![Expr::Group(vec![body])],
                Wrapping::Padded => [vec![padding.clone()], body, vec![padding]].concat(),
                Wrapping::Helper => {
                    rules.push(Rule { alternatives: vec![body], ..Rule::default() });
                    vec![Expr::Rule(rules.len() - 1)]
                }
            };
            rules[0].alternatives.push(body);
        }
        let size = |level: usize| self.1.iter().filter(|operator| operator.level == level).count();
        let levels = (1..).zip(&self.0).map(|(level, &left)| {
            (Some(if left { Associativity::Left } else { Associativity::Right }), size(level))
        });
        rules[0].levels.extend([(None, 1)].into_iter().chain(levels).filter(|_| with_levels));
        Grammar(rules)
    }

    /// Reads an operand whose operators are tighter than `bound`, and lists the spans of its nodes.
    fn pratt(
        &self,
        text: &[char],
        mut at: usize,
        bound: usize,
        spans: &mut Vec<(usize, usize)>,
    ) -> Option<usize> {
        let start = at;
        let find = |at: usize, has_left: bool| {
            self.1
                .iter()
                .find(|operator| Some(&operator.sign) == text.get(at) && operator.has_left == has_left)
        };
        at = if text.get(at) == Some(&'n') {
            at + 1
        } else {
            self.rest_of(find(at, false)?, text, at + 1, spans)?
        };
        spans.push((start, at));
        while let Some(operator) = find(at, true).filter(|operator| operator.level < bound) {
            at = self.rest_of(operator, text, at + 1, spans)?;
            spans.push((start, at));
        }
        Some(at)
    }

    fn rest_of(
        &self,
        operator: &Operator,
        text: &[char],
        mut at: usize,
        spans: &mut Vec<(usize, usize)>,
    ) -> Option<usize> {
        if operator.is_mixfix {
            at = self.pratt(text, at, usize::MAX, spans).filter(|&end| text.get(end) == Some(&':'))? + 1;
        }
        let bound = operator.level + usize::from(!self.0[operator.level - 1]);
        if operator.has_right { self.pratt(text, at, bound, spans) } else { Some(at) }
    }
}

#[test]
fn levels_keep_every_sentence_with_a_pratt_parsers_tree() {
    check(400, table(), |table| {
        let loose = table.grammar(false);
        let mut random = fastrand::Rng::with_seed(1);
        let programs = [program(&table.grammar(true), false), program(&loose, false)];
        let [levelled, flat] = programs.each_ref().map(|program| parser(program, Memoization::Dominators));
        for round in 0..60 {
            let Some(mut text) = loose.sentence(2 + round / 4, &mut random).map(|text| text.replace('_', ""))
            else {
                continue;
            };
            if round % 4 == 0 {
                text.remove(random.usize(..text.len()));
            }
            let mut want = Vec::new();
            let is_sentence =
                table.pratt(&text.chars().collect::<Vec<_>>(), 0, usize::MAX, &mut want) == Some(text.len());
            assert_eq!(flat.recognize(text.as_str().into()).is_ok(), is_sentence, "on {text}");
            assert_eq!(
                levelled.count(text.as_str().into()).ok(),
                is_sentence.then(|| Count::from(1)),
                "on {text}"
            );
            if let Ok(nodes) = derive(levelled, &text, Dialect::Tree) {
                let of_rule = nodes.iter().filter(
                    |(step, _)| matches!(step, Step::Reduce(alternative) if *alternative <= table.1.len()),
                );
                assert_eq!(
                    of_rule.map(|(_, span)| (span.start, span.end)).collect::<Vec<_>>(),
                    want,
                    "on {text}"
                );
            }
        }
    });
}
