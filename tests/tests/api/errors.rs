use relparse::ErrorKind;

relparse::grammar! {
    struct G;
    skip r"\s+";
    token NAME = r"\p{L}[\p{L}\p{M}]*";
    #[label = "a string"]
    token STRING = r#""[^"]*""#;
    pub top = (expr ";")*;
    #[label = "an expression"]
    expr = NAME | STRING | "(" expr ")" > left { expr operator expr };
    #[label = "an operator"]
    operator = "+" | "-" | "*" | "/";
}

fn error(text: &str) -> relparse::Error {
    G::new().recognize(text).unwrap_err()
}

#[test]
fn labels_stand_for_their_first_tokens() {
    let error = error("a;\nb;\n(a + b;");
    assert_eq!(error.to_string(), "3:7: expected `)` or an operator, found `;`");
    assert_eq!(error.expected().collect::<Vec<_>>(), ["\")\"", "\"+\"", "\"-\"", "\"*\"", "\"/\""]);
    assert_eq!(self::error(")").message(), "expected an expression or the end of the input, found `)`");
}

#[test]
fn a_long_list_is_cut() {
    relparse::grammar! { struct Many; pub top = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j"; }
    let error = Many::new().recognize("z").unwrap_err();
    assert_eq!(
        (error.message(), error.expected().count()),
        ("expected `a`, `b`, `c`, `d`, `e`, `f` or one of 4 others, found `z`", 10)
    );
}

#[test]
fn positions_count_characters() {
    for (text, line, column, span) in
        [("\u{feff})", 1, 1, 3..4), ("a;\r\n\t雪山 §", 2, 5, 12..14), ("\u{feff}a\r\n", 2, 1, 6..6)]
    {
        let error = error(text);
        assert_eq!((error.line(), error.column(), error.span()), (line, column, span), "{text:?}");
    }
}

#[test]
fn input_that_more_text_could_mend_is_incomplete() {
    assert_eq!(
        ["a +", "(a", "\"open", "a \"open", "a b"].map(|text| error(text).kind()),
        [
            ErrorKind::Incomplete,
            ErrorKind::Incomplete,
            ErrorKind::Incomplete,
            ErrorKind::Syntax,
            ErrorKind::Syntax
        ]
    );
}

#[test]
fn what_is_found_is_escaped_and_cut() {
    assert!(error("a \"\x1b[2J\n\u{202e}\"").message().ends_with(r#"found `"\u{1b}[2J\n\u{202e}"`"#));
    assert!(error("a हिन्दी").message().ends_with("found `हिन्दी`"));
    assert!(error(&format!("a {}", "b".repeat(10_000))).to_string().len() < 100);
}

#[test]
fn a_report_shows_the_line() {
    let text = "\u{feff}a;\r\n雪 + );";
    let want = "error: expected an expression, found `)`\n --> input:2:5\n  |\n2 | 雪 + );\n  |      ^";
    assert_eq!(error(text).report("input", text), want);
    for (text, other) in [("a +", "a +"), ("a\n", "a\n"), ("aaaa )", "雪"), ("(", "")] {
        assert!(error(text).report("input", other).starts_with("error: expected"));
    }
}
