//! JSON, as RFC 8259 has it, to an owned value.

use super::scalars::{Number, Text};

/// A JSON value. An object keeps its members in order, with any repeated names.
#[derive(Debug, PartialEq, relparse::Ast)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Number),
    String(Text),
    Array(Vec<Self>),
    Object(Vec<(Text, Self)>),
}

relparse::grammar! {
    /// Reads one JSON text.
    pub struct Json;

    skip r"[ \t\n\r]+";
    #[label = "a number"]
    token NUMBER: Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[label = "a string"]
    token STRING: Text = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    #[label = "a value"]
    pub value: Value
        = "null" => Null
        | "true" => { Value::Boolean(true) }
        | "false" => { Value::Boolean(false) }
        | NUMBER => Number
        | STRING => String
        | "[" value ** "," "]" => Array
        | "{" (STRING ":" value) ** "," "}" => Object;
}
