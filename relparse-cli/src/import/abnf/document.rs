//! Writing the whole grammar, in its own order.

use std::collections::HashSet;
use std::path::Path;

use super::book::{Book, Rule, RuleId};
use super::comments::Comments;
use super::leaves::Leaves;
use super::syntax::Element;
use super::terms::{Setting, Terms};
use super::values::{Alphabet, Spelling};
use crate::import::layout::{Layout, WIDTH, filled, flat};
use crate::stderr::Notice;

/// The grammar, and the warnings.
pub fn write(book: &Book, start: RuleId, alphabet: Alphabet) -> Result<(String, Vec<Notice>), Notice> {
    let parts = book.rules.iter().flat_map(Rule::parts);
    let values =
        parts.filter_map(|part| if let Element::Value(value) = &part.element { Some(value) } else { None });
    let spelling = Spelling::new(alphabet, values);
    let mut taken = HashSet::new();
    let names: Vec<String> =
        book.names().map(|name| free_name(&name.replace('-', "_"), &mut taken)).collect();
    let run = &free_name("text", &mut taken);
    let leaves = &Leaves::new(book);
    let warnings = book.doubts.iter().map(|(source, doubt)| source.notice(doubt.clone()).lenient()).collect();
    let terms =
        Terms { book, leaves, spelling, names: &names, run, has_runs: false, notes: Vec::new(), warnings };
    let mut document = Document { terms, text: String::new(), is_in_core: false };
    document.header(&book.rules[0].0[0].unit.file.path);
    for rule in RuleId::all(book.rules.len()) {
        document.rule(rule, rule == start)?;
    }
    if document.terms.has_runs {
        document.blank_line();
        document.comment("One node for a run of letters.");
        document.text += &format!("#[leaf] {run}<letters> = letters;\n");
    }
    Ok((document.text.trim_end().to_string() + "\n", document.terms.warnings))
}

/// `a-b` and `a_b` are two names, so the second gets a number.
fn free_name(name: &str, taken: &mut HashSet<String>) -> String {
    let mut candidates =
        (1..).map(|number| if number == 1 { name.to_string() } else { format!("{name}_{number}") });
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}

/// `uri-generic.abnf` gives `UriGeneric`.
fn struct_name(path: &str) -> String {
    let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|own: char| !own.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
    if name.starts_with(char::is_alphabetic) && name != "Self" { name } else { format!("Abnf{name}") }
}

struct Document<'a> {
    terms: Terms<'a>,
    text: String,
    is_in_core: bool,
}

/// With the comments beside it.
type Alternative = (Vec<Layout>, Vec<String>);

impl Document<'_> {
    fn header(&mut self, path: &str) {
        let Spelling { alphabet, ignores_case } = self.terms.spelling;
        self.text += "#[prefer_first]\n";
        self.text += if ignores_case { "#[ignore_case]\n" } else { "" };
        self.text += "#[allow(unused, empty_repetition)]\n";
        self.text += &format!("pub struct {};\n\nscannerless;\n", struct_name(path));
        self.text += if alphabet == Alphabet::Bytes { "bytes;\n\n" } else { "\n" };
    }

    fn rule(&mut self, id: RuleId, is_entry: bool) -> Result<(), Notice> {
        let Rule(sources) = &self.terms.book.rules[id];
        let is_leaf = self.terms.leaves.is_leaf(id) && !is_entry;
        if sources.iter().all(|source| source.is_core()) && !std::mem::replace(&mut self.is_in_core, true) {
            self.blank_line();
            self.comment("The core rules of RFC 5234.");
        }
        let mut alternatives = Vec::new();
        let mut after = Vec::new();
        for (position, &source) in sources.iter().enumerate() {
            let Comments { mut above, beside, below } = Comments::new(source);
            above.retain(|line| position == 0 || line.is_some());
            self.lines(above);
            for (sequence, comments) in source.definition.alternatives.iter().zip(beside) {
                alternatives.push((
                    self.terms.sequence(sequence, Setting { unit: source.unit, is_in_leaf: is_leaf })?,
                    comments,
                ));
            }
            after.extend(below);
        }
        let notes = std::mem::take(&mut self.terms.notes);
        self.lines(notes.into_iter().map(Some));
        let prefix = if is_entry {
            "pub "
        } else if is_leaf {
            "#[leaf] "
        } else {
            ""
        };
        self.body(&format!("{prefix}{}", self.terms.names[id]), &alternatives);
        self.lines(after);
        Ok(())
    }

    fn body(&mut self, head: &str, alternatives: &[Alternative]) {
        let bodies: Vec<String> = alternatives.iter().map(|(terms, _)| flat(terms)).collect();
        let line = format!("{head} = {};", bodies.join(" | "));
        if let [earlier @ .., (_, comments)] = alternatives
            && line.len() <= WIDTH
            && earlier.iter().all(|(_, comments)| comments.is_empty())
        {
            return self.line(&line, comments);
        }
        self.line(head, &[]);
        for (position, (terms, comments)) in alternatives.iter().enumerate() {
            let sign = if position == 0 { '=' } else { '|' };
            let end = if position + 1 == alternatives.len() { ";" } else { "" };
            self.line(&format!("    {sign} {}{end}", filled(terms, 6)), comments);
        }
    }

    /// The first of the `comments` stands beside the `code`, and the others under that.
    fn line(&mut self, code: &str, comments: &[String]) {
        self.text += code;
        let column = code.rsplit('\n').next().unwrap_or(code).len();
        for (position, comment) in comments.iter().enumerate() {
            let margin = if position == 0 { String::new() } else { format!("\n{:column$}", "") };
            self.text += format!("{margin} // {comment}").trim_end();
        }
        self.text.push('\n');
    }

    fn lines(&mut self, lines: impl IntoIterator<Item = Option<String>>) {
        for line in lines {
            match line {
                Some(comment) => self.comment(&comment),
                None => self.blank_line(),
            }
        }
    }

    fn comment(&mut self, text: &str) {
        self.line(format!("// {text}").trim_end(), &[]);
    }

    fn blank_line(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }
}
