use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use relparse::{Error, ErrorKind, Grammar, Limits, Recovered, Tokens, Tree};

#[derive(Debug, PartialEq, relparse::Ast)]
enum Expr<'a> {
    Number(u32),
    Text(&'a str),
    Sum(Box<Self>, Box<Self>),
    #[ast(missing)]
    Missing,
}

relparse::grammar! {
    struct Code;
    skip r"\s+";
    skip COMMENT = nested("/*", "*/");
    token NAME = r"[a-z]+";
    token NUMBER: u32 = r"[0-9]+";
    token TEXT = r#""[^"]*""#;
    pub file: Vec<(&str, Expr<'_>)> = all:step* => { all.into_iter().flatten().collect() };
    step: Vec<(&str, Expr<'_>)>
        = "let" name:NAME "=" value:expr ";" => { vec![(name, value)] }
        | "fn" _:NAME "{" file "}";
    expr: Expr<'_> = NUMBER => Number | TEXT => Text | "(" expr ")" > left { expr "+" expr => Sum };
}

relparse::grammar! {
    struct Blocks;
    skip " ";
    indentation NEWLINE INDENT DEDENT except ("(" ")");
    token NAME = r"[a-z]+";
    #[contextual] token REST = r"[^\n]+";
    pub file = line*;
    line = NAME ("(" NAME* ")" | "=" REST)? NEWLINE | "if" NAME ":" NEWLINE INDENT line+ DEDENT;
}

relparse::grammar! {
    #[prefer_first]
    struct Markup;
    token TEXT = r"[^<]+";
    #[push(TAG)] token OPEN = "<";
    mode TAG {
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[more] #[push(QUOTED)] token QUOTE = "\"";
        #[pop] token CLOSE = ">";
    }
    mode QUOTED {
        #[pop] token VALUE = r#"[^"]*""#;
    }
    pub parts = (part+)+;
    part = TEXT | "<" NAME VALUE* ">";
}

/// Each error's line, with its repair.
fn repairs(errors: &[Error]) -> Vec<String> {
    let edits = |error: &Error| error.repair().iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    errors.iter().map(|error| format!("{}: {}", error.line(), edits(error))).collect()
}

#[track_caller]
fn check<G: Grammar>(text: &str, Recovered { value, errors }: Recovered<Tree<G>>, plain: Result<(), Error>) {
    let tree = value.unwrap_or_else(|| panic!("{errors:?} on {text:?}"));
    let spelled: String = tree.tokens().flat_map(|token| [token.skipped_before(), token.text()]).collect();
    assert_eq!(spelled + tree.skipped_at_end(), text);
    assert_eq!(errors.first(), plain.err().as_ref(), "on {text:?}");
    assert!(errors.is_sorted_by_key(|error| error.span().start), "{errors:?} on {text:?}");
    assert!(
        errors.iter().all(|error| !error.repair().is_empty() && !error.report("in", text).is_empty()),
        "on {text:?}"
    );
    assert!(
        tree.tokens().all(|token| token.skips_before().map(|skip| skip.text()).collect::<String>()
            == token.skipped_before())
    );
}

#[test]
fn any_text_gets_a_tree_that_spells_it() {
    let pieces = [
        "let ", "fn ", "if ", "a", " ", "  ", "\n", "\n", "\t", "1", "=", ";", ":", "+", "(", ")", "{", "}",
        "<", ">", "\"", "/*", "*/", "é",
    ];
    let mut random = fastrand::Rng::with_seed(tests::seed());
    let cases = std::env::var("FUZZ_CASES").map_or(600, |cases| cases.parse().unwrap());
    for case in 0..cases {
        let text: String = (0..case % 40).map(|_| pieces[random.usize(..pieces.len())]).collect();
        check(&text, Code::new().tree_recovering(&text), Code::new().recognize(&text));
        check(&text, Blocks::new().tree_recovering(&text), Blocks::new().recognize(&text));
        check(&text, Markup::new().tree_recovering(&text), Markup::new().recognize(&text));
        assert!(Code::new().parse_recovering(&text).value.is_some(), "on {text:?}");
    }
}

#[test]
fn each_mistake_is_one_error_with_its_repair() {
    let text = "let a = (1 + 2;\nlet b = ;\nlet c = 3 $;\nlet = 4;\nlet e = ((5;\n/* open\nlet f = 6;";
    let Recovered { value, errors } = Code::new().parse_recovering(text);
    assert_eq!(
        repairs(&errors),
        [
            "1: insert `)`",
            "2: insert NUMBER",
            "3: delete `$`",
            "4: insert NAME",
            "5: insert `)` `)`",
            "6: insert `*/`"
        ]
    );
    let values = [
        ("b", Expr::Missing),
        ("c", Expr::Number(3)),
        ("a", Expr::Number(4)),
        ("e", Expr::Number(5)),
        ("f", Expr::Number(6)),
    ];
    assert_eq!(value.unwrap()[1..], values);
    assert_eq!(
        (errors[0].repair()[0].span(), errors[0].repair()[0].inserted().collect::<Vec<_>>()),
        (14..14, vec!["\")\""])
    );
}

#[test]
fn a_report_shows_the_opening_and_the_repair() {
    let text = "let a = (1\n  + 2;";
    let shown = "error: expected `)` or `+`, found `;`
 --> in:2:6
  |
1 | let a = (1
  |         - this is still open
2 |   + 2;
  |      ^ insert `)`";
    assert_eq!(Code::new().tree_recovering(text).errors[0].report("in", text), shown);
}

#[test]
fn a_plain_error_has_the_opening_too() {
    let opening = |text: &str| Code::new().parse(text).unwrap_err().opening();
    assert_eq!(
        ["let a = ((1) + 2;", "fn a { let b = 1;", "let a = (1 +", "let a = 1 let", "let a = (+"]
            .map(opening),
        [Some(8..9), Some(5..6), Some(8..9), None, None]
    );
    let long = format!("fn a {{ {}", "fn b { let c = (1); }".repeat(2_000));
    assert_eq!(Code::new().recognize(&long).unwrap_err().opening(), Some(5..6));
}

#[test]
fn the_indentation_says_where_a_brace_was_lost() {
    let others = "fn b {\n  let c = 1;\n}\n".repeat(20);
    let text = format!("fn a {{\n  fn inner {{\n    let x = 1;\n  let y = 2;\n}}\n{others}");
    let Recovered { value, errors } = Code::new().tree_recovering(&text);
    assert_eq!(
        (errors.len(), errors[0].repair()[0].span(), errors[0].kind()),
        (1, 34..34, ErrorKind::Incomplete)
    );
    assert_eq!((errors[0].opening(), value.unwrap().root().children().count()), (Some(18..19), 21));
}

#[test]
fn a_lost_quote_does_not_turn_later_strings_inside_out() {
    let Recovered { value, errors } =
        Code::new().parse_recovering("let a = \"one;\nlet b = \"two\";\nlet c = \"three\";");
    assert_eq!(
        (errors.len(), &value.unwrap()[1..]),
        (1, &[("b", Expr::Text("\"two\"")), ("c", Expr::Text("\"three\""))][..])
    );
}

#[test]
fn repairs_keep_the_indentation_in_step() {
    let lines = |text: &str| {
        let Recovered { value, errors } = Blocks::new().tree_recovering(text);
        (repairs(&errors), value.unwrap().root().children().count())
    };
    assert_eq!(lines("a(b c\nd = (\nif e:\n  f\n"), (vec!["2: insert `)`".into()], 3));
    assert_eq!(
        lines("a\n  b\n  c\nd\n"),
        (vec!["2: delete this indentation, delete this indentation".into()], 4)
    );
    assert_eq!(
        lines("if a:\n    b\n  c\n  if d:\n    e\nf\n"),
        (vec!["3: indent this line, indent this line, indent this line".into()], 2)
    );
}

#[test]
fn an_unfinished_construct_keeps_its_nodes_and_fields() {
    let tree = Code::new().tree_recovering("fn a { let b = (1 +").value.unwrap();
    let setting = tree.node_at(7).and_then(|token| token.parent()).unwrap();
    assert_eq!(["name", "value"].map(|field| setting.field(field).unwrap().text()), ["b", "(1 +"]);
    assert_eq!(
        tree.tokens().filter(|token| token.is_missing()).map(|token| token.name()).collect::<Vec<_>>(),
        ["NUMBER", "\")\"", "\";\"", "\"}\""]
    );
    assert!(
        !setting.is_missing()
            && tree.root().descendants().any(|node| node.name() == "expr" && node.is_missing())
    );
}

#[test]
fn deep_nests_and_garbage_end() {
    let deep = format!("let a = {}1;\nlet b = 2;", "(".repeat(10_000));
    let Recovered { value, errors } = Code::new().tree_recovering(&deep);
    assert_eq!(
        (errors.len(), errors[0].repair()[0].inserted().count(), value.unwrap().root().children().count()),
        (1, 10_000, 2)
    );
    let mut random = fastrand::Rng::with_seed(1);
    let garbage: String = (0..50_000).map(|_| random.char('\t'..='~')).collect();
    assert!(
        Code::new().tree_recovering(&garbage).value.is_some()
            && Blocks::new().tree_recovering(&garbage).value.is_some()
    );
}

#[test]
fn a_limit_is_the_last_error() {
    let kinds = |Recovered { value, errors }: Recovered<_>| {
        (value.is_some(), errors.iter().map(Error::kind).collect::<Vec<_>>())
    };
    let text = format!("let ;{}", "let a = 1;".repeat(10_000));
    assert_eq!(
        kinds(Code::new().with_limits(Limits::new().memory_bytes(100_000)).parse_recovering(&text)),
        (false, vec![ErrorKind::Syntax, ErrorKind::Limit])
    );
}

#[test]
fn actions_run_once_on_the_repaired_input_with_stand_ins() {
    relparse::grammar! {
        struct G;
        context log: &mut Vec<String>;
        skip " ";
        token N: std::num::NonZeroU8 = r"[0-9]+";
        token TEXT = r"'[^']*'";
        pub top = (pair ";")*;
        pair: () = "at" n:N sign:"=" text:TEXT => { log.push(format!("{n}{sign}{text} {}", span!(text).is_empty())) };
    }
    let mut log = Vec::new();
    assert_eq!(G::new().parse_recovering_with("at 7 = 'x'; at ;", &mut log).errors.len(), 1);
    assert_eq!(log, ["7='x' false", "1='' true"]);
}

#[test]
fn own_tokens_recover_past_the_lexers_errors() {
    #[derive(Clone, Debug, PartialEq)]
    struct Key(char);
    #[derive(Debug, PartialEq, relparse::Ast)]
    enum Item {
        Key(Key),
        #[ast(missing)]
        Missing,
    }
    relparse::grammar! {
        struct G;
        tokens char;
        token "(" = '(';
        token ")" = ')';
        token "#" = '#';
        token "@" = '@';
        token DIGIT: u32 = digit @ '0'..='9' => { digit.to_digit(10).unwrap() };
        token KEY: Key = key @ 'a'..='z' => { Key(*key) };
        pub top: Vec<(u32, Item)> = ("(" DIGIT "#" item ")")*;
        pub bare: Key = "@" KEY "@";
        item: Item = KEY => Key;
    }
    let tokens = |text: &'static str| {
        Tokens::new(
            text,
            text.char_indices()
                .map(|(at, own)| (if own == '!' { Err("a bang") } else { Ok(own) }, at..at + 1)),
        )
    };
    let Recovered { value, errors } = G::new().parse_recovering(tokens("(1#a!)(#b)(3#)(4#d)!(5#e%)"));
    assert_eq!(
        value.unwrap(),
        [
            (1, Item::Key(Key('a'))),
            (0, Item::Key(Key('b'))),
            (3, Item::Missing),
            (4, Item::Key(Key('d'))),
            (5, Item::Key(Key('e')))
        ]
    );
    assert_eq!((errors.len(), errors[0].message(), errors[3].message()), (5, "a bang", "a bang"));
    assert_eq!(G::new().bare().parse_recovering(tokens("@@")).errors[1].kind(), ErrorKind::Action);
    assert_eq!(G::new().parse(tokens("(1#a)(2#b")).unwrap_err().opening(), Some(5..6));
}

#[test]
fn an_entry_point_keeps_the_name_of_a_recovering_method() {
    relparse::grammar! { struct G; pub top = "a"; pub tree_recovering = "b"; pub parse_recovering = "c"; }
    assert!(
        G::new().tree_recovering().recognize("b").and(G::new().parse_recovering().recognize("c")).is_ok()
    );
}

#[test]
fn the_same_slip_on_every_line_is_an_error_on_each() {
    for line in ["let a = 1\n", "lot a = 1;\n", "let a = 1 2 3;\n", "let a = ((1;\n", "let a = NONE;\n"] {
        assert_eq!(Code::new().tree_recovering(&line.repeat(20)).errors.len(), 20, "of {line:?}");
    }
}

#[test]
fn prose_is_one_error() {
    let prose = "it was = the best of ( times + it was 1 the worst let of times ) it = was\n".repeat(5);
    let text = format!("let a = 1;\n{prose}let b = 2;\n");
    let Recovered { value, errors } = Code::new().parse_recovering(&text);
    assert_eq!((value.unwrap().pop(), errors.len()), (Some(("b", Expr::Number(2))), 1));
}

#[test]
fn lines_without_their_ends_are_not_joined() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        pub file = (value ";")*;
        value = NAME | NAME "(" value ")" > right { value "=" value };
    }
    let wanted: Vec<_> = (2..=201).map(|line| format!("{line}: insert `;`")).collect();
    assert_eq!(repairs(&G::new().tree_recovering(&"a = b\nf(c)\n".repeat(100)).errors), wanted);
}

#[test]
fn a_token_is_replaced_by_the_one_that_it_looks_like() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token TEXT = r#""[^"\n]*""#;
        pub file = step*;
        step = value ";" | "{" step* "}" | ("if" | "while") "(" value ")" step | "return" value ";";
        value = NAME | TEXT | NAME "(" value ")" > left { value "+" value };
    }
    let text = "whiel (a + b + c + d + e) { f; }\nretun g;\nh(\"open\n);\ni(“two words”);";
    let errors = repairs(&G::new().tree_recovering(text).errors);
    assert_eq!(
        errors[..3],
        ["1: replace `whiel` with `while`", "2: replace `retun` with `return`", "3: insert `\"`"]
    );
    assert_eq!(errors[3..], ["5: replace `“` with `\"`, replace `”` with `\"`"]);
}

#[test]
fn a_lost_quote_is_blamed_though_one_edit_mends_each_later_line() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token TEXT = r"'[^']*'";
        pub file = ("say" (NAME | TEXT) ++ "," "to" NAME ";")*;
    }
    let text = format!("say 'x to a;\n{}", "say 'y' to b;\n".repeat(10));
    let Recovered { value, errors } = G::new().tree_recovering(&text);
    let texts = value.unwrap().tokens().filter(|token| token.text() == "'y'").count();
    assert_eq!((errors.len(), errors[0].repair()[0].span(), texts), (1, 7..7, 10));
}

#[test]
fn a_head_without_a_block_takes_in_one_statement() {
    let Recovered { value, errors } = Blocks::new().tree_recovering("if a:\nif b:\n  c\nd\n");
    assert_eq!((errors.len(), value.unwrap().root().children().count()), (1, 2));
}

#[test]
fn few_openings_are_searched_to_the_end_of_the_text() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    fn never(_: &str, _: &str) -> Option<usize> {
        CALLS.fetch_add(1, Relaxed);
        None
    }
    relparse::grammar! { struct G; skip r"\s+"; #[scan(never)] skip "<<"; pub file = ("a" ";")*; }
    assert!(G::new().tree_recovering(&"a; << a\n".repeat(50_000)).value.is_some());
    assert!(CALLS.load(Relaxed) < 1_000, "{CALLS:?}");
}

#[test]
fn a_line_break_is_marked_at_the_end_of_its_line() {
    let text = "if a\r\n  b\r\n";
    let report = Blocks::new().tree_recovering(text).errors[0].report("in", text);
    assert!(report.ends_with("1 | if a\n  |     ^ insert `:`"), "{report}");
}

#[test]
fn a_row_is_closed_before_its_comma() {
    relparse::grammar! { struct G; skip r"\s+"; pub list = "[" ("a" | list) ** "," "]"; }
    let text = format!("[\n  [a, a,\n{}  [a]\n]", "  [a, a],\n".repeat(20));
    let errors = G::new().tree_recovering(&text).errors;
    assert_eq!((errors.len(), errors[0].repair()[0].span(), errors[0].opening()), (1, 9..9, Some(4..5)));
}

#[test]
fn an_inserted_opening_does_not_take_in_the_next_mistake() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[contextual] token TEXT = r"[^']+";
        pub file = step*;
        step = NAME "=" (NAME | "'" TEXT "'") ";" | "if" "(" NAME ">" NAME ")" "{" step* "}" | "@" "(" (!")" _)* ")";
    }
    let errors = G::new().tree_recovering("a = ;\nb = c;\nd = ;\nb = c;\n").errors;
    assert_eq!(repairs(&errors), ["1: insert NAME", "3: insert NAME"]);
    let text = format!("if a > b {{\n}}\n{}", "b = c;\n".repeat(20));
    assert_eq!(G::new().tree_recovering(&text).value.unwrap().root().children().count(), 21);
}

#[test]
fn repairs_keep_the_modes_in_step_at_any_depth() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(LIST)] token OPEN = "[";
        mode LIST {
            skip r"\s+";
            token DIGIT = r"[0-9]";
            #[push(LIST)] #[yields(OPEN)] token INNER = r"\[";
            #[pop] token CLOSE = "]";
        }
        pub file = (NAME list?)*;
        list = "[" (DIGIT | list)* "]";
    }
    let outcome = |text: &str| {
        let Recovered { value, errors } = G::new().tree_recovering(text);
        (repairs(&errors), value.unwrap().root().children().count())
    };
    assert_eq!(outcome("a [1 2\nb [3]\nc d"), (vec!["2: insert `]`".into()], 6));
    assert_eq!(outcome("[\na [3]\nb c d"), (vec!["1: delete `[`".into()], 5));
    let deep = |closed: usize| outcome(&format!("a {}{}\nb [3]", "[".repeat(10_000), "]".repeat(closed)));
    assert_eq!((deep(9_999), deep(0).0.len()), ((vec!["2: insert `]`".into()], 4), 1));
}

#[test]
fn a_report_does_not_show_the_whole_of_a_long_line() {
    let text = format!("let a = (1{};", " + 1".repeat(1_000));
    let report = Code::new().tree_recovering(&text).errors[0].report("in", &text);
    assert!(report.len() < 500 && report.ends_with("^ insert `)`; at 1:9, this is still open"), "{report}");
}
