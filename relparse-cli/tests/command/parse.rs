use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Desk, SUMS};

fn desk() -> Desk {
    Desk::with(&[
        ("g", SUMS),
        ("in/a.txt", "a + !"),
        ("in/b.txt", "a +\n+"),
        ("in/c.md", "c"),
        ("in/.hidden", "+"),
    ])
}

#[test]
fn each_format_shows_the_tree() {
    let desk = desk();
    let format = |name: &str| desk.output(&format!("parse g in/a.txt --format {name}"));
    assert_eq!(format("lisp"), "in/a.txt\t(sum (atom a) + (atom nothing !))\n");
    let outline = "in/a.txt\n  sum 0..5\n    left: atom 0..1\n      NAME 0..1 \"a\"\n    \"+\" 2..3\n    right: atom 4..5\n      nothing 4..4\n      \"!\" 4..5\n";
    assert_eq!(format("outline"), outline);
    let json: Value = serde_json::from_str(&format("json")).unwrap();
    assert_eq!(
        json["nodes"][4],
        json!({ "name": "atom", "parent": 0, "fields": ["right"], "start": 4, "end": 5, "text": null, "missing": false })
    );
    assert!(
        format("dot").contains(r#"n2 [shape=box, label="NAME\n\"a\""];"#)
            && format("dot").contains(r#"n0 -> n4 [label="right"];"#)
    );
    assert_eq!((format("count"), format("none")), ("in/a.txt\t1\n".into(), String::new()));
}

#[test]
fn tokens_are_listed_even_of_no_sentence() {
    assert_eq!(
        desk().output("parse g in/b.txt --format tokens"),
        "in/b.txt:1:1\tNAME\t\"a\"\nin/b.txt:1:3\t\"+\"\t\"+\"\nin/b.txt:2:1\t\"+\"\t\"+\"\n"
    );
    let desk = Desk::with(&[
        ("g", r#"#[contextual] token REST = r".+"; pub top = "a" "=" REST;"#),
        ("good", "a=a="),
        ("bad", "a?"),
    ]);
    assert!(desk.output("parse g good --format tokens").ends_with("good:1:3\tREST\t\"a=\"\n"));
    desk.fails("parse g bad --format tokens", 1, &["bad:1:2"]);
}

#[test]
fn a_rejected_file_does_not_stop_the_others() {
    let answer = desk().call("parse g in --format lisp");
    assert_eq!((answer.status, answer.output.lines().count()), (1, 2));
    assert!(
        answer.messages.contains("--> in/b.txt:2:1") && answer.messages.ends_with("2 accepted, 1 rejected\n"),
        "{answer:?}"
    );
    assert_eq!(desk().output("parse g in --extension md --start atom --format lisp"), "in/c.md\t(atom c)\n");
}

#[test]
fn wrong_calls_have_their_own_status() {
    let desk = desk();
    desk.fails("parse g missing", 2, &["cannot read `missing`"]);
    desk.fails("parse g in --start atm", 2, &["did you mean `atom`?"]);
    desk.fails("parse g in --extension none", 2, &["no file"]);
    desk.fails("parse G.g4 in", 2, &["relparse import G.g4"]);
    desk.fails("parse g in --encoding klingon", 2, &["no encoding"]);
}

#[test]
fn a_grammar_that_needs_rust_is_checked_but_not_run() {
    let desk = Desk::with(&[
        ("scans", r#"#[scan(raw)] token R = "<"; pub top = R;"#),
        ("own", "struct G; tokens T; token A = T::A; pub top = A;"),
    ]);
    for name in ["scans", "own"] {
        desk.fails(&format!("parse {name} {name}"), 1, &["cannot run Rust", &format!("{name}:1:")]);
        desk.output(&format!("check {name}"));
    }
}

#[test]
fn a_deep_tree_is_printed_and_a_closed_pipe_is_no_error() {
    let desk = desk();
    let mut child = desk
        .command("parse g -")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    write!(child.stdin.take().unwrap(), "{}a{}", "(".repeat(20_000), ")".repeat(20_000)).unwrap();
    assert_eq!(
        BufReader::new(child.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap(),
        "  sum 0..40001"
    );
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn bench_names_the_rule_whose_ambiguity_costs() {
    let grammar = r#"#[prefer_first] struct G; pub top = (plain ";" | sum ";")*; plain = "x"; sum = sum "+" sum | "n";"#;
    let desk = Desk::with(&[("g", grammar), ("in", &format!("x;n{};", "+n".repeat(30)))]);
    let report: Value = serde_json::from_str(&desk.output("bench g in --format json")).unwrap();
    assert_eq!((&report["tokens"], &report["ambiguity"][0]["rule"]), (&json!(64), &json!("sum")));
    assert!(
        ["recognize", "tree"]
            .iter()
            .all(|method| ["cold", "warm"].iter().all(|state| report[method][state].as_f64() > Some(0.0)))
    );
}

#[test]
fn bench_leads_with_the_first_pass() {
    let desk = Desk::with(&[("g", r#"pub top = "x"*;"#), ("in", "xxx")]);
    let table = desk.output("bench g in");
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!(lines[0], "1 file, 3 bytes, 3 tokens");
    assert!(lines[2].starts_with("First pass, on new text"), "{table}");
    assert!(lines[3].starts_with("  tree"), "{table}");
    assert!(lines[6].starts_with("The same text again"), "{table}");
    assert!(!lines[3].contains("100.0%") && lines[7].contains("100.0%"), "{table}");
}

#[test]
fn every_error_is_reported_and_the_tree_on_request() {
    let desk = Desk::with(&[
        ("g", r#"skip r"\s+"; token N = r"[0-9]"; pub top = ("(" N ")" ";")*;"#),
        ("in", "(1;\n(2);\n();\n"),
    ]);
    for format in ["lisp", "none", "count"] {
        desk.fails(
            &format!("parse g in --format {format}"),
            1,
            &["in:1:3", "insert `)`", "this is still open", "in:3:2", "insert N"],
        );
    }
    assert_eq!(desk.call("parse g in --format lisp").output, "");
    assert_eq!(
        desk.call("parse g in --format lisp --recover").output,
        "in\t(top ( 1 <missing \")\"> ; ( 2 ) ; ( <missing N> ) ;)\n"
    );
}
