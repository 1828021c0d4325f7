//! What parsers of one grammar share.

#[test]
fn the_memo_outlives_a_parser() {
    relparse::grammar! { struct G; pub top = "(" top* ")"; }
    G::new().recognize("(()(()))").unwrap();
    let first = G::new().memo_statistics();
    std::thread::spawn(|| G::new().recognize("(()(()))")).join().unwrap().unwrap();
    let second = G::new().memo_statistics();
    assert_eq!((first.tokens, second.tokens, second.memoized - first.memoized), (8, 16, 9));
    G::new().clear_memo();
    assert_eq!(G::new().memo_statistics(), relparse::Statistics::default());
}

relparse::grammar! {
    struct Nested;
    token QUOTED = r"'[^']*'";
    pub top: usize = parts:part* => { parts.iter().sum() };
    part: usize = "a" => { 1 } | "!" => { panic!("on purpose") } | text:QUOTED =>? { Nested::new().parse(text.trim_matches('\'')) };
}

#[test]
fn actions_may_panic_or_parse() {
    assert!(std::panic::catch_unwind(|| Nested::new().parse("a'a!'a")).is_err());
    assert_eq!(Nested::new().parse("a'aaa'a").unwrap(), 5);
}

#[test]
fn threads_parse_at_the_same_time() {
    fn shareable<T: Clone + Send + Sync + 'static>(value: T) -> T {
        value
    }
    let parser = shareable(Nested::new());
    let threads = (0..4).map(|size| {
        std::thread::spawn(move || (0..200).all(|_| parser.parse(&"a'a'".repeat(size)).unwrap() == 2 * size))
    });
    assert!(threads.collect::<Vec<_>>().into_iter().all(|thread| thread.join().unwrap()));
    assert!(shareable(parser.parse("?").unwrap_err()).to_string().starts_with("1:1"));
}
