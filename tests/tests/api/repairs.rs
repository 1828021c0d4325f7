//! Recovery mends as the author would, and says so only when it is sure. The wanted repairs are model-labelled.

use relparse::{Error, ErrorKind, Limits};

relparse::grammar! { struct Python; include "../relparse/examples/python/python3.grammar"; }

relparse::grammar! {
    struct Calls;
    skip r"\s+";
    skip COMMENT = nested("/*", "*/");
    token NAME = r"[a-z]+";
    token TEXT = r#""[^"\n]*""#;
    pub file = routine*;
    routine = "fn" NAME "{" step* "}";
    step = (NAME "=")? value ";";
    value = NAME | TEXT | value "." NAME | value "(" value ** "," ")";
}

pub fn mended(text: &str, errors: &[Error]) -> String {
    let mut edits: Vec<_> = errors.iter().flat_map(Error::repair).collect();
    edits.sort_by_key(|edit| edit.span().start);
    let mut mended = text.to_string();
    for edit in edits.iter().rev() {
        mended.replace_range(edit.span(), edit.text());
    }
    mended
}

#[test]
fn python_is_mended_as_it_was_meant() {
    for (broken, meant) in [
        ("def one():\nreturn 1\n", "def one():\n    return 1\n"),
        ("if a:\n\tb\n\tif c:\n\td\n", "if a:\n\tb\n\tif c:\n\t\td\n"),
        ("a = 1\n  b = 2\n  c = 3\n", "a = 1\nb = 2\nc = 3\n"),
        ("while left = right:\n  step()\n", "while left == right:\n  step()\n"),
        ("if a => b:\n  c\n", "if a >= b:\n  c\n"),
        ("if a:\n  b\nelseif c:\n  d\n", "if a:\n  b\nelif c:\n  d\n"),
        ("log('late)\nstop()\n", "log('late')\nstop()\n"),
        ("sizes = (3 5 8 13 21 34)\n", "sizes = (3, 5, 8, 13, 21, 34)\n"),
        ("ages = {'a': x\n        'b': y}\n", "ages = {'a': x,\n        'b': y}\n"),
        ("print 'sum', total\nprint rest\n", "print ('sum', total)\nprint (rest)\n"),
        ("a = f(g(1)\nb = 2\n", "a = f(g(1))\nb = 2\n"),
        ("say(“two words”)\n", "say(\"two words\")\n"),
        ("if a:\n\u{a0}\u{a0}b\n\u{a0}\u{a0}c\n", "if a:\n  b\n  c\n"),
        ("class = 3\n", "class_ = 3\n"),
        ("for a in b:\r\n", "for a in b:\r\n    \"\"\r\n"),
    ] {
        assert_eq!(mended(broken, &Python::new().tree_recovering(broken).errors), meant);
    }
}

#[test]
fn an_unfinished_line_does_not_damage_the_next() {
    for (line, meant) in [("p = q.", "p = q.a;"), ("p =", "p = a;"), ("p(q,", "p(q, a);"), ("p(q", "p(q);")] {
        let text = |line: &str| format!("fn f {{\n  {line}\n  r = s;\n}}\n");
        let errors = Calls::new().tree_recovering(&text(line)).errors;
        assert_eq!((mended(&text(line), &errors), errors.len()), (text(meant), 1));
    }
}

#[test]
fn a_routine_with_a_slip_outlasts_the_garbage_before_it() {
    for garbage in
        ["}}}}}}", "}\n}\n}\n}\n", ") ; = } , ( . ; } ) ) = ; , } . ) ; } = , ) } ; . }", &"};".repeat(500)]
    {
        let text = format!("fn one {{ a; }} {garbage}\nfn two {{ b = c(d) }}\nfn three {{ e; }}");
        let tree = Calls::new().tree_recovering(&text).value.unwrap();
        let routines: Vec<_> = tree.root().children().map(|routine| routine.text()).collect();
        assert_eq!(
            routines[routines.len() - 2..],
            ["fn two { b = c(d) }", "fn three { e; }"],
            "after {garbage}"
        );
    }
}

#[test]
fn an_empty_value_does_not_take_in_the_next_line() {
    relparse::grammar! {
        struct G;
        token END = r"\n";
        token KEY = r"[a-z]+";
        #[contextual] token VALUE = r"[^\n]+";
        pub file = (KEY "=" VALUE END)*;
    }
    let text = "host=x\nname=\nport=1\n";
    assert_eq!(mended(text, &G::new().tree_recovering(text).errors), "host=x\nname=1\nport=1\n");
}

#[test]
fn a_string_with_a_mode_is_closed_on_its_line() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        token WORD = r"[a-z]+";
        #[push(QUOTED)] token OPEN = "'";
        mode QUOTED {
            token TEXT = r"[^']+";
            #[pop] token CLOSE = "'";
        }
        pub file = (WORD | OPEN TEXT? CLOSE)*;
    }
    let text = "say 'a\nsay 'b'\nsay 'c'\n";
    assert_eq!(mended(text, &G::new().tree_recovering(text).errors), "say 'a'\nsay 'b'\nsay 'c'\n");
}

#[test]
fn a_comment_gets_its_lost_opening() {
    let text = "fn f {\n  a;\n  it is (as they say) not\n  what we want. */\n  b;\n}";
    assert_eq!(mended(text, &Calls::new().tree_recovering(text).errors), text.replace("it is", "/*it is"));
}

#[test]
fn an_unclosed_string_is_called_one_and_keeps_its_text() {
    let text = "fn f { say(\"two words);\n}";
    let recovered = Calls::new().tree_recovering(text);
    let report = recovered.errors[0].report("in", text);
    assert!(
        report.starts_with("error: unclosed string: `\"two words);`") && report.contains("insert `\"`"),
        "{report}"
    );
    let tree = recovered.value.unwrap();
    let string = tree.tokens().find(|token| token.name() == "TEXT").unwrap();
    assert_eq!((string.text(), string.is_missing()), ("\"two words", false));
    assert!(Calls::new().recognize("fn f { \"two").unwrap_err().message().contains("unclosed string"));
}

#[test]
fn an_action_never_sees_half_a_string() {
    relparse::grammar! {
        struct G;
        token TEXT = r"'[^']*'";
        pub inside: &'input str = text:TEXT => { &text[1..text.len() - 1] };
    }
    assert_eq!(G::new().parse_recovering("'").value, Some(""));
}

#[test]
fn there_is_advice_only_for_a_clear_winner() {
    relparse::grammar! { struct G; skip " "; pub order = "go" ("up" | "in") "now" "!"; }
    for (text, is_clear) in [("go up now", true), ("go now!", false)] {
        let errors = G::new().tree_recovering(text).errors;
        assert_eq!((errors[0].repair().len(), errors[0].advice().len()), (1, usize::from(is_clear)));
        assert_eq!(errors[0].report("in", text).contains("insert"), is_clear);
    }
}

#[test]
fn an_ending_is_one_that_the_lexer_can_make() {
    relparse::grammar! {
        struct Tags;
        token TEXT = r"[^<]+";
        #[push(TAG)] token OPEN = "<";
        mode TAG {
            skip r"\s+";
            token NAME = r"[a-z]+";
            token SLASH = "/";
            #[pop] token CLOSE = ">";
        }
        pub element = "<" NAME ">" (TEXT | element)* "<" "/" NAME ">";
    }
    for (broken, meant) in [("<p>x</p\n", "<p>x</p\n>"), ("<p><q>x", "<p><q>x</a></a>")] {
        assert_eq!(mended(broken, &Tags::new().tree_recovering(broken).errors), meant);
    }
    relparse::grammar! { struct Words; token WORD = r"[a-z]+"; pub line = "!" (WORD WORD | "1" "2" "3"); }
    assert_eq!(mended("!", &Words::new().tree_recovering("!").errors), "!123");
}

#[test]
fn a_grammar_that_no_text_fits_is_blamed() {
    relparse::grammar! { struct G; token WORD = r"[a-z]+"; pub pair = WORD WORD; }
    let recovered = G::new().with_limits(Limits::new().memory_bytes(16 << 20)).tree_recovering("one");
    let last = recovered.errors.last().unwrap();
    assert!(
        last.kind() == ErrorKind::Syntax && last.message().contains("no sentence that its lexer can make"),
        "{last}"
    );
    assert_eq!(recovered.value.unwrap().tokens().map(|token| token.text()).collect::<Vec<_>>(), ["one", ""]);
}
