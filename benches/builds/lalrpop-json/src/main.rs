#[path = "../../../../relparse/examples/json/scalars.rs"]
mod scalars;
#[path = "../../../src/json/with_lalrpop.rs"]
mod with_lalrpop;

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
    println!("{:?}", with_lalrpop::parse("[1, true]"));
}
