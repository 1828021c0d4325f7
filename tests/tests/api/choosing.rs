use relparse::{ErrorKind, Limits, Memoization};

use crate::{bracketed, ways};

#[test]
fn the_longest_match_comes_before_the_earliest_alternative() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub short = first*;
        pub long = longest*;
        first = "a" | "a" "a";
        #[prefer_longest]
        longest = "a" | "a" "a";
    }
    assert_eq!(bracketed(G::new().tree("aaa").unwrap().root()), "[a a a]");
    assert_eq!(bracketed(G::new().long().tree("aaa").unwrap().root()), "[[a a] a]");
    assert_eq!(ways(G::new().long().count("aaa")), "3");
}

#[test]
fn length_settles_nothing_between_readings_of_one_length() {
    relparse::grammar! { #[prefer_longest] #[allow(ambiguity)] struct G; pub top = x | y; x = "a"; y = "a"; }
    assert_eq!(G::new().tree("a").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn an_ambiguous_variant_holds_only_what_no_preference_settles() {
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum Word {
        Short,
        Noun,
        Verb,
        #[ast(ambiguous)]
        Either(Vec<Self>),
    }
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        pub words: Vec<Word> = word*;
        #[prefer_longest]
        word: Word = "a" => Short | "a" "a" => Noun | "a" "a" => Verb;
    }
    assert_eq!(G::new().parse("aaa").unwrap(), [Word::Either(vec![Word::Noun, Word::Verb]), Word::Short]);
}

/// A forest of these inputs would need ten times the memory that they are given.
#[test]
fn a_settled_ambiguity_builds_no_forest() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub block = step*;
        step = "x" | "w" "a"+ "a"+ | "{" block "}" | "i" step ("e" step)? | "s" splits;
        splits = splits splits | splits splits splits | "b";
    }
    let plain = "x".repeat(50_000);
    let parser = G::new().with_limits(Limits::new().memory_bytes(8 << 20));
    let children = |text: String| parser.tree(&text).unwrap().root().children().len();
    assert_eq!(children(format!("{plain}waaa{plain}")), 100_001);
    assert_eq!(children(format!("ii{{{plain}{plain}}}ex")), 1);
    assert_eq!(children(format!("{plain}s{}{plain}", "b".repeat(40))), 100_001);
    assert_eq!(parser.forest(&plain.repeat(2)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_ambiguity_is_reported_where_the_readings_part() {
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub repeated = step*;
        pub left = step | left step;
        pub right = step right?;
        step = NAME "=" call | "(" NAME ")" | "if" NAME step ("else" step)? | "{" step* "}";
        call = NAME | call "(" NAME ")";
    }
    let lines = "first = second\n".repeat(100);
    let text = format!("{lines}a = f(x)\n{lines}");
    for error in
        [G::new().tree(&text).err(), G::new().left().tree(&text).err(), G::new().right().tree(&text).err()]
    {
        let error = error.unwrap();
        assert_eq!((error.kind(), &text[error.span()]), (ErrorKind::Ambiguous, "a = f(x)"));
        assert!(error.message().len() < 150, "{error}");
    }
    assert_eq!(
        G::new().tree(&text).unwrap_err().to_string(),
        "101:1: `repeated` is ambiguous here: it reads as … [a = f] [( x )] … and as … [a = f ( x )] …"
    );
    let error = G::new().tree(&format!("if a if b {{\n{lines}}} else {{}}")).unwrap_err();
    assert!(error.line() == 102 && error.message().len() < 150, "{error}");
}

#[test]
fn also_where_every_production_finishes_at_the_end() {
    relparse::grammar! { #[allow(ambiguity)] struct G; skip "\n"; pub list = "w" list | "-" list | "w" "-" list | ";"; }
    let error = G::new().tree(&format!("{0}-\n{0};", "w\n".repeat(50))).unwrap_err();
    assert_eq!(error.to_string(), "50:1: `list` is ambiguous here: it reads as [w [- [w … and as [w - [w …");
}

/// Nothing merges inside the dense statement, and the lists around it must not suffer for that.
#[test]
fn lists_of_lists_stay_linear_after_a_dense_place() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub file = batch*;
        batch = group+;
        group = step+;
        step = "x" | "(" splits ")";
        splits = splits splits | splits splits splits | "b";
    }
    for length in [40, 66, 90] {
        let text = format!("xx({}){}", "b".repeat(length), "x".repeat(20_000));
        for parser in [G::new(), G::new().with_memoization(Memoization::None)] {
            let parser = parser.with_limits(Limits::new().work(20_000_000));
            parser.recognize(&text).unwrap();
            assert_eq!(parser.tree(&text).unwrap().root().children().len(), 1);
        }
    }
}

#[test]
fn a_limit_names_the_ambiguous_rule_and_its_place() {
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        pub lines = (line "\n")*;
        line = "x" | pairs;
        pairs = pairs pairs | "a" pairs "a" | "a";
    }
    let text = format!("{}{}\nx\n", "x\n".repeat(9), "a".repeat(100));
    let with = |limits| G::new().with_limits(limits);
    let errors = [
        with(Limits::new().work(10_000)).recognize(&text).err(),
        with(Limits::new().work(200_000)).tree(&text).err(),
        with(Limits::new().work(200_000)).count(&text).err(),
        with(Limits::new().memory_bytes(3 << 20)).forest(&text).err(),
    ];
    for (index, error) in errors.into_iter().enumerate() {
        let error = error.unwrap_or_else(|| panic!("limit {index} should hold"));
        assert!(
            error.kind() == ErrorKind::Limit && error.line() == 10 && error.message().contains("`pairs`"),
            "{error}"
        );
    }
}
