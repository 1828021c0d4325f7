//! lalrpop, with a logos lexer.

use logos::Logos;

use super::Value;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/json/grammar.rs"
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'input> {
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'input str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'input str),
}

pub fn parse(text: &str) -> Value {
    let tokens = Token::lexer(text)
        .spanned()
        .map(|(token, span)| token.map(|token| (span.start, token, span.end)).map_err(|()| "not a token"));
    grammar::ValueParser::new().parse(tokens).unwrap()
}
