//! peg.

use super::{Text, Value};

peg::parser! {
    grammar json() for str {
        pub rule document() -> Value = _ value:value() { value }

        rule value() -> Value = value:bare_value() _ { value }

        rule bare_value() -> Value
            = "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / text:text() { Value::String(text) }
            / number:$(number()) {? number.parse().map(Value::Number) }
            / "true" { Value::Boolean(true) }
            / "false" { Value::Boolean(false) }
            / "null" { Value::Null }

        rule member() -> (Text, Value) = name:text() _ ":" _ value:value() { (name, value) }

        rule text() -> Text = text:$(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1f'] / escape())* "\"" }) {? text.parse() }

        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>)

        rule number() = quiet! { "-"? ("0" / ['1'..='9'] ['0'..='9']*) ("." ['0'..='9']+)? (['e' | 'E'] ['+' | '-']? ['0'..='9']+)? }

        rule _ = quiet! { [' ' | '\t' | '\n' | '\r']* }
    }
}

pub fn parse(text: &str) -> Value {
    json::document(text).unwrap()
}
