// Without `#[prefer_first]`, the lint finds the specification's ambiguities.
relparse::grammar! {
    #[deny(ambiguity)]
    struct Java;
    include "../../../../relparse/examples/java/java8.grammar";
}

fn main() {}
