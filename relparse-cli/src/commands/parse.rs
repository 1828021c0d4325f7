//! `relparse parse`.

use std::io::Write;

use relparse_runtime::error::Milestones;
use relparse_runtime::input::Input;
use relparse_runtime::parser::Parser;

use super::running::{Running, reject, report};
use crate::failure::Outcome;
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
    /// Print the tree of a rejected file too, as it was repaired
    #[arg(long)]
    recover: bool,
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
            let outcome = self.print(parser, &file, output);
            // Results and messages may go to one terminal.
            output.flush()?;
            outcome
        })
    }

    fn print(&self, parser: Parser, file: &File, output: &mut dyn Write) -> Outcome {
        let input = || Input { needs_opening: false, ..file.text.as_str().into() };
        let all = |first| report(file, &parser.repair(input(), first).1);
        let print = match self.format {
            Format::None => return parser.recognize(input()).or_else(all),
            Format::Count => {
                return parser
                    .count(input())
                    .map_or_else(all, |count| Ok(writeln!(output, "{}\t{count}", file.path)?));
            }
            Format::Tokens => return tokens(parser, file, output),
            Format::Outline => formats::outline,
            Format::Lisp => formats::lisp,
            Format::Json => formats::json,
            Format::Dot => formats::dot,
        };
        let (tree, errors) = Tree::recovering(parser, file);
        let outcome = report(file, &errors);
        tree.filter(|_| self.recover || outcome.is_ok()).iter().try_for_each(|tree| print(tree, output))?;
        outcome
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
        let terminals =
            tables.classes.at(class).filter_map(|terminal| tables.terminals.get(terminal.index()));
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
