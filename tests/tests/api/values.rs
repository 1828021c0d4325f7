use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use relparse::ErrorKind;

#[test]
fn each_form_has_its_value() {
    relparse::grammar! {
        struct G;
        token N: u8 = r"[0-9]";
        token W = r"[a-z]";
        token ARROW = "->";
        pub group: Vec<(u8, &'input str)> = (N ARROW W)*;
        pub bound: (Option<&str>, &str, usize) = sign:"-"? op:("*" | "/") marks:mark* => { (sign, op, marks.len()) };
        pub inner: Vec<(&str, u8)> = (op:"+" N | op:"-" N)+;
        pub soft: &str = W | "ok";
        pub mixed: Vec<&str> = (W | "ok")+;
        pub dropped: u8 = _:W* N _:(W N)?;
        pub nested: u8 = a:N (W "," b:N)? => { a + b.unwrap_or(0) };
        mark = "!";
    }
    assert_eq!(G::new().parse("1->a2->b").unwrap(), [(1, "a"), (2, "b")]);
    assert_eq!(G::new().bound().parse("-/!!").unwrap(), (Some("-"), "/", 2));
    assert_eq!(G::new().inner().parse("+1-2").unwrap(), [("+", 1), ("-", 2)]);
    assert_eq!(G::new().dropped().parse("ab1c2").unwrap(), 1);
    assert_eq!(G::new().nested().parse("1a,2").unwrap(), 3);
    assert_eq!(G::new().soft().parse("ok").unwrap(), "ok");
    assert_eq!(G::new().mixed().parse("aok").unwrap(), ["a", "ok"]);
}

#[test]
fn actions_run_once_in_order_and_only_for_the_reading_that_lives() {
    relparse::grammar! {
        struct G;
        context log: &mut Vec<(&'static str, Range<usize>)>;
        skip " ";
        pub top = empty list empty "x" => { log.push(("top", span!())) } | other "y";
        list = item list => { log.push(("more", span!())) } | item;
        item = "a" "a" => { log.push(("item", span!())) };
        other = "a"+ => { log.push(("other", span!())) };
        empty = () => { log.push(("empty", span!())) };
    }
    let mut log = Vec::new();
    G::new().parse_with("aa a a aa  x", &mut log).unwrap();
    let items = [("item", 0..2), ("item", 3..6), ("item", 7..9), ("more", 3..9), ("more", 0..9)];
    assert_eq!(log, [&[("empty", 0..0)][..], &items, &[("empty", 9..9), ("top", 0..12)]].concat());
    log.clear();
    assert!(G::new().parse_with("aa aa", &mut log).is_err() && log.is_empty());
    assert_eq!(G::new().parse_all_with("aa y", &mut log).unwrap().count(), 1);
    assert_eq!(log, [("other", 0..2)]);
}

#[test]
fn values_can_borrow_from_the_context() {
    relparse::grammar! {
        struct G;
        context names: &'names [String];
        token N: usize = r"[0-9]";
        pub top: Vec<&'names str> = name*;
        name: &'names str = n:N => { &names[n] };
    }
    let names = ["zero".to_string(), "one".to_string()];
    let found = G::new().parse_with(&String::from("10"), &names).unwrap();
    assert_eq!(found, ["one", "zero"]);
}

#[test]
fn a_failure_is_the_source_of_an_action_error() {
    relparse::grammar! {
        struct G;
        skip " ";
        token D = r"[0-9]+";
        pub top: u8 = "(" small ")" | "[" open "]" | "<" unit ">";
        small: u8 = d:D "u8" =>? { d.parse::<u8>() };
        open: u8 = d:D =>? { if d == "0" { return Err("zero\nis none".into()); } Ok(d.parse()?) };
        unit: u8 = d:D =>? { d.parse::<u8>().map_err(drop) };
    }
    let error = G::new().parse("( 300 u8 )").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..8));
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(G::new().parse("[0]").unwrap_err().to_string(), r"1:2: zero\nis none");
    assert!(G::new().parse("[300]").unwrap_err().source().unwrap().is::<ParseIntError>());
    assert_eq!(G::new().parse("<300>").unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(G::new().parse("[7]").unwrap(), 7);
}

#[test]
fn values_need_not_be_clone_or_debug() {
    type Function = Box<dyn Fn(&u8) -> u8>;
    relparse::grammar! {
        struct G;
        pub top: Box<dyn Fn(&u8) -> u8> = "x" => { Box::new(|x| *x) } | f:more => { Box::new(move |x| f(x) + 1) };
        more: Function = top "+";
    }
    assert_eq!(G::new().parse("x++").unwrap()(&1), 3);
}

#[test]
fn trees_leave_out_empty_rounds() {
    relparse::grammar! {
        #[allow(empty_repetition)]
        struct G;
        pub any: Vec<Option<&str>> = (k:"k"?)*;
        pub some: Vec<Option<&str>> = (k:"k"?)+;
    }
    assert_eq!(G::new().parse("kk").unwrap(), [Some("k"); 2]);
    assert_eq!((G::new().parse("").unwrap(), G::new().some().parse("").unwrap()), (vec![], vec![None]));
    assert_eq!(G::new().parse_all("k").unwrap().count(), 1);
    assert!(G::new().count("k").unwrap().is_infinite());
}

#[test]
fn a_failing_block_may_choose_its_span() {
    use relparse::Located;
    relparse::grammar! {
        struct G;
        skip " ";
        token D = r"[0-9]+";
        pub top: u8
            = &D a:number marks:"!"* "/" !"/" b:number "." =>? { a.checked_div(b).ok_or(Located::new(span!(b), format!("{:?}", span!(marks)))) }
            | "#" r#type:D =>? { Ok(r#type.parse().map_err(|error| Located::new(span!(r#type), error))?) };
        number: u8 = digits:D =>? { digits.parse() } | "(" number ")";
    }
    let error = G::new().parse("4 / ( 0 ) .").unwrap_err();
    assert_eq!((error.span(), error.to_string()), (4..9, "1:5: 1..1".into()));
    assert_eq!(G::new().parse("4 ! ! / 0 .").unwrap_err().message(), "2..5");
    let error = G::new().parse("# 300").unwrap_err();
    assert!(error.span() == (2..5) && error.source().unwrap().is::<ParseIntError>());
}
