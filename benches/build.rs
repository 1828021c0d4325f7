//! Runs the peers' parser generators, and finds some C to parse.

use rustemo_compiler::{BuilderType, ParserAlgo, Settings};

fn main() {
    let headers = std::env::var("DEP_TREE_SITTER_INCLUDE").unwrap();
    println!("cargo::rustc-env=TREE_SITTER_INCLUDE={headers}");
    lalrpop::process_src().unwrap();
    println!("cargo::rerun-if-changed=src/ambiguous/sums.rustemo");
    Settings::new()
        .parser_algo(ParserAlgo::GLR)
        .builder_type(BuilderType::Generic)
        .exclude(vec!["target".into(), "data".into()])
        .process_dir()
        .unwrap();
}
