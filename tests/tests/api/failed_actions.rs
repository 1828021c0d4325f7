//! `parse_recovering` goes on after a failed action or `FromStr`.

use relparse::{ErrorKind, Recovered};

#[derive(Debug, PartialEq, relparse::Ast)]
enum Item {
    Pair(u8, u8),
    Group(Vec<Self>),
    Word(String),
    #[ast(missing)]
    Missing,
}

relparse::grammar! {
    struct G;
    context log: &mut Vec<String>;
    skip " ";
    token BYTE: u8 = r"[0-9]+";
    token NAME = r"[a-z]+";
    pub items: Vec<Item> = (item ";")*;
    pub bytes: Vec<u8> = BYTE*;
    item: Item
        = BYTE ":" BYTE => Pair
        | "[" item ** "," "]" => Group
        | word => Word
        | "@" _:check item;
    word: String = name:NAME =>? {
        log.push(name.to_string());
        if name == "bad" { Err("a bad word") } else { Ok(name.to_string()) }
    };
    check: () = name:NAME =>? { if name == "bad" { Err("a bad check") } else { Ok(()) } };
}

fn places<'t, T>(text: &'t str, recovered: &Recovered<T>) -> Vec<(ErrorKind, &'t str)> {
    recovered.errors.iter().map(|error| (error.kind(), &text[error.span()])).collect()
}

#[test]
fn the_smallest_node_with_a_missing_variant_becomes_it() {
    let text = "1:2; [3:300, one, bad, [4:5]]; 6:7;";
    let recovered = G::new().parse_recovering_with(text, &mut Vec::new());
    assert_eq!(places(text, &recovered), [(ErrorKind::Action, "300"), (ErrorKind::Action, "bad")]);
    let inner = Item::Group(vec![Item::Pair(4, 5)]);
    let group = Item::Group(vec![Item::Missing, Item::Word("one".into()), Item::Missing, inner]);
    assert_eq!(recovered.value, Some(vec![Item::Pair(1, 2), group, Item::Pair(6, 7)]));
}

#[test]
fn each_failure_in_one_node_is_an_error() {
    let text = "300:400;";
    let recovered = G::new().parse_recovering_with(text, &mut Vec::new());
    assert_eq!(places(text, &recovered), [(ErrorKind::Action, "300"), (ErrorKind::Action, "400")]);
    assert_eq!(recovered.value, Some(vec![Item::Missing]));
}

#[test]
fn a_node_that_only_passes_a_value_on_becomes_missing_too() {
    let recovered = G::new().parse_recovering_with("@ bad 1:2; [@ bad 3:4, @ good 5:6];", &mut Vec::new());
    let group = Item::Group(vec![Item::Missing, Item::Pair(5, 6)]);
    assert_eq!((recovered.errors.len(), recovered.value), (2, Some(vec![Item::Missing, group])));
}

#[test]
fn failures_stand_among_the_syntax_errors_and_each_action_runs_once() {
    let text = "bad; one $; 1:999; two; bad;";
    let mut log = Vec::new();
    let recovered = G::new().parse_recovering_with(text, &mut log);
    let wanted = [
        (ErrorKind::Action, "bad"),
        (ErrorKind::Syntax, "$"),
        (ErrorKind::Action, "999"),
        (ErrorKind::Action, "bad"),
    ];
    assert_eq!(places(text, &recovered), wanted);
    assert_eq!(log, ["bad", "one", "two", "bad"]);
    assert_eq!(recovered.value.map(|items| items.len()), Some(5));
}

#[test]
fn without_a_missing_variant_there_is_every_error_and_no_value() {
    let text = "1 300 2 400 3";
    let recovered = G::new().bytes().parse_recovering_with(text, &mut Vec::new());
    assert_eq!(places(text, &recovered), [(ErrorKind::Action, "300"), (ErrorKind::Action, "400")]);
    assert_eq!(recovered.value, None);
    let text = "300 $ 2";
    let recovered = G::new().bytes().parse_recovering_with(text, &mut Vec::new());
    assert_eq!(places(text, &recovered), [(ErrorKind::Syntax, "$"), (ErrorKind::Action, "300")]);
}

#[test]
fn many_failures_stay_linear() {
    let text = "1:300;".repeat(100_000);
    let recovered = G::new().parse_recovering_with(&text, &mut Vec::new());
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().len()), (100_000, 100_000));
}

#[test]
fn a_failure_in_several_readings_is_one_error() {
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum Sum {
        Byte(u8),
        Plus(Box<Self>, Box<Self>),
        #[ast(ambiguous)]
        Either(Vec<Self>),
        #[ast(missing)]
        Missing,
    }
    relparse::grammar! {
        #[allow(ambiguity)]
        struct Sums;
        token BYTE: u8 = r"[0-9]+";
        pub sum: Sum = BYTE => Byte | sum "+" sum => Plus;
    }
    let Recovered { value, errors } = Sums::new().parse_recovering("1+300+2");
    assert_eq!(errors.len(), 1);
    assert_eq!(format!("{value:?}").matches("Missing").count(), 2);
}
