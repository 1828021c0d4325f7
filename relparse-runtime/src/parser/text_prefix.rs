//! The state after text that may stop anywhere, inside a token too.

use super::{Parser, Prefix};
use crate::error::{Error, Refusal, explain};
use crate::lexer::{Cursor, Expected, Explorer, Match, Scanner, Stop};
use crate::limits::Exceeded;
use crate::limits::Halt;
use crate::prelude::*;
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

struct Search<'p, 'text> {
    scanner: Scanner<'text>,
    explorer: Explorer,
    others: Vec<Reading<'p, 'text>>,
    unfinished: Vec<(usize, TerminalId)>,
    /// Whether the text may end inside a skip, or another reading gets to its end.
    may_go_on: bool,
}

impl<'p> TextPrefix<'p> {
    /// Fails if no sentence begins with `text`.
    pub fn new(parser: Parser<'p>, text: &str) -> Result<Self, Error> {
        if text.len() > parser.options.limits.input_bytes {
            return Err(parser.limit(text, 0..0, Exceeded::Input));
        }
        let scanner = parser.program.scanner(text);
        let mut own = Reading { cursor: Cursor::new(&scanner), prefix: Prefix::new(parser), assumed: None };
        let (explorer, others, unfinished, may_go_on) = Default::default();
        let mut search = Search { scanner, explorer, others, unfinished, may_go_on };
        let outcome = search.follow(&mut own);
        if let Err(Refusal::Token(Halt::Limit(exceeded), (_, span))) = outcome {
            return Err(parser.limit(text, span.range(), exceeded));
        }
        search.follow_others();
        let Search { mut scanner, mut unfinished, may_go_on, .. } = search;
        scanner.mode = own.cursor.mode;
        unfinished.order();
        unfinished.dedup();
        match outcome {
            Ok(()) => Ok(Self {
                whole: Some(own.prefix.clone()),
                is_complete: own.ends_well(&mut scanner),
                unfinished,
            }),
            Err(_) if may_go_on || !unfinished.is_empty() => {
                Ok(Self { whole: None, is_complete: false, unfinished })
            }
            Err(refusal) => Err(explain(&mut scanner, &refusal, own.cursor.at, &own.prefix.expected(), None)),
        }
    }
}

impl<'text> Reading<'_, 'text> {
    /// Whether it is a sentence, with the cursor at the end of the text.
    fn ends_well(mut self, scanner: &mut Scanner<'text>) -> bool {
        while let Ok(step) = self.cursor.step(scanner, |_, end, _| Some((Outcome::Nothing, end))) {
            let Ok(next) = step.map_or(Ok(self.prefix.clone()), |(class, _)| self.prefix.step(class)) else {
                return false;
            };
            self.prefix = next;
        }
        self.prefix.expected().contains(TerminalId::EDGE.0)
    }
}

impl<'p, 'text> Search<'p, 'text> {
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
            let mut asked = None;
            let mut step = reading.cursor.step(&mut self.scanner, |_, _, is_between_lines| {
                asked = Some(is_between_lines);
                reading.assumed.take()
            });
            if let (Err(Stop::Waiting), Some(is_between_lines)) = (&step, asked) {
                let found = self.find(reading, is_between_lines);
                step = reading.cursor.step(&mut self.scanner, |_, _, _| Some(found));
            }
            match step {
                Ok(Some(token)) => {
                    reading.prefix =
                        reading.prefix.step(token.0).map_err(|halt| Refusal::Token(halt, token))?
                }
                Ok(None) => {}
                Err(stop) => {
                    if let Stop::Unclosed(opening, _) = stop {
                        let mut terminals = self.scanner.tables.terminals_of(Outcome::Opening(opening));
                        self.note(
                            reading,
                            &[terminals.next().unwrap_or(TerminalId::EDGE).0].into_iter().collect(),
                            false,
                        );
                    }
                    return Err(Refusal::Text(stop));
                }
            }
        }
        self.check_joining(reading)
    }

    /// At the end of the text, matches with `#[more]` may become whatever the next one is.
    fn check_joining(&mut self, reading: &Reading) -> Result<(), Refusal> {
        let (tables, start) = (self.scanner.tables, reading.cursor.token_start());
        if start == reading.cursor.at {
            return Ok(());
        }
        self.note(
            reading,
            &tables.sets.get(tables.lexicon.main.ahead.at(reading.cursor.mode.start())),
            false,
        );
        Err(Refusal::Text(Stop::Unfinished(start)))
    }

    /// The next match of the text as it stands. What else it may become is noted.
    fn find(&mut self, reading: &Reading<'p, 'text>, is_between_lines: bool) -> Match {
        let (start, has_contextual) = (reading.cursor.at, self.scanner.tables.lexicon.contextual.is_some());
        let expected = (!is_between_lines)
            .then(|| if has_contextual { reading.prefix.expected() } else { Set::default() });
        let contextual = expected
            .as_ref()
            .and_then(|expected| self.scanner.contextual_match(start, Expected([expected; 2])));
        let found = contextual.unwrap_or_else(|| self.scanner.longest_match(start));
        let undecided = self.explorer.explore(&mut self.scanner, start, expected.as_ref());
        self.note(reading, &undecided.unfinished, is_between_lines);
        let others = undecided.matches.into_iter().filter(|&other| other != found);
        self.others.push_all(others.map(|other| Reading { assumed: Some(other), ..reading.clone() }));
        found
    }

    /// Notes that what begins at the cursor may go on to be one of `classes`.
    fn note(&mut self, reading: &Reading, classes: &Set, is_between_lines: bool) {
        self.may_go_on |= classes.contains(TerminalId::EDGE.0);
        if !classes.is_empty() && !is_between_lines {
            let terminals =
                self.scanner.tables.terminals_in(&classes.intersection(&reading.prefix.expected()));
            self.unfinished
                .push_all(terminals.into_iter().map(|terminal| (reading.cursor.token_start(), terminal)));
        }
    }
}
