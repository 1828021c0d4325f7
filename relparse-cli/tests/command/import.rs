use crate::Desk;

const CALC: &str = include_str!("../grammars/Calc.g4");

/// The tree of each text, or "rejected".
#[track_caller]
fn trees<const N: usize>(files: &[(&str, &str)], texts: [&str; N]) -> [String; N] {
    trees_with("", files, texts)
}

#[track_caller]
fn trees_with<const N: usize>(flags: &str, files: &[(&str, &str)], texts: [&str; N]) -> [String; N] {
    let desk = Desk::with(files);
    desk.put("g", desk.output(&format!("import {}{flags}", files[0].0)));
    texts.map(|text| {
        desk.put("in", text);
        desk.call("parse g in --format lisp")
            .output
            .strip_prefix("in\t")
            .unwrap_or("rejected")
            .trim_end()
            .to_string()
    })
}

#[test]
fn the_result_keeps_names_order_and_comments() {
    assert_eq!(
        Desk::with(&[("Calc.g4", CALC)]).output("import Calc.g4"),
        include_str!("../grammars/calc.grammar")
    );
}

#[test]
fn the_macro_takes_the_result() {
    relparse::grammar! { include "tests/grammars/calc.grammar"; }
    let tree = Calc::new().tree("LET x = f(1) * 2").unwrap();
    let product = tree.root().children().next().and_then(|statement| statement.field("value")).unwrap();
    assert_eq!(["left", "op"].map(|name| product.field(name).unwrap().text()), ["f(1)", "*"]);
}

#[test]
fn left_recursion_is_precedence_with_greedy_operators() {
    let [chain, call] = trees(&[("Calc.g4", CALC)], ["-1^2^3*4", "f (x)"]);
    assert_eq!(
        chain,
        "(file (statement (expr (expr - (expr (expr 1) ^ (expr (expr 2) ^ (expr 3)))) * (expr 4))))"
    );
    assert_eq!(call, "(file (statement (expr (expr f) ( (expr x) ))))");
}

#[test]
fn a_lexer_is_found_with_its_modes_and_imports() {
    let parser =
        "parser grammar P; options { tokenVocab = L; } s: (TEXT | tag)* EOF; tag: '<' ~CLOSE+? CLOSE;";
    let lexer = r"lexer grammar L; import Base; options { caseInsensitive = true; } tokens { VALUE } channels { NOTES }
        OPEN: '<' -> pushMode(TAG); TEXT: ~[<\u0080-\uffff]+;
        mode TAG; CLOSE: '>' -> popMode; NAME: LETTERS; QUOTE: '\'' -> more, mode(QUOTED); BLANK: ' ' -> channel(NOTES);
        mode QUOTED; END: '\'' -> type(VALUE), mode(TAG); ANY: . -> more;";
    let base = "lexer grammar Base; fragment LETTERS: [a-z] LETTERS?; TEXT: 'overridden';";
    let files = [("P.g4", parser), ("L.g4", lexer), ("imports/Base.g4", base)];
    let long = "k".repeat(50);
    assert_eq!(
        trees(&files, ["ok<Ab '>'>", "<>", &format!("<{long}>")]),
        ["(s ok (tag < Ab '>' >))", "rejected", &format!("(s (tag < {long} >))")]
    );
}

#[test]
fn tokens_may_recur_end_the_text_and_have_properties() {
    let grammar = r"grammar G; s: (GROUP | KANA | NOTE | UNDEFINED)* EOF;
        GROUP: '(' (GROUP | ~[()])* ')'; KANA: [\p{InHiragana}\u{1F600}]+; NOTE: '#' .*? ('\n' | EOF);";
    assert_eq!(
        trees(&[("G.g4", grammar)], ["(a(b))ひら😀#x\n#y", "(a"]),
        [r"(s (a(b)) ひら😀 #x\n #y)", "rejected"]
    );
}

#[test]
fn a_predicate_and_its_negation_never_both_hold() {
    let grammar = "grammar G; s: ({ on() }?<fail='off'> 'a' | {!(on())}? 'b' | {!on() || x}? 'c' | never | D) ({!on()}? 'e')? EOF;
        never: {!x}? 'f'; D: 'd' {!on()}?;";
    let files = [("G.g4", grammar)];
    let accepted =
        |flags| trees_with(flags, &files, ["a", "b", "c", "d", "ce", "f"]).map(|tree| tree != "rejected");
    assert_eq!(accepted(""), [true, false, true, false, false, false]);
    assert_eq!(accepted(" --assume on()=false --assume !x=true"), [false, true, true, true, true, true]);
    let desk = Desk::with(&files);
    desk.fails("import G.g4 --assume on=true", 2, &["no predicate `{on}?`", "did you mean `on()`?"]);
    desk.fails("import G.g4 --assume x=true --assume !x=true", 2, &["both"]);
    desk.fails("import G.g4 --assume x", 2, &["`=true` or `=false`"]);
}

#[test]
fn a_warning_says_what_could_stand_for_code() {
    let grammar =
        "grammar G; tokens { INDENT } s: {noNewline()}? R INDENT {isFlag}?; R: '/' {regexAllowed()}?;";
    let desk = Desk::with(&[("G.g4", grammar)]);
    let messages = desk.call("import G.g4 --assume isFlag=true").messages;
    assert!(
        ["`!BREAK`", "`#[contextual]`", "`indentation"].iter().all(|help| messages.contains(help)),
        "{messages}"
    );
    assert_eq!(messages.matches("warning").count(), 3);
}

#[test]
fn comments_nest_to_any_depth_and_other_tokens_to_their_own() {
    let grammar =
        "grammar G; s: (TAG | OTHER)* EOF; NOTE: OPEN (NOTE | .)*? '*/' -> skip; fragment OPEN: '/' '*';
        DOC: '/**' (NOTE | ~'*' | '*' ~'/')* '*/' -> skip; TAG: '<' (TAG | '\"' .*? '\"')* '>'; OTHER: .;";
    let nest = |open: &str, close: &str, depth| open.repeat(depth) + &close.repeat(depth);
    let texts = [
        nest("/* ", " */", 500) + "a",
        format!("/** {} */a", nest("/* ", " */", 50)),
        nest("<", ">", 3),
        nest("<", ">", 40),
    ];
    assert_eq!(
        trees(&[("G.g4", grammar)], texts.each_ref().map(String::as_str)),
        ["(s a)", "(s a)", "(s <<<>>>)", "rejected"]
    );
}

#[test]
fn literals_and_properties_are_read_as_antlr_reads_them() {
    let grammar = r"grammar G; s: (FACE | GREEK | WIDE | WORD | 'if' | t[1//2])* EOF; t[int n]: '?';
        FACE: '\uD83D\uDE00'; GREEK: [\p{InGreek}\p{InLatin_Ext_A}]+; WIDE: [\p{ea=F}];
        IF options { caseInsensitive = true; }: 'if'; WORD: [\p{Alnum}]+; BLANK: [\p{Blank}\p{Control}] -> skip;";
    let files = [("G.g4", grammar)];
    assert_eq!(trees(&files, ["😀αā\u{200b}！ a1 if?", "IF"]), ["(s 😀 αā ！ a1 if (t ?))", "rejected"]);
    assert_eq!(trees_with(" --ignore-case", &files, ["IF"]), ["(s IF)"]);
}

#[test]
fn what_is_lost_is_named_twice() {
    let grammar = "grammar G;\noptions { superClass = Base; }\n@members { char c = '}'; }\ns[int[] n] returns [int m]\n  : {ready()}? t[1] { /* } */ };\nt: A;\nA: 'a' -> shout;";
    let answer = Desk::with(&[("G.g4", grammar)]).call("import G.g4");
    let lost = [
        ("2:11", "option"),
        ("3:1", "action"),
        ("4:2", "parameters"),
        ("4:12", "results"),
        ("5:5", "predicate"),
        ("5:17", "arguments"),
        ("5:21", "action"),
        ("7:11", "command"),
    ];
    for (position, what) in lost {
        assert!(
            answer.output.contains(&format!("// NOTE G.g4:{position}: left out the {what}")),
            "{}",
            answer.output
        );
        assert!(
            answer.messages.contains(&format!("left out the {what}\n --> G.g4:{position}\n")),
            "{}",
            answer.messages
        );
    }
    assert_eq!((answer.status, answer.messages.matches("warning").count()), (0, lost.len()));
}

#[test]
fn a_deep_predicate_is_left_out_like_any_other() {
    for code in ["!".repeat(60_000) + "a", "(".repeat(30_000) + "a" + &")".repeat(30_000)] {
        let grammar = format!("grammar G; s: {{{code}}}? 'x' | 'y';");
        assert_eq!(trees(&[("G.g4", &grammar)], ["x", "y"]), ["(s x)", "(s y)"]);
    }
}

#[test]
fn a_bad_file_gets_an_error_with_its_position() {
    let deep = format!("s: {}A{};", "(".repeat(5_000), ")".repeat(5_000));
    let cases = [
        ("s: A\nt: B;", "3:2", "found `:`"),
        ("s: t;", "2:4", "no rule is named `t`"),
        ("s: A; s: B;", "2:7", "defined twice"),
        ("s: A {open;", "2:6", "never closed"),
        ("s: A; A: [z-a];", "2:10", "backward"),
        (r"s: A; A: '\q';", "2:10", "no escape"),
        ("s: A; A: B;", "2:10", "no lexer rule"),
        ("s: [a];", "2:4", "only in a lexer rule"),
        ("import Gone; s: A;", "2:8", "cannot find `Gone.g4`"),
        (&deep, "2:", "nest"),
    ];
    for (rules, position, problem) in cases {
        Desk::with(&[("G.g4", &format!("grammar G;\n{rules}"))]).fails(
            "import G.g4",
            1,
            &[&format!("G.g4:{position}"), problem],
        );
    }
}

#[test]
fn the_manual_shows_its_grammar_as_it_is_imported() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/trees.md")).unwrap();
    let original = page.split("```").find_map(|block| block.strip_prefix("antlr")).unwrap();
    let imported = Desk::with(&[("Sql.g4", original)]).output("import Sql.g4");
    assert!(imported.contains("=> Nested") && page.replace("\n    ", "\n").contains(&imported), "{imported}");
}

#[test]
fn a_label_may_be_any_word_and_stand_on_an_operator() {
    let grammar = "grammar G; e : e '+' e # Self | x+=A x+=A # type | A # type; A : 'a';";
    assert_eq!(trees(&[("G.g4", grammar)], ["aa+a"]), ["(e (e a a) + (e a))"]);
}
