//! Pieces, conditions, priorities and openings.

use relparse::ErrorKind;

#[test]
fn pieces_take_the_flags_of_the_place_where_they_stand() {
    relparse::grammar! {
        struct G;
        skip " ";
        pattern DOT = ".";
        pattern PAIR = r"[a-z] [a-z]";
        pattern END = r"(?&DOT)(?![0-9])";
        #[ignore_case]
        token SENTENCE = r"(?x) (?&PAIR) (?&END) # with (?&NO) piece";
        pub top: Vec<&str> = SENTENCE*;
    }
    assert_eq!(G::new().parse("a B. c d."), Ok(vec!["a B.", "c d."]));
    assert!(["ab.", "a b!", "a b.1"].iter().all(|text| G::new().parse(text).is_err()));
}

#[test]
fn line_ends_and_boundaries_know_crlf_and_unicode() {
    relparse::grammar! {
        struct G;
        skip r"\s";
        token LAST = r"(?Rm)x$";
        token WORD = r"\b{start}y\b{end}";
        token ASCII = r"z(?-u:\b)";
        pub top: Vec<&str> = (LAST | WORD | ASCII | mark)*;
        mark: &str = "é" | "!";
    }
    assert_eq!(G::new().parse("\u{feff}y x\r\nzé y! x"), Ok(vec!["y", "x", "z", "é", "y", "!", "x"]));
    assert!(["x y", "yé", "éy"].iter().all(|text| G::new().parse(text).is_err()));
}

#[test]
fn the_error_says_when_only_what_follows_refused_a_token() {
    relparse::grammar! { struct G; token N = r"[0-9]+(?![0-9a-z])"; token KEY = r"k(?=:)"; pub top = N | KEY ":"; }
    assert_eq!(
        G::new().recognize("12x").unwrap_err().message(),
        "expected N or KEY, found `1` (N can be `12`, but not before what follows it)"
    );
    assert_eq!(G::new().recognize("k").unwrap_err().kind(), ErrorKind::Incomplete);
}

/// With rescanning, each of these would take hours.
#[test]
fn look_ahead_stays_linear() {
    relparse::grammar! {
        struct G;
        token BEFORE = r"a(?=a*b)";
        token LAZY = r"<[a-z]*?(?=[a-z]*!)";
        token FAILING = r"c+(?![a-z]*\z)";
        pub top = (BEFORE | LAZY | FAILING | "b" | "c" | "<" | ">" | other)*;
        other = "d" | "e";
    }
    for text in ["a".repeat(300_000) + "b", "c".repeat(300_000), "<".to_string() + &"d".repeat(300_000)] {
        assert_eq!(G::new().tree(&text).unwrap().tokens().count(), text.len());
    }
    assert!(G::new().text_prefix(&"a".repeat(20_000)).is_ok());
}

#[test]
fn an_opening_gives_way_only_to_a_higher_priority() {
    relparse::grammar! {
        struct G;
        skip " ";
        #[priority = 1]
        token STAR = r"\(\*\)";
        token OPERATOR = r"[(*)]+";
        #[ignore_case]
        token BLOCK = nested("begin", "end");
        skip COMMENT = nested("(*", "*)");
        pub top: Vec<&str> = (STAR | OPERATOR | BLOCK)*;
    }
    assert_eq!(
        G::new().parse("(*) (**(*é*)**) () BEGIN begin End end"),
        Ok(vec!["(*)", "()", "BEGIN begin End end"])
    );
    let error = G::new().parse("() (* (* *)").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.message()),
        (ErrorKind::Incomplete, 3..5, "this `(*` is never closed")
    );
    assert_eq!(
        G::new().text_prefix("() begin ").unwrap().unfinished().collect::<Vec<_>>(),
        [(3, GTerminal::Block)]
    );
    assert!(G::new().text_prefix("(* (").is_ok_and(|prefix| prefix.tokens().is_none()));
}

#[test]
fn a_wrong_answer_of_a_scan_function_is_an_error() {
    relparse::grammar! {
        struct G;
        #[scan(|opening, _| opening.trim_end_matches(':').parse().ok())]
        token COUNTED = r"[0-9]+:";
        #[scan(|_, rest| Some(rest.len()))]
        token REST = "#";
        pub top: Vec<&str> = (COUNTED | REST)*;
    }
    assert_eq!(G::new().parse("2:é0:1:##x"), Ok(vec!["2:é", "0:", "1:#", "#x"]));
    for text in ["1:é", "3:é", "18446744073709551615:"] {
        let error = G::new().parse(text).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Action && error.message().contains("function of COUNTED"),
            "{error}"
        );
    }
}

#[test]
fn a_comment_that_is_never_closed_is_blamed_at_its_opening() {
    relparse::grammar! { struct G; skip r"\s+|(?s)/\*.*?\*/"; token W = r"[a-z]+"; pub top = "*"* W ("/" top)?; }
    let error = G::new().recognize("a\n /* b c\n").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Incomplete, 2, 2));
    assert!(G::new().recognize("a /* b").is_ok());
}

#[test]
fn a_tree_gives_each_skip_with_its_name() {
    relparse::grammar! {
        struct G;
        skip r" +|#.*";
        skip LINE = r"#.*";
        skip BLOCK = nested("{", "}");
        skip NEWLINE = "\n";
        pub top = "a"*;
    }
    let tree = G::new().tree("\u{feff}{{a}} # b\naa {}").unwrap();
    let skips = |token: relparse::Node<G>| {
        token.skips_before().map(|skip| (skip.name(), skip.span())).collect::<Vec<_>>()
    };
    let first = vec![(Some("BLOCK"), 3..8), (None, 8..9), (Some("LINE"), 9..12), (Some("NEWLINE"), 12..13)];
    assert_eq!(tree.tokens().map(skips).collect::<Vec<_>>(), [first, vec![]]);
    assert_eq!(tree.skips_at_end().map(|skip| skip.text()).collect::<Vec<_>>(), [" ", "{}"]);
}

#[test]
fn the_new_words_are_not_reserved() {
    relparse::grammar! { struct G; pub pattern = nested indentation; nested = "a" ("b"); indentation = except; except = "c"; }
    assert_eq!(G::new().pattern().recognize("abc"), Ok(()));
}
