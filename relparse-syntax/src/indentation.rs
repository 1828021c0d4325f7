//! The item `indentation`.

use proc_macro2::Delimiter;
use relparse_core::Diagnostic;
use relparse_core::grammar::{self, Attributes, Indentation, Matcher, Term, TermKind};

use crate::attributes::Marks;
use crate::tokens::{Cursor, Token};
use crate::{Parsed, Source, TokenCode};

const HELP: &str = "write `indentation NEWLINE INDENT DEDENT except (\"(\" \")\" | \"[\" \"]\");`, where `except` is optional";

impl Source {
    pub(crate) fn indentation(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        if self.grammar.indentation.is_some() {
            return Err(Diagnostic::error(
                cursor.last,
                "the grammar already has `indentation`, so this is a duplicate",
                "keep one",
            ));
        }
        let first_token = self.grammar.tokens.len();
        for label in ["the end of the line", "an indented line", "the end of the block"] {
            let name = cursor.name(&format!("a name for {label}"), HELP)?;
            let attributes = Attributes { label: Some(label.to_string()), ..marks.attributes.clone() };
            self.grammar.tokens.push(grammar::Token {
                name,
                spelled: false,
                attributes,
                typed: false,
                matcher: Matcher::Layout,
            });
            self.tokens.push(TokenCode::default());
        }
        let brackets = if cursor.take_if(|token| token.is_word("except")).is_some() {
            brackets(cursor)?
        } else {
            Vec::new()
        };
        self.grammar.indentation = Some(Indentation { first_token, brackets });
        Ok(())
    }
}

fn brackets(cursor: &mut Cursor) -> Parsed<Vec<[Term; 2]>> {
    let group = cursor
        .take_if(|token| token.is_group(Delimiter::Parenthesis))
        .ok_or_else(|| cursor.expected("`(`", HELP))?;
    let pair = |tokens: &[Token]| {
        let terms =
            tokens.iter().map(bracket).collect::<Option<Vec<Term>>>().and_then(|terms| terms.try_into().ok());
        terms.ok_or_else(|| {
            Diagnostic::error(
                tokens.first().unwrap_or(group).place,
                "expected an opening and a closing",
                HELP,
            )
        })
    };
    group.inner.split(|token| token.is('|')).map(pair).collect()
}

fn bracket(token: &Token) -> Option<Term> {
    let literal = || token.string().filter(|(_, is_raw)| !is_raw).map(|(text, _)| TermKind::Literal(text));
    let kind = token.name().map(|name| TermKind::Name(name.text, Vec::new())).or_else(literal)?;
    Some(Term { place: token.place, binding: None, is_lifted: false, kind })
}
