//! The subcommands.

mod bench;
mod check;
mod parse;
mod running;

use crate::failure::Outcome;
use crate::grammar::{self, GrammarFile};
use crate::stdout::Output;
use crate::{diagram, import};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Report a grammar's mistakes, and search it for ambiguity
    Check(check::Check),
    /// Parse files, and print their trees or tokens
    Parse(parse::Parse),
    /// Time a grammar on files, and name the rules whose ambiguity costs most
    Bench(bench::Bench),
    /// Print a grammar's railroad diagrams, as one HTML page
    #[command(after_help = "Example:\n  relparse diagram sql.grammar > sql.html")]
    Diagram(GrammarFile),
    /// Convert a grammar from ABNF or ANTLR 4, and print it
    ///
    /// The result has the same language, and for ANTLR the same trees. What cannot be carried over, such as prose or an action,
    /// is named in a warning and in a comment.
    #[command(
        after_help = "Examples:\n  relparse import uri.abnf > uri.grammar\n  relparse import SqlLexer.g4 SqlParser.g4 > sql.grammar"
    )]
    Import(import::Import),
}

impl Command {
    pub fn run(self, output: &mut Output) -> Outcome {
        match self {
            Self::Check(check) => check.run(output),
            Self::Parse(parse) => parse.run(output),
            Self::Bench(bench) => bench.run(output),
            Self::Diagram(file) => {
                let source = file.read()?;
                grammar::build(&source)?;
                Ok(diagram::page(&source, output)?)
            }
            Self::Import(import) => import.run(output),
        }
    }
}
