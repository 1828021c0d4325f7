//! Ordinary Rust around and inside a grammar.

#[test]
#[expect(
    non_camel_case_types,
    non_upper_case_globals,
    dead_code,
    clippy::upper_case_acronyms,
    reason = "these names are the point"
)]
fn the_users_names_do_not_clash_with_ours() {
    struct ENTRY;
    struct input;
    struct formatter;
    const limits: u8 = 1;
    fn text() -> u8 {
        limits
    }
    relparse::grammar! {
        struct Value;
        context seen: &'context u8;
        pub top: (u8, &'context u8) = "a" => { (text(), seen) };
    }
    assert_eq!(Value::new().parse_with("a", &2), Ok((1, &2)));
    assert_eq!(Value::new().evaluate("a", |_| true), Ok(true));
}

#[test]
fn entry_points_may_be_named_like_methods() {
    relparse::grammar! { struct G; pub parse = "a"; pub default = "b"; pub tree = "c"; pub other = "d"; }
    assert!(G::default().parse("a").is_ok() && G::new().default().parse("b").is_ok());
    assert!(G::default().other().default().tree("b").is_ok());
}

#[test]
fn function_types_keep_their_own_lifetimes() {
    relparse::grammar! {
        struct G;
        token W = r"[a-z]+";
        pub strip: Box<dyn Fn(&str) -> Option<&str> + '_> = word:W => { Box::new(move |text| text.strip_prefix(word)) };
        pub pair: (fn(&str) -> (&str, u8), &str) = word:W => { (|text| (text, 0), word) };
        pub lazy: Box<dyn Fn(u8) -> Option<&str> + '_> = word:W => { Box::new(move |_| Some(word)) };
    }
    let strip = G::new().parse("ab").unwrap();
    assert_eq!(strip(&String::from("abc")), Some("c"));
    let (split, word) = G::new().pair().parse("ab").unwrap();
    assert_eq!(
        (split(&String::from("x")).0, word, G::new().lazy().parse("ab").unwrap()(0)),
        ("x", "ab", Some("ab"))
    );
}

#[test]
fn static_text_is_the_literal_as_the_grammar_spells_it() {
    relparse::grammar! {
        #[ignore_case]
        struct G;
        pub words: Vec<&'static str> = word*;
        word: &'static str = "a" | ("B" | "c" !"a") | "d" => { "other" };
    }
    let words = G::new().parse(&String::from("AbCd")).unwrap();
    assert_eq!(words, ["a", "B", "c", "other"]);
}

#[test]
fn arenas_and_generic_types_work() {
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum List<T> {
        End,
        Item(T, Box<Self>),
    }
    relparse::grammar! {
        struct G;
        context names: &'a [String];
        token N: usize = r"[0-9]";
        pub list: List<&'a String> = () => End | name list => Item;
        name: &'a String = number:N => { &names[number] };
    }
    let names = ["x".to_string()];
    assert_eq!(G::new().parse_with("0", &names), Ok(List::Item(&names[0], Box::new(List::End))));
}
