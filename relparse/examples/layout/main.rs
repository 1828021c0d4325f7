//! A small language with significant indentation and nested comments, parsed from a logos lexer's tokens.

#[path = "../files/mod.rs"]
mod files;
mod lexer;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use lexer::Token;
use relparse::Tokens;

#[derive(Debug, relparse::Ast)]
#[expect(dead_code, reason = "the fields are only printed")]
enum Statement<'input> {
    Assign(&'input str, Expr<'input>),
    Print(Expr<'input>),
    If(Expr<'input>, Vec<Self>, Option<Vec<Self>>),
    While(Expr<'input>, Vec<Self>),
}

#[derive(Debug, relparse::Ast)]
#[expect(dead_code, reason = "the fields are only printed")]
enum Expr<'input> {
    Number(i64),
    Name(&'input str),
    Binary(Box<Self>, &'input str, Box<Self>),
}

relparse::grammar! {
    struct Layout;

    tokens Token<'input>;

    // The first pattern that matches a token decides, so the keywords are reserved.
    token "if" = Token::Word("if");
    token "else" = Token::Word("else");
    token "while" = Token::Word("while");
    token "print" = Token::Word("print");
    #[label = "a name"] token NAME: &'input str = Token::Word(name);
    #[label = "a number"] token NUMBER: i64 = Token::Number(value);
    token "=" = Token::Sign('=');
    token ":" = Token::Sign(':');
    token "(" = Token::Sign('(');
    token ")" = Token::Sign(')');
    #[label = "an operator"] token "*" = Token::Sign('*');
    #[label = "an operator"] token "<" = Token::Sign('<');
    #[label = "an operator"] token SUM = Token::Sign('+' | '-');
    #[label = "the end of the line"] token NEWLINE = Token::Newline;
    #[label = "an indented line"] token INDENT = Token::Indent;
    #[label = "the end of the block"] token DEDENT = Token::Dedent;

    pub program: Vec<Statement<'input>> = statement*;

    #[label = "a statement"]
    statement: Statement<'input>
        = NAME "=" expr NEWLINE => Assign
        | "print" expr NEWLINE => Print
        | "if" expr block ("else" block)? => If
        | "while" expr block => While;

    block: Vec<Statement<'input>> = ":" NEWLINE INDENT statement+ DEDENT;

    expr: Expr<'input>
        = NUMBER => Number | NAME => Name | "(" expr ")"
        > left { expr operator:"*" expr => Binary }
        > left { expr operator:SUM expr => Binary }
        > nonassoc { expr operator:"<" expr => Binary };
}

/// Prints the syntax trees of programs whose blocks are indented.
#[derive(Parser)]
struct Arguments {
    /// Files, and folders to search for `.layout` files.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
}

fn main() -> ExitCode {
    let check = |text: &str| {
        let program = Layout::new().parse(Tokens::new(text, lexer::tokens(text)))?;
        for statement in program.iter() {
            files::print(&format!("{statement:?}"));
        }
        Ok(())
    };
    files::check_all(&Arguments::parse().paths, "layout", 1, |text| check(text).err()).finish("")
}
