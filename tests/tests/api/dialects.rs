//! `|=` and `#[override]`.

#[test]
fn alternatives_join_the_last_level_with_their_actions() {
    relparse::grammar! {
        struct G;
        sum |= a:sum "-" b:sum => { a - b };
        include "tests/api/sums.grammar";
        wrapped<inner> |= "[" inner "]";
        #[cfg(any())]
        sum |= "?" => { 0 };
    }
    assert_eq!(G::new().parse("9 - 3 + [2 - (1)] - 4").unwrap(), 3);
    assert_eq!(G::new().count("9 - 3 + 2").unwrap(), 1);
    assert!(G::new().recognize("?").is_err());
}

#[test]
fn each_kind_of_item_is_replaced_in_its_place() {
    relparse::grammar! {
        struct G;
        #[override] pub note = "no" NOTE;
        #[override] skip BLANKS = "_";
        include "tests/api/sums.grammar";
        #[override] pattern DIGIT = r"[01]";
        #[override] token NUMBER: usize = r"(?&DIGIT){2}";
        #[override] sum: usize = NUMBER | wrapped<sum>;
        sum |= "none" => { 0 };
    }
    assert_eq!(G::new().parse("(_10_)").unwrap(), 10_usize);
    assert_eq!(G::new().parse("none").unwrap(), 0);
    assert!(["12", "1", " 10", "10+10"].iter().all(|text| G::new().recognize(text).is_err()));
    assert!(G::new().note().recognize("no#").is_ok());
    assert_eq!(GRule::ALL.iter().map(|rule| rule.name()).collect::<Vec<_>>(), ["sum", "wrapped", "note"]);
    assert_eq!(GTerminal::ALL[0], GTerminal::Number);
}

#[test]
fn an_item_can_become_another_kind() {
    relparse::grammar! {
        struct G;
        include "tests/api/sums.grammar";
        indentation NEWLINE _INDENT _DEDENT;
        #[override] skip NOTE = r"#.*";
        #[override] note = sum NEWLINE;
        #[override] NUMBER: i32 = "one" => { 1 } | "two" => { 2 };
        #[override] #[allow(unused)] pattern DIGIT = "0";
    }
    assert!(G::new().note().recognize("one + two # three\n").is_ok());
}

#[test]
fn a_token_keeps_its_rank_and_its_mode() {
    relparse::grammar! {
        #[like_antlr]
        struct G;
        token FIRST = r"a+";
        token SECOND = r"[a-z]+";
        #[push(INSIDE)] token OPEN = "<";
        mode INSIDE { token DIGITS = r"[0-9]+"; }
        pub all = FIRST | SECOND | OPEN DIGITS;
        #[override] token FIRST = r"b+";
        #[override] token DIGITS = r"[0-9a-f]+";
    }
    let last = |text| G::new().tree(text).unwrap().tokens().last().unwrap().name();
    assert_eq!(["bb", "aa", "<bb"].map(last), ["FIRST", "SECOND", "DIGITS"]);
}
