use std::error::Error;

use relparse::{Count, ErrorKind, Semiring, Tokens};

#[derive(Debug)]
enum Token {
    Number { value: i32 },
    Word(String),
    Minus,
    Unused,
}

relparse::grammar! {
    #[allow(ambiguity)]
    struct G;
    tokens Token;
    token "-" = Token::Minus;
    token "zero" = Token::Word(word) if word == "zero";
    token N: i32 = Token::Number { value };
    token LENGTH: i32 = Token::Word(word) => { word.len() as i32 };
    pub e: i32 = N | LENGTH | "zero" => { 0 } | a:e "-" b:e => { a - b };
}

fn lex(text: &str) -> Tokens<'_, '_, Token> {
    let token = |word: &str| match word {
        "-" => Ok(Token::Minus),
        "_" => Ok(Token::Unused),
        _ if word.starts_with(char::is_alphabetic) => Ok(Token::Word(word.to_string())),
        _ => word.parse().map(|value| Token::Number { value }),
    };
    let span = move |word: &str| {
        word.as_ptr().addr() - text.as_ptr().addr()..word.as_ptr().addr() - text.as_ptr().addr() + word.len()
    };
    Tokens::new(text, text.split_whitespace().map(move |word| (token(word), span(word))))
}

#[test]
fn every_method_takes_them() {
    let parser = G::new();
    let ambiguous = "9 - abc - 1";
    parser.recognize(lex("zero")).unwrap();
    assert_eq!(parser.parse(lex("zero - abc")).unwrap(), -3);
    assert_eq!(
        parser.count(lex(ambiguous)).unwrap(),
        parser.evaluate(lex(ambiguous), |_| Count::one()).unwrap()
    );
    assert_eq!(parser.parse_all(lex(ambiguous)).unwrap().map(Result::unwrap).collect::<Vec<_>>(), [7, 5]);
    assert_eq!(parser.forest(lex(ambiguous)).unwrap().ambiguous_nodes().count(), 1);
    assert_eq!(
        parser.tree(lex("9 -  1")).unwrap().tokens().map(|token| token.text()).collect::<Vec<_>>(),
        ["9", "-", "1"]
    );
    let terminal = parser.terminal_of(&Token::Word("zero".into())).unwrap();
    assert!(terminal == GTerminal::Zero && parser.empty_prefix().feed(terminal).unwrap().is_complete());
}

#[test]
fn errors_have_positions() {
    let error = G::new().recognize(lex("1 -\n 2x")).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Syntax, 2, 2));
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(
        G::new().recognize(lex("1 _")).unwrap_err().to_string(),
        "1:3: expected `-` or the end of the input, found `_`"
    );
    assert_eq!(G::new().recognize(lex("1 - ")).unwrap_err().span(), 4..4);
}

#[test]
fn any_type_is_a_token_and_needs_no_text() {
    relparse::grammar! { struct Bytes; tokens u8; token LOW: u8 = byte @ 0..=9; token "end" = 255; pub top: Vec<u8> = LOW* "end"; }
    let tokens =
        |bytes: &'static [u8]| Tokens::infallible("", (0..).zip(bytes).map(|(at, &byte)| (byte, at..at + 1)));
    assert_eq!(Bytes::new().parse(tokens(&[1, 2, 255])).unwrap(), [1, 2]);
    assert_eq!(
        Bytes::new().parse(tokens(&[255, 1])).unwrap_err().to_string(),
        "1:2: expected the end of the input, found LOW"
    );
}

fn stream<T: 'static>(tokens: impl IntoIterator<Item = T> + 'static) -> Tokens<'static, 'static, T> {
    Tokens::infallible("", tokens.into_iter().map(|token| (token, 0..0)))
}

#[test]
fn a_guard_is_asked_once() {
    thread_local!(static ASKED: std::cell::Cell<u8> = const { std::cell::Cell::new(0) });
    fn is_early() -> bool {
        ASKED.replace(ASKED.get() + 1) < 2
    }
    relparse::grammar! {
        struct G;
        tokens (u8, u8);
        token ONE: u8 = (0, number) if is_early();
        token EITHER: u8 = (1, number) | (number, 1) if is_early();
        token POSITIVE: u8 = (number, _) | (_, number) if *number > 100;
        pub top: Vec<u8> = (ONE | EITHER | POSITIVE)*;
    }
    assert_eq!(G::new().parse(stream([(0, 5), (6, 1), (7, 200)])), Ok(vec![5, 6, 200]));
    assert_eq!(ASKED.get(), 2);
}

#[test]
fn a_value_may_return_early() {
    relparse::grammar! {
        struct G;
        tokens u8;
        token UNIT: () = number => { if *number > 0 { return Ok(()); } };
        pub top: Vec<()> = UNIT*;
    }
    assert_eq!(G::new().parse(stream([0, 1])), Ok(vec![(), ()]));
}

#[test]
fn constants_are_patterns() {
    #[derive(Clone, Debug, PartialEq)]
    struct Kind(u8);
    const PLUS: Kind = Kind(1);
    impl Kind {
        const A: Self = Self(2);
        const B: Self = Self(3);
        const C: Self = Self(4);
    }
    relparse::grammar! {
        struct G;
        tokens Kind;
        token "+" = PLUS;
        token LETTER: Kind = kind @ (Kind::A | Kind::B);
        token "c" = &Kind::C;
        token LARGE: u8 = Kind(size @ 9..);
        pub top: (Kind, u8) = LETTER "+" "c" LARGE;
    }
    assert_eq!(G::new().parse(stream([3, 1, 4, 10].map(Kind))), Ok((Kind::B, 10)));
}
