//! The ways to print a tree. Control characters in tokens and paths are printed as escapes.

use std::io::{self, IsTerminal, Write};

use relparse::__private::command::{Row, Untyped, escaped, rows};
use serde_json::ser::Formatter;

pub type Tree<'input> = relparse::Tree<'input, Untyped>;

/// Prints the tree of the file at a path.
pub type Printer = fn(&str, &Tree, &mut dyn Write) -> io::Result<()>;

/// The text of a token, unless its name says that, or that the node is missing.
fn quoted_text(row: &Row<Untyped>) -> Option<String> {
    if row.node.is_missing() {
        return Some("missing".to_string());
    }
    let quoted = row.content()?.quoted();
    (quoted != row.node.name()).then_some(quoted)
}

/// As the library displays a tree, but with the fields that each node is in, and the text of a literal in another case.
pub fn outline(path: &str, tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "{}", escaped(path))?;
    for row in rows(tree) {
        write!(output, "{}", row.margin(1))?;
        for field in row.fields() {
            write!(output, "{field}: ")?;
        }
        write!(output, "{} {:?}", row.node.name(), row.node.span())?;
        if let Some(text) = quoted_text(&row) {
            write!(output, " {text}")?;
        }
        writeln!(output)?;
    }
    Ok(())
}

pub fn lisp(path: &str, tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    write!(output, "{}\t", escaped(path))?;
    let is_for_program = !io::stdout().is_terminal();
    let mut rows = rows(tree).peekable();
    while let Some(row) = rows.next() {
        let next_depth = rows.peek().map_or(0, |next| next.depth);
        if row.depth > 0 {
            write!(output, " ")?;
        }
        if next_depth > row.depth {
            write!(output, "(")?;
        }
        if row.is_leaf() && !row.node.is_missing() {
            write!(output, "({} ", row.node.name())?;
        }
        match row.token().as_deref() {
            Some(_) if row.node.is_missing() => write!(output, "<missing {}>", row.node.name())?,
            Some(text) if is_for_program => write_for_program(text, output)?,
            Some(text) => write!(output, "{}", escaped(text))?,
            None => write!(output, "{}", row.node.name())?,
        }
        let ended =
            row.depth.saturating_sub(next_depth) + usize::from(row.is_leaf() && !row.node.is_missing());
        write!(output, "{}", ")".repeat(ended))?;
    }
    writeln!(output)
}

/// Programs compare our trees with ANTLR's, which have control characters as they are. So for a program, only those
/// that [`acts`] names are escaped.
fn write_for_program(text: &str, output: &mut dyn Write) -> io::Result<()> {
    let mut written = 0;
    for (at, control) in text.match_indices(char::is_control) {
        if acts(&text[at..]) {
            write!(output, "{}{}", &text[written..at], escaped(control))?;
            written = at + control.len();
        }
    }
    write!(output, "{}", &text[written..])
}

/// Whether the control character that `text` begins with would break the line, or act on a terminal further down the pipe.
/// Some formats part their fields by ESC, so that counts only before a control sequence, a window's command or a reset.
fn acts(text: &str) -> bool {
    let mut characters = text.chars();
    match characters.next() {
        Some('\x1b') => matches!(characters.next(), None | Some('[' | ']' | 'c')),
        Some('\t' | '\n' | '\r' | '\x05' | '\x07' | '\x08' | '\x0e' | '\x0f') => true,
        Some(control) => !control.is_ascii() && !control.is_whitespace(),
        None => false,
    }
}

pub fn json(path: &str, tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    write!(output, r#"{{"path":"#)?;
    write_json(path, output)?;
    write!(output, r#","nodes":"#)?;
    write_json(tree, output)?;
    writeln!(output, "}}")
}

fn write_json(value: impl serde_core::Serialize, output: &mut dyn Write) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(output, NoControls))?)
}

/// JSON has to escape only the control characters below the space.
struct NoControls;

impl Formatter for NoControls {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        writer: &mut W,
        mut fragment: &str,
    ) -> io::Result<()> {
        while let Some((at, control)) = fragment.char_indices().find(|(_, character)| character.is_control())
        {
            write!(writer, "{}\\u{:04x}", &fragment[..at], u32::from(control))?;
            fragment = &fragment[at + control.len_utf8()..];
        }
        writer.write_all(fragment.as_bytes())
    }
}

pub fn dot(path: &str, tree: &Tree, output: &mut dyn Write) -> io::Result<()> {
    writeln!(output, "digraph {} {{", dot_string(&escaped(path)))?;
    writeln!(output, "  ordering=out; node [fontname=monospace];")?;
    for (position, row) in rows(tree).enumerate() {
        let name = row.node.name();
        let label = quoted_text(&row).map_or(name.to_string(), |text| format!("{name}\n{text}"));
        let shape = if row.token().is_some() { "box" } else { "plain" };
        writeln!(output, "  n{position} [shape={shape}, label={}];", dot_string(&label))?;
        if let Some(parent) = row.parent {
            let fields = dot_string(&row.fields().join(", "));
            writeln!(output, "  n{parent} -> n{position} [label={fields}];")?;
        }
    }
    writeln!(output, "}}")
}

fn dot_string(text: &str) -> String {
    let inside = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('&', "&amp;");
    format!("\"{inside}\"")
}
