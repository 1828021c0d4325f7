//! Text that no parser has seen: each file once, in a fresh process.

mod contenders;
mod curve;
pub mod javascript;
pub mod small;

use std::io::{Error, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::ValueEnum;
use fastrand::Rng;

use crate::measure::median;
use crate::report::{figure, heading, row, size, time};
pub use contenders::Contender;
use curve::Curve;

/// The bytes of one pass, and how many passes are timed. Each is over other files.
const SIZES: [(usize, usize); 4] = [(10_000, 21), (100_000, 15), (1_000_000, 9), (usize::MAX, 3)];

pub struct Language {
    pub name: &'static str,
    pub files: Vec<(PathBuf, String)>,
    /// relparse, tree-sitter, and the parser that was written by hand.
    pub contenders: [Contender; 3],
}

/// Prints a table, and returns the chart of its ratios.
pub fn compare(languages: [Language; 3]) -> std::io::Result<String> {
    heading("The first pass", &["Language", "Text", "relparse", "tree-sitter", "Ratio", "By hand", "Ratio"]);
    let mut curves = Vec::new();
    for mut language in languages {
        let contenders = language.contenders;
        language.files.retain(|(_, text)| contenders.iter().all(|contender| contender.accepts(text)));
        let mut pair = [contenders[1], contenders[2]].map(|peer| Curve::new(language.name, peer.name()));
        for (most, rounds) in SIZES {
            let (bytes, [ours, theirs @ ..]) = measure(&language.files, contenders, most, rounds)?;
            let mut cells = vec![size(bytes), time(ours)];
            for (curve, theirs) in pair.iter_mut().zip(theirs) {
                curve.points.push((bytes, theirs / ours));
                cells.extend([time(theirs), format!("{}×", figure(theirs / ours))]);
            }
            row(language.name, cells);
        }
        curves.push(pair);
    }
    Ok(curve::chart(&curves))
}

/// The median bytes of a pass, and the median seconds of each contender.
fn measure(
    files: &[(PathBuf, String)],
    contenders: [Contender; 3],
    most: usize,
    rounds: usize,
) -> std::io::Result<(f64, [f64; 3])> {
    let mut random = Rng::with_seed(1);
    let mut sizes = Vec::new();
    let mut samples = [const { Vec::new() }; 3];
    for _ in 0..rounds {
        let (paths, bytes) = draw(files, most, &mut random);
        sizes.push(bytes as f64);
        for (contender, samples) in contenders.into_iter().zip(&mut samples) {
            samples.push(in_fresh_process(contender, &paths)?);
        }
    }
    Ok((median(sizes), samples.map(median)))
}

/// Files in a random order, until there is nearly no room left in `most` bytes. Also returns their size.
fn draw<'a>(files: &'a [(PathBuf, String)], most: usize, random: &mut Rng) -> (Vec<&'a Path>, usize) {
    let mut shuffled: Vec<_> = files.iter().collect();
    random.shuffle(&mut shuffled);
    let mut paths = Vec::new();
    let mut bytes = 0;
    for (path, text) in shuffled {
        if bytes < most / 10 * 9 && bytes + text.len() <= most {
            paths.push(path.as_path());
            bytes += text.len();
        }
    }
    (paths, bytes)
}

/// The process reads paths from its input, and prints the seconds that it took to parse them.
fn in_fresh_process(contender: Contender, paths: &[&Path]) -> std::io::Result<f64> {
    let mut command = match contender.to_possible_value() {
        Some(value) => {
            let mut command = Command::new(std::env::current_exe()?);
            command.args(["--once", value.get_name()]);
            command
        }
        None => crate::java::javac::jvm()?,
    };
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = child.stdin.take().unwrap();
    for path in paths {
        writeln!(input, "{}", path.display())?;
    }
    drop(input);
    String::from_utf8_lossy(&child.wait_with_output()?.stdout).trim().parse().map_err(Error::other)
}

/// The other side of [`in_fresh_process`].
pub fn once(contender: Contender) -> std::io::Result<()> {
    let read = |path: std::io::Result<String>| std::fs::read_to_string(path?);
    let texts: Vec<String> = std::io::stdin().lines().map(read).collect::<Result<_, _>>()?;
    println!("{}", contender.pass(&texts));
    Ok(())
}
