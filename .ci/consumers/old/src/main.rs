//! In edition 2015, a path that has one of the user's spans is looked up from the root of their crate.
#![deny(warnings)]

extern crate relparse;

#[derive(Debug, PartialEq, relparse::Ast)]
struct Digit {
    value: u8,
    sign: char,
    #[ast(span)]
    span: std::ops::Range<usize>,
    #[ast(default)]
    uses: u8,
}

relparse::grammar! {
    struct Text;
    nodes ast;
    token N: u8 = r"[0-9]";
    pub digit: Digit = value:N => Self { sign: '+' } | "-" inner:digit =>? { Some(inner).ok_or(span!(inner)) };
}

relparse::grammar! {
    pub(crate) struct Own;
    nodes own;
    #[cfg(all())]
    tokens u8;
    token N: u8 = number if *number < 10;
    pub digit: Digit = value:N => Self { sign: '+' };
}

fn main() {
    assert_eq!(Text::new().parse("7"), Own::new().parse(relparse::Tokens::infallible("", vec![(7, 0..1)])));
}
