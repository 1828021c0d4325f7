//! Text that is no token, but looks like what is meant: another kind of quotes, or of blanks.

use super::{Amendment, Proposal, Proposer};
use crate::prelude::*;
use crate::recovery::cost;
use crate::recovery::patch::Patch;
use crate::recovery::source::Source;
use crate::recovery::states::NO_TOKEN;

const QUOTES: [char; 7] = ['"', '\'', '`', '“', '”', '‘', '’'];

impl Proposer<'_, '_, '_> {
    pub(super) fn lookalikes(&mut self) {
        let scene = self.scene;
        let first = (scene.failure..scene.pieces.len()).find(|&piece| scene.count(piece..piece + 1) > 0);
        let (Some(piece), Source::Text(_)) = (first, &self.reader.source) else { return };
        if scene.classes[piece] != NO_TOKEN {
            return;
        }
        let span = scene.pieces[piece].span.range();
        let junk = self.typed(piece..piece + 1);
        if junk.trim().is_empty() {
            let rest = self.reader.text[span.start..]
                .trim_start_matches(|own: char| own.is_whitespace() && !own.is_ascii());
            let run = span.start..span.end.max(self.reader.text.len() - rest.len());
            let spaces = " ".repeat(self.reader.text[run.clone()].chars().count());
            self.offer_lookalike(vec![Patch::new(run, spaces)]);
        }
        let Some(inside) = junk.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES)) else {
            return;
        };
        let start = span.start + junk.chars().next().map_or(0, char::len_utf8);
        let spellings = self.reader.tables.lexicon.spellings.iter().flatten();
        let quotes: Interner<char> =
            spellings.filter_map(|text| text.chars().next()).filter(|own| QUOTES.contains(own)).collect();
        if let Some(&quote) = quotes
            .values
            .iter()
            .find(|&&quote| !junk.starts_with(quote) && (quote == '"' || !quotes.contains(&'"')))
        {
            let ends = [span.start..start, start + inside.len()..span.end];
            self.offer_lookalike(ends.map(|end| Patch::new(end, quote).blending()).into());
        }
    }

    fn offer_lookalike(&mut self, patches: Vec<Patch>) {
        let amendments = patches.into_iter().map(Amendment::Text).collect();
        self.found.push(Proposal::new(self.text_slip() + cost::EASY, amendments));
    }
}
