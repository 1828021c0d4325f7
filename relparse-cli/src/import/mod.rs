//! From ANTLR 4 to a grammar with the same language and the same trees.
//!
//! ```text
//! files ─▶ reader ─▶ project ─▶ predicates ─▶ vocabulary ─▶ depths ─▶ document: rules and tokens, on a page for each file
//! ```
//!
//! ANTLR's ways of choosing a token and a reading are not spelled out in the result. `#[like_antlr]` gives both.

mod brackets;
mod characters;
mod commands;
mod depths;
mod document;
#[cfg(test)]
mod fuzz;
mod layout;
mod page;
mod patterns;
mod predicates;
mod project;
mod properties;
mod reader;
mod rules;
mod syntax;
mod tokens;
mod vocabulary;

use std::cmp::Reverse;
use std::collections::HashSet;
use std::io::Write;
use std::path::PathBuf;

use relparse_core::{Search, Settings, nearest};
use relparse_syntax::{Surroundings, read_text};

use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::grammar;
use crate::stderr::{Notice, show};
use depths::Depths;
use document::Document;
use predicates::Assumption;
use project::Project;
use syntax::Rule;
use vocabulary::Vocabulary;

#[derive(clap::Args)]
pub struct Import {
    /// A combined grammar, or a parser and its lexer. Those that they import are looked for in their folders
    #[arg(required = true, value_name = "FILE.g4")]
    paths: Vec<PathBuf>,
    /// The entry point [default: the largest rule that ends in EOF, or else the largest]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Decide the predicates {CODE}? and {!CODE}?. It may be repeated [default: CODE=true]
    #[arg(long, value_name = "CODE=true|false")]
    assume: Vec<Assumption>,
    /// Match letters in either case, as ANTLR's option caseInsensitive does
    #[arg(long)]
    ignore_case: bool,
    #[command(flatten)]
    decoding: Decoding,
}

impl Import {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let mut project = Project::load(&self.paths, self.decoding)?;
        project.ignores_case |= self.ignore_case;
        predicates::decide(&mut project, &self.assume).map_err(Failure::wrong_call)?;
        let start =
            self.start.map(|name| named_start(&project, &name)).transpose().map_err(Failure::wrong_call)?;
        let draft = convert(&project, start).map_err(Failure::rejected)?;
        for notice in &draft.messages {
            show(notice);
        }
        output.write_all(draft.text.as_bytes())?;
        draft.lexer_states.map(drop).ok_or(Failure::Rejected)
    }
}

/// A grammar that has been written, and compiled on trial.
struct Draft {
    text: String,
    messages: Vec<Notice>,
    /// None if it has an error.
    lexer_states: Option<usize>,
}

impl Draft {
    fn new(document: &Document) -> Result<Self, Notice> {
        let (text, mut messages) = document.write()?;
        let source = read_text("the result", &text, Surroundings::default());
        let (output, diagnostics) =
            grammar::diagnose(&source, Settings { search: Search::None, ..Settings::default() });
        messages.extend(diagnostics.iter().map(|diagnostic| grammar::message(&source, diagnostic)));
        Ok(Self {
            text,
            messages,
            lexer_states: output.map(|output| output.tables.lexicon.main.outcomes.len()),
        })
    }
}

fn convert(project: &Project, start: Option<&Rule>) -> Result<Draft, Notice> {
    let vocabulary = &Vocabulary::new(project);
    let start = start.or_else(|| likely_start(vocabulary));
    let draft = |depths: &Depths| Draft::new(&Document { vocabulary, start, depths });
    draft(&depths::choose(vocabulary, |depths| draft(depths).ok()?.lexer_states))
}

fn parser_rules(project: &Project) -> impl Iterator<Item = &Rule> {
    project.rules().filter(|rule| !rule.is_lexical())
}

fn named_start<'a>(project: &'a Project, name: &str) -> Result<&'a Rule, Notice> {
    parser_rules(project).find(|rule| rule.name.text == name).ok_or_else(|| {
        let near = nearest(name, parser_rules(project).map(|rule| rule.name.text.as_str()));
        Notice::error(format!("the grammar has no parser rule `{name}`"))
            .help(near.map(|near| format!("did you mean `{near}`?")).unwrap_or_default())
    })
}

/// Of the rules that end in `EOF`, or else of those that no other uses, the one that leads to the most others.
fn likely_start<'a>(vocabulary: &Vocabulary<'a>) -> Option<&'a Rule> {
    let used: HashSet<&str> = parser_rules(vocabulary.project).flat_map(Rule::names).collect();
    let is_whole = |rule: &Rule| rule.names().last() == Some("EOF");
    let likely = parser_rules(vocabulary.project).enumerate().filter(|(position, rule)| {
        *position == 0 || is_whole(rule) || !used.contains(rule.name.text.as_str())
    });
    let size = |rule: &'a Rule| {
        vocabulary
            .reach([rule.name.text.as_str()])
            .iter()
            .filter(|name| !name.starts_with(char::is_uppercase))
            .count()
    };
    Some(likely.min_by_key(|&(_, rule)| Reverse((is_whole(rule), size(rule))))?.1)
}
