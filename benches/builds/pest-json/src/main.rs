#[path = "../../../../relparse/examples/json/scalars.rs"]
mod scalars;
#[path = "../../../src/json/with_pest.rs"]
mod with_pest;

use scalars::{Number, Text};

#[derive(Debug, PartialEq)]
pub enum Value {
    Null,
    Boolean(bool),
    Number(Number),
    String(Text),
    Array(Vec<Self>),
    Object(Vec<(Text, Self)>),
}

fn main() {
    println!("{:?}", with_pest::parse("[1, true]"));
}
