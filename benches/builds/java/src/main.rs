relparse::grammar! {
    #[prefer_first]
    struct Java;

    // The benchmark writes this file.
    include "target/edited.grammar";
}

fn main() {
    println!("{:?}", Java::new().tree("class Empty {}"));
}
