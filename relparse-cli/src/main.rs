//! The `relparse` command. It reads and compiles a grammar as the macro does, and runs the tables at once.

// For the macro that declares an index.
extern crate alloc;

mod commands;
mod decoding;
mod diagram;
mod failure;
mod files;
mod formats;
mod grammar;
mod import;
mod stderr;
mod stdout;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use commands::Command;
use failure::Failure;
use stderr::{Notice, show};
use stdout::Output;

/// Checks, runs, times and draws context-free grammars, and imports ABNF and ANTLR's.
///
/// A GRAMMAR is a file of items, as `grammar! { include "..."; }` takes. Results go to standard output, and all else to
/// standard error. The exit status is 0, or 1 if a grammar or an input is rejected, or 2 for a wrong call.
#[derive(Parser)]
#[command(name = "relparse", bin_name = "relparse", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let mut output = Output::new();
    let outcome = Arguments::parse().command.run(&mut output);
    let flushed = output.flush();
    match outcome.and_then(|()| Ok(flushed?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) => {
            show(&Notice::error(format!("cannot write the output: {error}")));
            ExitCode::from(2)
        }
        Err(Failure::Rejected) => ExitCode::from(1),
        Err(Failure::WrongCall) => ExitCode::from(2),
    }
}
