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

#[test]
fn a_report_names_the_place_that_display_does() {
    relparse::grammar! { struct Any; skip r"[^xy]"; pub top = "x" "x"; }
    for (error, text) in tests::texts("xy\n\r\t", 5)
        .into_iter()
        .flat_map(|text| [text.replace('\t', "é\u{9b}"), format!("\u{feff}{text}"), text])
        .filter_map(|text| Some((Any::new().recognize(&text).err()?, text)))
    {
        let report = error.report("f\u{85}", &text);
        let place = format!(":{}:{}\n", error.line(), error.column());
        assert!(report.contains(&place) && report.contains('^'), "{text:?}\n{error}\n{report}");
        assert!(
            !report.contains(|character: char| character.is_control() && character != '\n'),
            "{report:?}"
        );
    }
    assert!(error("a;\n b c").report("f", "").ends_with("f:2:4"));
}

#[test]
fn a_long_list_keeps_what_closes_the_open_construct() {
    relparse::grammar! {
        struct Blocks;
        skip " ";
        pub block = step*;
        step = "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "do" block "end" | "repeat" block "until" "x" | "<" tail;
        tail = block "done";
    }
    for (text, closer) in [("do a", "`end`"), ("do repeat a", "`until`"), ("< a", "`done`")] {
        let error = Blocks::new().recognize(text).unwrap_err();
        assert!(error.message().starts_with(&format!("expected {closer}, ")), "{error}");
    }
}

#[test]
fn a_cause_is_displayed_or_is_the_source_but_not_both() {
    use std::error::Error;
    relparse::grammar! {
        struct Bytes;
        token BYTE: u8 = r"[0-9]+";
        pub top: u8 = BYTE | "!" =>? { Err("no") } | "?" =>? { Ok("x".parse::<u8>()?) };
    }
    let [token, text, typed] = ["300", "!", "?"].map(|text| Bytes::new().parse(text).unwrap_err());
    let reason = "number too large to fit in target type";
    assert_eq!(
        (token.to_string(), token.source().unwrap().to_string()),
        ("1:1: invalid BYTE `300`".into(), reason.into())
    );
    assert_eq!((format!("{token:#}"), token.message()), (format!("{token}: {reason}"), reason));
    assert!(token.report("f", "300").contains(reason));
    assert_eq!((text.to_string(), text.source().is_none()), ("1:1: no".into(), true));
    assert_eq!(typed.to_string(), "1:1: invalid top `?`");
}

#[test]
fn errors_are_equal_if_they_say_the_same_of_the_same_place() {
    let errors: std::collections::HashSet<_> = ["a b", "c b", " a b", "a c"].map(error).into();
    assert_eq!((errors.len(), error("a b")), (3, error("c b")));
}

#[test]
fn miette_shows_the_place() {
    let text = "a;\nb c";
    let mut shown = String::new();
    let report = miette::Report::new(error(text)).with_source_code(text);
    miette::NarratableReportHandler::new().render_report(&mut shown, &*report).unwrap();
    assert!(
        shown.contains("line 2, column 3: this cannot come here") && shown.contains("relparse::syntax"),
        "{shown}"
    );
}

#[test]
fn a_label_stands_only_for_a_rule_that_can_begin_there() {
    relparse::grammar! {
        struct G;
        skip " ";
        token ID = r"[a-z]+";
        pub order = "move" place | "turn" angle | "mark" tag;
        place = ID | "[" place "]" | "@" place;
        angle = tag "°";
        #[label = "a tag"]
        tag = ID | "[" tag "]";
    }
    let message = |text| G::new().recognize(text).unwrap_err().message().to_string();
    assert_eq!(message("move"), "expected ID, `[` or `@`, found the end of the input");
    assert_eq!(message("turn"), "expected a tag, found the end of the input");
    assert_eq!(G::new().text_prefix("move ]").err().unwrap().message(), "expected ID, `[` or `@`, found `]`");
    let later = G::new().tree_recovering("] mark [[[a]]] ]").errors;
    assert!(later.iter().all(|error| !error.message().contains("a tag")));
}

relparse::grammar! {
    struct Filters;
    skip " ";
    token ID = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    pub filter = "keep" test ("until" test)? | "name" name ("first" | "last" | ";") ;
    test = NUMBER | name | "(" test ")" > "-" test
        > left { test ("*" | "/" | "%") test } > left { test ("+" | "-") test }
        > left { test ("<" | ">" | "=") test } > left { test "and" test } > left { test "or" test };
    name = ID | word;
    word = "first" | "last" | "year" | "month" | "day" | "hour" | "zone" | "value" | "size";
}

#[test]
fn a_long_list_folds_soft_keywords_and_operators() {
    let error = |text| Filters::new().recognize(text).unwrap_err();
    assert_eq!(error("keep )").message(), "expected ID, `(`, `-` or NUMBER, found `)`");
    assert_eq!(error("keep )").expected().count(), 13);
    assert_eq!(error("keep (a b").message(), "expected `)` or an operator, found `b`");
    assert_eq!(
        error("keep a b").message(),
        "expected an operator, `until` or the end of the input, found `b`"
    );
    assert_eq!(error("name a b").message(), "expected `first`, `last` or `;`, found `b`");
}

#[test]
fn a_keyword_in_place_of_a_name_is_called_reserved() {
    let message = |text| Filters::new().recognize(text).unwrap_err().message().to_string();
    assert!(message("name until").ends_with("found `until`, which is a reserved word"));
    assert!(message("name a until").ends_with("found `until`"));
}

#[test]
fn a_character_that_deceives_the_eye_is_named() {
    let message = |text| Filters::new().recognize(text).unwrap_err().message().to_string();
    assert!(message("keep\u{a0}a").ends_with(r"found `\u{a0}` (a no-break space)"));
    assert!(message("keep a – b").ends_with("found `–` (an en dash)"));
}

#[test]
fn a_long_token_is_marked_where_it_breaks() {
    relparse::grammar! { struct G; token QUOTE = r"'([^'\\]|\\[n'])*'"; pub all = QUOTE; }
    let text = format!("'{}and \\z so on'", "verse\n".repeat(20));
    let error = G::new().recognize(&text).unwrap_err();
    assert!(
        error.message().ends_with("(QUOTE can begin here, but cannot go on with `z` at 21:6)"),
        "{error}"
    );
    let report = error.report("poem\x1b[0m", &text);
    assert!(report.contains("21 | and \\z so on'\n   |      - it cannot go on with this"), "{report}");
    assert!(report.contains(r"--> poem\u{1b}[0m:1:1"), "{report}");
}

#[test]
fn a_word_is_not_reserved_by_a_tie_a_look_ahead_or_another_mode() {
    relparse::grammar! {
        struct G;
        skip " ";
        token WORD = r"[a-z]+";
        token CALL = r"[a-z]+(?=\()";
        token HEX = r"[0-9a-f]+";
        #[push(TAG)] token OPEN = "<";
        mode TAG { token KEY = r"[a-z]+"; token END = "end"; #[pop] token CLOSE = ">"; }
        pub line = "!" CALL "(" | "#" !WORD HEX | "<" (END | KEY) ">" KEY | WORD;
    }
    for text in ["! go", "# face", "<a>end"] {
        let error = G::new().recognize(text).unwrap_err();
        assert!(!error.message().contains("reserved"), "{error}");
    }
}

#[test]
fn prefix_operators_are_listed_where_an_operand_is_due() {
    relparse::grammar! {
        struct G;
        token N = r"[0-9]+";
        pub e = N | "(" e ")" | "[" e "]" | "{" e "}" | "yes" | "no" > ("-" | "+" | "!") e > left { e "*" e };
    }
    let error = G::new().recognize("1**").unwrap_err();
    assert!(error.message().contains("`-`") && !error.message().contains("operator"), "{error}");
}
