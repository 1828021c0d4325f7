//! A grammar as one page of railroad diagrams. It has no scripts, and loads nothing.

mod tracks;

use std::collections::HashSet;
use std::io::{self, Write};

use railroad::{Diagram, Node};
use relparse::__private::command::printable;
use relparse_core::grammar::{LexicalItem, Matcher};
use relparse_runtime::content::Content;
use relparse_syntax::{Source, doc_text};
use tracks::Tracks;

pub fn page(source: &Source, output: &mut dyn Write) -> io::Result<()> {
    let grammar = &source.grammar;
    let title = escape(&source.grammar.name.text);
    writeln!(output, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(output, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(output, "<title>{title}</title>\n<style>\n{}</style>\n<nav>", include_str!("page.css"))?;
    grammar.rules.iter().try_for_each(|rule| writeln!(output, "{}", link(&rule.name.text)))?;
    writeln!(output, "</nav>\n<main>\n<h1>{title}</h1>")?;
    source.header.iter().try_for_each(|header| paragraph(&doc_text(&header.docs), output))?;
    rules(source, output)?;
    tokens(source, output)?;
    writeln!(output, "</main>\n</html>")
}

fn rules(source: &Source, output: &mut dyn Write) -> io::Result<()> {
    let rules = &source.grammar.rules;
    let tracks = Tracks::new(&source.grammar);
    let mentions: Vec<HashSet<&str>> = rules.iter().map(tracks::mentions).collect();
    for (rule, code) in rules.iter().zip(&source.rules) {
        let name = &rule.name.text;
        let parameters: Vec<&str> =
            rule.parameters.iter().map(|parameter| parameter.name.text.as_str()).collect();
        let heading =
            if parameters.is_empty() { name.clone() } else { format!("{name}<{}>", parameters.join(", ")) };
        let badge = if rule.is_entry { " <small>entry point</small>" } else { "" };
        writeln!(output, "<section id=\"{}\">\n<h2>{}{badge}</h2>", escape(name), escape(&heading))?;
        paragraph(&doc_text(&code.docs), output)?;
        let mut diagram = Diagram::new(tracks.rule(rule));
        let width = diagram.width();
        diagram.attr("width".to_string()).or_insert(width.to_string());
        writeln!(output, "<figure>{diagram}</figure>")?;
        let users = rules
            .iter()
            .zip(&mentions)
            .filter(|(user, names)| user.name.text != *name && names.contains(name.as_str()));
        let users: Vec<String> = users.map(|(user, _)| link(&user.name.text)).collect();
        if !users.is_empty() {
            writeln!(output, "<p class=\"users\">Used in {}</p>", users.join(", "))?;
        }
        writeln!(output, "</section>")?;
    }
    Ok(())
}

fn tokens(source: &Source, output: &mut dyn Write) -> io::Result<()> {
    let grammar = &source.grammar;
    let mut items: Vec<_> = grammar.lexical_items().collect();
    items.sort_by_key(|item| item.name.map(|name| name.place).or(item.matcher.place()));
    if items.is_empty() {
        return Ok(());
    }
    writeln!(output, "<h2>Tokens, skips and pieces</h2>\n<table>")?;
    for LexicalItem { name, attributes, matcher } in items {
        let matched = match matcher {
            Matcher::Literal(text, _) => format!("{text:?}"),
            Matcher::Bytes(bytes, _) => Content::Bytes(bytes).quoted(),
            Matcher::Pattern(pattern, _) => pattern.clone(),
            Matcher::Nested([opening, closing], _) => format!("nested({opening:?}, {closing:?})"),
            _ => String::new(),
        };
        let mode = attributes
            .mode
            .index()
            .checked_sub(1)
            .map(|mode| format!("in mode {}", grammar.modes[mode].0.text));
        let name = escape(name.map_or("", |name| &name.text));
        let matched = escape(&matched);
        let (id, name) = if name.is_empty() {
            (name, "<i>skip</i>".to_string())
        } else {
            (format!(" id=\"{name}\""), name)
        };
        writeln!(
            output,
            "<tr{id}><th>{name}<td><code>{matched}</code><td>{}",
            escape(&mode.unwrap_or_default())
        )?;
    }
    writeln!(output, "</table>")
}

fn paragraph(text: &str, output: &mut dyn Write) -> io::Result<()> {
    text.split("\n\n")
        .filter(|part| !part.is_empty())
        .try_for_each(|part| writeln!(output, "<p>{}</p>", escape(part)))
}

fn link(name: &str) -> String {
    format!("<a href=\"#{0}\">{0}</a>", escape(name))
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
