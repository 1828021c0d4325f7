use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};
use small::{Alert, Call, Expr};

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ " " | "\t" | "\r" | "\n" }
letter = _{ 'a'..'z' | '0'..'9' | "_" }
when = @{ "when" ~ !letter }
during = @{ "for" ~ !letter }
then = @{ "then" ~ !letter }
unit = @{ ("sec" | "min" | "hour") ~ !letter }
name = @{ !(when | during | then | unit) ~ ('a'..'z' | "_") ~ letter* }
number = @{ '0'..'9'+ ~ ("." ~ '0'..'9'+)? }
text = @{ "\"" ~ (!"\"" ~ ANY)* ~ "\"" }

alert = _{ SOI ~ when ~ expr ~ duration? ~ then ~ call ~ (";" ~ call)* ~ EOI }
duration = { during ~ number ~ unit }
call = { name ~ "(" ~ (expr ~ ("," ~ expr)*)? ~ ")" }
path = { name ~ ("." ~ name)* }
expr = { operand ~ ((times | plus | comparison | and | or) ~ operand)* }
operand = _{ sign* ~ (number | text | call | path | "(" ~ expr ~ ")") }
sign = { "!" | "-" }
times = { "*" | "/" }
plus = { "+" | "-" }
comparison = { "==" | "!=" | "<=" | ">=" | "<" | ">" }
and = { "&&" }
or = { "||" }
"#]
struct Alerts;

static LEVELS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let mut levels = PrattParser::new();
    for rule in [Rule::or, Rule::and, Rule::comparison, Rule::plus, Rule::times] {
        levels = levels.op(Op::infix(rule, Assoc::Left));
    }
    levels.op(Op::prefix(Rule::sign))
});

fn alert(text: &str) -> Result<Alert<'_>, String> {
    let mut pairs = Alerts::parse(Rule::alert, text).map_err(|error| error.to_string())?;
    let mut alert = Alert { condition: expr(pairs.nth(1).unwrap()), seconds: None, actions: Vec::new() };
    for pair in pairs {
        match pair.as_rule() {
            Rule::duration => alert.seconds = Some(duration(pair)),
            Rule::call => alert.actions.push(call(pair)),
            _ => {}
        }
    }
    Ok(alert)
}

fn duration(pair: Pair<Rule>) -> f64 {
    let mut parts = pair.into_inner().skip(1).map(|part| part.as_str());
    let count: f64 = parts.next().unwrap().parse().unwrap();
    match parts.next() {
        Some("min") => count * 60.0,
        Some("hour") => count * 3600.0,
        _ => count,
    }
}

fn call(pair: Pair<'_, Rule>) -> Call<'_> {
    let mut parts = pair.into_inner();
    let name = parts.next().unwrap().as_str();
    Call { name, arguments: parts.map(expr).collect() }
}

fn expr(pair: Pair<'_, Rule>) -> Expr<'_> {
    LEVELS
        .map_primary(|pair| match pair.as_rule() {
            Rule::number => Expr::Number(pair.as_str().parse().unwrap()),
            Rule::text => Expr::Text(pair.as_str()),
            Rule::call => Expr::Call(call(pair)),
            Rule::path => Expr::Path(pair.into_inner().map(|name| name.as_str()).collect()),
            _ => expr(pair),
        })
        .map_prefix(|sign, operand| Expr::Unary(sign.as_str(), Box::new(operand)))
        .map_infix(|left, sign, right| Expr::binary(left, sign.as_str(), right))
        .parse(pair.into_inner())
}

fn main() {
    small::measure(alert);
}
