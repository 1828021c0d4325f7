//! All that the lexer knows of a grammar.

use alloc::borrow::Cow;

use super::wire::{Wire, wired};
use super::{ClassId, Dfa, Gaps, Lazy, Outcome, Row, Rows, SetId, Table, TerminalId};
use crate::content::Content;
use crate::index::index;
use crate::prelude::*;

index! {
    /// A skip, in the order of declaration.
    pub struct SkipId;
    /// A [`Condition`].
    pub struct ConditionId;
    /// An [`Opening`].
    pub struct OpeningId;
    /// A set of tokens and skips that the lexer can be told to use.
    pub struct ModeId;
    /// A [`Change`].
    pub struct ChangeId;
}

impl ModeId {
    /// The items outside any `mode`, and where the lexer begins.
    pub const MAIN: Self = Self(0);

    /// Its state in the main automaton.
    #[inline(always)]
    pub const fn start(self) -> u16 {
        Dfa::START + self.0 as u16
    }
}

/// One thing that a match does to the lexer's modes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ModeStep<Mode = ModeId> {
    /// Goes to a mode, and saves the present one.
    Push(Mode),
    /// Goes to a mode.
    Switch(Mode),
    /// Goes back to the mode that was saved last, if there is one.
    Pop,
}

impl Row for ModeStep {
    const BYTES: usize = <(u8, ModeId)>::BYTES;

    fn write(self, bytes: &mut Vec<u8>) {
        let step: (u8, ModeId) = match self {
            Self::Push(mode) => (0, mode),
            Self::Switch(mode) => (1, mode),
            Self::Pop => (2, ModeId::MAIN),
        };
        Row::write(step, bytes);
    }

    fn read(bytes: &[u8]) -> Self {
        let (kind, mode): (u8, ModeId) = Row::read(bytes);
        [Self::Push(mode), Self::Switch(mode), Self::Pop][usize::from(kind)]
    }
}

/// What anchors and word boundaries tell apart, on either side of a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbour {
    /// The start or the end of the text.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    Return,
    /// An ASCII letter or digit, or `_`.
    AsciiWord,
    /// Any other character of `\w`.
    OtherWord,
    /// Any other character.
    Other,
}

impl Neighbour {
    /// Every kind.
    pub const ALL: [Self; 6] =
        [Self::Edge, Self::LineFeed, Self::Return, Self::AsciiWord, Self::OtherWord, Self::Other];
}

/// Something that holds at a position, or does not.
#[derive(Clone)]
pub enum Condition {
    /// An anchor or a boundary. For each [`Neighbour`] before, it has a bit for each one after with which it holds.
    Between(Vec<u8>),
    /// The automaton matches some of what follows, or if negated, none.
    Ahead(Box<Dfa>, bool),
    /// The grammar can accept this terminal.
    Expected(TerminalId),
}

impl Wire for Condition {
    fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::Between(pairs) => Wire::write(&(0u8, pairs.clone()), bytes),
            Self::Ahead(dfa, is_negated) => Wire::write(&(1u8, (Dfa::clone(dfa), *is_negated)), bytes),
            Self::Expected(terminal) => Wire::write(&(2u8, *terminal), bytes),
        }
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        match <u8 as Wire>::read(bytes) {
            0 => Self::Between(Wire::read(bytes)),
            1 => Self::Ahead(Box::new(Wire::read(bytes)), Wire::read(bytes)),
            _ => Self::Expected(Wire::read(bytes)),
        }
    }
}

/// How the end of an [`Opening`] is found.
#[derive(Clone, Default)]
pub enum Closing {
    /// For `nested`. The automaton matches its two brackets, as the skips 0 and 1.
    Balanced(Dfa),
    /// For `#[scan]`, with the position of its function among the grammar's.
    Function(u32),
    /// For a pattern with `#[nested]` that has passed its `#[depth_limit]`. Its brackets are counted from its start.
    Rebalanced(Dfa),
    /// For one without: it is an error.
    #[default]
    TooDeep,
}

impl Wire for Closing {
    fn write(&self, bytes: &mut Vec<u8>) {
        match self {
            Self::Balanced(brackets) => Wire::write(&(0u8, brackets.clone()), bytes),
            Self::Function(function) => Wire::write(&(1u8, *function), bytes),
            Self::Rebalanced(brackets) => Wire::write(&(2u8, brackets.clone()), bytes),
            Self::TooDeep => Wire::write(&3u8, bytes),
        }
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        match <u8 as Wire>::read(bytes) {
            0 => Self::Balanced(Wire::read(bytes)),
            1 => Self::Function(Wire::read(bytes)),
            2 => Self::Rebalanced(Wire::read(bytes)),
            _ => Self::TooDeep,
        }
    }
}

wired! {
    /// A token or skip whose end no automaton can find.
    pub struct Opening {
        /// What the whole is.
        pub whole: Outcome,
        /// What finds its end.
        pub closing: Closing,
    }

    /// A token or skip that changes the mode.
    pub struct Change {
        /// Where it is found.
        pub mode: ModeId,
        /// What it is besides.
        pub whole: Outcome,
        /// In order.
        pub steps: Vec<ModeStep>,
    }

    /// The tables for `#[contextual]` tokens.
    pub struct Contextual {
        /// Matches every token, and no skip.
        pub lexer: Dfa,
        /// By state, the contextual terminals that end there, and those that more text could lead to.
        pub terminals: Table<(SetId, SetId)>,
        /// By byte, those that can begin with it in some mode.
        pub beginning: Table<SetId>,
        /// All of them.
        pub all: SetId,
    }

    /// The tables for `indentation`.
    pub struct Indentation {
        /// The end of a line.
        pub newline: ClassId,
        /// The beginning of a block.
        pub indent: ClassId,
        /// Its end.
        pub dedent: ClassId,
        /// By class, whether it opens a bracket, and whether it closes one.
        pub brackets: Vec<(bool, bool)>,
        /// By byte, whether it is surely a line's first token if only spaces come before it.
        pub begins_line: Vec<bool>,
    }

    /// The lexer's part of the tables.
    pub struct Lexicon {
        /// Matches the skips and the tokens that are not contextual.
        pub main: Dfa,
        /// Present only if some token is contextual.
        pub contextual: Option<Contextual>,
        /// Present only if the grammar declares it.
        pub indentation: Option<Indentation>,
        /// For the tests on skipped text.
        pub gaps: Gaps,
        /// By byte, whether a space before it is a whole skip, in every mode and context.
        pub ends_space: Table<bool>,
        /// By [`ConditionId`].
        pub conditions: Vec<Condition>,
        /// By [`OpeningId`].
        pub openings: Vec<Opening>,
        /// By [`ChangeId`].
        pub changes: Vec<Change>,
        /// How many modes there are.
        pub modes: u32,
        /// Whether only a cursor can follow the matches, as it must for modes and indentation.
        pub needs_cursor: bool,
        /// Whether some match has `#[more]`.
        pub joins: bool,
        /// Whether matches with `#[more]` that the text ends after are passed over, as ANTLR does, and are no error.
        pub drops_unfinished: bool,
        /// By [`SkipId`], its name.
        pub skips: Lazy<Vec<Option<String>>>,
        /// Whether the input is bytes. In each text that the tables have for it, a character then stands for a byte.
        pub reads_bytes: bool,
        /// If so, by class, the bytes of its [stand-in](super::Tables::stand_in).
        pub stand_ins: Lazy<Vec<Vec<u8>>>,
        /// By class, a few of its texts. A literal needs none.
        pub spellings: Lazy<Vec<Vec<String>>>,
        /// A few texts of the skips and of the matches with `#[more]`, shortest first.
        pub fillers: Lazy<Vec<String>>,
        /// The first and last character of each range of `\w`, if some boundary needs them.
        pub word: Lazy<Vec<(u32, u32)>>,
    }
}

impl Lexicon {
    /// Whether a match depends on more than the text from where it begins.
    pub fn needs_context(&self) -> bool {
        self.contextual.is_some() || self.needs_cursor
    }

    /// The bytes that one of the tables' texts stands for.
    pub fn encode<'t>(&self, text: &'t str) -> Cow<'t, [u8]> {
        if !self.reads_bytes || text.is_ascii() {
            return Cow::Borrowed(text.as_bytes());
        }
        text.chars().map(|character| character as u8).collect()
    }

    /// The text that stands for some `bytes` in the tables.
    pub fn decode(&self, bytes: &[u8]) -> String {
        if self.reads_bytes {
            bytes.iter().map(|&byte| char::from(byte)).collect()
        } else {
            String::from_utf8_lossy(bytes).into_owned()
        }
    }

    /// Some bytes that this lexer may read. For one of text, they must be UTF-8.
    pub fn content<'t>(&self, bytes: &'t [u8]) -> Content<'t> {
        if self.reads_bytes { Content::Bytes(bytes) } else { Content::Bytes(bytes).as_str().into() }
    }

    /// The main automaton, and the one for contextual tokens if there is one.
    pub fn automata(&self) -> impl Iterator<Item = &Dfa> {
        [&self.main].into_iter().chain(self.contextual.as_ref().map(|contextual| &contextual.lexer))
    }

    /// For each mode, all that matches the whole of `text` there, best first.
    pub fn matches_of(&self, text: &str) -> impl Iterator<Item = Rows<'_, Outcome>> {
        let dfa = &self.main;
        let end = |mode: ModeId| text.bytes().fold(mode.start(), |state, byte| dfa.next(state, byte));
        let states: Vec<u16> =
            ModeId::all(self.modes as usize).flat_map(|mode| dfa.cases(end(mode))).collect();
        states.into_iter().map(|state| dfa.matches.at(state))
    }

    /// Whether all of `text` is a skip, in some mode.
    pub fn is_skip(&self, text: &str) -> bool {
        let mut best = self.matches_of(text).filter_map(|mut matches| matches.next());
        best.any(|outcome| matches!(self.whole(outcome), Outcome::Skip(_)))
    }

    /// Whether `class` is one of the three tokens of `indentation`.
    pub fn is_layout(&self, class: ClassId) -> bool {
        self.indentation.as_ref().is_some_and(|own| [own.newline, own.indent, own.dedent].contains(&class))
    }

    /// The token or skip that `outcome` is, or opens.
    #[inline]
    pub fn whole(&self, outcome: Outcome) -> Outcome {
        let closed =
            if let Outcome::Opening(opening) = outcome { self.openings[opening].whole } else { outcome };
        if let Outcome::Change(change) = closed { self.changes[change].whole } else { closed }
    }
}
