//! Going on where the lexer has stopped.

use super::cursor::Line;
use super::{Cursor, Scanner, Stop};
use crate::content::Content;
use crate::span::Span;
use crate::tables::{Dfa, Lexicon, ModeId, Outcome};

/// Finding that an opening is never closed takes a pass over the text, so after this many the next takes all the rest.
const MOST_UNCLOSED: usize = 16;
/// The partner of a quote that begins no token is looked for this far.
const LONGEST_QUOTATION: usize = 200;

impl Cursor<'_> {
    /// Moves past the text that caused `stop`, and returns it. What is never closed is taken to end with its line.
    pub(crate) fn pass_trouble(&mut self, scanner: &mut Scanner, stop: Stop) -> Span {
        let text = scanner.text.part(0..scanner.limit);
        let start = self.token_start();
        let line_end = |from: usize| {
            (from..text.len()).find(|&at| matches!(text.as_bytes()[at], b'\n' | b'\r')).unwrap_or(text.len())
        };
        let end = match stop {
            Stop::UnknownLevel | Stop::MixedTabs => {
                self.force_line(text.as_bytes());
                return Span::new(self.at..self.at);
            }
            Stop::Unclosed(_, end) if scanner.unclosed_openings.contains(&end) => line_end(end),
            Stop::Unclosed(..) if scanner.unclosed_openings.len() == MOST_UNCLOSED => text.len(),
            Stop::Unclosed(_, end) => {
                scanner.unclosed_openings.push(end);
                line_end(end)
            }
            Stop::WrongLength(..) => text.len(),
            Stop::TooDeep(_, end) => line_end(end),
            Stop::Unfinished(_) => line_end(self.at),
            _ => junk(&scanner.tables.lexicon, self.mode, text, self.at),
        };
        self.at = end;
        self.spacer.start = end;
        if let Line::Joining(_) = self.line {
            self.line = Line::Inside;
        }
        Span::new(start..end)
    }
}

/// Where text ends that is no token. It goes on to the end of a word or quotation, and over whatever else begins none.
fn junk(lexicon: &Lexicon, mode: ModeId, text: Content, mut at: usize) -> usize {
    // A contextual token, or an empty match, may lead on where the automaton does not.
    let knows_all = lexicon.contextual.is_none() && lexicon.main.outcome(mode.start()) == Outcome::Nothing;
    loop {
        at = attempt(&lexicon.main, mode, text, at).max(at + quotation(text, at));
        let [before, after] = text.around(at);
        let begins_none =
            |byte: u8| !byte.is_ascii_whitespace() && lexicon.main.next(mode.start(), byte) == Dfa::DEAD;
        let is_in_word =
            before.is_some_and(char::is_alphanumeric) && after.is_some_and(char::is_alphanumeric);
        if before == Some('\n')
            || !(is_in_word || knows_all && text.as_bytes().get(at).copied().is_some_and(begins_none))
        {
            return at;
        }
    }
}

/// How far on its line the text at `start` goes on as some token would, and at least one character.
fn attempt(dfa: &Dfa, mode: ModeId, text: Content, start: usize) -> usize {
    let bytes = &text.as_bytes()[start..];
    let mut state = mode.start();
    let is_in_line = |byte: &&u8| !matches!(byte, b'\n' | b'\r');
    let goes_on = |&&byte: &&u8| {
        state = dfa.next(state, byte);
        state != Dfa::DEAD
    };
    let mut length = bytes.iter().take_while(is_in_line).take_while(goes_on).count();
    // A string that gets stuck, as it does at a wrong escape, goes on to its next quote.
    if length > 0 && b"\"'`".contains(&bytes[0]) {
        length += bytes[length..]
            .iter()
            .take_while(is_in_line)
            .position(|&byte| byte == bytes[0])
            .map_or(0, |quote| quote + 1);
    }
    (start + length.max(1)..text.len()).find(|&end| text.get(end..end).is_some()).unwrap_or(text.len())
}

/// The length of the quotation that begins at `start`, if that ends in its line.
fn quotation(text: Content, start: usize) -> usize {
    let end =
        if let Content::Bytes(_) = text { text.len().min(start + LONGEST_QUOTATION + 1) } else { text.len() };
    let text = text.part(start..end).masked();
    let closing = match text.chars().next() {
        Some(quote @ ('"' | '\'' | '`')) => quote,
        Some('“') => '”',
        Some('‘') => '’',
        _ => return 0,
    };
    let mut line = text.char_indices().skip(1).take(LONGEST_QUOTATION).take_while(|own| own.1 != '\n');
    line.find(|own| own.1 == closing).map_or(0, |(at, _)| at + closing.len_utf8())
}
