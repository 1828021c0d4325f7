//! The lexer, inside the loop over phases.
//!
//! Each loop gives the tokens of [`Cursor::next_token`]. They keep the tables in registers, and pass a lone space
//! without a match.

use crate::error::Refusal;
use crate::lexer::{Characters, Cursor, LoneSpace, Match, Runner, Scanner, Spacer, Stop, Token};
use crate::limits::Halt;
use crate::memo::Outlook;
use crate::run::Run;
use crate::span::Span;
use crate::tables::{ModeId, Outcome, Rows, SetId, SpacingId};

/// The spacing at the end of the text, or an error with where the lexer is.
type Fed = Result<SpacingId, (Refusal, usize)>;

/// Feeds a run with text.
pub(super) type Feeder = fn(&mut Run, &mut Scanner) -> Fed;

/// For a lexer whose matches depend on nothing but the text, and so need no cursor.
#[inline(never)]
pub(super) fn feed_text<const LABELLED: bool, const HAS_GAPS: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
) -> Fed {
    let mut at = scanner.start;
    let mut spacer = Spacer::new(&scanner.tables.lexicon.gaps, at);
    let read = read_plainly::<LABELLED, HAS_GAPS, false>(run, scanner, &mut at, &mut spacer);
    let stop = read.map_err(|(halt, token)| (Refusal::Token(halt, token), at))?;
    let spacing = spacer.spacing(scanner, at);
    if stop == Stop::End { Ok(spacing) } else { Err((Refusal::Text(stop, spacing), at)) }
}

#[inline(always)]
fn read_plainly<const LABELLED: bool, const HAS_GAPS: bool, const IS_OPEN: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
    at: &mut usize,
    spacer: &mut Spacer,
) -> Result<Stop, (Halt, Token)> {
    let runner = Runner::new(&scanner.tables.lexicon.main);
    let space = LoneSpace::new(&scanner.tables.lexicon);
    let bytes = scanner.text.as_bytes();
    let mut stop = Stop::End;
    run.read::<LABELLED>(
        #[inline(always)]
        |_| loop {
            let start = *at;
            let mut found = runner.longest_match(bytes, ModeId::MAIN, start, scanner);
            if IS_OPEN && scanner.has_met_end(found.1) {
                return None;
            }
            if !matches!(found.0, Outcome::Token(_) | Outcome::Skip(_)) {
                if IS_OPEN {
                    found = scanner.closed(start, found)?;
                }
                match scanner.complete(start, found) {
                    Ok(whole) => found = whole,
                    Err(reason) => {
                        stop = reason;
                        return None;
                    }
                }
            }
            *at = found.1;
            if let Outcome::Token(class) = found.0 {
                *at = space.pass(bytes, *at);
                let token = (class, Span::new(start..found.1));
                return Some(if HAS_GAPS { spacer.spaced(scanner, token) } else { token });
            }
        },
    )?;
    Ok(stop)
}

/// For a scannerless grammar, where each character is a token.
#[inline(never)]
pub(super) fn feed_characters<const LABELLED: bool>(run: &mut Run, scanner: &mut Scanner) -> Fed {
    let mut characters = Characters::new(scanner, scanner.start);
    let read = read_characters::<LABELLED>(run, &mut characters);
    read.map_err(|(halt, token)| (Refusal::Token(halt, token), characters.at))?;
    Ok(SpacingId::ANY)
}

#[inline(always)]
fn read_characters<const LABELLED: bool>(
    run: &mut Run,
    characters: &mut Characters,
) -> Result<(), (Halt, Token)> {
    if LABELLED && run.passes_loops {
        run.read_characters(characters)
    } else {
        run.read::<LABELLED>(|_| characters.next_token())
    }
}

/// For a lexer that has indentation or modes, or asks what the run expects.
#[inline(never)]
pub(super) fn feed_text_in_context<const LABELLED: bool, const HAS_GAPS: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
) -> Fed {
    let mut cursor = Cursor::new(scanner);
    match read_in_context::<LABELLED, HAS_GAPS, false>(run, scanner, &mut cursor) {
        Ok(Stop::End) => Ok(cursor.spacer.at_end(scanner)),
        Ok(stop) => Err((Refusal::Text(stop, cursor.spacing(scanner)), cursor.at)),
        Err((halt, token)) => Err((Refusal::Token(halt, token), cursor.at)),
    }
}

/// For any text that may go on. It gives [`Stop::End`] before the first match for which the lexer has met the end of
/// the text, and the `cursor` can go on from there.
pub(super) fn feed_settled<const LABELLED: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
    cursor: &mut Cursor,
) -> Result<Stop, (Halt, Token)> {
    let lexicon = &scanner.tables.lexicon;
    if scanner.tables.is_scannerless() {
        let mut characters = Characters::new(scanner, cursor.at);
        let read = read_characters::<LABELLED>(run, &mut characters);
        cursor.jump(characters.at);
        read.map(|()| Stop::End)
    } else if lexicon.gaps.is_empty() {
        feed_settled_tokens::<LABELLED, false>(run, scanner, cursor)
    } else {
        feed_settled_tokens::<LABELLED, true>(run, scanner, cursor)
    }
}

#[inline(never)]
fn feed_settled_tokens<const LABELLED: bool, const HAS_GAPS: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
    cursor: &mut Cursor,
) -> Result<Stop, (Halt, Token)> {
    if scanner.tables.lexicon.needs_context() {
        return read_in_context::<LABELLED, HAS_GAPS, true>(run, scanner, cursor);
    }
    // As a local, it stays in a register.
    let mut at = cursor.at;
    let read = read_plainly::<LABELLED, HAS_GAPS, true>(run, scanner, &mut at, &mut cursor.spacer);
    cursor.at = at;
    read
}

/// The loop is left whenever what the run expects is not known yet.
#[inline(always)]
fn read_in_context<const LABELLED: bool, const HAS_GAPS: bool, const IS_OPEN: bool>(
    run: &mut Run,
    scanner: &mut Scanner,
    cursor: &mut Cursor,
) -> Result<Stop, (Halt, Token)> {
    let matcher = Matcher::new(scanner);
    loop {
        let mut stop = None;
        run.read::<LABELLED>(
            #[inline(always)]
            |outlook| match matcher.next_token::<IS_OPEN>(cursor, scanner, outlook) {
                Ok(Some(token)) if HAS_GAPS => Some(cursor.spacer.spaced(scanner, token)),
                Ok(token) => token,
                Err(reason) => {
                    stop = Some(reason);
                    None
                }
            },
        )?;
        match stop {
            None => run.learn_expectations(),
            Some(stop) => return Ok(stop),
        }
    }
}

/// What finds the matches of a cursor. It asks what is expected only where a contextual token can begin.
struct Matcher<'a> {
    bytes: &'a [u8],
    runner: Runner<'a>,
    space: LoneSpace<'a>,
    /// By byte, the contextual terminals that can begin with it.
    beginnings: Option<Rows<'a, SetId>>,
}

impl<'a> Matcher<'a> {
    #[inline(always)]
    fn new(scanner: &Scanner<'a>) -> Self {
        let lexicon = &scanner.tables.lexicon;
        Self {
            bytes: scanner.text.as_bytes(),
            runner: Runner::new(&lexicon.main),
            space: LoneSpace::new(lexicon),
            beginnings: lexicon.contextual.as_ref().map(|contextual| contextual.beginning.slice(0..256)),
        }
    }

    /// None if the `outlook` does not know what is expected.
    #[inline(always)]
    fn next_token<const IS_OPEN: bool>(
        &self,
        cursor: &mut Cursor,
        scanner: &mut Scanner,
        outlook: Outlook,
    ) -> Result<Option<Token>, Stop> {
        loop {
            if let Some(token) = cursor.owed(scanner.text)? {
                return Ok(Some(token));
            }
            let Some(mut found) = self.find(cursor, scanner, outlook) else { return Ok(None) };
            if IS_OPEN && (scanner.has_met_end(found.1) || cursor.is_at_last_margin(scanner)) {
                return Err(Stop::End);
            }
            if IS_OPEN && matches!(found.0, Outcome::Opening(_)) {
                found = scanner.closed(cursor.at, found).ok_or(Stop::End)?;
            }
            if let Some(token) = cursor.advance(scanner, found)? {
                cursor.pass_space(&self.space, self.bytes);
                return Ok(Some(token));
            }
        }
    }

    #[inline(always)]
    fn find(&self, cursor: &Cursor, scanner: &mut Scanner, outlook: Outlook) -> Option<Match> {
        scanner.mode = cursor.mode;
        if let Some(beginnings) = &self.beginnings
            && let Some(&byte) = self.bytes.get(cursor.at)
            && beginnings.at(byte) != SetId::EMPTY
            && !cursor.is_between_lines()
        {
            let both = outlook.expectations().ok()?;
            if both.may_begin(byte)
                && let Some(found) =
                    scanner.contextual_match(cursor.at, both.expected(cursor.spacing(scanner)))
            {
                return Some(found);
            }
        }
        Some(self.runner.longest_match(self.bytes, cursor.mode, cursor.at, scanner))
    }
}
