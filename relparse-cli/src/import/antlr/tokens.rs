//! Writing a lexer rule.

use super::brackets::brackets;
use super::commands::Commands;
use super::depths::{Depths, is_only_in_comments};
use super::page::Page;
use super::patterns::Patterns;
use super::syntax::Rule;
use super::vocabulary::{Vocabulary, identifier};
use crate::stderr::Notice;

pub fn write<'a>(
    rule: &'a Rule,
    vocabulary: &'a Vocabulary<'a>,
    depths: &Depths,
    page: &mut Page,
) -> Result<(), Notice> {
    let name = rule.name.text.as_str();
    let commands = Commands::of(rule);
    if vocabulary.letters.contains(name) {
        return Ok(());
    }
    for command in commands.lost.iter() {
        page.note_lost(&command.name.span, "the command");
    }
    let (word, mut attributes) = commands.item();
    let ignores_case = vocabulary.ignores_case(rule);
    let pattern = Patterns { vocabulary, page, ignores_case, has_dot: false }.rule(rule)?;
    let spelled = vocabulary.spelled.get(name).cloned();
    let is_folded = spelled.is_some() || ignores_case;
    let literal = spelled.or_else(|| vocabulary.literal(rule));
    if literal.is_some() && is_folded && !vocabulary.project.ignores_case {
        attributes.push("ignore_case".to_string());
    }
    if let Some(depth) = depths.get(name) {
        attributes.push(format!("depth_limit = {depth}"));
        if !is_only_in_comments(vocabulary, name) {
            let help = "raise its `#[depth_limit]`, or write it with `nested` or `#[scan]`";
            page.note(
                &rule.name.span,
                &format!("a token that nests this more than {depth} deep is an error"),
                help,
            );
        }
    }
    let may_nest = !depths.is_empty() && !rule.is_fragment();
    if let Some([open, close]) = may_nest.then(|| brackets(rule, vocabulary)).flatten() {
        attributes.push(format!("nested({open:?}, {close:?})"));
    }
    let attributes: String = attributes.iter().map(|attribute| format!("#[{attribute}] ")).collect();
    page.lead(&rule.span, "");
    page.line(&format!(
        "{attributes}{word} {} = {};",
        identifier(name),
        literal.map_or(pattern, |text| format!("{text:?}"))
    ));
    page.trail();
    Ok(())
}
