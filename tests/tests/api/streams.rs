//! The start of a text, and one sentence after another from a reader.

use std::io::{self, Read};
use std::ops::Range;

use relparse::{Error, ErrorKind, Limits, Located};

/// Gives so many bytes at a time, and then fails, as a peer that waits for an answer would never end.
struct Peer<'a>(&'a [u8], usize);

impl Read for Peer<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.1.min(buffer.len());
        if self.0.is_empty() { Err(io::Error::other("waiting")) } else { self.0.read(&mut buffer[..length]) }
    }
}

/// What a stream gives until it ends or its reader fails, which is the same however the bytes are split.
macro_rules! results {
    ($parser:expr, $input:expr) => {{
        let input = $input;
        let input: &[u8] = input.as_ref();
        let all = [1, 2, 3, 7, usize::MAX].map(|size| {
            let mut stream = $parser.stream(Peer(input, size));
            let mut results = Vec::new();
            loop {
                match stream.next() {
                    Ok(Some(value)) => results.push(format!("{value:?}")),
                    Ok(None) => break results,
                    Err(error) if error.message() == "waiting" => break results,
                    Err(error) => results.push(format!("{error:#}")),
                }
            }
        });
        assert!(all.iter().all(|results| *results == all[0]), "{all:#?}");
        all[0].clone()
    }};
}

relparse::grammar! {
    struct Records;
    skip r"\s+";
    skip r"(?m)^#.*";
    skip nested("/*", "*/");
    token NAME = r"\p{L}+";
    token N: u8 = r"[0-9]+";
    token TEXT = r#""[^"!]*""#;
    pub record: (&str, u32) = NAME "{" sum "}";
    pub sum: u32 = terms:N ++ "+" => { terms.into_iter().map(u32::from).sum() };
    pub place: Range<usize> = "(" word:(NAME | TEXT) ")" =>? {
        if word == "no" { Err(Located::new(span!(word), "refused")) } else { Ok(span!()) }
    };
    pub names: usize = all:NAME* => { all.len() };
}

#[test]
fn the_longest_sentence_is_taken_and_what_follows_is_not_judged() {
    let sum = |text| Records::new().sum().parse_partial(text);
    assert_eq!(sum("1+2 /* never closed"), Ok((3, " /* never closed")));
    assert_eq!(sum("\u{feff}1 + 2 + + 3"), Ok((3, " + + 3")));
    assert_eq!(sum("7"), Ok((7, "")));
    assert_eq!(Records::new().names().parse_partial(" 1"), Ok((0, " 1")));
    for text in ["", " ", "+", "a { 1 + }", "a { 1", "a { 999 } b"] {
        let whole = text.trim_end_matches(" b");
        assert_eq!(Records::new().parse_partial(text).unwrap_err(), Records::new().parse(whole).unwrap_err());
    }
}

#[test]
fn a_sentence_comes_as_soon_as_it_must_have_ended() {
    assert_eq!(results!(Records::new(), "\u{feff}é {1+2}\n# c\nb {3}"), [r#"("é", 3)"#, r#"("b", 3)"#]);
    // No number can follow a number, however it goes on.
    assert_eq!(results!(Records::new().sum(), "1+2 3"), ["3"]);
    assert_eq!(results!(Records::new().sum(), "1+2 "), [""; 0]);
}

#[test]
fn the_end_of_the_input_ends_a_sentence_and_no_sentence_is_empty() {
    let mut stream = Records::new().names().stream("a b /* c */ ".as_bytes());
    assert_eq!([stream.next(), stream.next(), stream.next()], [Ok(Some(2)), Ok(None), Ok(None)]);
    let mut stream = Records::new().stream("a {1} b {".as_bytes());
    assert_eq!(stream.next(), Ok(Some(("a", 1))));
    let error = stream.next().unwrap_err();
    assert_eq!((error.kind(), error.span(), error.opening()), (ErrorKind::Incomplete, 9..9, Some(8..9)));
    assert_eq!(stream.next(), Ok(None));
    assert_eq!(
        results!(Records::new().names(), "a 1 "),
        ["1", "1:3: expected NAME or the end of the input, found `1`"]
    );
}

#[test]
fn positions_count_from_the_start_and_a_failed_action_costs_one_sentence() {
    let results = results!(Records::new().place(), "(é) (no)\n  (b) (\"a\nb!\") ");
    assert_eq!(results[..3], ["0..4", "1:6: refused", "12..15"]);
    assert!(results[3].starts_with("2:8: ") && results[3].ends_with("with `!` at 3:2)"), "{results:?}");
    let long = "(é)\n".repeat(50_000) + " (no)";
    let mut stream = Records::new().place().stream(long.as_bytes());
    let error = std::iter::repeat_with(|| stream.next()).find_map(Result::err).unwrap();
    assert_eq!((error.line(), error.column(), error.span()), (50_001, 3, 250_002..250_004));
}

#[test]
fn an_anchor_sees_the_sentence_before() {
    assert_eq!(results!(Records::new(), "a {1}# c\n")[1], "1:6: expected NAME, found `#`");
}

#[test]
fn only_the_first_character_can_be_a_byte_order_mark() {
    relparse::grammar! { struct G; token FIRST = r"\Ax"; pub top = FIRST | "a" | "\u{feff}"; }
    assert!(results!(G::new(), "a\u{feff}x")[2].starts_with("1:3: "));
    assert!(results!(G::new(), "\u{feff}x\u{feff}a$")[3].starts_with("1:4: "));
}

#[test]
fn text_that_is_not_utf8_is_an_error_once_it_is_needed() {
    const ERROR: &str = "the input is not UTF-8: the byte `\\xE9` begins no character";
    assert_eq!(results!(Records::new().sum(), b"1+2\xE9 "), ["3".to_string(), format!("1:4: {ERROR}")]);
    assert_eq!(results!(Records::new().place(), b"(\"caf\xE9\")"), [format!("1:6: {ERROR}")]);
    let error = Records::new().stream(&b"caf\xC3"[..]).next().unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Read, 3..4));
    assert!(std::error::Error::source(&error).unwrap().is::<std::str::Utf8Error>());
}

#[test]
fn a_read_that_fails_can_be_tried_again() {
    struct Fitful(Vec<io::Result<&'static str>>);
    impl Read for Fitful {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.pop().unwrap_or(Ok(""))?.as_bytes().read(buffer)
        }
    }
    let [blocked, interrupted] =
        [io::ErrorKind::WouldBlock, io::ErrorKind::Interrupted].map(|kind| Err(kind.into()));
    let mut stream = Records::new().stream(Fitful(vec![Ok("2}"), interrupted, blocked, Ok("a {1")]));
    let error: Error = stream.next().unwrap_err();
    let cause = std::error::Error::source(&error).and_then(|cause| cause.downcast_ref::<io::Error>());
    assert_eq!(
        (error.kind(), cause.map(io::Error::kind)),
        (ErrorKind::Read, Some(io::ErrorKind::WouldBlock))
    );
    assert_eq!(stream.next(), Ok(Some(("a", 12))));
}

#[test]
fn the_limit_on_input_is_for_each_sentence() {
    let parser = Records::new().with_limits(Limits::new().input_bytes(8));
    let results = results!(parser, "a {1} b {2+3} ccc {4+5} d {6}");
    assert_eq!(results[2..], ["1:14: the input is longer than 8 bytes (see `Limits::input_bytes`)"]);
    assert_eq!(parser.parse_partial("a {1} and much more"), Ok((("a", 1), " and much more")));
}

/// If each read looked at the whole token again, this would take hours.
#[test]
fn a_long_token_may_come_a_byte_at_a_time() {
    let long = "é".repeat(300_000);
    let text = format!("#{long}\n/*{long}*/(\"{long}\")");
    let place = Records::new().place().stream(Peer(text.as_bytes(), 1)).next();
    assert_eq!(place, Ok(Some(1_200_006..1_800_010)));
    let text = format!("/*{}*/(a)", "* /**/".repeat(100_000));
    assert_eq!(Records::new().place().stream(Peer(text.as_bytes(), 1)).next(), Ok(Some(600_004..600_007)));
}

#[test]
fn a_token_that_cannot_come_keeps_no_sentence_waiting() {
    relparse::grammar! {
        struct G;
        token BLOCK = nested("{", "}");
        #[contextual] token REST = r"[^\n]+";
        pub top = BLOCK | "=" REST;
    }
    assert_eq!(results!(G::new(), format!("{{{}}}{{b}}", "a".repeat(70))).len(), 2);
}

#[test]
fn a_gap_can_end_a_sentence() {
    relparse::grammar! {
        struct G;
        skip r"\s+";
        gap BREAK = r"\n";
        token W = r"[a-z]+";
        pub line: Vec<&str> = W ++ !BREAK (!BREAK ";" | &BREAK);
        #[push(Quoted)] token QUOTE = "'";
        mode Quoted { #[pop] token TEXT = r"[^']*'"; }
        pub quoted = QUOTE TEXT;
    }
    assert_eq!(results!(G::new(), format!("a{}\n", " ".repeat(70))), [r#"["a"]"#]);
    assert_eq!(results!(G::new(), "a b \nc;d\n"), [r#"["a", "b"]"#, r#"["c"]"#, r#"["d"]"#]);
    assert_eq!(results!(G::new(), "a;"), [r#"["a"]"#]);
    assert_eq!(G::new().parse_partial("a b\nc"), Ok((vec!["a", "b"], "\nc")));
}

#[test]
fn a_block_ends_where_the_next_line_begins() {
    relparse::grammar! {
        struct G;
        skip r" |#.*";
        indentation NEWLINE INDENT DEDENT;
        token W = r"[a-z]+";
        pub item: usize = W NEWLINE => { 1 } | W ":" NEWLINE INDENT all:item+ DEDENT => { all.iter().sum() };
    }
    assert_eq!(results!(G::new(), "a\r\nb:\n  c:\n    d\n# note\n\n  e\nf"), ["1", "2"]);
    assert_eq!(results!(G::new(), "a\n"), ["1"]);
    let text = format!("a:\n{}b\nc:", " ".repeat(300_000));
    assert_eq!(G::new().stream(Peer(text.as_bytes(), 1)).next(), Ok(Some(1)));
    assert_eq!(G::new().parse_partial("a:\n  b\n?"), Ok((1, "?")));
}

#[test]
fn bytes_and_functions_that_scan() {
    relparse::grammar! { struct Lines; bytes; scannerless; pub line: &[u8] = r"[^\n]*" "\n"; }
    assert_eq!(results!(Lines::new(), b"\xFF\xC3\n\n"), ["[255, 195]", "[]"]);
    assert_eq!(Lines::new().parse_partial(b"a\n\xFF"), Ok((&b"a"[..], &b"\xFF"[..])));

    fn counted(opening: &str, _: &str) -> Option<usize> {
        opening.trim_end_matches(':').parse().ok()
    }
    relparse::grammar! { struct Frames; #[scan(counted)] token BODY = r"[0-9]+:"; pub frame: &str = BODY ","; }
    assert_eq!(results!(Frames::new(), "3:a,b,0:,"), [r#""3:a,b""#, r#""0:""#]);
}

#[test]
fn a_context_is_lent_to_each_sentence() {
    relparse::grammar! {
        struct G;
        context total: &mut u32;
        token N: u32 = r"[0-9]";
        pub top: u32 = number:N => { *total += number; *total };
    }
    let mut total = 0;
    assert_eq!(G::new().parse_partial_with("12", &mut total), Ok((1, "2")));
    let mut stream = G::new().stream_with("23".as_bytes(), &mut total);
    assert_eq!([stream.next(), stream.next(), stream.next()], [Ok(Some(3)), Ok(Some(6)), Ok(None)]);
    drop(stream);
    assert_eq!(total, 6);
}

#[test]
fn any_context_and_any_entry_point_still_compiles() {
    struct Names<'a>(&'a str);
    relparse::grammar! { struct Hidden; context names: &Names; pub top: usize = "a" => { names.0.len() }; }
    assert_eq!(Hidden::new().stream_with("a".as_bytes(), &Names("xy")).next(), Ok(Some(2)));

    relparse::grammar! {
        struct Arena;
        context cells: &'a [u8];
        token W = r"[a-z]";
        pub top: (&'a u8, &str) = word:W => { (&cells[0], word) };
    }
    let cell = Arena::new().stream_with("a".as_bytes(), &[7]).next().unwrap().unwrap().0;
    assert_eq!(cell, &7);

    relparse::grammar! { struct Keeping; context all: &mut Vec<&str>; token W = r"[a-z]"; pub top = word:W => { all.push(word) }; }
    assert_eq!(Keeping::new().parse_partial_with("ab", &mut Vec::new()), Ok(((), "b")));

    relparse::grammar! { struct G; pub stream = "a"; pub parse_partial = "b"; pub text_prefix_recovering = "c"; }
    assert!(G::new().stream().parse_partial().text_prefix_recovering().parse("c").is_ok());
}
