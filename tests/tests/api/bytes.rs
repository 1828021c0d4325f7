//! Grammars over bytes.

use relparse::ErrorKind;

#[derive(Debug, PartialEq, relparse::Ast)]
struct Record {
    kind: &'static [u8],
    size: u8,
    body: Vec<u8>,
}

/// The opening's last byte says how many follow.
fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(opening[1])).filter(|&length| length <= rest.len())
}

relparse::grammar! {
    struct Records;
    bytes;
    skip PADDING = r"[\x00\xAA]+";
    token SIZE: u8 = r"[0-9\xB2]+";
    #[scan(counted)]
    token BODY = r"(?s)\xFE.";
    pub records: Vec<Record> = record*;
    record: Record = kind:kind size:SIZE body:BODY b"\xFF" => Self;
    kind: &'static [u8] = b"\x80" | "é";
}

#[test]
fn values_are_bytes() {
    let records = Records::new().parse(b"\x801\xFE\x02\xFF\xFF\xFF\xAA\0\xC3\xA92\xFE\0\xFF").unwrap();
    let first = Record { kind: b"\x80", size: 1, body: b"\xFE\x02\xFF\xFF".to_vec() };
    assert_eq!(records, [first, Record { kind: "é".as_bytes(), size: 2, body: vec![0xFE, 0] }]);
    let error = Records::new().parse(b"\x801\xB2\xFE\0\xFF").unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::Action, r"1:2: invalid SIZE `1\xB2`".to_string())
    );
}

#[test]
fn a_tree_has_the_bytes_of_nodes_and_skips() {
    let tree = Records::new().tree(b"\xAA\x801\xFE\0\xFF").unwrap();
    let kind = tree.tokens().next().unwrap();
    assert_eq!((kind.bytes(), kind.text(), kind.column()), (&b"\x80"[..], "", 2));
    assert_eq!(kind.skips_before().map(|skip| skip.bytes()).collect::<Vec<_>>(), [b"\xAA"]);
    assert!(tree.to_string().contains(r#"BODY 3..5 b"\xFE\x00""#), "{tree}");
}

#[test]
fn a_report_shows_no_byte_as_it_is() {
    let input = b"\x801\x1b\x9b\xFF";
    let error = Records::new().recognize(input).unwrap_err();
    assert_eq!((error.message(), error.column()), (r"expected BODY, found `\x1B`", 3));
    let report = error.report_bytes("input", input);
    assert!(report.contains("1 | \u{fffd}1\u{241b}\u{fffd}\u{fffd}\n  |   ^"), "{report}");
}

#[test]
fn there_is_no_byte_order_mark() {
    relparse::grammar! { struct G; bytes; scannerless; pub all: &[u8] = r"(?s).*"; }
    assert_eq!(G::new().parse("\u{feff}a".as_bytes()).unwrap(), "\u{feff}a".as_bytes());
}

#[test]
fn edits_make_a_sentence_of_any_bytes() {
    relparse::grammar! {
        struct G;
        bytes;
        scannerless;
        pub frames: Vec<&[u8]> = (b"\xF0\x9F" r"[\x80-\xBF]+" "é" b"\xFF")+;
    }
    let mut random = fastrand::Rng::with_seed(tests::seed());
    for _ in 0..300 {
        let mut input: Vec<u8> =
            (0..random.usize(..12)).map(|_| b"\xF0\x9F\x80\xC3\xA9\xFF\n\"a"[random.usize(..9)]).collect();
        let recovered = G::new().parse_recovering(&input);
        assert!(recovered.value.unwrap().concat().iter().all(|byte| (0x80..=0xBF).contains(byte)));
        for edit in recovered.errors.iter().flat_map(|error| error.repair()).rev() {
            input.splice(edit.span(), edit.bytes().iter().copied());
        }
        assert_eq!(G::new().recognize(&input), Ok(()));
    }
    assert!(
        G::new().text_prefix(b"\xF0").unwrap().unfinished().count() == 1
            && G::new().text_prefix(b"\x9F").is_err()
    );
}
