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

pub use predicates::Assumption;

use std::cmp::Reverse;
use std::collections::HashSet;

use relparse_core::nearest;

use super::{Draft, Import};
use crate::failure::{Failure, Outcome};
use crate::stderr::Notice;
use depths::Depths;
use document::Document;
use project::Project;
use syntax::Rule;
use vocabulary::Vocabulary;

pub fn import(call: &Import) -> Outcome<Draft> {
    let mut project = Project::load(&call.paths, call.decoding)?;
    project.ignores_case |= call.ignore_case;
    predicates::decide(&mut project, &call.assume).map_err(Failure::wrong_call)?;
    let start = call.start.as_ref().map(|name| named_start(&project, name));
    convert(&project, start.transpose().map_err(Failure::wrong_call)?).map_err(Failure::rejected)
}

fn convert(project: &Project, start: Option<&Rule>) -> Result<Draft, Notice> {
    let vocabulary = &Vocabulary::new(project);
    let start = start.or_else(|| likely_start(vocabulary));
    let draft = |depths: &Depths| Document { vocabulary, start, depths }.write().map(Draft::new);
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
