//! `Limits::memory_bytes` against the heap.

use memory_tests::memory;
use relparse::semiring::KBest;
use relparse::{Error, ErrorKind, Limits, Semiring, Tokens};

/// What a parse may need whatever its input: a small memo, small buffers, and the error.
const FIXED: f64 = 100e3;

/// Runs `parse` on sizes that go from well within a limit to beyond it.
fn assert_bounded<T>(
    name: &str,
    largest: usize,
    parse: impl Fn(Limits, usize) -> Box<dyn FnOnce() -> Result<T, Error>>,
) {
    const LIMIT: usize = 1 << 20;
    let limits = Limits::new().memory_bytes(LIMIT).memo_bytes(16 << 10);
    let mut outcomes = Vec::new();
    drop(parse(limits, 20)());
    for size in std::iter::successors(Some(largest / 512), |size| Some(size * 4 / 3 + 1))
        .take_while(|&size| size < largest)
    {
        let work = parse(limits, size);
        let peak = memory(|| outcomes.push(work().map(drop).map_err(|error| error.kind()))).peak;
        assert!(
            peak < LIMIT as f64 + FIXED,
            "{name} of size {size} takes {peak} bytes, with {:?}",
            outcomes.last()
        );
        if outcomes.last().is_some_and(Result::is_err) {
            break;
        }
    }
    assert_eq!((outcomes[0], outcomes[outcomes.len() - 1]), (Ok(()), Err(ErrorKind::Limit)), "{name}");
}

macro_rules! every_method {
    ($($name:ident up to $largest:literal, $input:expr, { $($rules:tt)* })*) => {$(
        #[test]
        fn $name() {
            every_method!(@ $largest, $input, { $($rules)* }, tree forest count parse);
        }
    )*};
    (@ $largest:literal, $input:expr, $rules:tt, $($method:ident)*) => {$(
        every_method!(@one $largest, $input, $rules, $method);
    )*};
    (@one $largest:literal, $input:expr, { $($rules:tt)* }, $method:ident) => {{
        relparse::grammar! { #[prefer_first] struct G; $($rules)* }
        assert_bounded(stringify!($method), $largest, |limits, size| {
            let text: String = $input(size);
            Box::new(move || {
                G::new().clear_memo();
                G::new().with_limits(limits).$method(&text).map(drop)
            })
        });
    }};
}

every_method! {
    a_flat_list up to 200_000, |size| "a".repeat(size), { pub top = "a"*; }
    many_nodes_for_each_token up to 200_000, |size| "a".repeat(size), { pub top = item*; item = none "a" none; none = (); }
    deep_nesting up to 200_000, |size| "(".repeat(size) + &")".repeat(size), { pub top = "(" top? ")"; }
    right_recursion up to 200_000, |size| "a".repeat(size), { pub top = "a" top?; }
    two_stacks up to 100_000, |size| "(".repeat(size) + &")".repeat(size), { pub top = a | b; a = "(" a? ")"; b = "(" b? "]"; }
    palindromes up to 4_000, |size| "aa".repeat(size), { pub top = "a" top? "a"; }
    full_ambiguity up to 2_000, |size| "a".repeat(size), { pub top = top top | "a"; }
}

macro_rules! recovering {
    ($($name:ident, $input:expr, { $($rules:tt)* })*) => {$(
        #[test]
        fn $name() {
            relparse::grammar! { struct G; $($rules)* }
            assert_bounded("tree_recovering", 100_000, |limits, size| {
                let text: String = $input(size);
                Box::new(move || {
                    G::new().clear_memo();
                    let mut recovered = G::new().with_limits(limits).tree_recovering(&text);
                    let last = recovered.errors.pop().expect("the input is wrong");
                    recovered.value.map(drop).ok_or(last)
                })
            });
        }
    )*};
}

recovering! {
    one_mistake, |size| "a;;".to_string() + &"a;".repeat(size), { pub top = ("a" ";")*; }
    many_mistakes, |size| "a;a;a;a;a;a;a;;".repeat(size / 4), { pub top = ("a" ";")*; }
    a_long_mistake, |size| "a;".to_string() + &";".repeat(size) + "a;", { pub top = ("a" ";")*; }
    brackets_left_open, |size| "(".repeat(size), { pub top = "(" top? ")"; }
    a_long_mistake_in_context, |size| "a;".to_string() + &";".repeat(size) + "a;", {
        #[contextual] token WORD = r"[a-z]+";
        pub top = (WORD ";")*;
    }
    mistakes_in_indented_text, |size| "a:\n a:\n  a\n  a\n  a a\n".repeat(size / 8), {
        indentation NEWLINE INDENT DEDENT;
        skip " ";
        pub top = line*;
        line = "a" NEWLINE | "a" ":" NEWLINE INDENT line+ DEDENT;
    }
    modes_left_open, |size| ")".to_string() + &"(".repeat(size), {
        #[push(inner)] token OPEN = "(";
        mode inner { #[push(inner)] token AGAIN = "("; #[pop] token CLOSE = ")"; }
        pub top = OPEN (AGAIN | CLOSE)*;
    }
}

#[test]
fn own_tokens_count() {
    relparse::grammar! { struct G; tokens [u64; 8]; token ANY = _; pub top = ANY*; }
    assert_bounded("parse", 100_000, |limits, size| {
        Box::new(move || {
            G::new().with_limits(limits).parse(Tokens::infallible("", (0..size).map(|at| ([0; 8], at..at))))
        })
    });
}

#[test]
fn prefixes_free_what_they_no_longer_need() {
    relparse::grammar! { struct G; pub top = "(" top? ")"; }
    let empty = G::new().with_limits(Limits::new().memory_bytes(1 << 20)).empty_prefix();
    let open = empty.feed(GTerminal::LeftParen).unwrap();
    let again = memory(|| (0..100_000).for_each(|_| drop(open.feed(GTerminal::LeftParen).unwrap())));
    let mut depth = 0;
    let deeper = memory(|| {
        let last = std::iter::successors(Some(open.clone()), |prefix| prefix.feed(GTerminal::LeftParen).ok());
        let last = last.inspect(|_| depth += 1).last().unwrap();
        for _ in 0..100_000 {
            assert_eq!(last.feed(GTerminal::LeftParen).unwrap_err().kind(), ErrorKind::Limit);
        }
    });
    assert!(
        again.peak < 2e5 && deeper.peak < 1.05e6 && depth > 5_000,
        "{} {} {depth}",
        again.peak,
        deeper.peak
    );
    assert!(open.feed(GTerminal::RightParen).unwrap().is_complete());
}

#[test]
fn the_star_of_the_best_is_linear_in_how_many_are_kept() {
    let round = KBest::<u8, 1_000>::step(1.0, 0).plus(&KBest::step(1.5, 1));
    assert!(memory(|| round.star()).peak < 2e5);
}

#[test]
fn a_string_that_is_never_closed_takes_little() {
    relparse::grammar! { struct G; token STRING = r#""[^"]*""#; token RUN = r"a*b"; pub top = (STRING | RUN | "a")*; }
    for text in ["\"".to_string() + &"x".repeat(4 << 20), "a".repeat(1 << 20)] {
        assert!(memory(|| G::new().recognize(&text)).peak < FIXED);
        assert!(memory(|| G::new().text_prefix(&text[..1 << 17])).peak < 4.0 * FIXED);
    }
}

#[test]
fn a_stream_takes_the_memory_of_its_longest_sentence() {
    relparse::grammar! {
        struct Lines;
        skip "\n";
        token WORD = r"[a-z]+";
        pub line: usize = word:WORD ";" => { word.len() };
    }
    let peak = |lines: usize, longest: usize| {
        let text = "a".repeat(longest) + ";" + &"\nword;".repeat(lines);
        let mut stream = Lines::new().stream(text.as_bytes());
        let mut letters = 0;
        let peak = memory(|| letters = std::iter::from_fn(|| stream.next().unwrap()).sum()).peak;
        assert_eq!(letters, longest + 4 * lines);
        peak
    };
    assert!(peak(500_000, 10) < 3.0 * FIXED);
    assert!(peak(500_000, 1_000_000) < 2.2e6 + 3.0 * FIXED);
}
