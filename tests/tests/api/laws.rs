//! The semiring laws, on random sums of products.

use std::cell::Cell;
use std::cmp::Ordering;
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
        let a = value();
        let b = value();
        let c = value();
        let zero = S::zero();
        let one = S::one();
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
        for (left, right) in laws.iter().chain(&unrolled) {
            assert_eq!(view(left), view(right));
        }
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

#[test]
fn the_prioritised_sum_is_the_least_whatever_follows() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = |longest: usize| Vec::from_iter((0..random.usize(..longest)).map(|_| random.u8(..5) / 4));
    let value = |word: &[u8]| {
        word.iter().rfold(Prioritised::one(), |rest, &label| Prioritised::step(label).times(&rest))
    };
    for _ in 0..500 {
        let stem = word(5).repeat(40);
        let after = word(12);
        let words: Vec<Vec<u8>> =
            (0..6).map(|_| [&stem[..stem.len().saturating_sub(word(9).len())], &word(8)].concat()).collect();
        let sum = words.iter().fold(Prioritised::zero(), |sum, word| sum.plus(&value(word)));
        let least = words.iter().map(|word| [&word[..], &after].concat()).min().unwrap();
        assert_eq!(sum.times(&value(&after)).derivation(), Some(least.iter().collect()));
    }
}

#[test]
fn prioritising_compares_few_labels_on_a_linear_forest() {
    thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });
    struct Label(i32);
    impl Eq for Label {}
    impl PartialEq for Label {
        fn eq(&self, other: &Self) -> bool {
            self.cmp(other).is_eq()
        }
    }
    impl Ord for Label {
        fn cmp(&self, other: &Self) -> Ordering {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0.cmp(&other.0)
        }
    }
    impl PartialOrd for Label {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some(self.cmp(other))
        }
    }
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        pub words = word+;
        pub right = word right | word;
        pub late = late "a" | run;
        pub spine = inner "a" | inner "a" "a" | "a";
        inner = spine;
        word = "a" | "a" "a";
        run = run "a" | "a";
    }
    let comparisons = |size: usize, label: &dyn Fn(relparse::Step<G>) -> Option<i32>| {
        let text = "a".repeat(size);
        let parser = G::new();
        [
            parser.forest(&text),
            parser.right().forest(&text),
            parser.late().forest(&text),
            parser.spine().forest(&text),
        ]
        .map(|forest| {
            let value =
                |step| label(step).map_or(Prioritised::one(), |label| Prioritised::step(Label(label)));
            COMPARISONS.set(0);
            assert!(forest.unwrap().evaluate(value).unwrap().derivation().is_some());
            COMPARISONS.get()
        })
    };
    // A sign for each kind of step, where 0 leaves it out. With the last, many derivations have the same labels.
    for [reduce, call, shift] in [[1, 0, 0], [-1, 0, 0], [1, 1, 1], [-1, -1, 1], [0, 0, 1], [0, 1, 0]] {
        let label = |step: relparse::Step<G>| {
            let (sign, number) = match step {
                relparse::Step::Reduce(production) => (reduce, production as i32),
                relparse::Step::Call(rule) => (call, 20 + rule as i32),
                relparse::Step::Shift { .. } => (shift, 40),
            };
            (sign != 0).then_some(sign * number)
        };
        let small = comparisons(300, &label);
        let large = comparisons(1_200, &label);
        assert!(small.iter().zip(large).all(|(small, large)| large <= 9 * small), "{small:?} {large:?}");
    }
}

#[test]
fn counts_go_by_value_and_beside_integers() {
    let two = Count::from(2);
    let huge = Count::from(u64::MAX) * Count::from(u64::MAX);
    assert!(two == 2 && two < 3 && huge > u64::MAX && Count::INFINITE != 0 && Count::default() == 0);
    assert_eq!(two.clone() + &two * 3 + 1, 9);
    assert_eq!(
        [1, 2, 3].map(Count::from).into_iter().sum::<Count>(),
        [two, 3.into()].iter().product::<Count>()
    );
}

#[test]
fn counts_are_exact_at_any_size() {
    let mut random = fastrand::Rng::with_seed(tests::seed());
    let mut known = Vec::from(
        [0, 1, 10u64.pow(18) - 1, 10u64.pow(18), u64::MAX]
            .map(|n| (relparse::Count::from(n), num_bigint::BigUint::from(n))),
    );
    for _ in 0..400 {
        let [(a, exact_a), (b, exact_b)] = [0, 1].map(|_| known[random.usize(..known.len())].clone());
        assert_eq!(a.cmp(&b), exact_a.cmp(&exact_b));
        let result = if random.bool() || exact_a.bits() + exact_b.bits() > 60_000 {
            (a + b, exact_a + exact_b)
        } else {
            (a * b, exact_a * exact_b)
        };
        assert_eq!(format!("{:>30}", result.0), format!("{:>30}", result.1));
        known.push(result);
    }
    let (mut square, mut exact) = known[2].clone();
    for _ in 0..11 {
        square = &square * &square;
        exact = &exact * &exact;
    }
    assert_eq!(square.to_string(), exact.to_string());
}
