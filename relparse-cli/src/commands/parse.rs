//! `relparse parse`.

use std::io::Write;

use relparse::__private::command::public;
use relparse::__private::tree_recovering;
use relparse::{ErrorKind, Recovered};
use relparse_runtime::error::{Error, Milestones, Position};
use relparse_runtime::input::Input;
use relparse_runtime::parser::Parser;
use relparse_runtime::record::Dialect;

use super::running::{Running, reject, report};
use crate::failure::Outcome;
use crate::files::File;
use crate::formats::{self, Printer};
use crate::stderr::{Notice, escaped, show};
use crate::stdout::Output;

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
    /// Nothing: only whether it is a sentence. One that is too ambiguous for a tree gets a warning
    None,
}

impl Parse {
    pub fn run(self, output: &mut Output) -> Outcome {
        let parser = self.running.parser()?;
        self.running.for_each_file(parser, !matches!(self.format, Format::None), |file| {
            let outcome = self.print(parser, &file, output);
            // Results and messages may go to one terminal.
            output.flush()?;
            outcome
        })
    }

    fn print(&self, parser: Parser<'static>, file: &File, output: &mut Output) -> Outcome {
        let printer: Printer = match self.format {
            Format::None => return check(parser, file),
            Format::Count => return count(parser, file, output),
            Format::Tokens => return tokens(parser, file, output),
            Format::Outline => formats::outline,
            Format::Lisp => formats::lisp,
            Format::Json => formats::json,
            Format::Dot => formats::dot,
        };
        let Recovered { value, errors } = tree_recovering(parser, file.content(), |()| None);
        let outcome = report(file, &errors);
        let is_wanted = (self.recover || outcome.is_ok()) && !output.is_closed();
        if let Some(tree) = value.filter(|_| is_wanted) {
            printer(&file.path, &tree, output)?;
        }
        outcome
    }
}

/// Recovery finds the opening of an error, so the first run need not.
fn input(file: &File) -> Input<'_, '_> {
    Input { needs_opening: false, ..file.content().into() }
}

/// Reports the `first` error of a file, and all after it.
fn report_all(parser: Parser, file: &File, first: Error) -> Outcome {
    let (_, errors) = parser.repair(input(file), first);
    let errors: Vec<_> = errors.into_iter().map(public).collect();
    report(file, &errors)
}

fn check(parser: Parser, file: &File) -> Outcome {
    if let Err(first) = parser.recognize(input(file)) {
        return report_all(parser, file, first);
    }
    warn_of_ambiguity(parser, file);
    Ok(())
}

/// A sentence may have several readings, and then has no tree.
fn warn_of_ambiguity(mut parser: Parser, file: &File) {
    /// Recognizing is the way to run a highly ambiguous grammar, and must not become much slower.
    const MOST_WORK: u64 = 2_000_000;
    parser.options.limits = parser.options.limits.work(MOST_WORK);
    if let Err(error) = parser.derive(input(file), Dialect::Tree, &[])
        && error.kind() == ErrorKind::Ambiguous
    {
        let help = "the file is a sentence, but the formats that print a tree reject it";
        show(&Notice::of(&public(error), &file.path, &file.text).lenient().help(help));
    }
}

fn count(parser: Parser, file: &File, output: &mut dyn Write) -> Outcome {
    match parser.count(input(file)) {
        Ok(count) => Ok(writeln!(output, "{}\t{count}", escaped(&file.path))?),
        Err(first) => report_all(parser, file, first),
    }
}

fn tokens(parser: Parser, file: &File, output: &mut dyn Write) -> Outcome {
    let tables = parser.program.tables();
    let milestones = Milestones::new(file.content());
    let path = escaped(&file.path);
    for token in parser.tokens(file.content()) {
        let (class, span) = match token {
            Ok(token) => token,
            Err(error) => {
                output.flush()?;
                return Err(reject(file, &public(error)));
            }
        };
        let Position { line, column } = milestones.position(file.content(), span.start);
        let terminals =
            tables.classes.at(class).filter_map(|terminal| tables.terminals.get(terminal.index()));
        let names: Vec<&str> = terminals.map(|terminal| terminal.name.as_str()).collect();
        writeln!(
            output,
            "{path}:{line}:{column}\t{}\t{}",
            names.join(" | "),
            file.content().part(span).quoted()
        )?;
    }
    Ok(())
}
