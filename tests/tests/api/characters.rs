//! Scannerless grammars.

use relparse::{Count, ErrorKind, Step};

relparse::grammar! {
    struct Settings;
    scannerless;
    token NUMBER: u16 = r"[0-9]+";
    pub settings: Vec<(&str, Value<'input>)> = (key _:blanks "=" _:blanks value "\n")*;
    value: Value<'input>
        = NUMBER => Number
        | "true" => True
        | "'" r"[^'\n]*" "'" => Text
        | "#" r"[0-9a-f]"{3} => Colour;
    #[leaf]
    #[label = "a key"]
    key = r"[a-z]"+ - ("true" | "end");
    #[leaf]
    blanks = " "*;
}

#[derive(Debug, PartialEq, relparse::Ast)]
enum Value<'input> {
    Number(u16),
    True,
    Text(&'input str),
    Colour(Vec<&'input str>),
}

#[test]
fn literals_patterns_and_tokens_have_their_values() {
    let settings = Settings::new().parse("a=1\ntruer = true\ne = ''\nf ='é e'\nc= #e0f\n").unwrap();
    let values = [
        Value::Number(1),
        Value::True,
        Value::Text(""),
        Value::Text("é e"),
        Value::Colour(vec!["e", "0", "f"]),
    ];
    assert_eq!(settings, ["a", "truer", "e", "f", "c"].into_iter().zip(values).collect::<Vec<_>>());
    let error = Settings::new().parse("a=1\nb=70000\n").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 6..11));
}

#[test]
fn each_is_one_leaf_even_if_it_is_empty() {
    let text = "key= ''\n";
    let tree = Settings::new().tree(text).unwrap();
    let tokens: Vec<_> = tree.tokens().map(|token| (token.name(), token.span())).collect();
    let names = ["key", "blanks", "\"=\"", "blanks", "\"'\"", r#"r"[^'\n]*""#, "\"'\"", "\"\\n\""];
    assert_eq!(
        tokens,
        names.into_iter().zip([0..3, 3..3, 3..4, 4..5, 5..6, 6..6, 6..7, 7..8]).collect::<Vec<_>>()
    );
    let key = tree.node_at(1).unwrap();
    assert_eq!(
        (key.rule(), key.terminal(), key.production()),
        (Some(SettingsRule::Key), Some(SettingsTerminal::Key), None)
    );
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), text);
}

#[test]
fn an_empty_token_fails_at_its_own_place() {
    relparse::grammar! { struct G; scannerless; token N: u8 = r"[0-9]*"; pub pair: (u8, u8) = N "," N; }
    assert_eq!(G::new().parse("12,").unwrap_err().span(), 3..3);
    assert_eq!(G::new().parse("12,3").unwrap(), (12, 3));
}

#[test]
fn errors_name_what_begins_and_merge_the_rest() {
    let message = |text| Settings::new().recognize(text).unwrap_err().message().to_string();
    assert_eq!(message("1"), "expected a key or the end of the input, found `1`");
    assert_eq!(message("a=?"), "expected blanks, NUMBER, `true`, `#` or `'`, found `?`");
    assert_eq!(message("a=#1g"), "expected [0-9a-f], found `g`");
    assert_eq!(message("a='b\n"), r"expected [^\n], found `\n`");
    assert_eq!(message("end="), "expected [a-z], found `=`");
    let error = Settings::new().recognize("a=1é").unwrap_err();
    assert_eq!((error.span(), error.expected().collect::<Vec<_>>()), (3..5, vec!["\"\\n\"", "[0-9]"]));
}

#[test]
fn marks_are_named_and_mended_as_any_character_is() {
    relparse::grammar! {
        struct G;
        scannerless;
        pub address = word ":" ("//" word | nothing);
        #[leaf] word = r"[a-z]" r"[0-9a-z]"*;
        #[leaf] nothing = ();
    }
    let error = |text| G::new().tree_recovering(text).errors.remove(0);
    assert_eq!(error("ab//c").message(), "expected `:` or [0-9a-z], found `/`");
    assert_eq!(error("ab//c").repair()[0].to_string(), "insert `:`");
    assert_eq!(error("ab:?").message(), "expected `//` or the end of the input, found `?`");
}

#[test]
fn a_prefix_knows_the_tokens_that_have_begun() {
    let prefix = |text| Settings::new().text_prefix(text).unwrap();
    assert_eq!(prefix("a=1\nb=tr").unfinished().collect::<Vec<_>>(), [(6, SettingsTerminal::True)]);
    assert_eq!(prefix("a=1\nb=tr").expected().count(), 0);
    assert_eq!(prefix("a=12").unfinished().collect::<Vec<_>>(), [(2, SettingsTerminal::Number)]);
    assert_eq!(prefix("a=12").expected().collect::<Vec<_>>(), [SettingsTerminal::Newline]);
    assert_eq!(prefix(&"a=1\n".repeat(2_000)).unfinished().count(), 0);
    assert!(Settings::new().text_prefix("a=x").is_err());

    let terminals =
        [SettingsTerminal::Key, SettingsTerminal::Equals, SettingsTerminal::True, SettingsTerminal::Newline];
    let fed = terminals
        .into_iter()
        .try_fold(Settings::new().empty_prefix(), |prefix, terminal| prefix.feed(terminal));
    assert!(fed.unwrap().is_complete());
}

#[test]
fn recovery_gives_actions_only_text_that_matches() {
    let recovered = Settings::new().parse_recovering("a=1\nb=tru\nc=1?2\nd=\ne='x'\n");
    let values: Vec<_> = recovered.value.unwrap().into_iter().map(|setting| setting.1).collect();
    assert_eq!((&values[..2], &values[4..]), (&[Value::Number(1), Value::True][..], &[Value::Text("x")][..]));
    let kinds: Vec<_> = recovered.errors.iter().map(|error| (error.line(), error.kind())).collect();
    assert_eq!(kinds, [2, 3, 4].map(|line| (line, ErrorKind::Syntax)));
    assert_eq!(recovered.errors[0].repair()[0].to_string(), "insert `e`");

    let tree = Settings::new().tree_recovering("long = 1\nother").value.unwrap();
    let missing: Vec<_> = tree.tokens().map(|token| token.is_missing()).collect();
    assert_eq!(missing, [false, false, false, false, false, false, false, false, true, false, true, true]);
}

#[test]
fn a_forest_and_a_semiring_see_whole_tokens() {
    relparse::grammar! { #[allow(ambiguity)] struct G; scannerless; pub pair = r"a+" r"a*b"; }
    let forest = G::new().forest("aab").unwrap();
    let texts = |reading: relparse::Reading<'_, 'static, G>| {
        reading.children.iter().map(|child| child.text()).collect()
    };
    let readings: Vec<Vec<_>> = forest.root().readings().map(texts).collect();
    assert_eq!(readings, [["a", "ab"], ["aa", "b"]]);
    assert_eq!(forest.to_graphviz().matches("shape=box").count(), 4);
    let mut shifts = Vec::new();
    let count = forest.evaluate(|step| {
        shifts.extend(if let Step::Shift { text, .. } = step { Some(text) } else { None });
        Count::from(1)
    });
    shifts.sort_unstable();
    assert_eq!((count.unwrap(), shifts), (Count::from(2), vec!["a", "aa", "ab", "b"]));
    assert!(G::new().tree("aab").unwrap_err().message().ends_with("[a ab] and as [aa b]"));
}

#[test]
fn readings_that_part_the_text_differently_are_joined() {
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum Split<'input> {
        Two(&'input str, &'input str, #[ast(span)] std::ops::Range<usize>),
        #[ast(ambiguous)]
        Either(Vec<Self>),
    }
    relparse::grammar! {
        #[allow(ambiguity)]
        struct G;
        scannerless;
        pub whole: (Split<'input>, &str) = "<<" split r">+";
        split: Split<'input> = r"a*" r"a+" => Two;
    }
    let readings = vec![Split::Two("", "aa", 2..4), Split::Two("a", "a", 2..4)];
    assert_eq!(G::new().parse("<<aa>>").unwrap(), (Split::Either(readings), ">>"));
}

#[test]
fn a_preference_takes_the_longest_match_of_a_pattern() {
    relparse::grammar! { #[prefer_first] struct G; scannerless; pub words: Vec<&str> = (r"[a-z]+" _:r" *")*; }
    assert_eq!(G::new().parse("one two  three").unwrap(), ["one", "two", "three"]);
    assert_eq!(G::new().parse(&"a".repeat(50_000)).unwrap().len(), 1);
}

#[test]
fn look_ahead_sees_one_character() {
    relparse::grammar! {
        struct G;
        scannerless;
        pub words: Vec<&str> = (word !letter | other)*;
        #[leaf] word = letter+;
        other: &str = !letter _;
        letter = r"\w" - "_";
    }
    assert_eq!(G::new().parse("été_b, c").unwrap(), ["été", "_", "b", ",", " ", "c"]);
}

#[test]
fn case_is_ignored_where_that_is_asked() {
    relparse::grammar! { #[ignore_case] struct G; scannerless; pub verb: &'static str = "get" | "put"; pub bare = "get" r"x"; }
    assert_eq!(G::new().parse("GeT").unwrap(), "get");
    assert_eq!(["GETx", "getX"].map(|text| G::new().bare().recognize(text).is_ok()), [true, false]);
}

#[test]
fn a_run_of_characters_takes_no_memory() {
    let parser = Settings::new().with_limits(relparse::Limits::new().memory_bytes(200_000));
    assert_eq!(parser.tree(&format!("a='{}'\n", "x y".repeat(300_000))).unwrap().tokens().count(), 8);
}
