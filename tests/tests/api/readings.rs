use relparse::semiring::{Inside, Viterbi};
use relparse::{ErrorKind, Semiring, Step};

relparse::grammar! {
    #[allow(ambiguity)]
    struct Sums;
    skip " ";
    token N: i32 = r"[0-9]";
    token QUOTED = r#""[^"]*""#;
    pub top: i32 = "[" e "]";
    e: i32 = N | QUOTED => { 0 } | a:e "-" b:e => { a - b };
}

#[test]
fn the_error_names_the_rule_the_smallest_span_and_two_readings() {
    let error = Sums::new().parse("[9 - 3 - 1 - 1]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 1..10));
    assert_eq!(
        error.to_string(),
        "1:2: `e` is ambiguous here: it reads as [9 - [3 - 1]] and as [[9 - 3] - 1]"
    );
}

#[test]
fn readings_that_look_alike_get_more_detail() {
    relparse::grammar! { #[allow(ambiguity)] struct G; pub named = x | y; x = "a"; y = "a"; pub parts = "a"? "a"?; pub same = "a" | "a"; }
    let ending = |error: relparse::Error| error.message().split_once("reads as ").unwrap().1.to_string();
    assert_eq!(ending(G::new().tree("a").unwrap_err()), "named[x[a]] and as named[y[a]]");
    assert_eq!(ending(G::new().parts().tree("a").unwrap_err()), "parts[[a] []] and as parts[[] [a]]");
    assert_eq!(ending(G::new().same().tree("a").unwrap_err()), "same#1[a] and as same#2[a]");
}

#[test]
fn parse_all_is_lazy() {
    assert_eq!(Sums::new().parse_all("[9-3-1]").unwrap().map(Result::unwrap).collect::<Vec<_>>(), [7, 5]);
    assert_eq!(Sums::new().parse_all(&format!("[{}1]", "1-".repeat(80))).unwrap().take(5).count(), 5);
}

#[test]
fn greedy_and_lazy_repetitions() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        pub greedy: (usize, usize) = a:"a"* b:"a"+ => { (a.len(), b.len()) };
        pub lazy: (usize, usize, bool) = a:"a"+? c:"a"?? b:"a"* => { (a.len(), b.len(), c.is_some()) };
    }
    assert_eq!(
        (G::new().parse("aaaa").unwrap(), G::new().lazy().parse("aaaa").unwrap()),
        ((3, 1), (1, 3, false))
    );
    assert_eq!(G::new().count("aaaa").unwrap().to_u64(), Some(4));
}

#[test]
fn a_forest_can_be_walked() {
    let forest = Sums::new().forest("[9-3-1-1]").unwrap();
    assert_eq!(
        forest.ambiguous_nodes().map(|node| node.text()).collect::<Vec<_>>(),
        ["9-3-1", "9-3-1-1", "3-1-1"]
    );
    let top: Vec<_> = forest.root().readings().collect();
    assert_eq!(
        (top.len(), top[0].production, top[0].children[0].terminal()),
        (1, SumsProduction::Top1, Some(SumsTerminal::LeftBracket))
    );
    let sum = top[0].children[1];
    assert!(
        sum.is_ambiguous() && sum.rule() == Some(SumsRule::E) && forest.count().unwrap().to_u64() == Some(5)
    );
    assert_eq!(
        sum.readings().map(|reading| reading.children[0].text()).collect::<Vec<_>>(),
        ["9", "9-3", "9-3-1"]
    );
}

#[test]
fn graphviz_escapes_tokens_and_stays_polynomial() {
    let dot = Sums::new().forest("[\"a\\\n&b\"]").unwrap().to_graphviz();
    assert!(dot.contains(r#"[shape=box label="\"a\\\\n&amp;b\""]"#), "{dot}");
    assert_eq!(dot.matches("->").count(), 4);
    assert!(
        Sums::new().forest(&format!("[{}1]", "1-".repeat(30))).unwrap().to_graphviz().lines().count()
            < 31 * 31 * 31
    );
}

#[test]
fn steps_name_their_parts_by_type() {
    let valuation = |step| match step {
        Step::Shift { terminal: SumsTerminal::N, text, .. } => Viterbi::step(1.0, text.to_string()),
        Step::Reduce(production @ SumsProduction::E3) => Viterbi::step(0.5, production.to_string()),
        Step::Call(rule @ SumsRule::Top) => Viterbi::step(1.0, rule.to_string()),
        _ => Viterbi::one(),
    };
    let best = Sums::new().evaluate("[9-3]", valuation).unwrap();
    assert_eq!(
        (best.derivation(), best.log_probability()),
        (["top", "9", "3", "e/3"].map(String::from).iter().collect(), 0.5f64.ln())
    );
}

#[test]
fn an_infinite_input_needs_a_star() {
    relparse::grammar! { #[allow(empty_repetition)] struct G; pub top = "x" maybe* | "y"; maybe = "k"?; }
    let weigh = |text, probability| {
        G::new().evaluate(text, |step| {
            if step == Step::Call(GRule::Maybe) { Inside::step(probability) } else { Inside::one() }
        })
    };
    assert!((weigh("x", 0.5).unwrap().log_probability() - 2f64.ln()).abs() < 1e-12);
    let error = weigh("x", 1.0).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Ambiguous
            && error.message().contains("`maybe`")
            && error.message().contains("no star")
    );
    assert_eq!(weigh("y", 1.0).unwrap(), Inside::one());
}

#[test]
fn only_the_values_that_the_result_needs_are_computed() {
    relparse::grammar! { struct G; pub top = live "x" | dead "y"; live = "a"+; dead = "a"+; }
    let mut steps = Vec::new();
    G::new()
        .evaluate("aax", |step| {
            steps.push(step);
            true
        })
        .unwrap();
    assert!(steps.len() == 7 && !steps.contains(&Step::Call(GRule::Dead)));
}
