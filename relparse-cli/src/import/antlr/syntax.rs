//! An ANTLR 4 grammar, as it is written.

use std::ops::Range;

use relparse::Ast;

pub type Span = Range<usize>;

/// A name, or a literal, set or piece of code with its delimiters.
#[derive(Ast, Clone)]
pub struct Word {
    pub text: String,
    #[ast(span)]
    pub span: Span,
}

#[derive(Ast)]
pub struct Specification {
    /// `lexer` or `parser`, or none if it is both.
    pub half: Option<String>,
    pub name: Word,
    pub items: Vec<Item>,
}

#[derive(Ast)]
pub enum Item {
    Extra(Extra),
    Imports(Vec<Word>),
    Tokens(Vec<Word>),
    Channels,
    Mode(Word),
    Rule(Rule),
}

/// What may stand around a rule, at the start of a group, or at the top of a grammar.
#[derive(Ast)]
pub enum Extra {
    Options(Vec<Setting>),
    /// With what it is called.
    Code(&'static str, #[ast(span)] Span),
}

#[derive(Ast)]
pub struct Setting {
    pub name: Word,
    pub value: Option<String>,
}

#[derive(Ast)]
pub struct Rule {
    pub modifiers: Vec<String>,
    pub name: Word,
    pub extras: Vec<Extra>,
    pub alternatives: Vec<Alternative>,
    pub handlers: Vec<Extra>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Ast)]
pub struct Alternative {
    pub settings: Vec<Setting>,
    pub elements: Vec<Element>,
    pub commands: Vec<Command>,
    pub label: Option<Word>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Ast)]
pub struct Command {
    pub name: Word,
    pub argument: Option<Word>,
}

#[derive(Ast)]
pub struct Element {
    pub label: Option<Word>,
    pub atom: Atom,
    /// The signs of `?`, `*` or `+`, and of its lazy form.
    pub suffix: Vec<String>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Ast)]
pub enum Atom {
    Token(Word),
    /// With its arguments.
    Rule(Word, Option<Word>),
    Literal(Word),
    Between(Word, Word),
    Set(Word),
    Any,
    Not(Box<Self>),
    Group(Vec<Extra>, Vec<Alternative>),
    /// With a `?` after it, it is a predicate.
    Action(Word),
    /// A predicate that does not hold, in a rule that has no other alternative.
    Never,
}

impl Rule {
    pub fn is_lexical(&self) -> bool {
        self.name.text.starts_with(char::is_uppercase)
    }

    pub fn is_fragment(&self) -> bool {
        self.modifiers.iter().any(|modifier| modifier == "fragment")
    }

    /// Whether a predicate rules it out.
    pub fn is_never(&self) -> bool {
        self.atoms().any(|atom| matches!(atom, Atom::Never))
    }

    /// Every atom, however deep.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        descendants(atoms(&self.alternatives))
    }

    /// The tokens and rules that it uses, with repeats.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.atoms().filter_map(Atom::name)
    }
}

/// Some atoms, each followed by those inside it.
pub fn descendants<'a>(roots: impl DoubleEndedIterator<Item = &'a Atom>) -> impl Iterator<Item = &'a Atom> {
    let mut pending: Vec<&Atom> = roots.rev().collect();
    std::iter::from_fn(move || {
        let atom = pending.pop()?;
        match atom {
            Atom::Not(inner) => pending.push(inner),
            Atom::Group(_, alternatives) => pending.extend(atoms(alternatives).rev()),
            _ => {}
        }
        Some(atom)
    })
}

fn atoms(alternatives: &[Alternative]) -> impl DoubleEndedIterator<Item = &Atom> {
    alternatives.iter().flat_map(|alternative| &alternative.elements).map(|element| &element.atom)
}

impl Alternative {
    /// The elements that are no actions or predicates.
    pub fn symbols(&self) -> Vec<&Element> {
        self.elements
            .iter()
            .filter(|element| !matches!(element.atom, Atom::Action(_) | Atom::Never))
            .collect()
    }
}

impl Element {
    /// Whether it is that name, with no suffix.
    pub fn is(&self, name: &str) -> bool {
        self.suffix.is_empty() && self.atom.name() == Some(name)
    }
}

impl Atom {
    pub fn name(&self) -> Option<&str> {
        if let Self::Token(name) | Self::Rule(name, _) = self { Some(&name.text) } else { None }
    }
}

/// The value of the last option of that `name`.
pub fn option<'a>(extras: impl IntoIterator<Item = &'a Extra>, name: &str) -> Option<&'a str> {
    let settings = extras
        .into_iter()
        .flat_map(|extra| if let Extra::Options(settings) = extra { &settings[..] } else { &[] });
    settings.filter(|setting| setting.name.text == name).last()?.value.as_deref()
}
