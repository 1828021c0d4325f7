//! Build times, on the small crates in `builds`. They have no profile overrides.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{medians, seconds};
use crate::report::{Ratios, heading, row, time};

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("builds").join(name)
}

fn cargo(name: &str, command: &str, is_incremental: bool) {
    let status = Command::new(env!("CARGO"))
        .args([command, "--quiet"])
        .current_dir(folder(name))
        .env_remove("CARGO_TARGET_DIR")
        .env("CARGO_INCREMENTAL", if is_incremental { "1" } else { "0" })
        .status();
    assert!(status.is_ok_and(|status| status.success()), "cargo {command} failed in {name}");
}

fn clean_build(name: &str, is_incremental: bool) -> f64 {
    cargo(name, "fetch", false);
    cargo(name, "clean", false);
    seconds(|| cargo(name, "build", is_incremental))
}

pub fn compare(ratios: &mut Ratios) -> std::io::Result<()> {
    // Cargo builds a dependency incrementally only if it is given by its path, as ours is here and the peers' are not.
    let [ours, by_path, pest, lalrpop] = medians(
        7,
        [
            &mut || clean_build("relparse-json", false),
            &mut || clean_build("relparse-json", true),
            &mut || clean_build("pest-json", false),
            &mut || clean_build("lalrpop-json", false),
        ],
    );
    ratios.add("Clean debug build of JSON", "lalrpop with logos", [ours, lalrpop], time, None);
    ratios.add("Clean debug build of JSON", "pest", [ours, pest], time, Some(0.5));
    ratios.add("The same, with relparse by its path", "pest", [by_path, pest], time, None);
    let grammar = std::fs::read_to_string(folder("../../relparse/examples/java/java8.grammar"))?;
    let mut edits =
        (0..).map(|edit| grammar.replacen("\"strictfp\"", &format!("\"strictfp\" | \"sealed{edit}\""), 1));
    std::fs::create_dir_all(folder("java/target"))?;
    let mut check_after_edit = || {
        std::fs::write(folder("java/target/edited.grammar"), edits.next().unwrap_or_default()).unwrap();
        seconds(|| cargo("java", "check", true))
    };
    check_after_edit();
    heading("Editing", &["Work", "Time"]);
    row("`cargo check` after an edit to the Java grammar", medians(5, [&mut check_after_edit]).map(time));
    Ok(())
}
