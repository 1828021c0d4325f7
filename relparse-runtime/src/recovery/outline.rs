//! How the lines of a reading are indented, beside what its tokens open and close.

use super::proofreader::Proofreader;
use super::source::Making;
use super::trail::StageId;
use crate::lexer::margin;

/// The start of a statement is looked for so many tokens back, brackets and their contents counting as one.
const LONGEST_HEAD: usize = 64;
/// So many of the innermost openers are looked at.
const MOST_OPENERS: usize = 4;

/// That of the line where the token of `stage` stands, or where what it comes after was opened.
pub(super) fn statement_margin(reader: &Proofreader, stage: StageId) -> Option<usize> {
    line_start(reader, stage).map(|start| start.1)
}

/// Whether the token of `stage` closes something, begins its line, and is not indented as what it closes is.
pub(super) fn is_askew(reader: &Proofreader, stage: StageId) -> bool {
    let own = reader.stage(stage);
    let before = reader.stage(own.before);
    let Some(margin) = margin(reader.text, own.lexeme.span).filter(|_| own.depth < before.depth) else {
        return false;
    };
    statement_margin(reader, before.opener).is_some_and(|outer| outer != margin)
}

/// The same, with the stage of the first token of that line.
pub(super) fn line_start(reader: &Proofreader, mut stage: StageId) -> Option<(StageId, usize)> {
    for _ in 0..LONGEST_HEAD {
        let own = reader.stage(stage);
        let before = reader.stage(own.before);
        match margin(reader.text, own.lexeme.span) {
            Some(margin) => return Some((stage, margin)),
            None if stage == StageId::START => break,
            None if own.depth < before.depth => stage = before.opener,
            None => stage = own.before,
        }
    }
    None
}

/// How many of the things that are open at `stage` were opened by an inserted token.
pub(super) fn inserted_openers(reader: &Proofreader, stage: StageId) -> u32 {
    let outer = |&opener: &StageId| Some(reader.stage(reader.stage(opener).before).opener);
    let openers = core::iter::successors(Some(reader.stage(stage).opener), outer).take(MOST_OPENERS);
    openers.filter(|&opener| reader.stage(opener).lexeme.making == Making::Inserted).count() as u32
}
