use std::path::PathBuf;
use std::process::Stdio;

use crate::{Answer, Desk, SUMS};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn grammars_and_inputs_are_read_as_people_save_them() {
    let saves: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    let desk = Desk::with(&[]);
    for save in saves {
        for (name, text) in
            [("g", SUMS), ("in", "a +\né\n"), ("G.g4", "grammar G; // é\n/* a\n b */\ns: 'é';\n")].iter()
        {
            desk.put(name, save(text));
        }
        assert_eq!(desk.output("parse g in --format lisp"), "in\t(sum (atom a) + (atom é))\n");
        assert!(desk.output("import G.g4").ends_with("// é\n// a\n// b\npub s = \"é\";\n"));
    }
}

#[test]
fn another_encoding_must_be_named() {
    let desk = Desk::with(&[("g", SUMS), ("lines", r#"pub top = ("a" "\n")*;"#), ("crlf", "a\r\n")]);
    desk.put("in", b"a +\n caf\xe9");
    desk.fails("parse g in", 1, &["not UTF-8", "0xe9", "in:2:5", "--encoding"]);
    assert_eq!(
        desk.output("parse g in --encoding latin-1 --format lisp"),
        "in\t(sum (atom a) + (atom café))\n"
    );
    desk.fails("parse lines crlf", 1, &["CRLF"]);
}

#[test]
fn an_include_is_relative_to_the_crate() {
    let desk = Desk::with(&[
        ("app/Cargo.toml", ""),
        ("app/src/g", r#"include "src/part"; #[cfg(extra)] pub top = A;"#),
        ("app/src/part", r#"token A = "a";"#),
        ("in", "a"),
    ]);
    assert_eq!(desk.output("parse app/src/g in --cfg extra --format lisp"), "in\t(top a)\n");
    desk.fails("parse app/src/g in", 1, &["no entry point"]);
}

#[test]
fn utf16_needs_no_mark_whatever_it_begins_with() {
    let desk = Desk::with(&[("g", r#"token ALL = r"(?s).+"; pub top = ALL;"#)]);
    for text in ["日本語 の文", "привет мир", "नमस्ते दुनिया", "გამარჯობა", "éa = b", "中a = b"]
    {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            desk.put("in", utf16(text, bytes));
            assert_eq!(desk.output("parse g in --format lisp"), format!("in\t(top {text})\n"));
        }
    }
    desk.put("in", [&b"caf\xe9 \0"[..], &b"au lait ".repeat(20)].concat());
    desk.fails("parse g in", 1, &["not UTF-8"]);
    desk.put("in", "1\x1f2\x1e");
    assert_eq!(desk.output("parse g in --format lisp"), "in\t(top 1\x1f2\x1e)\n");
    desk.put("in", "one\0two\0");
    assert_eq!(desk.output("parse g in --format lisp"), "in\t(top one\0two\0)\n");
}

#[test]
fn a_grammar_may_end_its_lines_in_carriage_returns() {
    let desk = Desk::with(&[
        ("g", "// Notes.\rpub top = \"a\";\r"),
        ("bad", "// Notes.\r\rpub top = lost;\r"),
        ("in", "a"),
    ]);
    assert_eq!(desk.output("parse g in --format lisp"), "in\t(top a)\n");
    desk.fails("check bad", 1, &["bad:3:11"]);
}

#[test]
fn the_status_is_that_of_all_files_after_the_reader_has_gone() {
    let long = "a + ".repeat(50_000) + "a";
    let desk = Desk::with(&[("g", SUMS), ("good", &long), ("bad", "+")]);
    for (files, status) in [("good good", 0), ("bad good", 1), ("good bad", 1)] {
        let mut command = desk.command(&format!("parse g {files}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(status), "{files}");
    }
}

/// A path that is too long cannot be read, whoever runs the test.
#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_read_does_not_stop_the_others() {
    let desk = Desk::with(&[("g", SUMS), ("all/z", "a")]);
    let half: PathBuf = vec!["d".repeat(200); 12].iter().collect();
    let root = desk.0.path();
    std::fs::create_dir_all(root.join("all").join(&half)).unwrap();
    std::fs::create_dir_all(root.join("more").join(&half)).unwrap();
    std::fs::rename(root.join("more"), root.join("all").join(&half).join("more")).unwrap();
    let answer = desk.call("parse g all --format count");
    assert_eq!((answer.status, answer.output.as_str()), (2, "all/z\t1\n"));
    assert!(answer.messages.contains("cannot read a folder"));
}

#[cfg(unix)]
#[test]
fn no_control_character_of_a_token_or_a_name_is_passed_on() {
    let good = "good\x1b[2J\u{9b}\x07";
    let bad = "bad\x1b[2J\u{9b}\x07";
    let desk = Desk::with(&[
        ("g", r#"token WORD = r"[^ ]+"; pub top = WORD;"#),
        (good, good),
        (bad, &format!("{bad} ")),
    ]);
    for format in ["outline", "lisp", "json", "dot", "tokens", "count", "none"] {
        let Answer { output, messages, .. } =
            desk.call(&format!("parse g {good} {bad} {bad}x --format {format}"));
        assert!(messages.contains(r"bad\u{1b}[2J"), "{messages}");
        assert!(!(output + &messages).contains(['\x1b', '\u{9b}', '\x07']), "in {format}");
    }
    desk.put(&format!("{good}.grammar"), format!("/// {bad}\npub top = ALL; token ALL = r\"\x1b\";"));
    assert!(!desk.output(&format!("diagram {good}.grammar")).contains(['\x1b', '\u{9b}', '\x07']));
    let json: serde_json::Value =
        serde_json::from_str(&desk.output(&format!("parse g {good} --format json"))).unwrap();
    assert!(json["path"] == good && json["nodes"][1]["text"] == good);
}

#[test]
fn a_sentence_without_a_tree_gets_a_warning() {
    let desk = Desk::with(&[("g", r#"pub top = top top | "a";"#), ("two", "aa"), ("three", "aaa")]);
    assert_eq!(desk.call("parse g two --format none").messages, "");
    desk.fails("parse g three --format none", 0, &["warning: `top` is ambiguous here"]);
}

#[test]
fn lisp_keeps_an_escape_that_only_parts_two_fields() {
    let desk = Desk::with(&[("g", r#"token ALL = r".+"; pub top = ALL;"#), ("in", "a\u{85}\x1b0\x1b]b\x1b")]);
    assert_eq!(desk.output("parse g in --format lisp"), "in\t(top a\u{85}\x1b0\\u{1b}]b\\u{1b})\n");
}
