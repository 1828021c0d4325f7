//! The ways to print a tree. None recurses, since a tree may be as deep as its input is long.

use std::io::{self, Write};

use relparse_runtime::error::printable;
use relparse_runtime::tree::Indent;
use serde_json::json;

use super::{Node, Tree};

impl Node<'_> {
    /// The text of a token, unless its name says that, or that the node is missing.
    fn quoted_text(&self) -> Option<String> {
        if self.is_missing {
            return Some("missing".to_string());
        }
        self.text.map(|text| format!("{text:?}")).filter(|quoted| quoted != self.name)
    }
}

/// As the library displays a tree, under its path, and with the fields that each node is in.
pub fn outline(tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    let fields = tree.fields();
    writeln!(output, "{}", tree.file.path)?;
    for node in tree.nodes() {
        write!(output, "{}", Indent(node.depth + 1))?;
        fields(&node).iter().try_for_each(|field| write!(output, "{field}: "))?;
        write!(output, "{} {:?}", node.name, node.span)?;
        node.quoted_text().iter().try_for_each(|text| write!(output, " {text}"))?;
        writeln!(output)?;
    }
    Ok(())
}

pub fn lisp(tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    write!(output, "{}\t", tree.file.path)?;
    let mut nodes = tree.nodes().peekable();
    while let Some(node) = nodes.next() {
        let next_depth = nodes.peek().map_or(0, |next| next.depth);
        write!(
            output,
            "{}{}",
            if node.depth > 0 { " " } else { "" },
            if next_depth > node.depth { "(" } else { "" }
        )?;
        match node.text {
            Some(_) if node.is_missing => write!(output, "<missing {}>", node.name)?,
            Some(text) => {
                write!(output, "{}", text.replace('\n', "\\n").replace('\r', "\\r").replace('\t', "\\t"))?
            }
            None => write!(output, "{}", node.name)?,
        }
        write!(output, "{}", ")".repeat(node.depth.saturating_sub(next_depth)))?;
    }
    writeln!(output)
}

/// The nodes are those that the library's `serde` feature writes.
pub fn json(tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    let fields = tree.fields();
    write!(output, r#"{{"path":{},"nodes":["#, json!(tree.file.path))?;
    for node in tree.nodes() {
        let [name, parent, fields, text, missing] = [
            json!(node.name),
            json!(node.parent),
            json!(fields(&node)),
            json!(node.text),
            json!(node.is_missing),
        ];
        let (comma, start, end) = (if node.depth > 0 { "," } else { "" }, node.span.start, node.span.end);
        write!(
            output,
            r#"{comma}{{"name":{name},"parent":{parent},"fields":{fields},"start":{start},"end":{end},"text":{text},"missing":{missing}}}"#
        )?;
    }
    writeln!(output, "]}}")
}

pub fn dot(tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    let fields = tree.fields();
    writeln!(
        output,
        "digraph {} {{\n  ordering=out; node [fontname=monospace];",
        dot_string(&tree.file.path)
    )?;
    for (position, node) in tree.nodes().enumerate() {
        let label = node.quoted_text().map_or(node.name.to_string(), |text| format!("{}\n{text}", node.name));
        let shape = if node.text.is_some() { "box" } else { "plain" };
        writeln!(output, "  n{position} [shape={shape}, label={}];", dot_string(&label))?;
        if let Some(parent) = node.parent {
            writeln!(
                output,
                "  n{parent} -> n{position} [label={}];",
                dot_string(&fields(&node).join(", "))
            )?;
        }
    }
    writeln!(output, "}}")
}

fn dot_string(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('&', "&amp;")
    )
}
