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
