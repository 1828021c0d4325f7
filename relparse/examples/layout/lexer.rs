//! A logos lexer with nested comments, and a pass that turns indentation into tokens.

use std::ops::Range;

use logos::{FilterResult, Lexer, Logos};

#[derive(Clone, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\r]+", error = Mistake)]
pub enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| Mistake::Large))]
    Number(i64),
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Word(&'input str),
    #[regex("[-+*=<:()]", |lexer| lexer.slice().chars().next())]
    Sign(char),
    #[token("\n")]
    #[token("/*", comment)]
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Mistake {
    #[default]
    Character,
    Large,
    Comment,
    Indentation,
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Character => "this character has no meaning",
            Self::Large => "this number is too large",
            Self::Comment => "this comment is never closed",
            Self::Indentation => "this indentation matches no enclosing block",
        })
    }
}

impl std::error::Error for Mistake {}

/// No regular expression can match nested comments.
fn comment<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> FilterResult<(), Mistake> {
    let rest = lexer.remainder().as_bytes();
    let mut depth = 1;
    let mut length = 0;
    while depth > 0 {
        (depth, length) = match rest.get(length..length + 2) {
            Some(b"/*") => (depth + 1, length + 2),
            Some(b"*/") => (depth - 1, length + 2),
            Some(_) => (depth, length + 1),
            None => return FilterResult::Error(Mistake::Comment),
        };
    }
    lexer.bump(length);
    FilterResult::Skip
}

type Spanned<'input> = (Result<Token<'input>, Mistake>, Range<usize>);

/// The tokens of `text`. Each line with tokens ends in `Newline`, and each block is between `Indent` and `Dedent`.
pub fn tokens(text: &str) -> Vec<Spanned<'_>> {
    let mut lexer = Token::lexer(text);
    lexer.bump(if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 });
    let mut tokens = Vec::new();
    let mut margins = vec![""];
    let mut line_start = Some(lexer.span().end);
    let end = text.len()..text.len();
    for (token, span) in lexer.spanned().chain([(Ok(Token::Newline), end.clone())]) {
        if token == Ok(Token::Newline) {
            if line_start.replace(span.end).is_none() {
                tokens.push((token, span.start..span.start));
            }
            continue;
        }
        if let Some(start) = line_start.take() {
            let line = &text[start..];
            let margin = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
            tokens.extend(
                change_margin(&mut margins, margin).into_iter().map(|token| (token, span.start..span.start)),
            );
        }
        tokens.push((token, span));
    }
    tokens.extend(change_margin(&mut margins, "").into_iter().map(|token| (token, end.clone())));
    tokens
}

fn change_margin<'input>(
    margins: &mut Vec<&'input str>,
    margin: &'input str,
) -> Vec<Result<Token<'input>, Mistake>> {
    match margins.iter().position(|&open| open == margin) {
        Some(level) => margins.drain(level + 1..).map(|_| Ok(Token::Dedent)).collect(),
        None if margins.last().is_some_and(|&open| margin.starts_with(open)) => {
            margins.push(margin);
            vec![Ok(Token::Indent)]
        }
        None => vec![Err(Mistake::Indentation)],
    }
}
