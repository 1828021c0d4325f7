//! The command that the examples of whole languages share.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches, Parser, ValueEnum};
use relparse::{Count, Error, Grammar, Recovered, Statistics, Tree};

use crate::files;

/// Prints a result, if that was asked for.
pub type Show<'a> = &'a dyn Fn(&dyn Display);

pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// What is done if no mode is given.
    pub mode: Mode,
    pub recognize: fn(&str) -> Result<(), Error>,
    pub count: fn(&str) -> Result<Count, Error>,
    pub tree: fn(&str, Show) -> Result<(), Error>,
    /// As `tree`, with every error.
    pub recover: fn(&str, Show) -> Vec<Error>,
    pub statistics: fn() -> Statistics,
}

#[derive(Parser)]
struct Arguments {
    /// Files, and folders to search for source files.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// What to do with each file.
    #[arg(long, value_enum)]
    mode: Option<Mode>,
    /// How many files to parse at a time.
    #[arg(long, default_value = "1")]
    threads: NonZeroUsize,
    /// Print each count or tree.
    #[arg(long)]
    print: bool,
    /// Build a tree of any file, and report every error with its repair.
    #[arg(long, conflicts_with = "mode")]
    recover: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Mode {
    /// Only check the syntax.
    Recognize,
    /// Count the derivations.
    Count,
    /// Build the tree.
    #[value(alias = "ast")]
    Tree,
}

impl Language {
    pub fn main(&self) -> ExitCode {
        let about = format!("Parses {} source files, and says what is wrong with the others", self.name);
        let arguments = Arguments::from_arg_matches(&Arguments::command().about(about).get_matches())
            .unwrap_or_else(|error| error.exit());
        let mode = arguments.mode.unwrap_or(self.mode);
        let start = Instant::now();
        let ambiguous = AtomicUsize::new(0);
        let show = |result: &dyn Display| {
            if arguments.print {
                files::print(&result.to_string());
            }
        };
        let check = |text: &str| match mode {
            Mode::Recognize => (self.recognize)(text),
            Mode::Count => (self.count)(text).map(|count| {
                ambiguous.fetch_add(usize::from(count > 1), Relaxed);
                show(&count);
            }),
            Mode::Tree => (self.tree)(text, &show),
        };
        let check = |text: &str| {
            if arguments.recover { (self.recover)(text, &show) } else { Vec::from_iter(check(text).err()) }
        };
        let tally = files::check_all(&arguments.paths, self.extension, arguments.threads.get(), check);
        let statistics = (self.statistics)();
        let share = 100.0 * statistics.memoized as f64 / statistics.phases.max(1) as f64;
        let ambiguous = if mode == Mode::Count {
            format!(", {} ambiguous", ambiguous.into_inner())
        } else {
            String::new()
        };
        tally.finish(&format!(
            "{ambiguous}; {} tokens in {:.2} s, {share:.2}% of phases memoized",
            statistics.tokens,
            start.elapsed().as_secs_f64()
        ))
    }
}

/// Hands on the value, if there is one, and returns the errors.
pub fn errors<T>(recovered: Recovered<T>, take: impl FnOnce(&T)) -> Vec<Error> {
    if let Some(value) = &recovered.value {
        take(value);
    }
    recovered.errors
}

/// Checks that the tokens of `tree`, with the text skipped between them, are exactly `text`.
#[allow(dead_code, reason = "an example that builds typed values has no such tree")]
pub fn check_and_show<G: Grammar>(tree: &Tree<G>, text: &str, show: Show) {
    let mut pieces = tree.tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    let rest = pieces.try_fold(text, |rest, piece| rest.strip_prefix(piece));
    assert_eq!(rest, Some(tree.skipped_at_end()), "a tree has lost some of its text");
    show(tree);
}
