//! The state after text that may stop anywhere, inside a token too.

use super::feed::refused;
use super::hot_loops::feed_settled;
use super::{Parser, Prefix, Wanted};
use crate::content::Content;
use crate::engine::Network;
use crate::error::{Error, Refusal, explain};
use crate::lexer::{Cursor, Explorer, Match, Scanner, Stop, Token};
use crate::limits::{Exceeded, Halt};
use crate::prelude::*;
use crate::span::Span;
use crate::tables::{Outcome, Set, TerminalId};

/// Text that begins a sentence.
pub struct TextPrefix<'p> {
    /// After all its tokens, unless the last is unfinished or cannot come there.
    pub whole: Option<Prefix<'p>>,
    /// Whether it is a sentence, once its last line and its blocks are closed.
    pub is_complete: bool,
    /// Each token that the text may end in the middle of, with where it begins.
    pub unfinished: Vec<(usize, TerminalId)>,
}

/// One way to take the text as tokens. There are others than the lexer's own only if a test looks at the end.
#[derive(Clone)]
struct Reading<'p, 'text> {
    cursor: Cursor<'text>,
    prefix: Prefix<'p>,
    /// The next match, if it is not the one that the text as it stands would give.
    assumed: Option<Match>,
}

struct Exploration<'p, 'text> {
    scanner: Scanner<'text>,
    explorer: Explorer,
    others: Vec<Reading<'p, 'text>>,
    unfinished: Vec<(usize, TerminalId)>,
    /// Whether the text may end inside a skip, or another reading gets to its end.
    may_go_on: bool,
}

impl<'p> TextPrefix<'p> {
    /// Fails if no sentence begins with `text`.
    pub fn new(parser: Parser<'p>, text: Content) -> Result<Self, Error> {
        if text.len() > parser.options.limits.input_bytes {
            return Err(parser.limit(text, 0..0, Exceeded::Input));
        }
        let mut scanner = parser.program.scanner(text);
        let mut own = Reading::settled(parser, &mut scanner)?;
        let mut exploration = Exploration {
            scanner,
            explorer: Explorer::default(),
            others: Vec::new(),
            unfinished: Vec::new(),
            may_go_on: false,
        };
        let outcome = exploration.follow(&mut own);
        if let Err(Refusal::Token(Halt::Limit(exceeded), (_, span))) = outcome {
            return Err(parser.limit(text, span.range(), exceeded));
        }
        exploration.follow_others();
        let Exploration { mut scanner, mut unfinished, may_go_on, .. } = exploration;
        scanner.mode = own.cursor.mode;
        unfinished.extend(parser.unfinished(text));
        unfinished.sort_unstable();
        unfinished.dedup();
        let is_complete = own.cursor.at == text.len()
            && !matches!(outcome, Err(Refusal::Token(..)))
            && own.clone().ends_well(&mut scanner);
        // A sentence may end after matches with `#[more]`, which `follow` takes for unfinished.
        let outcome = if is_complete { Ok(()) } else { outcome };
        match outcome {
            Ok(()) => Ok(Self { whole: Some(own.prefix), is_complete, unfinished }),
            Err(_) if may_go_on || !unfinished.is_empty() => {
                Ok(Self { whole: None, is_complete: false, unfinished })
            }
            Err(refusal) => Err(explain(&mut scanner, &refusal, own.cursor.at, &own.prefix.prospect(), None)),
        }
    }
}

impl<'p, 'text> Reading<'p, 'text> {
    /// After the tokens that more text could plainly not change. Those are read as in any parse, with the memo.
    fn settled(parser: Parser<'p>, scanner: &mut Scanner<'text>) -> Result<Self, Error> {
        let mut lease = parser.lease(Network::recognizing(parser.program.tables()));
        let mut run = parser.begin(&mut lease, scanner.start, Wanted::Tokens);
        let mut cursor = Cursor::new(scanner);
        let refusal = match feed_settled::<false>(&mut run, scanner, &mut cursor) {
            Ok(Stop::End) => return Ok(Self { cursor, prefix: Prefix::after(parser, run), assumed: None }),
            Ok(stop) => Refusal::Text(stop, cursor.spacing(scanner)),
            Err((halt, token)) => Refusal::Token(halt, token),
        };
        Err(refused(&mut run, scanner, refusal, cursor.at))
    }

    /// Whether it is a sentence, with the cursor at the end of the text.
    fn ends_well(mut self, scanner: &mut Scanner<'text>) -> bool {
        loop {
            match self.cursor.next_token(scanner, None) {
                Ok((class, _)) => match self.prefix.step(class) {
                    Ok(next) => self.prefix = next,
                    Err(_) => return false,
                },
                Err(Stop::End) => return self.prefix.expected().contains(self.cursor.edge(scanner).0),
                Err(_) => return false,
            }
        }
    }
}

impl<'p, 'text> Exploration<'p, 'text> {
    /// If the readings are too many to follow, one of them may well go on.
    fn follow_others(&mut self) {
        while !self.explorer.has_given_up()
            && let Some(mut reading) = self.others.pop()
        {
            self.explorer = self.explorer.next_reading();
            let outcome = self.follow(&mut reading);
            self.may_go_on |= matches!(outcome, Ok(()) | Err(Refusal::Token(Halt::Limit(_), _)));
        }
        self.may_go_on |= self.explorer.has_given_up();
    }

    /// Takes `reading` to the end of the text.
    fn follow(&mut self, reading: &mut Reading<'p, 'text>) -> Result<(), Refusal> {
        while reading.cursor.at < self.scanner.text.len() {
            match self.step(reading) {
                Ok(Some(token)) => {
                    let next = reading.prefix.step(token.0);
                    reading.prefix = next.map_err(|halt| Refusal::Token(halt, token))?;
                }
                Ok(None) => {}
                Err(stop) => {
                    if let Stop::Unclosed(opening, _) = stop {
                        let mut terminals = self.scanner.tables.terminals_of(Outcome::Opening(opening));
                        let terminal = terminals.next().unwrap_or(TerminalId::EDGE);
                        self.note(reading, &Set::from_iter([terminal.0]));
                    }
                    return Err(Refusal::Text(stop, reading.cursor.spacing(&self.scanner)));
                }
            }
        }
        self.check_joining(reading)?;
        if !self.may_end_in_skip(reading) {
            let end = Span::new(reading.cursor.at..reading.cursor.at);
            return Err(Refusal::Token(Halt::Rejected, (reading.cursor.edge(&self.scanner), end)));
        }
        reading.prefix.certain = reading.cursor.spacer.certain(&self.scanner, self.scanner.text.len());
        Ok(())
    }

    /// Whether the gaps allow some token, if the rest of the text is skipped.
    fn may_end_in_skip(&self, reading: &Reading) -> bool {
        let gaps = &self.scanner.tables.lexicon.gaps;
        let certain = reading.cursor.spacer.certain(&self.scanner, self.scanner.text.len());
        certain == 0 || !gaps.unspaced(&reading.prefix.expected(), &gaps.with(certain)).is_empty()
    }

    /// [`Cursor::step`], but with the match that the reading assumes, if it assumes one.
    fn step(&mut self, reading: &mut Reading<'p, 'text>) -> Result<Option<Token>, Stop> {
        if let Some(token) = reading.cursor.owed(self.scanner.text)? {
            return Ok(Some(reading.cursor.spacer.spaced(&self.scanner, token)));
        }
        let found = reading.assumed.take().unwrap_or_else(|| self.find(reading));
        reading.cursor.take(&self.scanner, found)
    }

    /// At the end of the text, matches with `#[more]` may become whatever the next one is.
    fn check_joining(&mut self, reading: &Reading) -> Result<(), Refusal> {
        let tables = self.scanner.tables;
        let start = reading.cursor.token_start();
        if start == reading.cursor.at {
            return Ok(());
        }
        let next = tables.lexicon.main.ahead.at(reading.cursor.mode.start());
        self.note(reading, &tables.sets.get(next));
        Err(Refusal::Text(Stop::Unfinished(start), reading.cursor.spacing(&self.scanner)))
    }

    /// The next match of the text as it stands. What else it may become is noted.
    fn find(&mut self, reading: &Reading<'p, 'text>) -> Match {
        let has_contextual = self.scanner.tables.lexicon.contextual.is_some();
        let expected = if has_contextual { reading.prefix.expected() } else { Set::default() };
        let found = reading.cursor.find(&mut self.scanner, Some(&expected));
        let acceptable = reading.cursor.acceptable(&self.scanner, &expected);
        let context = if reading.cursor.is_between_lines() { None } else { Some(&acceptable) };
        let undecided = self.explorer.explore(&mut self.scanner, reading.cursor.at, context);
        if reading.cursor.is_between_lines() {
            self.may_go_on |=
                undecided.unfinished.contains(TerminalId::EDGE.0) && self.may_end_in_skip(reading);
        } else {
            self.note(reading, &undecided.unfinished);
        }
        for other in undecided.matches {
            if other != found {
                self.others.push(Reading { assumed: Some(other), ..reading.clone() });
            }
        }
        found
    }

    /// Notes that what begins at the cursor may go on to be one of `classes`.
    fn note(&mut self, reading: &Reading, classes: &Set) {
        self.may_go_on |= classes.contains(TerminalId::EDGE.0) && self.may_end_in_skip(reading);
        if classes.is_empty() {
            return;
        }
        let welcome =
            classes.intersection(&reading.cursor.acceptable(&self.scanner, &reading.prefix.expected()));
        for terminal in self.scanner.tables.terminals_in(&welcome) {
            self.unfinished.push((reading.cursor.token_start(), terminal));
        }
    }
}
