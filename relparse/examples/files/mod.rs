//! Running a parser over files and folders, for the examples that check files.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use indicatif::ProgressBar;
use walkdir::WalkDir;

/// How many files were accepted, and how many were not.
pub struct Tally {
    accepted: usize,
    rejected: usize,
}

impl Tally {
    /// Prints the last line, which ends with `details`.
    pub fn finish(self, details: &str) -> ExitCode {
        print(&format!("{} accepted, {} rejected{details}", self.accepted, self.rejected));
        ExitCode::from(u8::from(self.rejected > 0))
    }
}

/// Prints a line. A reader that has gone away, as `head` does, is no reason to panic.
pub fn print(line: &str) {
    _ = writeln!(std::io::stdout(), "{line}");
}

/// Checks each file in `paths`, and each file with `extension` in the folders among them.
pub fn check_all<Errors: IntoIterator<Item = relparse::Error>>(
    paths: &[PathBuf],
    extension: &str,
    threads: usize,
    check: impl Fn(&str) -> Errors + Sync,
) -> Tally {
    let files = find(paths, extension);
    let progress = ProgressBar::new(files.len() as u64);
    let next = AtomicUsize::new(0);
    let rejected = AtomicUsize::new(0);
    let work = || {
        while let Some((path, found)) = files.get(next.fetch_add(1, Relaxed)) {
            let outcome = found.clone().map_err(|reason| format!("{}:1:1: {reason}", path.display()));
            if let Err(complaint) = outcome.and_then(|()| check_one(path, &check)) {
                rejected.fetch_add(1, Relaxed);
                progress.suspend(|| print(&complaint));
            }
            progress.inc(1);
        }
    };
    std::thread::scope(|scope| {
        // Printing a deep value takes more stack than dropping it.
        let spawn =
            |_: &usize| std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, work).is_ok();
        if (0..threads.min(files.len())).take_while(spawn).count() == 0 {
            work();
        }
    });
    progress.finish_and_clear();
    let rejected = rejected.into_inner();
    Tally { accepted: files.len() - rejected, rejected }
}

/// Each path comes with why it could not be reached, if so.
fn find(paths: &[PathBuf], extension: &str) -> Vec<(PathBuf, Result<(), String>)> {
    let mut files = Vec::new();
    for root in paths {
        for entry in WalkDir::new(root).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry)
                    if entry.depth() > 0
                        && !entry
                            .path()
                            .extension()
                            .is_some_and(|found| found.eq_ignore_ascii_case(extension)) => {}
                Ok(entry) => files.push((entry.into_path(), Ok(()))),
                Err(error) => {
                    let reason = error.io_error().map_or(error.to_string(), ToString::to_string);
                    files.push((
                        error.path().unwrap_or(root).to_path_buf(),
                        Err(format!("cannot read it: {reason}")),
                    ));
                }
            }
        }
    }
    files
}

fn check_one<Errors: IntoIterator<Item = relparse::Error>>(
    path: &Path,
    check: impl Fn(&str) -> Errors,
) -> Result<(), String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("{name}:1:1: cannot read it: {error}"))?;
    let text = decode(&bytes).map_err(|complaint| format!("{name}:{complaint}"))?;
    let complaint = |error: relparse::Error| {
        // People get the source line too. Programs get one line for each error.
        let report = std::io::stdout().is_terminal().then(|| error.report(&name.to_string(), text));
        let source = report.iter().flat_map(|report| report.lines().skip(2));
        let repair: String = error.advice().iter().map(|edit| format!("; {edit}")).collect();
        source.fold(format!("{name}:{error:#}{repair}"), |complaint, line| complaint + "\n" + line)
    };
    let complaints: Vec<String> = check(text).into_iter().map(complaint).collect();
    if complaints.is_empty() { Ok(()) } else { Err(complaints.join("\n")) }
}

/// The text, or the position of the first byte that is not UTF-8 and a message.
fn decode(bytes: &[u8]) -> Result<&str, String> {
    if matches!(
        bytes,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..]
    ) {
        return Err("1:1: the file is not UTF-8, but seems to be UTF-16; save it as UTF-8".to_string());
    }
    std::str::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let last_line = before.trim_start_matches('\u{feff}').rsplit('\n').next().unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = last_line.chars().count() + 1;
        format!(
            "{line}:{column}: the file is not UTF-8 (byte {:#04x}); save it as UTF-8",
            bytes[error.valid_up_to()]
        )
    })
}
