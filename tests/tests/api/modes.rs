use relparse::ErrorKind;

use crate::bracketed;

relparse::grammar! {
    struct Template;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[push(STRING)] token OPEN = "\"";
    #[push(main)] token LEFT = "{";
    #[pop] token RIGHT = "}";
    #[push(COMMENT)] skip "/*";
    mode STRING {
        token TEXT = r#"[^"{]+"#;
        #[push(main)] #[yields(LEFT)] token HOLE = "{";
        #[pop] token CLOSE = "\"";
    }
    mode COMMENT {
        #[push(COMMENT)] skip "/*";
        #[pop] skip "*/";
        skip REMARK = r"[^*/]+|.";
    }
    pub values = value*;
    value = NAME | "{" value* "}" | OPEN (TEXT | "{" value "}")* CLOSE;
}

#[test]
fn modes_nest() {
    let tree = Template::new().tree(r#"a "b c{ "d {e}" } f" { g }"#).unwrap();
    assert_eq!(bracketed(tree.root()), r#"[a [" b c { [" d  { e } "] }  f "] [{ g }]]"#);
    assert_eq!(Template::new().recognize(r#""a {b"#).unwrap_err().kind(), ErrorKind::Incomplete);
    assert_eq!(Template::new().recognize("a } b").unwrap_err().span(), 2..3);
}

#[test]
fn skips_are_found_again_in_their_modes() {
    let tree = Template::new().tree("a /* x /* \" */*/b").unwrap();
    let skips = tree
        .tokens()
        .last()
        .unwrap()
        .skips_before()
        .map(|skip| (skip.name(), skip.text()))
        .collect::<Vec<_>>();
    let remark = |text| (Some("REMARK"), text);
    assert_eq!(
        skips,
        [(None, " "), (None, "/*"), remark(" x "), (None, "/*"), remark(" \" "), (None, "*/"), (None, "*/")]
    );
}

#[test]
fn every_prefix_of_a_sentence_is_accepted() {
    let text = r#"a "b{ /* } */ "{c}" }" {d}"#;
    for end in 0..=text.len() {
        assert!(Template::new().text_prefix(&text[..end]).is_ok(), "at {end}");
    }
    assert!(Template::new().text_prefix(text).unwrap().is_complete());
}

#[test]
fn more_joins_matches_into_the_next_token() {
    relparse::grammar! {
        struct G;
        skip " ";
        #[more] #[switch(RAW)] token BEGIN = "<<";
        mode RAW {
            #[more] token PART = r"(?s).";
            #[switch(main)] token BLOCK = ">>";
        }
        pub top: Vec<&str> = blocks:BLOCK*;
    }
    assert_eq!(G::new().parse("<<a > b>> <<>>").unwrap(), ["<<a > b>>", "<<>>"]);
    let error = G::new().parse("<<>> <<a >").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Incomplete, 5..10));
    assert_eq!(
        G::new().text_prefix("<<a").unwrap().unfinished().collect::<Vec<_>>(),
        [(0, GTerminal::Block)]
    );
}

#[test]
fn a_token_may_be_only_yielded() {
    relparse::grammar! {
        struct G;
        skip " ";
        token NUMBER: u8;
        #[yields(NUMBER)] token SHORT = r"[0-9]";
        #[yields(NUMBER)] token SIGNED = r"\+[0-9]+";
        pub top: Vec<u8> = NUMBER*;
    }
    assert_eq!(G::new().parse("12 +34").unwrap(), [1, 2, 34]);
}

#[test]
fn changes_that_read_nothing_cannot_go_round_for_ever() {
    relparse::grammar! {
        struct G;
        #[switch(OTHER)] skip r"";
        mode OTHER {
            token B = "b";
            #[switch(main)] skip r"";
        }
        pub top = ("a" | B)*;
    }
    assert!(G::new().recognize("abba").is_ok());
    assert_eq!(G::new().recognize("abc").unwrap_err().span(), 2..3);
}

#[test]
fn a_pattern_recurs_to_its_depth() {
    relparse::grammar! { struct G; #[depth = 3] token GROUP = r"\((x|(?&GROUP))*\)"; pub top: Vec<&str> = GROUP*; }
    assert_eq!(G::new().parse("(x(())x)()").unwrap(), ["(x(())x)", "()"]);
    assert!(G::new().recognize("(((())))").is_err());
}

#[test]
fn an_empty_token_beats_no_longer_one_after_a_match_has_failed_far_ahead() {
    relparse::grammar! {
        struct G;
        token CLOSED = r"<a*>";
        #[push(Inner)] token OPEN = "<";
        mode Inner { #[pop] token RUN = r"a*"; }
        pub top = CLOSED | OPEN RUN;
    }
    let text = format!("<{}", "a".repeat(200));
    assert!(G::new().recognize(&text).is_ok());
}
