//! Writing a whole project, in its own order.

use std::collections::HashSet;

use super::depths::Depths;
use super::page::Page;
use super::project::Unit;
use super::rules::Rules;
use super::syntax::{Item, Rule, Word};
use super::tokens;
use super::vocabulary::{Vocabulary, identifier, mode_name};
use crate::stderr::Notice;

pub struct Document<'a> {
    pub vocabulary: &'a Vocabulary<'a>,
    /// None if there is only a lexer.
    pub start: Option<&'a Rule>,
    pub depths: &'a Depths<'a>,
}

impl<'a> Document<'a> {
    /// The grammar, and the warnings.
    pub fn write(&self) -> Result<(String, Vec<Notice>), Notice> {
        let mut parts = Vec::new();
        let mut warnings = Vec::new();
        let mut listed = HashSet::new();
        for (position, unit) in self.vocabulary.project.units.iter().enumerate() {
            let mut page = Page::new(unit);
            page.lead(&unit.specification.name.span, "");
            if position == 0 {
                self.header(&unit.specification.name.text, &mut page);
            }
            self.unit(unit, &mut listed, &mut page)?;
            parts.push(page.text.trim_end().to_string());
            warnings.extend(page.into_warnings());
        }
        let undeclared =
            self.vocabulary.undeclared().into_iter().map(|name| format!("\ntoken {};", identifier(name)));
        let undeclared: String = undeclared.collect();
        if !undeclared.is_empty() {
            parts.push(format!("// No text is one of these, unless another token yields it.{undeclared}"));
        }
        parts.retain(|part| !part.is_empty());
        Ok((parts.join("\n\n") + "\n", warnings))
    }

    fn header(&self, name: &str, page: &mut Page) {
        let capitalized = |word: &str| {
            word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>()
        };
        let name = identifier(&name.split('_').map(capitalized).collect::<String>());
        page.line("#[like_antlr]");
        if self.vocabulary.project.ignores_case {
            page.line("#[ignore_case]");
        }
        page.line("#[allow(unused, token_overlap, empty_repetition)]");
        page.line(&format!("pub struct {name}{};", if name == "Self" { "Parser" } else { "" }));
        if self.start.is_none() {
            page.line("\npub tokens = _*;");
        }
        page.blank_line();
    }

    fn unit(&self, unit: &'a Unit, listed: &mut HashSet<&'a str>, page: &mut Page) -> Result<(), Notice> {
        for item in &unit.specification.items {
            match item {
                Item::Extra(extra) => page.note_extras([extra]),
                Item::Imports(_) | Item::Channels => {}
                Item::Tokens(names) => {
                    for name in names
                        .iter()
                        .filter(|name| !self.vocabulary.is_token(&name.text) && listed.insert(&name.text))
                    {
                        page.lead(&name.span, "");
                        page.line(&format!("token {};", identifier(&name.text)));
                    }
                }
                Item::Mode(name) => open_mode(name, page),
                Item::Rule(rule) => self.rule(rule, page)?,
            }
        }
        close_mode(page);
        page.lead(&(unit.file.text.len()..unit.file.text.len()), "");
        Ok(())
    }

    fn rule(&self, rule: &'a Rule, page: &mut Page) -> Result<(), Notice> {
        page.note_extras(rule.extras.iter().chain(&rule.handlers));
        if rule.is_lexical() {
            tokens::write(rule, self.vocabulary, self.depths, page)
        } else if page.margin.is_empty() {
            Rules { vocabulary: self.vocabulary, page }
                .write(rule, self.start.is_some_and(|start| std::ptr::eq(start, rule)))
        } else {
            Err(page.error(&rule.name.span, "a mode can hold only lexer rules"))
        }
    }
}

fn open_mode(name: &Word, page: &mut Page) {
    close_mode(page);
    page.blank_line();
    page.lead(&name.span, "");
    page.line(&format!("mode {} {{", mode_name(&name.text)));
    page.trail();
    page.margin = "    ";
}

fn close_mode(page: &mut Page) {
    if !std::mem::take(&mut page.margin).is_empty() {
        page.line("}");
    }
}
