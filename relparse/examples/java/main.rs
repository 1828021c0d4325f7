//! Parses Java 8 source files.

#[path = "../files/mod.rs"]
mod files;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use clap::{Parser, ValueEnum};
use relparse::{Count, Tree};

relparse::grammar! {
    /// Java 8. Its grammar is ambiguous, and the attribute alone chooses the tree.
    #[prefer_first]
    struct Java;

    include "examples/java/java8.grammar";
}

/// Parses Java 8 source files, and says what is wrong with the others.
#[derive(Parser)]
struct Arguments {
    /// Files, and folders to search for `.java` files.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// What to do with each file.
    #[arg(long, value_enum, default_value_t = Mode::Recognize)]
    mode: Mode,
    /// How many files to parse at a time.
    #[arg(long, default_value = "1")]
    threads: NonZeroUsize,
    /// Print each count or tree.
    #[arg(long)]
    print: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Mode {
    /// Only check the syntax.
    Recognize,
    /// Count the derivations.
    Count,
    /// Build the tree, and check that it spells the file.
    Tree,
}

fn main() -> ExitCode {
    let (arguments, start, ambiguous) = (Arguments::parse(), Instant::now(), AtomicUsize::new(0));
    let show = |result: &dyn std::fmt::Display| {
        if arguments.print {
            files::print(&result.to_string());
        }
    };
    let check = |text: &str| match arguments.mode {
        Mode::Recognize => Java::new().recognize(text),
        Mode::Count => Java::new().count(text).map(|count| {
            ambiguous.fetch_add(usize::from(count > Count::from(1)), Relaxed);
            show(&count);
        }),
        Mode::Tree => Java::new().tree(text).map(|tree| {
            assert!(spells(&tree, text), "a tree has lost some of its text");
            show(&tree);
        }),
    };
    let tally = files::check_all(&arguments.paths, "java", arguments.threads.get(), check);
    let statistics = Java::new().memo_statistics();
    let share = 100.0 * statistics.memoized as f64 / statistics.phases.max(1) as f64;
    let ambiguous = if arguments.mode == Mode::Count {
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

/// Whether the tokens of `tree`, with the text skipped between them, are exactly `text`.
fn spells(tree: &Tree<Java>, text: &str) -> bool {
    let mut pieces = tree.tokens().flat_map(|token| [token.skipped_before(), token.text()]);
    pieces.try_fold(text, |rest, piece| rest.strip_prefix(piece)) == Some(tree.skipped_at_end())
}
