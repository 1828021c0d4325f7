//! Two readings of a node, in brackets.

use core::ops::Range;

use super::parting::SHORT;
use super::{Forest, Kind, Node, NodeId, Odometer, Visit, Walk};
use crate::content::Content;
use crate::error::Ambiguity;
use crate::error::excerpt;
use crate::prelude::*;
use crate::span::Span;

/// How much a reading shows. The plainest that tells the two apart is used.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    /// Brackets around rules of several tokens.
    Groups,
    /// Every rule, by name.
    Names,
    /// Groups, options and repetitions too.
    Helpers,
    /// The number of each alternative.
    Alternatives,
}

/// Readings are cut to about this many characters around their first difference.
const LONGEST_READING: usize = 60;

impl Forest<'_> {
    /// Describes the first two readings of `node`, a declared rule that has several.
    pub fn describe(&self, node: NodeId, text: Content) -> Ambiguity {
        let parting = self.parting(node);
        let whole = self.nodes[node].start..self.nodes[node].end;
        let mut readings = [Vec::new(), Vec::new()];
        let mut cut = [false; 2];
        let details = [Detail::Groups, Detail::Names, Detail::Helpers, Detail::Alternatives];
        for (shown, detail) in
            [&parting, &whole].into_iter().flat_map(|shown| details.map(|detail| (shown, detail)))
        {
            let mut odometer = Odometer::default();
            for reading in &mut readings {
                *reading = self.pieces((node, shown), text, detail, &mut odometer);
                odometer.turn();
            }
            cut = [whole.start < shown.start, shown.end < whole.end];
            if readings[0] != readings[1] {
                break;
            }
        }
        let common = readings[0].iter().zip(&readings[1]).take_while(|(left, right)| left == right).count();
        Ambiguity {
            rule: self.name(node).unwrap_or_default(),
            span: Span::of_tokens(&self.spans, parting.start, parting.end),
            readings: readings.map(|pieces| join(&pieces, common, cut)),
        }
    }

    /// The tokens of `node` that are `shown`, and the brackets among them.
    fn pieces(
        &self,
        (node, shown): (NodeId, &Range<u32>),
        text: Content,
        detail: Detail,
        odometer: &mut Odometer,
    ) -> Vec<String> {
        let mut walk = Walk::new(node);
        let mut pieces = Vec::new();
        let is_inside =
            |node: NodeId| shown.start <= self.nodes[node].start && self.nodes[node].end <= shown.end;
        let overlaps =
            |node: NodeId| self.nodes[node].start < shown.end && shown.start < self.nodes[node].end;
        let begins_inside = |node: NodeId| is_inside(node) || shown.contains(&self.nodes[node].start);
        let ends_inside = |node: NodeId| is_inside(node) || shown.contains(&(self.nodes[node].end - 1));
        // The rules that are open, each with whether it has a bracket.
        let mut open: Vec<(Kind, bool)> = Vec::new();
        while let Some(visit) = walk.next(self, odometer) {
            match visit {
                Visit::Token(token, _) => {
                    if is_inside(token) || overlaps(token) {
                        pieces.push(self.shown_token(token, text));
                    }
                }
                Visit::Child(child) if is_inside(child) => {
                    self.child_pieces(child, node, text, detail, &mut pieces)
                }
                Visit::Child(child) => {
                    if overlaps(child) {
                        walk.enter(child);
                    }
                }
                Visit::Open(inner, production) => {
                    // A repetition holds its earlier rounds, which need no brackets of their own.
                    let kind = self.nodes[inner].kind;
                    let is_plain = detail < Detail::Helpers && self.name(inner).is_none();
                    let origin = self.tables.origin(production).filter(|_| {
                        !is_plain
                            && (self.name(inner).is_some() || open.last().is_none_or(|outer| outer.0 != kind))
                    });
                    if let Some(origin) = origin
                        && begins_inside(inner)
                    {
                        pieces.push(match detail {
                            Detail::Alternatives => {
                                format!("{}#{}[", self.shown_name(inner, detail), origin.position + 1)
                            }
                            _ => format!("{}[", self.shown_name(inner, detail)),
                        });
                    }
                    open.push((kind, origin.is_some() && ends_inside(inner)));
                }
                Visit::Close(..) => pieces.extend(open.pop().filter(|rule| rule.1).map(|_| "]".to_string())),
            }
        }
        pieces
    }

    fn child_pieces(
        &self,
        child: NodeId,
        parent: NodeId,
        text: Content,
        detail: Detail,
        pieces: &mut Vec<String>,
    ) {
        let Node { start, end, .. } = self.nodes[child];
        let tokens: Vec<NodeId> = self.tokens_from(child, start).take(SHORT as usize + 1).collect();
        let is_part = end - start < self.nodes[parent].end - self.nodes[parent].start;
        let bracketed = detail > Detail::Groups || tokens.len() > 1 && is_part;
        if bracketed {
            pieces.push(format!("{}[", self.shown_name(child, detail)));
        }
        if tokens.len() > SHORT as usize {
            let last = self.token_at(child, end - 1);
            let before = self.token_at(child, self.nodes[last].start - 1);
            let ends = [tokens[0], tokens[1], before, last].map(|token| self.shown_token(token, text));
            pieces.push(format!("{} {} … {} {}", ends[0], ends[1], ends[2], ends[3]));
        } else {
            pieces.extend(tokens.into_iter().map(|token| self.shown_token(token, text)));
        }
        if bracketed {
            pieces.push("]".to_string());
        }
    }

    fn shown_name(&self, node: NodeId, detail: Detail) -> &str {
        self.name(node).filter(|_| detail > Detail::Groups).map_or("", |name| &self.tables.names[name])
    }

    /// The tokens of `node` that are not empty, from the one at `position` on.
    fn tokens_from(&self, node: NodeId, position: u32) -> impl Iterator<Item = NodeId> {
        let at =
            move |position: u32| (position < self.nodes[node].end).then(|| self.token_at(node, position));
        core::iter::successors(at(position), move |&token| at(self.nodes[token].end))
    }

    /// The token over `position`, which lies under `node`.
    fn token_at(&self, mut node: NodeId, position: u32) -> NodeId {
        while self.terminal(node).is_none()
            && let Some(child) =
                self.family(node, 0).children().find(|&child| position < self.nodes[child].end)
        {
            node = child;
        }
        node
    }

    /// A token with brackets or blanks at its ends is quoted, to tell those from ours.
    fn shown_token(&self, token: NodeId, text: Content) -> String {
        let token = self.token_text(token, text);
        if token.contains(['[', ']']) || token.trim() != token { format!("\"{token}\"") } else { token }
    }

    /// The text of a token, or its name if it has none.
    pub fn token_text(&self, token: NodeId, text: Content) -> String {
        match (&*text.part(self.span(token)).shown(), self.terminal(token)) {
            ("", Some(terminal)) => self.tables.terminals[terminal].name.clone(),
            (found, _) => excerpt(found),
        }
    }
}

/// `cut` says whether the node has more before the pieces, and after them.
fn join(pieces: &[String], difference: usize, cut: [bool; 2]) -> String {
    let fitting = |pieces: &mut dyn Iterator<Item = &String>, mut room: usize| {
        pieces
            .map_while(|piece| room.checked_sub(piece.chars().count() + 1).inspect(|&left| room = left))
            .count()
    };
    let is_short = fitting(&mut pieces.iter(), LONGEST_READING) == pieces.len();
    let start = if is_short {
        0
    } else {
        difference - fitting(&mut pieces[..difference].iter().rev(), LONGEST_READING / 3)
    };
    let end =
        pieces.len().min((start + fitting(&mut pieces[start..].iter(), LONGEST_READING)).max(difference + 1));
    let mut joined = String::from(if start > 0 || cut[0] { "…" } else { "" });
    let mut after_opening = joined.is_empty();
    for piece in &pieces[start..end] {
        if !after_opening && piece != "]" {
            joined.push(' ');
        }
        joined.push_str(piece);
        after_opening = piece.ends_with('[');
    }
    joined + if end < pieces.len() || cut[1] { " …" } else { "" }
}
