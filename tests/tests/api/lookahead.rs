use relparse::{ErrorKind, Tokens};

use crate::{bracketed, ways};

#[test]
fn a_test_at_the_end_of_a_rule_sees_what_follows_it() {
    relparse::grammar! {
        #[deny(ambiguity)]
        struct G;
        skip " ";
        pub step = "go" | "if" step !"else" | "if" step "else" step | "{" step* "}";
    }
    assert_eq!(bracketed(G::new().tree("if if go else go").unwrap().root()), "[if [if go else go]]");
    assert_eq!(
        bracketed(G::new().tree("if { if go } else go").unwrap().root()),
        "[if [{ [if go] }] else go]"
    );
    let deep = "if ".repeat(20_000) + "go" + &" else go".repeat(10_000);
    assert_eq!(ways(G::new().count(&deep)), "1");
}

#[test]
fn errors_and_prefixes_leave_out_what_a_test_forbids() {
    relparse::grammar! { struct G; pub pair = digit !"0" digit | "x" dead_end | "x" "y"; digit = "0" | "1"; #[allow(unused)] dead_end = "0" &"0" "1"; }
    let expected = |text| G::new().recognize(text).unwrap_err().expected().collect::<Vec<_>>().join(" ");
    assert_eq!([expected("10"), expected("x0")], ["\"1\"", "\"y\""]);
    assert!(G::new().text_prefix("x0").is_err() && G::new().text_prefix("x").is_ok());
}

#[test]
fn a_tied_token_is_all_of_its_terminals_at_once() {
    relparse::grammar! {
        struct G;
        token WORD = r"[a-z]+";
        token HEX = r"[0-9a-f]+";
        pub any = _;
        pub only_word = !HEX WORD;
        pub both = &HEX WORD;
    }
    let counts = |text| {
        [
            ways(G::new().count(text)),
            ways(G::new().only_word().count(text)),
            ways(G::new().both().count(text)),
        ]
    };
    assert_eq!(
        [counts("xyz"), counts("abc"), counts("123")],
        [["1", "1", "0"], ["1", "0", "1"], ["1", "0", "0"]]
    );
    assert_eq!(
        G::new().both().recognize("").unwrap_err().message(),
        "expected WORD, found the end of the input"
    );
}

#[test]
fn the_wildcard_gives_text_and_converts_nothing() {
    relparse::grammar! {
        struct G;
        skip " ";
        token N: u8 = r"[0-9]+";
        pub line: (u8, Vec<&str>) = first:N rest:(!stop _)* _:stop => { (first, rest) };
        stop = ";" | ".";
    }
    assert_eq!(G::new().parse("1 999 2;").unwrap(), (1, vec!["999", "2"]));
    assert_eq!(G::new().parse("999 1.").unwrap_err().kind(), ErrorKind::Action);
    let tree = G::new().tree("1 999.").unwrap();
    assert_eq!(tree.root().children().map(|child| child.name()).collect::<Vec<_>>(), ["N", "N", "stop"]);
}

#[test]
fn a_rule_named_like_the_wildcard_keeps_its_meaning() {
    relparse::grammar! { struct G; pub top = "a" _ "b"; _ = " "*; }
    assert_eq!(["ab", "a  b", "aab"].map(|text| ways(G::new().count(text))), ["1", "1", "0"]);
}

#[test]
fn a_test_adds_no_value_and_hides_no_edge() {
    relparse::grammar! {
        struct G;
        token N: i32 = r"[0-9]";
        pub e: i32 = N > left { !"(" a:e sign:minus b:e !"!" => { if sign == "-" { a - b } else { 0 } } };
        minus: &str = "-" &N;
        pub until: Vec<&str> = all:before<"!"> "!" => { all };
        before<stop>: Vec<&str> = all:(!stop _)* => { all };
    }
    assert_eq!(G::new().parse("9-3-1").unwrap(), 5);
    assert_eq!(G::new().until().parse("1-(!").unwrap(), ["1", "-", "("]);
}

#[test]
fn a_contextual_token_is_not_tried_where_a_test_forbids_it() {
    relparse::grammar! {
        struct G;
        #[contextual]
        token SHIFT = ">>";
        pub top = "a" closing | "b" !SHIFT closing;
        closing = SHIFT | ">" ">";
    }
    assert_eq!(["a>>", "b>>"].map(|text| G::new().tree(text).unwrap().tokens().count()), [2, 3]);
}

#[test]
fn own_tokens_can_be_looked_at() {
    relparse::grammar! { struct G; tokens char; token ";" = ';'; token OTHER = _; pub all: usize = all:(!";" _)* (";" | !_) => { all.len() }; }
    let parse = |text: &'static str| {
        G::new().parse(Tokens::infallible(text, text.chars().zip((0..).map(|at| at..at + 1))))
    };
    assert_eq!([parse("ab;").ok(), parse("abc").ok(), parse("a;b").ok()], [Some(2), Some(3), None]);
}
