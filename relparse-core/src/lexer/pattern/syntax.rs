//! The two forms that the `regex` crate lacks: look-ahead and `(?&PIECE)`.
//!
//! Its parser says where it met one. That place is changed to a plain `(?:`, which is as long, so that later errors still
//! point right. Then the group is found again in the syntax tree.

use regex_syntax::ast::{self, Ast, ErrorKind, GroupKind, Span};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::conditions::{MUST_FOLLOW, MUST_NOT_FOLLOW, TOO_DEEP};
use super::pieces::Pieces;
use crate::diagnostic::{Diagnostic, nearest};
use crate::grammar::{Matcher, Place};
use crate::prelude::*;

/// Every later pass recurses on the pattern.
const DEEPEST: usize = 260;
const SYNTAX: &str = "patterns have the syntax of the `regex` crate; `\\` makes a special character plain";

pub(super) struct Flaw {
    problem: String,
    span: Option<Span>,
    help: String,
}

/// An error is None if it lies in a piece, which has its own message.
type Read<T> = Result<T, Option<Flaw>>;

fn flaw<T>(problem: impl ToString, span: Option<Span>, help: impl ToString) -> Read<T> {
    Err(Some(Flaw { problem: problem.to_string(), span, help: help.to_string() }))
}

impl Flaw {
    /// A span cannot point inside a string, so the message carries its own caret.
    pub(super) fn diagnostic(self, pattern: &str, owner: &str, place: Place) -> Diagnostic {
        let marked = self.span.map_or(String::new(), |span| {
            let line = pattern.lines().nth(span.start.line - 1).unwrap_or_default();
            let width =
                if span.is_one_line() { span.end.column.saturating_sub(span.start.column).max(1) } else { 1 };
            format!("\n    {line}\n    {}{}", " ".repeat(span.start.column - 1), "^".repeat(width))
        });
        Diagnostic::error(
            place,
            format!("{owner} has an invalid pattern: {}{marked}", self.problem),
            self.help,
        )
    }
}

/// The only captures in the result are look-aheads, and places that are too deep. It notes which pieces are `used`.
pub(super) fn read(
    pieces: &Pieces,
    used: &mut [bool],
    (pattern, place): (&str, Place),
    ignore_case: bool,
) -> Read<Hir> {
    let tree =
        Expander { pieces, used, open: Vec::new(), uses: 0, root: (pattern, place) }.parse(pattern, 0)?;
    translate(pieces, pattern, &tree, ignore_case)
}

fn translate(pieces: &Pieces, pattern: &str, tree: &Ast, ignore_case: bool) -> Read<Hir> {
    let is_text = pieces.grammar.bytes.is_none();
    let translated = TranslatorBuilder::new()
        .case_insensitive(ignore_case)
        .unicode(is_text)
        .utf8(is_text)
        .build()
        .translate(pattern, tree);
    translated.or_else(|error| flaw(error.kind(), Some(*error.span()), SYNTAX))
}

struct Expander<'a> {
    pieces: &'a Pieces<'a>,
    used: &'a mut [bool],
    /// The pieces that are being expanded.
    open: Vec<usize>,
    uses: usize,
    /// The pattern that is being read.
    root: (&'a str, Place),
}

impl Expander<'_> {
    fn parse(&mut self, pattern: &str, depth: usize) -> Read<Ast> {
        let mut patched = pattern.to_string();
        loop {
            match ast::parse::Parser::new().parse(&patched) {
                Ok(mut tree) => return self.expand(&mut tree, pattern, depth).map(|()| tree),
                Err(error) => {
                    let sign =
                        patch(pattern, &error).map_err(|flaw| flaw.filter(|_| self.open.is_empty()))?;
                    patched.replace_range(sign..=sign, ":");
                }
            }
        }
    }

    fn expand(&mut self, tree: &mut Ast, pattern: &str, depth: usize) -> Read<()> {
        if depth > DEEPEST || self.uses > self.pieces.most_uses {
            return flaw(
                "with its pieces, it is too large or nests too deeply",
                None,
                "use fewer pieces inside each other",
            );
        }
        let group = match tree {
            Ast::Group(group) => group,
            Ast::Repetition(repetition) => return self.expand(&mut repetition.ast, pattern, depth + 1),
            Ast::Alternation(list) => {
                return list.asts.iter_mut().try_for_each(|part| self.expand(part, pattern, depth + 1));
            }
            Ast::Concat(list) => {
                return list.asts.iter_mut().try_for_each(|part| self.expand(part, pattern, depth + 1));
            }
            _ => return Ok(()),
        };
        let GroupKind::NonCapturing(flags) = &group.kind else {
            group.kind = GroupKind::NonCapturing(ast::Flags { span: group.span, items: Vec::new() });
            return self.expand(&mut group.ast, pattern, depth + 1);
        };
        let sign = flags.span.start.offset;
        match pattern.as_bytes()[sign] {
            b'&' => {
                return self
                    .piece(&pattern[sign + 1..group.span.end.offset - 1], group.span, depth + 1)
                    .map(|piece| *group.ast = piece);
            }
            b'=' => group.kind = GroupKind::CaptureIndex(MUST_FOLLOW),
            b'!' => group.kind = GroupKind::CaptureIndex(MUST_NOT_FOLLOW),
            _ => {}
        }
        self.expand(&mut group.ast, pattern, depth + 1)
    }

    fn unknown(&self, name: &str, span: Span) -> Read<Ast> {
        let help =
            match nearest(name, self.pieces.items.iter().filter_map(|item| Some(item.name?.text.as_str()))) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("declare it: `pattern {name} = r\"...\";`"),
            };
        let is_own = self.open.is_empty() && !self.pieces.grammar.incomplete;
        if is_own { flaw(format!("no `pattern` is named `{name}`"), Some(span), help) } else { Err(None) }
    }

    fn piece(&mut self, name: &str, span: Span, depth: usize) -> Read<Ast> {
        let Some(&position) = self.pieces.positions.get(name) else { return self.unknown(name, span) };
        let item = self.pieces.items[position];
        let is_root = matches!(item.matcher, Matcher::Pattern(pattern, place) if (pattern.as_str(), *place) == self.root);
        let around = usize::from(is_root) + self.open.iter().filter(|&&open| open == position).count();
        let pattern = match (self.pieces.pattern(position), item.attributes.depth) {
            (_, Some(most)) if around > most as usize => return Ok(too_deep(Ast::empty(span))),
            (_, Some(most)) if around == most as usize && !item.attributes.is_depth_a_limit => {
                return self.parse(r"[^\s\S]", depth);
            }
            // The piece itself is being checked, and has come round.
            (_, None) if is_root => {
                let help =
                    "use `nested(\"(\", \")\")`, `#[scan]` or a rule, or bound the recursion: `#[depth = 8]`";
                return flaw("it uses itself", None, help);
            }
            (Some(pattern), most) if around == 0 || most.is_some() => pattern,
            (None, _) if self.open.is_empty() && !matches!(item.matcher, Matcher::Broken) => {
                return flaw(
                    format!("`{name}` is no literal or plain pattern"),
                    Some(span),
                    "write out what it should match here",
                );
            }
            _ => return Err(None),
        };
        self.open.push(position);
        let tree = self.parse(&pattern, depth)?;
        self.open.pop();
        self.uses += 1;
        if !core::mem::replace(&mut self.used[position], true) {
            translate(self.pieces, &pattern, &tree, false)
                .map_err(|_| self.used[position] = false)
                .map_err(|()| None)?;
        }
        // A level too many shows when it has been read, or when it would begin yet another.
        let is_too_deep = item.attributes.depth.is_some_and(|most| around == most as usize);
        Ok(if is_too_deep { too_deep(tree) } else { tree })
    }
}

fn too_deep(tree: Ast) -> Ast {
    Ast::group(ast::Group {
        span: *tree.span(),
        kind: GroupKind::CaptureIndex(TOO_DEEP),
        ast: Box::new(tree),
    })
}

/// The offset of the sign to replace, if `error` is at one of our forms.
fn patch(pattern: &str, error: &ast::Error) -> Read<usize> {
    const SCAN: &str =
        "match the opening with a pattern, and find the end in a function: `#[scan(function)]`";
    let span = *error.span();
    let before = &pattern[..span.start.offset];
    let inside = &pattern[span.start.offset..span.end.offset];
    let after = &pattern[span.end.offset..];
    match error.kind() {
        ErrorKind::UnsupportedLookAround if !inside.contains('<') => Ok(span.end.offset - 1),
        ErrorKind::FlagUnrecognized if inside == "&" && before.ends_with('?') => Ok(span.start.offset),
        ErrorKind::UnsupportedLookAround => flaw(
            "it cannot look behind",
            Some(span),
            "to ask what was skipped before a token, declare `gap SPACE = r\"(?s).\";` and write `!SPACE` or `&SPACE` in the rule; \
             to ask which token came before, make this one `#[contextual]`; `^` and `\\b` also look back",
        ),
        ErrorKind::UnsupportedBackreference => flaw("it cannot refer back to a group", Some(span), SCAN),
        _ if inside == "\\k" || inside == "P" && after.starts_with('=') => {
            flaw("it cannot refer back to a group", Some(span), SCAN)
        }
        other => flaw(other, Some(span), SYNTAX),
    }
}
