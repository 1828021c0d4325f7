use crate::bracketed;

#[test]
fn the_first_item_wins_a_tie_and_bare_literals_come_before_all() {
    relparse::grammar! {
        #[like_antlr] #[allow(unused, token_overlap)] struct G;
        skip r" |rem";
        token NAME = r"[a-z]+";
        token IF = "if";
        pub top: Vec<&str> = (NAME | "do" NAME)*;
    }
    assert_eq!(G::new().parse("if rem do remark").unwrap(), ["if", "remark"]);
}

#[test]
fn a_match_ends_only_the_lazy_alternatives() {
    relparse::grammar! { #[like_antlr] struct G; token T = r"<.*?>|<[a-z>]+!"; token C = r"."; pub top: Vec<&str> = (T | C)*; }
    assert_eq!(G::new().parse("<a>b!<a>b>").unwrap(), ["<a>b!", "<a>", "b", ">"]);
}

#[test]
fn an_operand_takes_each_operator_that_it_can() {
    relparse::grammar! {
        #[like_antlr] struct G;
        skip " ";
        pub top = value*;
        value = "f" | "(" value ")" | value "(" value ")" > "-" value > left { value "-" value };
    }
    assert_eq!(bracketed(G::new().tree("f (f) - f f").unwrap().root()), "[[[f ( f )] - f] f]");
}

#[test]
fn a_binding_may_come_twice_where_no_action_needs_it() {
    relparse::grammar! { struct G; token N = r"[a-z]"; pub top = names:N "=" N ("," names:N)*; }
    let tree = G::new().tree("a=b,c,d").unwrap();
    assert_eq!(tree.root().fields("names").map(|node| node.text()).collect::<String>(), "acd");
}

#[test]
fn a_prefix_that_ends_after_more_is_complete_if_it_is_a_sentence() {
    relparse::grammar! {
        #[like_antlr]
        struct G;
        #[more] #[push(QUOTED)] token OPEN = "'";
        mode QUOTED { #[pop] token TEXT = r"[a-z]*'"; }
        pub line = "say" TEXT? | "ask" TEXT | "end" "!";
    }
    let is_complete = |text| G::new().text_prefix(text).map(|prefix| prefix.is_complete()).ok();
    assert!(G::new().recognize("say'").is_ok());
    assert_eq!(
        [is_complete("say'"), is_complete("ask'"), is_complete("end'")],
        [Some(true), Some(false), None]
    );
}

#[test]
fn passing_a_depth_is_an_error_or_goes_on_to_the_closing() {
    relparse::grammar! {
        #[like_antlr]
        struct G;
        #[depth_limit = 2] token GROUP = r"\((?&GROUP)*\)";
        #[nested("<", ">")] token LOUD = r"(?s)<!((?&NOTE)|.)*?>";
        token LONGER = "<<<>>>!";
        #[depth_limit = 2] #[nested("<", ">")] token NOTE = r"(?s)<((?&NOTE)|.)*?>";
        token OTHER = r".";
        pub all: Vec<&str> = (GROUP | NOTE | OTHER | loud)*;
        loud: &str = _:LOUD => { "loud" } | _:LONGER => { "longer" };
    }
    assert_eq!(G::new().parse("(())(<<a>").unwrap(), ["(())", "(", "<<a>"]);
    assert_eq!(G::new().parse("<<<<a>>b>>>").unwrap(), ["<<<<a>>b>>", ">"]);
    assert_eq!(
        G::new().parse("<<a><b><c>><!<<a>>><!<<<a>>>><<<>>>!").unwrap(),
        ["<<a><b><c>>", "loud", "loud", "longer"]
    );
    assert!(G::new().parse("<<<a>>").unwrap_err().message().contains("never closed"));
    let error = G::new().parse("a((()))").unwrap_err();
    assert_eq!(
        error.to_string(),
        "1:2: GROUP nests more deeply here than the grammar's `#[depth_limit]` allows"
    );
    assert_eq!(G::new().tree_recovering("a((()))\nb").errors.first(), Some(&error));
}

#[test]
fn levels_that_a_better_reading_ends_are_not_too_deep() {
    relparse::grammar! {
        #[like_antlr]
        struct G;
        #[depth_limit = 2] token NOTE = r"(?s)<((?&NOTE)|.)*?>";
        pub all: Vec<&str> = NOTE*;
    }
    assert_eq!(G::new().parse("<<a><b><c><d>><e>").unwrap(), ["<<a><b><c><d>>", "<e>"]);
    assert!(G::new().parse("<<<a>>>").unwrap_err().message().contains("more deeply"));
}
