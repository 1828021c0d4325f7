//! Two readings of a node, in brackets.

use super::{Forest, Kind, NodeId, Odometer, Visit, Walk};
use crate::error::excerpt;
use crate::prelude::*;
use crate::tables::NameId;

/// A rule that matches one piece of input in two ways.
pub struct Ambiguity {
    /// The rule.
    pub rule: NameId,
    /// Two of the ways. They never look alike.
    pub readings: [String; 2],
}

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

/// Readings are cut to this many pieces around their first difference.
const MOST_PIECES: usize = 40;
/// A child with more tokens than this is shown by its ends.
const LONGEST_CHILD: u32 = 12;

impl Forest<'_> {
    /// Describes the first two readings of `node`, a declared rule that has several.
    pub fn describe(&self, node: NodeId, text: &str) -> Ambiguity {
        let mut readings = [Vec::new(), Vec::new()];
        for detail in [Detail::Groups, Detail::Names, Detail::Helpers, Detail::Alternatives] {
            let mut odometer = Odometer::default();
            for reading in &mut readings {
                *reading = self.pieces(node, text, detail, &mut odometer);
                odometer.turn();
            }
            if readings[0] != readings[1] {
                break;
            }
        }
        let common = readings[0].iter().zip(&readings[1]).take_while(|(left, right)| left == right).count();
        Ambiguity {
            rule: self.name(node).unwrap_or_default(),
            readings: readings.map(|pieces| join(&pieces, common)),
        }
    }

    fn pieces(&self, node: NodeId, text: &str, detail: Detail, odometer: &mut Odometer) -> Vec<String> {
        let (mut walk, mut pieces) = (Walk::new(node), Vec::new());
        // The rules that are open, each with whether it has a bracket.
        let mut open: Vec<(Kind, bool)> = Vec::new();
        while let Some(visit) = walk.next(self, odometer) {
            match visit {
                Visit::Token(token, _) => pieces.push(self.text_at(token, self.nodes[token].start, text)),
                Visit::Child(child) => self.child_pieces(child, node, text, detail, &mut pieces),
                Visit::Open(inner, production) => {
                    // A repetition holds its earlier rounds, which need no brackets of their own.
                    let kind = self.nodes[inner].kind;
                    let origin = self
                        .tables
                        .origin(production)
                        .filter(|_| open.last().is_none_or(|outer| outer.0 != kind));
                    let origin =
                        origin.filter(|origin| origin.alternative.is_some() || detail >= Detail::Helpers);
                    pieces.extend(origin.map(|origin| match detail {
                        Detail::Alternatives => {
                            format!("{}#{}[", self.shown_name(inner, detail), origin.position + 1)
                        }
                        _ => format!("{}[", self.shown_name(inner, detail)),
                    }));
                    open.push((kind, origin.is_some()));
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
        text: &str,
        detail: Detail,
        pieces: &mut Vec<String>,
    ) {
        let length = self.nodes[child].end - self.nodes[child].start;
        let bracketed = detail > Detail::Groups
            || length > 1 && length < self.nodes[parent].end - self.nodes[parent].start;
        pieces.extend(bracketed.then(|| format!("{}[", self.shown_name(child, detail))));
        let (start, end) = (self.nodes[child].start, self.nodes[child].end);
        if length > LONGEST_CHILD {
            let ends =
                [start, start + 1, end - 2, end - 1].map(|position| self.text_at(child, position, text));
            pieces.push(format!("{} {} … {} {}", ends[0], ends[1], ends[2], ends[3]));
        } else {
            pieces.extend((start..end).map(|position| self.text_at(child, position, text)));
        }
        pieces.extend(bracketed.then(|| "]".to_string()));
    }

    fn shown_name(&self, node: NodeId, detail: Detail) -> &str {
        self.name(node).filter(|_| detail > Detail::Groups).map_or("", |name| &self.tables.names[name])
    }

    /// The token at `position`, which lies under `node`. One with brackets is quoted, to tell it from ours.
    fn text_at(&self, mut node: NodeId, position: u32, text: &str) -> String {
        while self.width(node) > 0
            && let Some(child) =
                self.family(node, 0).children().find(|&child| position < self.nodes[child].end)
        {
            node = child;
        }
        let token = self.token_text(node, text);
        if token.contains(['[', ']']) { format!("\"{token}\"") } else { token }
    }

    /// The text of a token, or its name if it has none.
    pub fn token_text(&self, token: NodeId, text: &str) -> String {
        match (text.get(self.span(token)), self.nodes[token].kind) {
            (None | Some(""), Kind::Token(terminal)) => self.tables.terminals[terminal].name.clone(),
            (found, _) => excerpt(found.unwrap_or_default()),
        }
    }
}

fn join(pieces: &[String], difference: usize) -> String {
    let start = if pieces.len() > MOST_PIECES { difference.saturating_sub(MOST_PIECES / 4) } else { 0 };
    let end = pieces.len().min(start + MOST_PIECES);
    let mut joined = String::from(if start > 0 { "…" } else { "" });
    let mut after_opening = start == 0;
    for piece in &pieces[start..end] {
        if !after_opening && piece != "]" {
            joined.push(' ');
        }
        joined.push_str(piece);
        after_opening = piece.ends_with('[');
    }
    joined + if end < pieces.len() { " …" } else { "" }
}
