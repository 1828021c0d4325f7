use QueryTerminal::{Comma, From, Name, Select, Star, Text};

relparse::grammar! {
    struct Query;
    skip r"\s+|/\*[^*]*\*/";
    token NAME = r"[a-z]+";
    token TEXT = r"'[^']*'";
    pub query = "select" ("*" | (NAME | TEXT) ++ ",") "from" NAME;
}

#[test]
fn an_old_prefix_can_be_gone_back_to() {
    let select = Query::new().empty_prefix().feed(Select).unwrap();
    let star = select.feed(Star).unwrap();
    let name = select.feed(Name).unwrap();
    assert_eq!(star.feed(Comma).unwrap_err().span(), 2..3);
    assert_eq!(
        (star.expected().collect::<Vec<_>>(), name.expected().collect::<Vec<_>>()),
        (vec![From], vec![Comma, From])
    );
    assert!(!select.is_complete() && star.feed(From).unwrap().feed(Name).unwrap().is_complete());
}

#[test]
fn text_may_stop_between_tokens_or_inside_one() {
    let state = |text: &str| {
        let prefix = Query::new().text_prefix(text).unwrap();
        (prefix.is_complete(), prefix.expected().collect::<Vec<_>>(), prefix.unfinished().collect::<Vec<_>>())
    };
    assert_eq!(state(""), (false, vec![Select], vec![]));
    assert_eq!(state("sel"), (false, vec![], vec![(0, Select)]));
    assert_eq!(state("select "), (false, vec![Name, Text, Star], vec![]));
    assert_eq!(state("select from"), (false, vec![], vec![(7, Name)]));
    assert_eq!(state("select 'a b"), (false, vec![], vec![(7, Text)]));
    assert_eq!(state("select /* a"), (false, vec![], vec![]));
    assert_eq!(state("select * from t"), (true, vec![], vec![(14, Name)]));
    assert_eq!(Query::new().text_prefix("select * x").unwrap_err().span(), 9..10);
}

#[test]
fn a_contextual_token_can_be_unfinished() {
    relparse::grammar! { struct G; skip " "; token KEY = r"[a-z]+"; #[contextual] token VALUE = r"[^;]*;"; pub top = (KEY ":" VALUE)*; }
    assert_eq!(
        G::new().text_prefix("a: b c").unwrap().unfinished().collect::<Vec<_>>(),
        [(2, GTerminal::Value)]
    );
}

relparse::grammar! {
    struct Script;
    skip r"\s+";
    skip nested("/*", "*/");
    token NAME = r"[a-zé]+";
    token STRING = r#""[^"\n]*""#;
    pub script = statement*;
    statement = "let" NAME "=" value ";" | "while" value "{" statement* "}";
    value = NAME | STRING | "(" value ")";
}

fn after_mistakes(text: &str) -> (Vec<(usize, &'static str)>, Vec<&'static str>) {
    let prefix = Script::new().text_prefix_recovering(text).unwrap();
    let unfinished = prefix.unfinished().map(|(start, terminal)| (start, terminal.name()));
    (unfinished.collect(), prefix.expected().map(ScriptTerminal::name).collect())
}

#[test]
fn mistakes_before_the_end_are_repaired_and_what_is_open_stays_so() {
    assert!(Script::new().text_prefix("let = é; while (a) { wh").is_err());
    assert_eq!(after_mistakes("let = é; while (a) { wh").0, [(22, "\"while\"")]);
    assert_eq!(after_mistakes("let a a = é ¤; while ((a ").1, ["\")\""]);
    assert_eq!(after_mistakes("let a b; let b = \"cut").0, [(17, "STRING")]);
    assert_eq!(after_mistakes("let a b; /* a\n comment"), (vec![], vec![]));
    assert!(Script::new().text_prefix_recovering("let a b;").unwrap().is_complete());
}

#[test]
fn a_last_token_is_mended_only_if_it_cannot_come_as_it_is() {
    assert_eq!(after_mistakes("let a = b le").0, [(10, "\"let\"")]);
    assert_eq!(after_mistakes("let a = b; ¤").1, ["\"let\"", "\"while\""]);
}

#[test]
fn every_text_has_a_prefix_once_it_is_repaired() {
    let text = "let a = (\"é\"); while b { /* c */ let d = e; }";
    let cuts: Vec<usize> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
    for (&hole, &end) in cuts.iter().flat_map(|hole| cuts.iter().map(move |end| (hole, end))) {
        let Some(rest) = text.get(hole + 2..end) else { continue };
        let damaged = format!("{}{rest}", &text[..hole]);
        let prefix = Script::new().text_prefix_recovering(&damaged).unwrap_or_else(|_| panic!("{damaged:?}"));
        assert!(prefix.unfinished().all(|(start, _)| damaged.is_char_boundary(start)), "{damaged:?}");
    }
}
