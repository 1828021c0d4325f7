//! Python, beside CPython and ruff's parser.

use std::io::{BufRead, BufReader, Error, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::agreement::{Judges, check};
use super::{load, pass};
use crate::measure::medians;
use crate::report::{Ratios, time};

relparse::grammar! {
    pub struct Python;

    include "../relparse/examples/python/python3.grammar";
}

/// The standard library of the `python3` on the path.
fn standard_library() -> std::io::Result<PathBuf> {
    let output = Command::new("python3")
        .args(["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
        .output()?;
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

pub fn files(folders: &[PathBuf]) -> std::io::Result<Vec<(PathBuf, String)>> {
    if folders.is_empty() { load(&[standard_library()?], &["py"]) } else { load(folders, &["py"]) }
}

pub fn compare(folders: &[PathBuf], ratios: &mut Ratios) -> std::io::Result<()> {
    let files = files(folders)?;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/python/peer.py");
    let mut child =
        Command::new("python3").arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut questions = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    // The seconds that CPython takes, if it accepts the file.
    let mut ask = |path: &Path| -> std::io::Result<Option<f64>> {
        writeln!(questions, "{}", path.display())?;
        let answer = answers.next().ok_or_else(|| Error::other("python3 has stopped"))??;
        answer.strip_prefix("1 ").map(|seconds| seconds.parse().map_err(Error::other)).transpose()
    };
    let paths: Vec<PathBuf> = files.iter().map(|file| file.0.clone()).collect();
    let judges = Judges {
        ours: |text| Python::new().tree(text).is_ok(),
        tokens: |text| {
            Python::new()
                .tree(text)
                .unwrap()
                .tokens()
                .map(|token| token.span())
                .filter(|span| !span.is_empty())
                .collect()
        },
        theirs: &mut |path| Ok(ask(path)?.is_some()),
    };
    let texts = check("Python", files, judges)?;
    let [ours, ruff, cpython] = medians(
        7,
        [
            &mut || pass(&texts, |text| Python::new().tree(text).unwrap()),
            &mut || pass(&texts, ruff_python_parser::parse_module),
            &mut || paths.iter().filter_map(|path| ask(path).unwrap()).sum(),
        ],
    );
    ratios.add("Python, `tree`", "ruff's parser", [ours, ruff], time, Some(1.5));
    ratios.add("Python, `tree`", "CPython's `ast.parse`", [ours, cpython], time, None);
    drop(questions);
    child.wait().map(drop)
}
