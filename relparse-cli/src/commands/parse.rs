//! `relparse parse`.

use std::io::Write;

use relparse_runtime::error::Milestones;
use relparse_runtime::parser::Parser;

use super::Outcome;
use super::running::{Running, reject};
use crate::files::File;
use crate::trees::{Tree, formats};

#[derive(clap::Args)]
#[command(after_help = "Actions are not run.

Examples:
  relparse parse sql.grammar queries --extension sql --format none
  echo '1 + 2' | relparse parse sql.grammar - --start expression")]
pub struct Parse {
    #[command(flatten)]
    running: Running,
    /// What to print for each file
    #[arg(long, value_enum, default_value_t = Format::Outline)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The tree, with a line for each node
    Outline,
    /// A line: the path, a tab, and the tree as ANTLR prints one
    Lisp,
    /// A line: an object with the path and a list of the nodes
    Json,
    /// The tree as a graph for Graphviz
    #[value(alias = "graphviz")]
    Dot,
    /// A line for each token, even if they make no sentence
    Tokens,
    /// A line: the path, a tab, and the number of derivations
    #[value(alias = "counts")]
    Count,
    /// Nothing: only whether it is a sentence
    None,
}

impl Parse {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let program = self.running.program()?;
        let parser = self.running.parser(&program);
        self.running.for_each_file(!matches!(self.format, Format::None), |file| {
            let outcome = self.format.print(parser, &file, output);
            // Results and messages may go to one terminal.
            output.flush()?;
            outcome
        })
    }
}

impl Format {
    fn print(self, parser: Parser, file: &File, output: &mut dyn Write) -> Outcome {
        let (input, reject) = (file.text.as_str().into(), |error| reject(file, &error));
        let print = match self {
            Self::None => return parser.recognize(input).map_err(reject),
            Self::Count => {
                return Ok(writeln!(output, "{}\t{}", file.path, parser.count(input).map_err(reject)?)?);
            }
            Self::Tokens => return tokens(parser, file, output),
            Self::Outline => formats::outline,
            Self::Lisp => formats::lisp,
            Self::Json => formats::json,
            Self::Dot => formats::dot,
        };
        Ok(print(&Tree::new(parser, file).map_err(reject)?, output)?)
    }
}

fn tokens(parser: Parser, file: &File, output: &mut dyn Write) -> Outcome {
    let (tables, milestones) = (parser.program.tables(), Milestones::new(&file.text));
    for token in parser.tokens(&file.text) {
        let (class, span) = match token {
            Ok(token) => token,
            Err(error) => return output.flush().map(|()| Err(reject(file, &error)))?,
        };
        let position = milestones.position(&file.text, span.start);
        let terminals = tables.classes[class.index()]
            .iter()
            .filter_map(|terminal| tables.terminals.get(terminal.index()));
        let names: Vec<&str> = terminals.map(|terminal| terminal.name.as_str()).collect();
        writeln!(
            output,
            "{}:{}:{}\t{}\t{:?}",
            file.path,
            position.line,
            position.column,
            names.join(" | "),
            &file.text[span]
        )?;
    }
    Ok(())
}
