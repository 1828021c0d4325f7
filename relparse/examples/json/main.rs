//! Parses JSON files to owned values.

#[path = "../files/mod.rs"]
mod files;
mod parser;
mod scalars;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Parses JSON files to owned values, and says what is wrong with the others.
#[derive(Parser)]
struct Arguments {
    /// Files, and folders to search for `.json` files.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print each value.
    #[arg(long)]
    print: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let check = |text: &str| {
        let value = parser::Json::new().parse(text)?;
        if arguments.print {
            files::print(&format!("{value:?}"));
        }
        Ok(())
    };
    files::check_all(&arguments.paths, "json", 1, |text| check(text).err()).finish("")
}
