use crate::{Desk, SUMS};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn grammars_and_inputs_are_read_as_people_save_them() {
    let saves: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
    ];
    let desk = Desk::with(&[]);
    for save in saves {
        [("g", SUMS), ("in", "a +\né\n"), ("G.g4", "grammar G; // é\n/* a\n b */\ns: 'é';\n")]
            .iter()
            .for_each(|(name, text)| desk.put(name, save(text)));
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
