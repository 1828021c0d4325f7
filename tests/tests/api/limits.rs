use relparse::{Error, ErrorKind, Limits};

fn assert_limit<T>(result: Result<T, Error>, name: &str) {
    let error = result.err().expect("the limit should hold");
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(name), "{error}");
}

#[derive(relparse::Ast)]
#[expect(dead_code, reason = "only the depth matters")]
enum Chain {
    End,
    Link(Box<Self>),
    List(Vec<Self>),
}

#[test]
fn depth_counts_nesting_and_not_length() {
    fn link(rest: Box<Chain>) -> Box<Chain> {
        Box::new(Chain::Link(rest))
    }
    relparse::grammar! {
        struct G;
        pub derived: Chain = "." => End | derived "a" => Link | "[" derived* "]" => List;
        pub boxed: Chain = "." => End | "a" rest:boxed => { Chain::Link(Box::new(rest)) } | "[" all:boxed* "]" => { Chain::List(all) };
        pub right: Vec<u8> = () => { Vec::new() } | "a" list:right => { list.push(0); list };
        pub left: Vec<u8> = () => { Vec::new() } | list:left "a" => { list.push(0); list };
        pub pointer: Box<Chain> = "." => { Box::new(Chain::End) } | rest:pointer "a" => { link(rest) };
        pub listed: Chain = "." => End | rest:listed "a" => { Chain::List(vec![rest]) };
        pub text: String = "." => { ".".into() } | "[" inner:text "]" => { inner.clone() };
        pub number: u32 = "." => { 0 } | "[" inner:number "]" => { inner + 1 };
    }
    let letters = "a".repeat(100_000);
    let nested = "[".repeat(100_000) + "." + &"]".repeat(100_000);
    assert_limit(G::new().parse(&format!(".{letters}")), "depth");
    assert_limit(G::new().parse(&nested), "depth");
    assert_limit(G::new().boxed().parse(&format!("{letters}.")), "depth");
    assert_limit(G::new().boxed().parse(&nested), "depth");
    assert!(G::new().parse(&format!("[{}]", ".".repeat(100_000))).is_ok());
    assert_eq!(
        (G::new().right().parse(&letters).unwrap().len(), G::new().left().parse(&letters).unwrap().len()),
        (100_000, 100_000)
    );
    assert_limit(G::new().pointer().parse(&format!(".{letters}")), "depth");
    assert_limit(G::new().listed().parse(&format!(".{letters}")), "depth");
    assert_eq!(G::new().text().parse(&nested).unwrap(), ".");
    assert_eq!(G::new().number().parse(&nested).unwrap(), 100_000);
    let shallow = G::new().with_limits(Limits::new().depth(2));
    assert!(shallow.parse(".aa").is_ok());
    assert_limit(shallow.parse(".aaa"), "depth");
}

relparse::grammar! { #[allow(ambiguity)] struct Dense; pub s = s s | s s s | "a"; pub flat = "a"*; }

#[test]
fn work_memory_and_input_are_bounded() {
    let text = "a".repeat(1 << 20);
    let with = |limits| Dense::new().with_limits(limits);
    assert_limit(with(Limits::new().work(1_000_000)).recognize(&text), "work");
    assert_limit(with(Limits::new().work(1_000_000)).text_prefix(&text), "work");
    assert_limit(with(Limits::new().memory_bytes(1 << 20)).count(&text), "memory");
    assert_limit(with(Limits::new().memory_bytes(1 << 20)).flat().tree(&text), "memory");
    assert_limit(with(Limits::new().input_bytes(10)).recognize(&text), "input_bytes");
    with(Limits::new().work(10).memory_bytes(1_000)).flat().recognize(&text).unwrap();
    assert_eq!(Dense::new().count("aaaa").unwrap().to_u64(), Some(10));
}

#[test]
fn a_full_memo_is_emptied() {
    relparse::grammar! { struct G; pub top = ("(" top ")" | "[" top "]" | "a")*; }
    let small = G::new().with_limits(Limits::new().memo_bytes(1_000));
    let text = "([a(a)[]]a)".repeat(50);
    assert_eq!(small.tree(&text).unwrap().to_string(), G::new().tree(&text).unwrap().to_string());
    assert!(G::new().memo_statistics().memo_bytes > 1_000);
    small.tree(&text).unwrap();
    assert!(G::new().memo_statistics().memo_bytes <= 1_000);
}

/// The empty text has a tree of 2⁴⁰ nodes here, and 2 to the 2⁴⁰ derivations.
#[test]
fn enormous_results_for_tiny_inputs_are_refused() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub top = ten<ten<ten<ten<either>>>>;
        ten<x> = two<two<two<two<two<two<two<two<two<two<x>>>>>>>>>>;
        two<x> = x x;
        either = () | ();
    }
    G::new().recognize("").unwrap();
    assert_limit(G::new().tree(""), "too large");
    assert_limit(G::new().count(""), "work");
}
