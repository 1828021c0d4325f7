use relparse::semiring::{Free, Inside, KBest, Prioritised, Unique, Viterbi};
use relparse::{Count, Memoization, Semiring};
use tests::engine::{evaluate, parser, parsers, program};
use tests::model::sound_grammar;
use tests::oracle::{Step, cases};
use tests::words::{self, Words};
use tests::{check, texts};

#[test]
fn steps_come_in_order_even_under_a_star() {
    let texts = texts("ab", 2);
    check(500, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        for text in &texts {
            let want = words::value(&grammar, text);
            for parser in parsers(&program) {
                let got = parser
                    .forest(text.as_str().into())
                    .map_or(Some(Words::zero()), |forest| evaluate(&forest, Words::step));
                assert_eq!(got.as_ref(), Some(&want), "on {text:?}");
            }
        }
    });
}

/// Every sequence of steps, as often as it occurs.
#[derive(Clone)]
struct Sequences(Vec<Vec<Step>>);

impl Semiring for Sequences {
    fn zero() -> Self {
        Self(Vec::new())
    }

    fn one() -> Self {
        Self(vec![Vec::new()])
    }

    fn plus(&self, other: &Self) -> Self {
        Self([&self.0[..], &other.0].concat())
    }

    fn times(&self, other: &Self) -> Self {
        Self(
            self.0
                .iter()
                .flat_map(|left| other.0.iter().map(move |right| [&left[..], right].concat()))
                .collect(),
        )
    }
}

fn cost(step: Step) -> f64 {
    if let Step::Reduce(alternative) = step { (alternative * 7 % 5) as f64 } else { 1.0 }
}

fn total<'a>(steps: impl IntoIterator<Item = &'a Step>) -> f64 {
    steps.into_iter().map(|&step| cost(step)).sum()
}

#[test]
fn shipped_semirings_agree_with_the_listed_derivations() {
    let texts = texts("ab", 4);
    check(700, sound_grammar(), |grammar| {
        let program = program(&grammar, false);
        for (text, all) in cases(&grammar, &texts).filter(|(_, all)| !all.is_empty()) {
            let forest = parser(&program, Memoization::Dominators).forest(text.as_str().into()).unwrap();
            let listed = evaluate(&forest, |step| Sequences(vec![vec![step]]));
            assert_eq!(listed.is_none(), all.iter().any(|derivation| derivation.has_empty_rounds));
            let Some(Sequences(mut listed)) = listed else { continue };
            let mut want: Vec<Vec<Step>> = all.into_iter().map(|derivation| derivation.steps).collect();
            let mut costs: Vec<f64> = want.iter().map(total).collect();
            want.sort_unstable();
            listed.sort_unstable();
            costs.sort_by(f64::total_cmp);
            assert_eq!(listed, want);
            let is_derivation = |steps: Vec<&Step>, cost: f64| {
                total(steps.clone()) == cost && want.contains(&steps.into_iter().copied().collect())
            };

            let best = evaluate(&forest, |step| Viterbi::step((-cost(step)).exp(), step)).unwrap();
            assert!(
                (best.log_probability() + costs[0]).abs() < 1e-9
                    && is_derivation(best.derivation(), costs[0])
            );
            let three = evaluate(&forest, |step| KBest::<_, 3>::step(cost(step), step)).unwrap();
            assert_eq!(
                three.best().iter().map(|best| best.cost()).collect::<Vec<_>>(),
                costs[..costs.len().min(3)]
            );
            assert!(three.best().iter().all(|best| is_derivation(best.derivation(), best.cost())));
            let inside = evaluate(&forest, |step| Inside::step((-cost(step)).exp())).unwrap();
            assert!(
                (inside.log_probability() - costs.iter().map(|cost| (-cost).exp()).sum::<f64>().ln()).abs()
                    < 1e-9
            );

            assert_eq!(evaluate(&forest, Unique::step).unwrap().is_ambiguous(), want.len() > 1);
            assert_eq!(
                evaluate(&forest, Prioritised::step).unwrap().derivation(),
                Some(want[0].iter().collect())
            );
            assert_eq!(
                evaluate(&forest, Free::step).unwrap().evaluate(|_| Count::one()),
                Some(Count::from(want.len() as u64))
            );
            let avoids_first = want.iter().any(|steps| !steps.contains(&Step::Reduce(0)));
            assert_eq!(evaluate(&forest, |step| step != Step::Reduce(0)), Some(avoids_first));
        }
    });
}
