//! ABNF as it is written.

use crate::files::File;

pub type Span = std::ops::Range<usize>;

/// A file that has been read.
pub struct Unit {
    pub file: File,
    pub definitions: Vec<Definition>,
    /// Each from its `;` to the end of its line.
    pub comments: Vec<Span>,
}

/// `name = ...` or `name =/ ...`.
#[derive(relparse::Ast)]
pub struct Definition {
    pub name: Word,
    pub is_addition: bool,
    pub alternatives: Vec<Sequence>,
    #[ast(span)]
    pub span: Span,
}

#[derive(relparse::Ast)]
pub struct Word(pub String, #[ast(span)] pub Span);

/// Never empty.
pub type Sequence = Vec<Repetition>;

#[derive(relparse::Ast)]
pub struct Repetition {
    pub count: Count,
    pub element: Element,
    #[ast(span)]
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

impl Count {
    pub const ONE: Self = Self { least: 1, most: Some(1) };
    pub const OPTION: Self = Self { least: 0, most: Some(1) };
}

#[derive(relparse::Ast)]
pub enum Element {
    Name(Word),
    /// `(a / b)`.
    Group(Vec<Sequence>),
    /// `[a / b]`.
    Option(Vec<Sequence>),
    Value(Value),
    /// What is between `<` and `>`.
    Prose(String),
}

/// Characters, by their numbers.
pub enum Value {
    /// `"text"`, whose letters match in either case.
    AnyCase(Vec<u32>),
    /// `%s"text"` or `%x74.65`.
    Exact(Vec<u32>),
    /// `%x30-39`.
    Range(u32, u32),
}

impl Repetition {
    /// This and all inside it, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if let Element::Group(alternatives) | Element::Option(alternatives) = &next.element {
                pending.extend(alternatives.iter().flatten().rev());
            }
            Some(next)
        })
    }
}

impl Definition {
    /// All its repetitions, at any depth.
    pub fn parts(&self) -> impl Iterator<Item = &Repetition> {
        self.alternatives.iter().flatten().flat_map(Repetition::descendants)
    }
}

impl Unit {
    /// How far the line is indented, if it begins at `offset`.
    pub fn margin(&self, offset: usize) -> Option<usize> {
        let before = self.file.text[..offset].trim_end_matches([' ', '\t']);
        let begins_line = before.is_empty() || before.ends_with(['\n', '\r', '\x0c', '\u{feff}']);
        let step = |column: usize, blank: char| if blank == '\t' { column / 8 * 8 + 8 } else { column + 1 };
        begins_line.then(|| self.file.text[before.len()..offset].chars().fold(0, step))
    }
}
