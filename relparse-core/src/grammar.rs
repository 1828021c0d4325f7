//! The grammar as the user wrote it, without the Rust in it.

use core::fmt;

use crate::prelude::*;
use relparse_runtime::index::index;
use relparse_runtime::tables::{ModeId, ModeStep};

index! {
    /// A place in the user's source. Only the front end knows what it means.
    pub struct Place;
}

/// An identifier.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    /// Where it stands.
    pub place: Place,
}

/// A whole grammar.
#[derive(Debug, Default)]
pub struct Grammar {
    /// The name of the parser struct.
    pub name: Name,
    /// The attributes of the struct, which hold for every rule.
    pub attributes: Attributes,
    /// By `NameId`.
    pub rules: Vec<Rule>,
    /// The declared tokens. Token `n` is terminal `n + 1`.
    pub tokens: Vec<Token>,
    /// By `SkipId`.
    pub skips: Vec<Skip>,
    /// The `pattern` items.
    pub pieces: Vec<Piece>,
    /// By `GapId`.
    pub gaps: Vec<Piece>,
    /// The `token` items with `#[yields]` or `#[more]`, which are no terminals.
    pub helpers: Vec<Piece>,
    /// The modes besides `main`, which is mode 0.
    pub modes: Vec<(Name, Attributes)>,
    /// The `indentation` item.
    pub indentation: Option<Indentation>,
    /// Whether the input is the user's own tokens, and not text.
    pub own_tokens: bool,
    /// The `scannerless` item.
    pub scannerless: Option<Place>,
    /// The `bytes` item.
    pub bytes: Option<Place>,
    /// Whether the front end lost an item, so that names and entry points may be missing by its fault.
    pub incomplete: bool,
}

/// A `pattern`, `token` or `skip` item.
#[derive(Clone, Copy)]
pub struct LexicalItem<'a> {
    /// Its name, if it has one.
    pub name: Option<&'a Name>,
    /// Its attributes.
    pub attributes: &'a Attributes,
    /// How it is recognised.
    pub matcher: &'a Matcher,
}

impl Grammar {
    /// How many alternatives its rules have in all.
    pub fn alternative_count(&self) -> usize {
        self.rules.iter().map(|rule| rule.alternatives.len()).sum()
    }

    /// By rule, the number of its first alternative among all of them.
    pub fn first_alternatives(&self) -> Vec<usize> {
        let mut next = 0;
        let first = |rule: &Rule| {
            next += rule.alternatives.len();
            next - rule.alternatives.len()
        };
        self.rules.iter().map(first).collect()
    }

    /// The `pattern` items first.
    pub fn lexical_items(&self) -> impl Iterator<Item = LexicalItem<'_>> {
        let pieces = self
            .pieces
            .iter()
            .chain(&self.helpers)
            .map(|piece| (Some(&piece.name), &piece.attributes, &piece.matcher));
        let tokens = self.tokens.iter().map(|token| (Some(&token.name), &token.attributes, &token.matcher));
        let skips = self.skips.iter().map(|skip| (skip.name.as_ref(), &skip.attributes, &skip.matcher));
        pieces.chain(tokens).chain(skips).map(|(name, attributes, matcher)| LexicalItem {
            name,
            attributes,
            matcher,
        })
    }
}

/// A check that warns by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// An input with two readings.
    Ambiguity,
    /// A repetition of something that can be empty.
    EmptyRepetition,
    /// A rule or token that no entry point needs.
    Unused,
    /// Text that the lexer takes otherwise than it seems meant.
    TokenOverlap,
}

impl Lint {
    /// Every lint.
    pub const ALL: [Self; 4] = [Self::Ambiguity, Self::EmptyRepetition, Self::Unused, Self::TokenOverlap];

    /// Its name in attributes.
    pub fn name(self) -> &'static str {
        ["ambiguity", "empty_repetition", "unused", "token_overlap"][self as usize]
    }
}

/// What a lint does when it finds something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LintLevel {
    /// Nothing.
    Allow,
    /// Nothing, but if it finds nothing, a warning at this place.
    Expect(Place),
    /// A warning.
    Warn,
    /// An error.
    Deny,
}

/// The attributes that the grammar language gives a meaning to.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// By [`Lint`].
    pub lints: [Option<LintLevel>; Lint::ALL.len()],
    /// `#[prefer_first]`.
    pub prefer_first: bool,
    /// `#[prefer_longest]`.
    pub prefer_longest: bool,
    /// `#[like_antlr]`.
    pub like_antlr: bool,
    /// `#[ignore_case]`.
    pub ignore_case: bool,
    /// `#[contextual]`.
    pub contextual: bool,
    /// `#[priority = ..]`.
    pub priority: i32,
    /// Whether that is written.
    pub has_priority: bool,
    /// `#[scan(..)]`, as the position of the function among the grammar's.
    pub scan: Option<u32>,
    /// `#[depth = ..]` or `#[depth_limit = ..]`.
    pub depth: Option<u32>,
    /// Whether it is the second.
    pub is_depth_a_limit: bool,
    /// `#[nested(.., ..)]`.
    pub nested: Option<[String; 2]>,
    /// The mode that the item stands in.
    pub mode: ModeId,
    /// With `#[override]`, where the item stood that it has replaced.
    pub stands_at: Option<Place>,
    /// `#[push(..)]`, `#[switch(..)]` and `#[pop]`, in order.
    pub steps: Vec<ModeStep<Name>>,
    /// `#[yields(..)]`.
    pub yields: Option<Name>,
    /// `#[more]`.
    pub more: bool,
    /// `#[inline]`.
    pub inline: bool,
    /// `#[leaf]`.
    pub leaf: bool,
    /// `#[label = "..."]`.
    pub label: Option<String>,
}

/// How a token or skip is recognised.
#[derive(Clone, Debug)]
pub enum Matcher {
    /// This exact text.
    Literal(String, Place),
    /// These bytes.
    Bytes(Vec<u8>, Place),
    /// A regular expression.
    Pattern(String, Place),
    /// From an opening to the closing that balances it.
    Nested([String; 2], Place),
    /// By other items only, which yield it.
    Yielded,
    /// One of the three that `indentation` declares.
    Layout,
    /// By a rule with `#[leaf]`.
    Leaf,
    /// A Rust pattern over the user's own tokens.
    Own,
    /// The front end has reported a mistake in it.
    Broken,
}

impl Matcher {
    /// Where its text is written, if it has one.
    pub fn place(&self) -> Option<Place> {
        if let Self::Literal(_, place)
        | Self::Bytes(_, place)
        | Self::Pattern(_, place)
        | Self::Nested(_, place) = self
        {
            Some(*place)
        } else {
            None
        }
    }
}

/// A `token` item.
#[derive(Debug)]
pub struct Token {
    /// Its name, or with `spelled`, the literal that stands for one of the user's own tokens.
    pub name: Name,
    /// Whether `name` is a literal.
    pub spelled: bool,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it has a type.
    pub typed: bool,
    /// How it is recognised.
    pub matcher: Matcher,
}

impl Token {
    /// The text that it is, if it is a literal.
    pub fn literal(&self) -> Option<(&str, Place)> {
        match &self.matcher {
            _ if self.spelled => Some((&self.name.text, self.name.place)),
            Matcher::Literal(text, place) if self.attributes.scan.is_none() => Some((text, *place)),
            Matcher::Bytes(bytes, place) if self.attributes.scan.is_none() => {
                Some((str::from_utf8(bytes).ok()?, *place))
            }
            _ => None,
        }
    }

    /// Whether it has a value without being bound to a name.
    pub fn has_value(&self) -> bool {
        self.typed
            || self.attributes.scan.is_some()
            || matches!(self.matcher, Matcher::Pattern(..) | Matcher::Nested(..) | Matcher::Yielded)
    }
}

/// A `skip` item.
#[derive(Debug)]
pub struct Skip {
    /// Its name, if it has one.
    pub name: Option<Name>,
    /// Its attributes.
    pub attributes: Attributes,
    /// How it is recognised.
    pub matcher: Matcher,
}

/// A named item that is no terminal.
#[derive(Debug)]
pub struct Piece {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// A literal or a pattern.
    pub matcher: Matcher,
}

/// The `indentation` item.
#[derive(Debug)]
pub struct Indentation {
    /// The position of its first token among the declared ones. The other two follow.
    pub first_token: usize,
    /// Each opening and closing, as a literal or a name.
    pub brackets: Vec<[Term; 2]>,
}

/// As much of a rule's type as decides which values fit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    /// `&str`, which a lone literal fits.
    Text,
    /// `&'static str`, which a lone literal fits by its spelling in the grammar.
    StaticText,
    /// A tuple with this many fields, which that many values fit.
    Tuple(usize),
    /// Any other type.
    Other,
}

/// A parameter of a rule.
#[derive(Debug)]
pub struct Parameter {
    /// Its name.
    pub name: Name,
    /// Whether the rule's type mentions it, so that even a literal argument must have a value.
    pub in_type: bool,
}

/// A rule.
#[derive(Debug, Default)]
pub struct Rule {
    /// Its name.
    pub name: Name,
    /// Its attributes.
    pub attributes: Attributes,
    /// Whether it is `pub`.
    pub is_entry: bool,
    /// Its parameters.
    pub parameters: Vec<Parameter>,
    /// Its type, if it has one.
    pub declared: Option<Declared>,
    /// The associativity of each precedence level, tightest first.
    pub levels: Vec<Option<Associativity>>,
    /// None at all if the front end has reported a mistake in the rule.
    pub alternatives: Vec<Alternative>,
}

/// How operators of one level nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `(a + b) + c`.
    Left,
    /// `a ^ (b ^ c)`.
    Right,
    /// Not at all.
    Neither,
}

/// One alternative of a rule.
#[derive(Debug)]
pub struct Alternative {
    /// Where it begins.
    pub place: Place,
    /// Its precedence level.
    pub level: usize,
    /// Its parts.
    pub terms: Vec<Term>,
    /// What gives its value.
    pub ending: Ending,
}

/// How an alternative ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// In nothing, or only in its own name: its value passes through.
    Pass,
    /// In a block.
    Code,
    /// In the name of a variant.
    Variant,
}

/// One part of a sequence.
#[derive(Clone, Debug)]
pub struct Term {
    /// Where it begins, after any binding.
    pub place: Place,
    /// The name that it is bound to.
    pub binding: Option<Name>,
    /// Whether the binding is written on a part of the term, and only names the whole for an action.
    pub is_lifted: bool,
    /// What it matches.
    pub kind: TermKind,
}

impl Term {
    /// One that is bound to no name.
    pub fn new(place: Place, kind: TermKind) -> Self {
        Self { place, binding: None, is_lifted: false, kind }
    }

    /// The terms directly inside.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Literal(_) | TermKind::Bytes(_) | TermKind::Pattern(_) => Vec::new(),
            TermKind::Except(kept, excluded) => vec![kept, excluded],
            TermKind::Test(operand, _) | TermKind::Counted(operand, _) => vec![operand],
            TermKind::Name(_, arguments) => arguments.iter().collect(),
            TermKind::Group(alternatives) => alternatives.iter().flatten().collect(),
            TermKind::Repeat(item, separator, _) => {
                [&**item].into_iter().chain(separator.as_deref()).collect()
            }
        }
    }
}

/// What a [`Term`] matches.
#[derive(Clone, Debug)]
pub enum TermKind {
    /// `"text"`.
    Literal(String),
    /// `b"\xFF"`.
    Bytes(Vec<u8>),
    /// `r"[a-z]+"`.
    Pattern(String),
    /// A token, a parameter, or a rule with its arguments. `_` is any token, unless something has that name.
    Name(String, Vec<Term>),
    /// `(a b | c)`.
    Group(Vec<Vec<Term>>),
    /// `&a`, or if negated, `!a`.
    Test(Box<Term>, bool),
    /// `a?`, `a*`, `a+`, and with a separator, `a ** b` and `a ++ b`.
    Repeat(Box<Term>, Option<Box<Term>>, Quantifier),
    /// `a - b`.
    Except(Box<Term>, Box<Term>),
    /// `a{3}`, `a{2,5}` and `a{2,}`.
    Counted(Box<Term>, Rounds),
}

/// How often a term may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quantifier {
    /// Whether it may be absent.
    pub optional: bool,
    /// Whether it may occur more than once.
    pub many: bool,
    /// Whether fewer occurrences are preferred.
    pub lazy: bool,
}

impl Quantifier {
    /// How it is written, if it is not lazy.
    pub fn sign(self) -> char {
        match (self.many, self.optional) {
            (false, _) => '?',
            (true, true) => '*',
            (true, false) => '+',
        }
    }
}

/// How many rounds a counted repetition may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rounds {
    /// The fewest.
    pub least: u32,
    /// None if there is no bound.
    pub most: Option<u32>,
    /// Whether fewer are preferred.
    pub lazy: bool,
}

impl Rounds {
    /// The greatest bound. Each round up to it takes a rule.
    pub const BUDGET: u32 = 4_096;
}

impl fmt::Display for Rounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.most {
            Some(most) if most == self.least => write!(formatter, "{{{most}}}"),
            Some(most) => write!(formatter, "{{{},{most}}}", self.least),
            None => write!(formatter, "{{{},}}", self.least),
        }
    }
}
