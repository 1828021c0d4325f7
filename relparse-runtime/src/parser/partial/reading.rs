//! Feeding a run from a text that may go on, and asking for more only when that can make a difference.

use super::{Request, Supply};
use crate::content::Content;
use crate::error::Error;
use crate::lexer::{Cursor, Scanner, Stop, Token, Unsettled, Watcher};
use crate::limits::{Exceeded, Halt};
use crate::parser::feed::halted;
use crate::parser::hot_loops::feed_settled;
use crate::run::Run;
use crate::tables::{Set, SpacingId, TerminalId};

/// When to stop, if the next token is not whole yet.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Patience {
    /// As soon as it is clear that the run cannot read it.
    Hasty,
    /// Only when it is, since an error will show it.
    Patient,
}

/// What is left after the last token that a run can read.
pub(super) struct Rest {
    pub(super) start: usize,
    /// That of the skips that it begins with.
    pub(super) spacing: SpacingId,
    /// Whether those go on to the end of the input.
    pub(super) is_skipped: bool,
}

/// Why no more tokens were read from the text as it is.
enum Pause {
    /// None can come at this byte, after skips with this spacing.
    Over(usize, SpacingId),
    /// The input ends after those.
    End(SpacingId),
    Unsettled(Unsettled),
}

impl Request<'_, '_> {
    /// Reads all the tokens that can come.
    pub(super) fn read(
        &self,
        run: &mut Run,
        supply: &mut dyn Supply,
        patience: Patience,
    ) -> Result<Rest, Error> {
        let program = self.parser.program;
        let mut cursor = Cursor::starting(program.tables(), self.start);
        loop {
            let text = self.visible(supply.text());
            let is_cut = self.is_cut(supply);
            let mut scanner = program.scanner(text);
            let pause = feed(run, &mut scanner, &mut cursor, supply.is_whole() && !is_cut);
            let start = run.workspace.record.spans.last().map_or(self.start, |last| last.end as usize);
            let next = match pause.or_else(|(halt, token)| refused(run, text, halt, token))? {
                Pause::Over(at, spacing) => {
                    if patience == Patience::Patient {
                        (cursor.at, cursor.mode) = (at, scanner.mode);
                        self.wait_for_barred(supply, &cursor, &run.expected())?;
                    }
                    return Ok(Rest { start, spacing, is_skipped: false });
                }
                Pause::End(spacing) => return Ok(Rest { start, spacing, is_skipped: true }),
                Pause::Unsettled(next) => next,
            };
            let expected = run.expected();
            if patience == Patience::Hasty && self.is_over(&expected, &next) {
                return Ok(Rest { start, spacing: next.spacings[0], is_skipped: false });
            }
            if is_cut {
                return Err(self.parser.limit(text, self.start..self.start, Exceeded::Input));
            }
            let watcher = Watcher::new(program.tables(), &mut scanner, &cursor, &expected);
            self.wait(supply, watcher)?;
        }
    }

    fn wait(&self, supply: &mut dyn Supply, mut watcher: Watcher) -> Result<(), Error> {
        loop {
            let known = supply.text().len();
            supply.extend()?;
            if supply.is_whole() || self.is_cut(supply) || watcher.has_news(supply.text().as_bytes(), known) {
                return Ok(());
            }
        }
    }

    /// An error may show a contextual token that only a gap has kept the lexer from trying at the `cursor`. That must be whole too.
    fn wait_for_barred(&self, supply: &mut dyn Supply, cursor: &Cursor, expected: &Set) -> Result<(), Error> {
        let program = self.parser.program;
        while !supply.is_whole() && !self.is_cut(supply) {
            let mut scanner = program.scanner(supply.text());
            scanner.mode = cursor.mode;
            if !scanner.may_lengthen_contextual(cursor.at, expected) {
                break;
            }
            let watcher = Watcher::new(program.tables(), &mut scanner, cursor, expected);
            self.wait(supply, watcher)?;
        }
        Ok(())
    }

    /// Whether the limit on input hides some of the text.
    fn is_cut(&self, supply: &dyn Supply) -> bool {
        self.visible(supply.text()).len() < supply.text().len()
    }

    /// Whether the `next` token is none that is `expected`, and its spacing does not matter to the end of a sentence.
    fn is_over(&self, expected: &Set, next: &Unsettled) -> bool {
        let tables = self.parser.program.tables();
        let viable = tables.lexicon.gaps.unspaced(expected, &next.spacings);
        let may_come = |class: u32| next.classes.as_ref().is_none_or(|classes| classes.contains(class));
        if viable.iter().any(|class| class != TerminalId::EDGE.0 && may_come(class)) {
            return false;
        }
        let [at_once, first] = self.edges(next.spacings[0]);
        let is_like_first =
            |&spacing: &SpacingId| tables.classes.at(self.edges(spacing)[1]).eq(tables.classes.at(first));
        expected.contains(at_once.0)
            || !viable.contains(TerminalId::EDGE.0)
            || next.spacings.iter().all(is_like_first)
    }
}

/// The hot loop takes the matches that are plainly settled, and this those near the end of the text.
fn feed(
    run: &mut Run,
    scanner: &mut Scanner,
    cursor: &mut Cursor,
    is_whole: bool,
) -> Result<Pause, (Halt, Token)> {
    loop {
        let stop = feed_settled::<true>(run, scanner, cursor)?;
        let next = match stop {
            Stop::End if is_whole => cursor.step(scanner, Some(&run.expected())),
            Stop::End => match cursor.settle(scanner, &run.expected()) {
                Ok(found) => cursor.take(scanner, found),
                Err(next) => return Ok(Pause::Unsettled(next)),
            },
            _ => Err(stop),
        };
        match next {
            Ok(Some(token)) => run.step(token.0, token.1).map_err(|halt| (halt, token))?,
            Ok(None) => {}
            Err(Stop::End) => return Ok(Pause::End(cursor.spacer.at_end(scanner))),
            Err(_) => return Ok(Pause::Over(cursor.at, cursor.spacing(scanner))),
        }
        scanner.saw_end = false;
    }
}

fn refused(run: &mut Run, text: Content, halt: Halt, token: Token) -> Result<Pause, Error> {
    match halt {
        Halt::Rejected => {
            Ok(Pause::Over(token.1.range().start, run.network.tables.lexicon.gaps.split(token.0).1))
        }
        Halt::Limit(_) => Err(halted(run, halt, text, token)),
    }
}
