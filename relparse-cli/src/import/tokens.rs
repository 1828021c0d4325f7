//! Writing a lexer rule.

use super::commands::Commands;
use super::page::Page;
use super::patterns::Patterns;
use super::syntax::Rule;
use super::vocabulary::{Vocabulary, identifier};
use crate::stderr::Notice;

/// If the rule is recursive, it may nest so many `levels` deep.
pub fn write(rule: &Rule, vocabulary: &Vocabulary, levels: u32, page: &mut Page) -> Result<(), Notice> {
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
    if vocabulary.is_recursive(rule) {
        let help = "raise its `#[depth]`, or write it with `nested` or `#[scan]`";
        page.note(&rule.name.span, &format!("this token nests at most {levels} deep"), help);
        attributes.push(format!("depth = {levels}"));
    }
    let attributes: String = attributes.iter().map(|attribute| format!("#[{attribute}] ")).collect();
    page.lead(&rule.span, "");
    page.line(&format!(
        "{attributes}{word} {} = {};",
        identifier(name),
        literal.map_or(pattern, |text| format!("{text:?}"))
    ));
    page.trail(None);
    Ok(())
}
