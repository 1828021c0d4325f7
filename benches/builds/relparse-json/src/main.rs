#[path = "../../../../relparse/examples/json/parser.rs"]
mod parser;
#[path = "../../../../relparse/examples/json/scalars.rs"]
mod scalars;

fn main() {
    println!("{:?}", parser::Json::new().parse("[1, true]"));
}
