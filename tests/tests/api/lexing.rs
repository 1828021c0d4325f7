use relparse::ErrorKind;

use crate::ways;

#[test]
fn the_longest_match_wins_and_literals_win_ties() {
    relparse::grammar! { struct G; skip r"\s+"; token W = r"\p{L}+"; token OP = r"<|<="; pub top: Vec<&str> = (W | OP | "if" "(" W)*; }
    assert_eq!(G::new().parse("iffy <= if(é 雪山").unwrap(), ["iffy", "<=", "é", "雪山"]);
    assert!(G::new().recognize("if if").is_err());
}

#[test]
fn tied_patterns_are_all_offered() {
    relparse::grammar! { #[allow(ambiguity)] struct G; skip " "; token HEX = r"[0-9a-f]+"; token W = r"[a-z]+"; pub top = HEX | W | "#" HEX; }
    assert_eq!(
        ["12", "xy", "face", "# face", "# xy"].map(|text| ways(G::new().count(text))),
        ["1", "1", "2", "1", "0"]
    );
}

#[test]
fn a_token_wins_a_tie_with_a_skip() {
    relparse::grammar! { struct G; skip r"#[^\n]*|\n"; token DOC = r"##[^\n]*"; pub top: Vec<&str> = DOC*; }
    assert_eq!(G::new().parse("# no\n## yes").unwrap(), ["## yes"]);
}

#[test]
fn a_lazy_pattern_stops_at_its_first_chance() {
    relparse::grammar! { struct G; skip r"(?s)/\*.*?\*/"; pub top: Vec<&str> = a:"a"*; }
    assert_eq!(G::new().parse("/* x */a/* * \n **/a").unwrap().len(), 2);
}

/// Runs of every length, at every distance from the end, meet each case of the vector loop.
#[test]
fn long_runs_end_where_they_should() {
    relparse::grammar! { struct G; skip r"[ \t\n]+"; token W = r"[\p{L}_$0-9]+"; token S = r#""[^"]*""#; pub top: Vec<&str> = (W | S)*; }
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let mut run = |alphabet: &str| {
            (0..random.usize(1..40))
                .map(|_| random.choice(alphabet.chars().collect::<Vec<_>>()).unwrap())
                .collect::<String>()
        };
        let words = [run("azAZ09_$é雪"), format!("\"{}\"", run("a !#\n雪\u{7f}\0")), run("az")];
        assert_eq!(G::new().parse(&words.join(&run(" \t\n"))).unwrap(), words);
    }
}

/// With rescanning, each of these would take hours.
#[test]
fn matches_that_fail_far_ahead_stay_linear() {
    relparse::grammar! { struct G; skip r"/\*([^*]|\*+[^*/])*\*+/"; token RUN = r"[pq]*z"; pub top = ("p" | "q" | "/" | "*" | RUN)*; }
    relparse::grammar! { struct C; #[contextual] token RUN = r"[pq]*z"; pub top = ("p" | "q" | RUN)*; }
    for text in ["pq".repeat(500_000), "/*p".repeat(300_000)] {
        assert_eq!(G::new().tree(&text).unwrap().tokens().count(), text.len());
    }
    C::new().recognize(&"pq".repeat(300_000)).unwrap();
}

#[test]
fn contextual_tokens_are_tried_only_where_they_can_come() {
    relparse::grammar! {
        struct G;
        skip r"[ \t]+|#[^\n]*";
        token KEY = r"[a-z]+";
        #[contextual] token REST = r"[^\n]+";
        #[contextual] token TEXT = r#"[^"{]+"#;
        pub line: (&str, &str) = KEY "=" REST "\n";
        pub string: Vec<&str> = "\"" (TEXT | "{" KEY "}")* "\"";
    }
    assert_eq!(G::new().parse(" key = a # b = c\n").unwrap(), ("key", " a # b = c"));
    assert_eq!(G::new().string().parse("\" a = { b } # c\" # d").unwrap(), [" a = ", "b", " # c"]);
}

#[test]
fn a_contextual_keyword_is_not_reserved() {
    relparse::grammar! { struct G; skip " "; token W = r"[a-z]+"; #[contextual] token AS = r"as\b"; pub top: (&str, Option<&str>) = W (_:AS W)?; }
    assert_eq!(G::new().parse("as as as").unwrap(), ("as", Some("as")));
    assert!(G::new().parse("as asy").is_err());
}

#[test]
fn the_error_says_when_a_longer_token_hid_the_expected_one() {
    relparse::grammar! { struct G; token W = r"[a-z]+"; pub ty = W ("<" ty ">")? | W ">>" W "!"; }
    let error = G::new().recognize("a<b<c<d>e").unwrap_err();
    assert_eq!(error.message(), "expected `>`, found `e`");
    let error = G::new().recognize("a<b<c<d> >>").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 8..9));
    let error = G::new().recognize("a<b<c>>d!>>").unwrap_err();
    assert_eq!(
        error.message(),
        "expected `>`, found `>>` (it is read as one token, which hides the `>` that begins it)"
    );
}

#[test]
fn keywords_in_any_case_are_still_reserved() {
    relparse::grammar! { #[ignore_case] struct All; skip " "; token W = r"\p{Ll}+"; pub top = "select" W "für"; }
    relparse::grammar! { struct One; #[ignore_case] token HEX = r"0x[a-f]+"; pub top = HEX "h"; }
    assert_eq!(
        ["SeLeCT a FÜR", "select für für", "select A für"].map(|text| ways(All::new().count(text))),
        ["1", "0", "0"]
    );
    assert_eq!(["0XAbh", "0xaH"].map(|text| ways(One::new().count(text))), ["1", "0"]);
}

#[test]
fn the_error_says_where_a_token_went_wrong() {
    relparse::grammar! { struct G; #[label = "a string"] token S = r"'[a-z]*'"; pub top = "=" S; }
    let error = G::new().recognize("='abé'").unwrap_err();
    assert_eq!(
        error.to_string(),
        "1:2: expected a string, found `'` (a string can begin `'ab`, but cannot go on with `é`)"
    );
}

#[test]
fn a_literal_without_case_matches_its_own_upper_and_lower_case() {
    relparse::grammar! { #[ignore_case] struct G; pub top = "größe" | "ΤΕΛΟΣ" | "İl" | "ŉ" | "ǅ"; }
    for word in ["größe", "ΤΕΛΟΣ", "İl", "ŉ", "ǅ"] {
        assert!(
            [word.to_lowercase(), word.to_uppercase()].iter().all(|text| G::new().recognize(text).is_ok()),
            "{word}"
        );
    }
    assert!(G::new().recognize("grösse").is_err());
}
