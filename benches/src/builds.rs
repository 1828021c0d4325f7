//! Build times, on the small crates in `builds`. They have no profile overrides.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{medians, seconds};
use crate::report::{Ratios, heading, row, time};

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("builds").join(name)
}

fn cargo(name: &str, command: &str) {
    let status = Command::new(env!("CARGO"))
        .args([command, "--quiet"])
        .current_dir(folder(name))
        .env_remove("CARGO_TARGET_DIR")
        .status();
    assert!(status.is_ok_and(|status| status.success()), "cargo {command} failed in {name}");
}

fn clean_build(name: &str) -> f64 {
    cargo(name, "fetch");
    cargo(name, "clean");
    seconds(|| cargo(name, "build"))
}

pub fn compare(ratios: &mut Ratios) -> std::io::Result<()> {
    let times = medians(3, [&mut || clean_build("relparse-json"), &mut || clean_build("lalrpop-json")]);
    ratios.add("Clean debug build of JSON", "lalrpop with logos", times, time, Some(2.0));
    let grammar = std::fs::read_to_string(folder("../../relparse/examples/java/java8.grammar"))?;
    let mut edits =
        (0..).map(|edit| grammar.replacen("\"strictfp\"", &format!("\"strictfp\" | \"sealed{edit}\""), 1));
    std::fs::create_dir_all(folder("java/target"))?;
    let mut check_after_edit = || {
        std::fs::write(folder("java/target/edited.grammar"), edits.next().unwrap_or_default()).unwrap();
        seconds(|| cargo("java", "check"))
    };
    check_after_edit();
    heading("Editing", &["Work", "Time"]);
    row("`cargo check` after an edit to the Java grammar", medians(5, [&mut check_after_edit]).map(time));
    Ok(())
}
