//! A calculator: a derived AST and precedence levels, with no Rust in the grammar.

use std::ops::Range;
use std::process::ExitCode;

#[derive(Debug, relparse::Ast)]
enum Expr<'input> {
    Number(f64),
    Name(&'input str, #[ast(span)] Range<usize>),
    Call {
        name: &'input str,
        arguments: Vec<Self>,
        #[ast(span)]
        span: Range<usize>,
    },
    Power(Box<Self>, Box<Self>),
    Negate(Box<Self>),
    Times(Box<Self>, Box<Self>),
    Divide(Box<Self>, Box<Self>),
    Plus(Box<Self>, Box<Self>),
    Minus(Box<Self>, Box<Self>),
}

relparse::grammar! {
    struct Calc;

    skip r"\s+";
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token NAME = r"[a-z]+";
    #[label = "an operator"] token POWER = "^";
    #[label = "an operator"] token TIMES = "*";
    #[label = "an operator"] token DIVIDE = "/";
    #[label = "an operator"] token PLUS = "+";
    #[label = "an operator"] token MINUS = "-";

    #[label = "an expression"]
    pub expr: Expr<'input>
        = NUMBER => Number
        | NAME => Name
        | name:NAME "(" arguments:expr ** "," ")" => Call
        | "(" expr ")"
        > right { expr "^" expr => Power }
        > "-" expr => Negate
        > left { expr "*" expr => Times | expr "/" expr => Divide }
        > left { expr "+" expr => Plus | expr "-" expr => Minus };
}

impl Expr<'_> {
    /// The value, or the span of what has none.
    fn value(&self) -> Result<f64, Range<usize>> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Name("pi", _) => std::f64::consts::PI,
            Self::Name("e", _) => std::f64::consts::E,
            Self::Name(_, span) => return Err(span.clone()),
            Self::Call { name, arguments, span } => call(name, arguments, span)?,
            Self::Power(left, right) => left.value()?.powf(right.value()?),
            Self::Negate(operand) => -operand.value()?,
            Self::Times(left, right) => left.value()? * right.value()?,
            Self::Divide(left, right) => left.value()? / right.value()?,
            Self::Plus(left, right) => left.value()? + right.value()?,
            Self::Minus(left, right) => left.value()? - right.value()?,
        })
    }
}

fn call(name: &str, arguments: &[Expr], span: &Range<usize>) -> Result<f64, Range<usize>> {
    match (name, arguments) {
        ("sqrt", [only]) => Ok(only.value()?.sqrt()),
        ("min", [left, right]) => Ok(left.value()?.min(right.value()?)),
        ("max", [left, right]) => Ok(left.value()?.max(right.value()?)),
        _ => Err(span.clone()),
    }
}

fn calculate(text: &str) -> Result<f64, String> {
    let expr = Calc::new().parse(text).map_err(|error| error.report("expression", text))?;
    expr.value().map_err(|span| {
        format!("error: `{}` is none of pi, e, sqrt(x), min(x, y) and max(x, y)", &text[span])
    })
}

fn main() -> ExitCode {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() || words == ["--help"] {
        eprintln!("usage: calc EXPRESSION\nfor example: calc 'max(1, 3) * 2 ^ -1'");
        return ExitCode::from(2);
    }
    match calculate(&words.join(" ")) {
        Ok(value) => println!("{value}"),
        Err(complaint) => {
            eprintln!("{complaint}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
