//! The semiring laws, on random sums of products.

use std::fmt::Debug;

use relparse::semiring::{Free, Inside, KBest, Prioritised, Tropical, Unique, Viterbi};
use relparse::{Count, Semiring};
use tests::oracle::Step;
use tests::words::Words;

/// `view` is what must be equal. Of tied derivations, which one is kept may differ.
fn assert_laws<S: Semiring, V: PartialEq + Debug>(step: impl Fn(u8) -> S, view: impl Fn(&S) -> V) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut value = || {
        let products = (0..random.usize(..4)).map(|_| {
            (0..random.usize(..3)).fold(S::one(), |product, _| product.times(&step(random.u8(1..5))))
        });
        products.fold(S::zero(), |sum, product| sum.plus(&product))
    };
    for _ in 0..500 {
        let (a, b, c, zero, one) = (value(), value(), value(), S::zero(), S::one());
        let unrolled = a.star().map(|star| (one.plus(&a.times(&star)), star));
        let laws = [
            (a.plus(&b).plus(&c), a.plus(&b.plus(&c))),
            (a.plus(&b), b.plus(&a)),
            (a.times(&b).times(&c), a.times(&b.times(&c))),
            (a.times(&b.plus(&c)), a.times(&b).plus(&a.times(&c))),
            (a.plus(&b).times(&c), a.times(&c).plus(&b.times(&c))),
            (zero.plus(&a), a.clone()),
            (one.times(&a).times(&one), a.clone()),
            (zero.times(&a).plus(&a.times(&zero)), zero),
        ];
        laws.iter().chain(&unrolled).for_each(|(left, right)| assert_eq!(view(left), view(right)));
    }
}

fn rounded(value: f64) -> i64 {
    (value * 1e6).round() as i64
}

#[test]
fn every_shipped_semiring_obeys_them() {
    let probability = |label: u8| f64::from(label) / 16.0;
    assert_laws(|label| label > 1, |value| *value);
    assert_laws(|label| Count::from(u64::MAX / u64::from(label)), Count::clone);
    assert_laws(Free::step, |value| {
        value.evaluate(|&label| {
            (0..4).fold(Words::one(), |word, _| word.times(&Words::step(Step::Call(label.into()))))
        })
    });
    assert_laws(Unique::step, |value| {
        (
            value.is_ambiguous(),
            value.derivations().filter(|_| !value.is_ambiguous()).map(|labels| format!("{labels:?}")).next(),
        )
    });
    assert_laws(Prioritised::step, |value| {
        format!(
            "{:?}",
            [0, 9].map(|next| format!("{:?}", value.times(&Prioritised::step(next)).derivation()))
        )
    });
    assert_laws(|label| Tropical::step(label.into(), ()), Tropical::cost);
    assert_laws(|label| Viterbi::step(probability(label), ()), |value| rounded(value.log_probability()));
    assert_laws(
        |label| KBest::<(), 3>::step(label.into(), ()),
        |value| value.best().iter().map(Tropical::cost).collect::<Vec<_>>(),
    );
    assert_laws(|label| Inside::step(probability(label)), |value| rounded(value.log_probability()));
}
