//! Runs the peers' parser generators.

use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() {
    lalrpop::process_src().unwrap();
    println!("cargo::rerun-if-changed=src/ambiguous/sums.rustemo");
    Settings::new()
        .parser_algo(ParserAlgo::GLR)
        .builder_type(BuilderType::Generic)
        .exclude(vec!["target".into(), "data".into()])
        .process_dir()
        .unwrap();
}
