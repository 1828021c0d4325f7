//! The items `token`, `skip`, `pattern`, `gap` and `tokens`.

use proc_macro2::{Delimiter, Span};
use quote::quote_spanned;
use relparse_core::Diagnostic;
use relparse_core::grammar::{Attributes, Matcher, Name, Piece, Skip};

use crate::attributes::{Marks, brackets};
use crate::tokens::{Cursor, Token, stream};
use crate::{Parsed, Source, TokenCode, rust};

impl Source {
    pub(crate) fn skip(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        let is_named =
            cursor.sees(0, |token| token.ident().is_some()) && cursor.sees(1, |token| token.is('='));
        let name = if is_named { cursor.take(2)[0].name() } else { None };
        self.grammar.skips.push(Skip {
            name,
            matcher: matcher(cursor, &marks.attributes)?,
            attributes: marks.attributes,
        });
        Ok(())
    }

    pub(crate) fn piece(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        let wording = ("the pattern's name", "write `pattern DIGITS = r\"[0-9]+\";`");
        declare(&mut self.grammar.pieces, cursor, marks, wording)
    }

    pub(crate) fn gap(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        let wording = ("the gap's name", "write `gap BREAK = r\"[\\r\\n]\";`");
        declare(&mut self.grammar.gaps, cursor, marks, wording)
    }

    pub(crate) fn token_type(&mut self, cursor: &mut Cursor) -> Parsed {
        let place = cursor.last;
        if std::mem::replace(&mut self.grammar.own_tokens, true) {
            return Err(Diagnostic::error(
                place,
                "the type of the tokens is already given, so this is a duplicate",
                "keep one `tokens` item",
            ));
        }
        if !self.grammar.tokens.is_empty() || !self.grammar.skips.is_empty() {
            return Err(Diagnostic::error(
                place,
                "`tokens` comes after tokens that are matched in text",
                "move it before them",
            ));
        }
        self.token_type = Some(rust::read_type(cursor)?.0);
        Ok(())
    }

    /// A token with a mistake is still declared, so that its uses are none.
    pub(crate) fn token(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        let spelled = cursor
            .take_if(|token| self.grammar.own_tokens && token.string().is_some())
            .and_then(Token::string);
        let name = match &spelled {
            Some((text, _)) => Name { text: text.clone(), place: cursor.last },
            None => cursor
                .name("the token's name", "write `token NAME = r\"[a-z]+\";`")
                .inspect_err(|_| self.grammar.incomplete = true)?,
        };
        let Attributes { contextual, ignore_case, priority, scan, .. } = marks.attributes;
        if (contextual || ignore_case || priority != 0 || scan.is_some()) && self.grammar.own_tokens {
            let message = "`#[contextual]`, `#[ignore_case]`, `#[priority]` and `#[scan]` mean nothing for your own tokens";
            self.mistake(name.place, message, "remove the attribute, which is for the built-in lexer");
        }
        let Attributes { steps, yields, more, .. } = &marks.attributes;
        if (!steps.is_empty() || yields.is_some() || *more) && self.grammar.own_tokens {
            self.mistake(
                name.place,
                "your own tokens have no modes",
                "remove the attribute, which is for the built-in lexer",
            );
        } else if yields.is_some() || *more {
            return self.helper(cursor, name, marks.attributes);
        }
        let mut code = TokenCode::default();
        let typed = cursor.sees(0, |token| token.is(':'));
        let matcher = self.token_body(cursor, &mut code, &marks.attributes);
        self.grammar.incomplete |= matcher.is_err() && cursor.rest.iter().any(|token| token.is('='));
        let token = relparse_core::grammar::Token {
            name,
            spelled: spelled.is_some(),
            attributes: marks.attributes,
            typed,
            matcher: matcher.clone().unwrap_or(Matcher::Broken),
        };
        self.grammar.tokens.push(token);
        self.tokens.push(code);
        matcher.map(drop)
    }

    /// A token with `#[yields]` or `#[more]`. What a rule sees of it is another token, which has the type.
    fn helper(&mut self, cursor: &mut Cursor, name: Name, attributes: Attributes) -> Parsed {
        if attributes.more && attributes.yields.is_some() || attributes.contextual {
            let message = "a token can have only one of `#[more]`, `#[yields]` and `#[contextual]`";
            return Err(Diagnostic::error(name.place, message, "keep one"));
        } else if !cursor.eat('=') {
            return Err(cursor.expected("`=`", "this is read as another token, and has no type of its own"));
        }
        self.grammar.helpers.push(Piece { name, matcher: matcher(cursor, &attributes)?, attributes });
        cursor.finish("`;`", "a token is one literal or one pattern, and ends with `;`")
    }

    fn token_body(
        &mut self,
        cursor: &mut Cursor,
        code: &mut TokenCode,
        attributes: &Attributes,
    ) -> Parsed<Matcher> {
        if cursor.eat(':') {
            code.value = Some(rust::read_type(cursor)?.0);
        }
        if cursor.rest.is_empty() && !self.grammar.own_tokens {
            return Ok(Matcher::Yielded);
        } else if !cursor.eat('=') {
            return Err(cursor.expected("`=`", "write `token NAME = r\"[a-z]+\";`"));
        }
        let matcher =
            if self.grammar.own_tokens { own_pattern(cursor, code)? } else { matcher(cursor, attributes)? };
        cursor.finish("`;`", "a token is one literal or one pattern, and ends with `;`").map(|()| matcher)
    }
}

/// Adds `NAME = "text"` to `items`. One with a mistake is still declared, so that its uses are none.
fn declare(
    items: &mut Vec<Piece>,
    cursor: &mut Cursor,
    marks: Marks,
    (wanted, help): (&str, &str),
) -> Parsed {
    let name = cursor.name(wanted, help)?;
    let matcher = if cursor.eat('=') { string(cursor) } else { Err(cursor.expected("`=`", help)) };
    items.push(Piece {
        name,
        attributes: marks.attributes,
        matcher: matcher.clone().unwrap_or(Matcher::Broken),
    });
    matcher.map(drop)
}

fn matcher(cursor: &mut Cursor, attributes: &Attributes) -> Parsed<Matcher> {
    const HELP: &str = "write `nested(\"/*\", \"*/\")`, with two literals";
    let Some(word) = cursor.take_if(|token| token.is_word("nested")) else { return string(cursor) };
    if attributes.scan.is_some() {
        return Err(Diagnostic::error(
            word.place,
            "`nested` finds its own end",
            "remove `#[scan]`, or give only the opening",
        ));
    }
    Ok(Matcher::Nested(brackets(cursor, HELP)?, word.place))
}

fn string(cursor: &mut Cursor) -> Parsed<Matcher> {
    let matcher = cursor.take_if(|token| token.matcher().is_some()).and_then(Token::matcher);
    matcher.ok_or_else(|| {
        cursor.expected("a string", "write a pattern as `r\"[a-z]+\"`, and a literal as `\"->\"`")
    })
}

/// `PATTERN`, `PATTERN if GUARD`, and either with `=> { value }`.
fn own_pattern(cursor: &mut Cursor, code: &mut TokenCode) -> Parsed<Matcher> {
    let arrow =
        cursor.rest.windows(2).position(|pair| pair[0].is('=') && pair[0].is_joint() && pair[1].is('>'));
    let pattern = cursor.take(arrow.unwrap_or(cursor.rest.len()));
    let Some(first) = pattern.first().filter(|first| !first.is_word("if")) else {
        return Err(cursor.expected("a Rust pattern", "write `token PLUS = Token::Plus;`"));
    };
    let mut parts = pattern.splitn(2, |token| token.is_word("if")).map(stream);
    code.pattern = parts.next().unwrap_or_default();
    code.guard = parts.next();
    if cursor.eat_pair('=', '>') {
        const HELP: &str = "write `token N: u8 = Token::Digit(digit) => { *digit };`";
        let block = cursor
            .take_if(|token| token.is_group(Delimiter::Brace))
            .ok_or_else(|| cursor.expected("a block", HELP))?;
        if code.value.is_none() {
            return Err(Diagnostic::error(block.place, "this token computes a value, but has no type", HELP));
        }
        code.payload = Some(block.tree.clone().into());
    } else if code.value.is_some() {
        let [variable] = &rust::bindings(pattern)[..] else {
            let help = "bind exactly one variable, as in `Token::Number(value)`, or add `=> { value }`";
            return Err(Diagnostic::error(
                first.place,
                "this token has a type, but its pattern does not say what its value is",
                help,
            ));
        };
        code.payload = Some(
            quote_spanned!(Span::call_site().located_at(variable.span())=> ::core::clone::Clone::clone(#variable)),
        );
    }
    Ok(Matcher::Own)
}
