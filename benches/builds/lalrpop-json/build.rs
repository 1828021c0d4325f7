fn main() {
    let output = std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join("json");
    lalrpop::Configuration::new().set_out_dir(output).process_dir("../../src/json").unwrap();
}
