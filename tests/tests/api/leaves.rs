//! Leaves, counts and exclusions under a lexer.

use relparse::{Count, Tokens};

relparse::grammar! {
    struct Uses;
    skip r"\s+";
    skip COMMENT = r"#.*";
    token NAME = r"[a-z]+";
    pub uses: Vec<(&str, &str)> = ("use" path:path "as" alias:NAME ";")*;
    #[leaf]
    path = NAME ++ "." | NAME "." NAME;
}

#[test]
fn a_leaf_is_one_token_with_the_skips_inside_it() {
    let text = "use a . b as c; # note\nuse d as e;";
    assert_eq!(Uses::new().parse(text).unwrap(), [("a . b", "c"), ("d", "e")]);
    let tree = Uses::new().tree(text).unwrap();
    assert_eq!(tree.root().fields("path").map(|path| path.children().len()).collect::<Vec<_>>(), [0, 0]);
    let pieces = tree.tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    assert_eq!(pieces.collect::<String>(), text);
    assert_eq!(
        tree.tokens().flat_map(|token| token.skips_before()).filter_map(|skip| skip.name()).count(),
        1
    );
    assert_eq!(Uses::new().count(text).unwrap(), Count::from(2));
    assert_eq!(Uses::new().parse_all(text).unwrap().count(), 1);
}

#[test]
fn errors_name_a_leaf_and_recovery_fills_it() {
    let recovered = Uses::new().parse_recovering("use as c; use d . e as f;");
    assert_eq!(recovered.errors[0].message(), "expected path, found `as`, which is a reserved word");
    assert_eq!(recovered.value.unwrap(), [("a", "c"), ("d . e", "f")]);
}

#[test]
fn a_leaf_can_nest_be_the_entry_point_and_have_a_type() {
    relparse::grammar! {
        struct G;
        #[leaf] pub nest = ("(" nest ")" | "x")+;
        #[leaf] pub number: f32 = "-"? ("0" | "1")+ ("." ("0" | "1")+)?;
    }
    assert_eq!(G::new().parse("x(x(x))").unwrap(), "x(x(x))");
    assert_eq!(G::new().tree("(x)").unwrap().root().descendants().count(), 1);
    assert_eq!(G::new().number().parse("-10.1").unwrap(), -10.1);
}

#[test]
fn own_tokens_after_a_leaf_keep_their_values() {
    relparse::grammar! {
        struct G;
        tokens u8;
        token ZERO = 0;
        token N: u8 = number;
        pub all: (&str, Vec<u8>) = zeros rest:N*;
        #[leaf] zeros = ZERO+;
    }
    let tokens = || Tokens::infallible("0 0 7 8", [(0, 0..1), (0, 2..3), (7, 4..5), (8, 6..7)]);
    assert_eq!(G::new().parse(tokens()).unwrap(), ("0 0", vec![7, 8]));
    assert_eq!(G::new().tree(tokens()).unwrap().root().field("rest").unwrap().text(), "7");
}

#[test]
fn counts_give_lists_and_fields() {
    relparse::grammar! {
        struct G;
        skip " ";
        token N: u8 = r"[0-9]";
        pub rows: Vec<Vec<u8>> = (cell:N{2,3} ";"){1,};
        pub few: (Vec<u8>, Option<Vec<u8>>) = N{0,1} "," N{2}?;
        #[prefer_first]
        pub lazy: (Vec<u8>, Vec<u8>) = N{1,3}? N*;
    }
    assert_eq!(G::new().parse("1 2; 3 4 5;").unwrap(), [vec![1, 2], vec![3, 4, 5]]);
    assert_eq!(G::new().tree("1 2; 3 4 5;").unwrap().root().fields("cell").count(), 5);
    assert_eq!(G::new().few().parse("1,").unwrap(), (vec![1], None));
    assert_eq!(G::new().lazy().parse("1 2 3").unwrap(), (vec![1], vec![2, 3]));
}

#[test]
fn an_exclusion_keeps_the_value_and_the_tree() {
    relparse::grammar! {
        struct G;
        skip " ";
        token N: u8 = r"[0-9]";
        pub odd: Vec<u8> = number+ - (N N)+;
        number: u8 = digit:N => { 10 * digit };
    }
    assert_eq!(G::new().parse("1 2 3").unwrap(), [10, 20, 30]);
    assert_eq!(
        G::new().tree("1 2 3").unwrap().root().children().map(|child| child.name()).collect::<Vec<_>>(),
        ["number"; 3]
    );
    assert!(G::new().recognize("1 2").is_err());
}
