//! pest.

use pest::Parser;
use pest::iterators::Pair;

use super::Value;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ " " | "\t" | "\n" | "\r" }
document = _{ SOI ~ value ~ EOI }
value = _{ object | array | text | number | yes | no | null }
object = { "{" ~ (text ~ ":" ~ value ~ ("," ~ text ~ ":" ~ value)*)? ~ "}" }
array = { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
text = @{ "\"" ~ (!("\"" | "\\" | '\u{00}'..'\u{1f}') ~ ANY | escape)* ~ "\"" }
escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
number = @{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
yes = { "true" }
no = { "false" }
null = { "null" }
"#]
struct Json;

pub fn parse(text: &str) -> Value {
    value(Json::parse(Rule::document, text).unwrap().next().unwrap())
}

fn value(pair: Pair<Rule>) -> Value {
    match pair.as_rule() {
        Rule::object => {
            let mut parts = pair.into_inner();
            Value::Object(
                std::iter::from_fn(|| Some((parts.next()?.as_str().parse().unwrap(), value(parts.next()?))))
                    .collect(),
            )
        }
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::text => Value::String(pair.as_str().parse().unwrap()),
        Rule::number => Value::Number(pair.as_str().parse().unwrap()),
        Rule::yes => Value::Boolean(true),
        Rule::no => Value::Boolean(false),
        _ => Value::Null,
    }
}
