//! A small language in a short-lived process, beside peg and pest. The programs are in the crate `small`.

use std::io::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::median;
use crate::report::{heading, row, size, time};

const PARSERS: [&str; 3] = ["relparse", "peg", "pest"];
const ROUNDS: usize = 301;

/// What one process printed.
struct Outcome {
    /// Of the first parse, of the thousandth, and of a new input after those.
    seconds: Vec<f64>,
    values: String,
}

pub fn table() -> std::io::Result<()> {
    let folder = build()?;
    let program = |name: &str| folder.join(format!("with_{name}"));
    let mut outcomes = [const { Vec::new() }; PARSERS.len()];
    for _ in 0..ROUNDS {
        for (name, outcomes) in PARSERS.into_iter().zip(&mut outcomes) {
            outcomes.push(run(&program(name))?);
        }
    }
    assert!(outcomes.iter().all(|own| own[0].values == outcomes[0][0].values), "the values differ");
    heading("A small language", &["Parser", "First parse", "The same, seen", "A new input", "Size added"]);
    let bare = program("nothing").metadata()?.len();
    for (name, outcomes) in PARSERS.into_iter().zip(&outcomes) {
        let column = |column: usize| time(median(outcomes.iter().map(|own| own.seconds[column]).collect()));
        let added = program(name).metadata()?.len() - bare;
        row(name, (0..3).map(column).chain([size(added as f64)]));
    }
    Ok(())
}

/// Returns the folder of the programs.
fn build() -> std::io::Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("small");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release"]).current_dir(&folder).env_remove("CARGO_TARGET_DIR");
    if !cargo.status()?.success() {
        return Err(Error::other("the small programs do not build"));
    }
    Ok(folder.join("target/release"))
}

fn run(program: &Path) -> std::io::Result<Outcome> {
    let output = String::from_utf8(Command::new(program).output()?.stdout).map_err(Error::other)?;
    let (times, values) = output.split_once('\n').ok_or_else(|| Error::other("a small program failed"))?;
    let seconds = times.split(' ').map(str::parse).collect::<Result<_, _>>().map_err(Error::other)?;
    Ok(Outcome { seconds, values: values.to_string() })
}
