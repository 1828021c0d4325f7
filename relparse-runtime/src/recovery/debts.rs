//! What is open, since when, and what the indentation says of it.
//!
//! The cheapest completion is kept as a stack of *debts*, and each token changes only its top:
//!
//! ```text
//! read            debts, innermost last
//! class A {       ⊣ }
//!   int x = (     ⊣ } ; ) NAME
//!   int x = (1    ⊣ } ; )
//! ```
//!
//! The tokens alone cannot tell where a lost `}` stood, or which is one too many, and the error may come pages later.
//! The lines can. Their hints are only ever tried as repairs, so a file that is laid out otherwise loses nothing.

use super::lexer::EDGE;
use super::states::{Rest, StackId, States};
use crate::collections::reserve_frugally;
use crate::lexer::{Token, margin};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{ClassId, Tables, Terminal};

/// When the completion changes, its old tokens are looked for this far among the new.
const FURTHEST_MATCH: usize = 4;
const MOST_SUSPECTS: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Debt {
    pub(super) class: ClassId,
    /// Whether it ends something that a token has opened.
    pub(super) closes: bool,
    /// The token that made it due, or the bracket that it mirrors.
    pub(super) opening: Token,
    has_bracket: bool,
    /// The indentation of the line where its construct began.
    pub(super) margin: usize,
    /// Whether the lines show where it ends, as when one in it is indented further.
    pub(super) is_block: bool,
    /// The position of the first token that is indented as if this had been paid, and the opening to blame for that.
    pub(super) overdue: Option<(usize, Span)>,
}

/// An edit at a position among the tokens read: an insertion, or with None, a deletion.
pub(super) type Hint = (usize, Option<ClassId>);

pub(super) struct Debts<'t> {
    tables: &'t Tables,
    text: &'t str,
    pub(super) open: Vec<Debt>,
    /// What they were taken from.
    pub(super) rest: Rest,
    /// How many tokens have been passed.
    pub(super) position: usize,
    /// The margins that this line and those around it have, each with the position where it began.
    margins: Vec<(usize, usize)>,
    /// The last block that was closed in this line: its margin, and the position of its closer.
    closed: Option<(usize, usize)>,
    /// If the last token is a comma, the state before it. A row of a table is closed there.
    comma: Option<(StackId, ClassId)>,
    /// For the last few blocks that seem to have been closed too early.
    pub(super) suspects: Vec<Hint>,
    gone: Vec<Debt>,
    fresh: Vec<ClassId>,
}

impl<'t> Debts<'t> {
    pub(super) fn new(states: &mut States<'t, '_>, text: &'t str, start: StackId) -> Self {
        let tables = states.network.tables;
        let mut debts = Self {
            tables,
            text,
            open: Default::default(),
            rest: Rest::NOTHING,
            position: 0,
            margins: Default::default(),
            closed: Default::default(),
            comma: None,
            suspects: Default::default(),
            gone: Default::default(),
            fresh: Default::default(),
        };
        debts.settle(states, start, (EDGE, Span::default()));
        debts
    }

    /// Follows a `token` from one state to the next.
    pub(super) fn pass(
        &mut self,
        states: &mut States,
        token @ (class, span): Token,
        [before, after]: [StackId; 2],
    ) {
        let own_margin = margin(self.text, span);
        let paid =
            self.open.last().copied().filter(|debt| debt.class == class && debt.closes && debt.is_block);
        if let Some(margin) = own_margin {
            self.note_overdue(states, before, class, margin);
        }
        if let Some(debt) = paid {
            self.note_closer(debt, own_margin);
        }
        if let Some(margin) = own_margin {
            self.begin_line(margin);
        }
        self.closed = paid.map(|debt| (debt.margin, self.position)).or(self.closed);
        self.settle(states, after, token);
        self.comma = (literal(self.tables, class) == ",").then_some((before, class));
        self.position += 1;
    }

    fn begin_line(&mut self, margin: usize) {
        if let Some((_, closer)) = self.closed.take().filter(|&(own, _)| margin > own) {
            self.suspect((closer, None));
        }
        self.margins.truncate(self.margins.partition_point(|line| line.0 <= margin));
        if self.margins.last().is_none_or(|line| line.0 < margin) {
            self.margins.push((margin, self.position));
        }
    }

    /// A line at `margin` begins with `class`.
    fn note_overdue(&mut self, states: &mut States, state: StackId, class: ClassId, margin: usize) {
        // After a comma, an item may be due first.
        let mut innermost =
            self.open.iter_mut().rev().take(if self.comma.is_some() { FURTHEST_MATCH } else { 1 });
        let Some(debt) = innermost.find(|debt| debt.closes) else { return };
        debt.is_block |= margin > debt.margin;
        if debt.overdue.is_some() || margin > debt.margin || margin == debt.margin && class == debt.class {
            return;
        }
        let mut fits = |state: StackId, classes: &[ClassId]| {
            classes.iter().try_fold(state, |state, &class| states.step(state, class)).is_some()
        };
        if debt.is_block && fits(state, &[debt.class, class]) {
            debt.overdue = Some((self.position, debt.opening.1));
        } else if self.comma.is_some_and(|(state, comma)| fits(state, &[debt.class, comma, class])) {
            debt.overdue = Some((self.position - 1, debt.opening.1));
            debt.is_block = true;
        }
    }

    /// A closer that stands too far left belongs to the block around, and one too far right to a block that was not opened.
    fn note_closer(&mut self, debt: Debt, margin: Option<usize>) {
        let Some(margin) = margin else { return };
        if margin < debt.margin
            && let Some((own, outer)) = self.open.split_last_mut()
            && let Some(outer) =
                outer.iter_mut().rev().take(FURTHEST_MATCH).find(|outer| outer.class == debt.class)
        {
            outer.overdue = outer.overdue.or(own.overdue);
        } else if margin > debt.margin {
            if let Some(&(_, body)) = self
                .margins
                .get(self.margins.partition_point(|line| line.0 <= margin))
                .filter(|_| debt.has_bracket)
            {
                self.suspect((body, Some(debt.opening.0)));
            }
            self.suspect((self.position, None));
        }
    }

    fn suspect(&mut self, hint: Hint) {
        if !self.suspects.contains(&hint) {
            self.suspects.drain(..usize::from(self.suspects.len() == MOST_SUSPECTS));
            self.suspects.push(hint);
        }
    }

    /// Makes the debts those of `state`, which `token` has led to.
    pub(super) fn settle(&mut self, states: &mut States, state: StackId, token: Token) {
        let mut new = states.rest(state);
        let mut kept = self.open.len();
        let mut old = core::mem::replace(&mut self.rest, new);
        while old != new {
            let (ending, rest) = states.split(old.max(new));
            if old > new {
                old = rest;
                kept -= ending.length as usize;
            } else {
                self.fresh.extend_from_slice(states.memo.endings.tokens(ending));
                new = rest;
            }
        }
        states.steps += (self.fresh.len() + self.open.len() - kept) as u64;
        self.comma = None;
        let before = self.bytes();
        self.gone.clear();
        self.gone.extend(self.open.drain(kept..));
        self.gone.pop_if(|paid| paid.class == token.0);
        reserve_frugally(&mut self.open, self.fresh.len());
        states.charge(self.bytes() - before);
        self.renew(token);
        self.find_bracket(token);
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Debt>() * (self.open.capacity() + self.gone.capacity())
    }

    /// A debt that takes the place of another belongs to the same construct, as `}` does after `if (a) {`.
    fn renew(&mut self, token: Token) {
        let mut gone = &self.gone[..];
        let line = self.margins.last().map_or(0, |line| line.0);
        while let Some(class) = self.fresh.pop() {
            match gone.iter().take(FURTHEST_MATCH).position(|debt| debt.class == class) {
                Some(same) => {
                    self.open.push(gone[same]);
                    gone = &gone[same + 1..];
                }
                None => {
                    let margin = gone.first().map_or(line, |debt| debt.margin);
                    let closes = closes(self.tables, class);
                    self.open.push(Debt {
                        class,
                        closes,
                        opening: token,
                        has_bracket: false,
                        margin,
                        is_block: false,
                        overdue: None,
                    });
                }
            }
        }
    }

    /// The `}` of `class A {` is due from `class` on, but a reader looks for the `{`.
    fn find_bracket(&mut self, token: Token) {
        let Some(last) = literal(self.tables, token.0).bytes().last() else { return };
        let Some(side) = b"([{<".iter().position(|&opening| opening == last) else { return };
        let is_mirror =
            |debt: &&mut Debt| literal(self.tables, debt.class).bytes().next() == Some(b")]}>"[side]);
        if let Some(debt) =
            self.open.iter_mut().rev().take(FURTHEST_MATCH).find(is_mirror).filter(|debt| !debt.has_bracket)
        {
            debt.opening = token;
            debt.has_bracket = true;
        }
    }

    /// The opening of the block that has been overdue since `position`.
    pub(super) fn overdue_since(&self, position: usize) -> Option<Span> {
        self.open.iter().filter_map(|debt| debt.overdue).rfind(|due| due.0 == position).map(|due| due.1)
    }

    /// The opening to blame if `found` cannot come next. At the end of the input, its closer need not be due yet.
    pub(super) fn left_open(&self, found: ClassId) -> Option<Span> {
        let due = if found == EDGE { self.open.len() } else { 1 };
        self.open
            .iter()
            .rev()
            .take(due)
            .find(|debt| debt.closes)
            .filter(|debt| debt.opening.0 != EDGE)
            .map(|debt| debt.opening.1)
    }
}

fn literal(tables: &Tables, class: ClassId) -> &str {
    tables.terminals.get(class.index()).and_then(|terminal| terminal.literal.as_deref()).unwrap_or_default()
}

/// Whether `class` is a closing bracket, or ends a production that a token began, and is no mere terminator.
pub(super) fn closes(tables: &Tables, class: ClassId) -> bool {
    let (Some(terminal), text) = (tables.terminals.get(class.index()), literal(tables, class)) else {
        return false;
    };
    let is_layout =
        tables.lexicon.indentation.as_ref().is_some_and(|own| [own.newline, own.dedent].contains(&class));
    text.starts_with([')', ']', '}'])
        || terminal.closing & 3 == 3 && !is_layout && !text.starts_with([';', ',', '.', ':', '\n', '\r'])
}

/// Whether `class` ends a production after a rule, as `;`, `)` and `end` do, and is no name, separator or operator word.
#[inline]
pub(super) fn ends(tables: &Tables, class: ClassId) -> bool {
    let is_fit = |terminal: &Terminal| match terminal.literal.as_deref() {
        Some(word) if word.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) => {
            terminal.closing & 1 != 0
        }
        Some(text) => !matches!(text, "," | ":"),
        None => terminal.closing & 4 != 0,
    };
    tables.terminals.get(class.index()).is_some_and(|terminal| terminal.closing & 2 != 0 && is_fit(terminal))
}

/// Whether `class` is a literal that ends something and closes nothing, as `;` is.
pub(super) fn terminates(tables: &Tables, class: ClassId) -> bool {
    ends(tables, class) && !closes(tables, class) && !literal(tables, class).trim().is_empty()
}
