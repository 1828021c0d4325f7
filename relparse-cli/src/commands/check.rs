//! `relparse check`.

use std::io::{self, Write};

use relparse_core::{Attribute, Decision, Example, Search, Settings, counted};
use relparse_runtime::error::one_line;
use relparse_syntax::Source;

use crate::failure::{Failure, Outcome};
use crate::grammar::{self, GrammarFile};
use crate::stderr::{escaped, say, show};

#[derive(clap::Args)]
#[command(after_help = "Actions and types are read, but only the Rust compiler checks them.")]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Show what each `#[prefer_first]` and `#[prefer_longest]` decides, with an input and the reading taken
    #[arg(long)]
    explain: bool,
    /// How many times as hard as the macro to search for ambiguity
    #[arg(long, value_name = "TIMES", default_value_t = 50, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    effort: u16,
    /// Reject the grammar if it has a warning
    #[arg(long)]
    deny_warnings: bool,
}

impl Check {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let source = self.grammar.read()?;
        let settings = Settings {
            search: Search::Times(self.effort.into()),
            finds_decisions: self.explain,
            ..Settings::default()
        };
        let (built, diagnostics) = grammar::diagnose(&source, settings);
        for diagnostic in &diagnostics {
            show(&grammar::message(&source, diagnostic));
        }
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error).count();
        let warnings = diagnostics.len() - errors;
        say(&format!(
            "{}: {}, {}",
            escaped(&source.grammar.name.text),
            counted(errors, "error"),
            counted(warnings, "warning")
        ));
        let decisions = built.ok_or(Failure::Rejected)?.decisions;
        if self.explain && decisions.is_empty() {
            say("no input was found for a preference to decide");
        }
        decisions.iter().try_for_each(|decision| explain(&source, decision, output))?;
        if self.deny_warnings && warnings > 0 { Err(Failure::Rejected) } else { Ok(()) }
    }
}

fn explain(
    source: &Source,
    Decision { rule, attribute, example }: &Decision,
    output: &mut dyn Write,
) -> io::Result<()> {
    let name = &source.grammar.rules[rule.index()].name;
    let attribute = if *attribute == Attribute::First { "prefer_first" } else { "prefer_longest" };
    let position = source.places.position(name.place).unwrap_or_default();
    writeln!(output, "{}: `#[{attribute}]` in `{}`", escaped(&position), name.text)?;
    match example {
        Some(Example { input, taken, beaten }) => {
            writeln!(output, "    input  {}\n    takes  {taken}\n    over   {beaten}", one_line(input, 200))
        }
        None => writeln!(output, "    no input was found for it to decide"),
    }
}
