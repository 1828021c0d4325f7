use relparse::ErrorKind;

use crate::ways;

#[test]
fn counts_are_exact_at_any_size() {
    relparse::grammar! { #[allow(ambiguity)] struct G; pub s = ("a" | "a")*; }
    assert_eq!(ways(G::new().count(&"a".repeat(130))), "1361129467683753853853498429727072845824");
}

#[test]
fn any_word_can_name_a_rule() {
    relparse::grammar! {
        struct G;
        pub type = token skip include struct left self;
        pub token = "t";
        skip = "s";
        include = "i";
        struct = pub tokens context;
        pub = "p";
        tokens = ();
        context = ();
        left = "l";
        pub self: u8 = fn:Token => { r#fn };
        Token: u8 = "T" => { 7 };
    }
    G::new().recognize("tsiplT").unwrap();
    G::new().token().r#type().recognize("tsiplT").unwrap();
    assert_eq!(G::new().self_().parse("T").unwrap(), 7);
}

#[test]
fn each_entry_point_has_its_own_type() {
    relparse::grammar! {
        struct G;
        token N: u8 = r"[0-9]";
        pub digits: Vec<u8> = digit+;
        pub digit: u8 = N;
    }
    assert_eq!((G::new().parse("12").unwrap(), G::new().digit().parse("3").unwrap()), (vec![1, 2], 3));
    assert!(G::default().digit().recognize("12").is_err());
}

#[test]
fn parameters_take_any_term() {
    relparse::grammar! {
        struct G;
        token N: u8 = r"[0-9]";
        token W = r"[a-z]";
        pub top: (Vec<(u8, &str)>, Vec<&str>, Option<Vec<u8>>) = list<pair<N, W>, ","> list<("+" | "-"), ()> nested<N+>?;
        list<item, separator>: Vec<item> = "[" item ** separator "]";
        pair<a, b>: (a, b) = a ":" b;
        nested<x>: x = "<" nested<x> ">" | x;
    }
    assert_eq!(
        G::new().parse("[1:a,2:b][+-]<<34>>").unwrap(),
        (vec![(1, "a"), (2, "b")], vec!["+", "-"], Some(vec![3, 4]))
    );
}

#[test]
fn included_actions_see_the_context() {
    relparse::grammar! {
        struct G;
        context total: &mut u32;
        include "tests/api/numbers.grammar";
        pub top = number ++ ",";
    }
    let mut total = 0;
    G::new().parse_with("1, 20, 300", &mut total).unwrap();
    assert_eq!(total, 321);
}

#[test]
fn a_grammar_can_come_from_another_macro() {
    macro_rules! list_of {
        ($name:ident, $item:literal, $value:ty) => {
            relparse::grammar! { struct $name; token ITEM: $value = $item; pub top: Vec<$value> = ITEM ** ","; }
        };
    }
    list_of!(Numbers, r"[0-9]+", u16);
    assert_eq!(Numbers::new().parse("1,22").unwrap(), [1, 22]);
}

#[test]
fn nonassoc_removes_only_chains() {
    relparse::grammar! { struct G; pub e = "n" | "(" e ")" > left { e "+" e } > nonassoc { e "<" e | e "=" e }; }
    assert_eq!(
        ["n+n<n+n", "(n<n)<n", "n<n<n", "n<n=n"].map(|text| ways(G::new().count(text))),
        ["1", "1", "0", "0"]
    );
    let error = G::new().recognize("n<n<n").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.expected().collect::<Vec<_>>()),
        (ErrorKind::Syntax, 3..4, vec!["\"+\""])
    );
}

#[test]
fn precedence_reaches_into_options_and_repetitions() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub e: String
            = n:"n" => { n.into() }
            > left { f:e x:e => { format!("({f} {x})") } }
            > left { a:e "+" b:e => { format!("({a}+{b})") } }
            > "?" a:e b:(":" e)? => { format!("(?{a}:{})", b.unwrap_or_default()) }
            > nonassoc { a:e rest:("," e)+ => { format!("[{a},{}]", rest.join(",")) } };
    }
    for (text, want) in [
        ("nnn+n", "(((n n) n)+n)"),
        ("n+?n:n+n", "(n+(?n:(n+n)))"),
        ("??n:n", "(?(?n:n):)"),
        ("n+n,?n", "[(n+n),(?n:)]"),
    ] {
        assert_eq!(G::new().parse(text).unwrap(), want);
    }
}
