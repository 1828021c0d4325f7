//! The items of a grammar. No word is reserved, so an item is known by its first two tokens.

use proc_macro2::{Delimiter, Ident};
use relparse_core::Diagnostic;

use crate::attributes::{self, Marks};
use crate::dialects::Amendment;
use crate::tokens::{Cursor, Token, stream};
use crate::{Header, Parsed, Source, include, modes, rules, rust};

const MOST_INCLUDES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Struct,
    Token,
    Skip,
    Pattern,
    Gap,
    Mode,
    Indentation,
    Include,
    Tokens,
    Context,
    Scannerless,
    Bytes,
    Nodes,
    Rule,
}

fn kind(mut cursor: Cursor) -> Kind {
    attributes::take(&mut cursor);
    visibility(&mut cursor);
    let is_rule = cursor.sees(1, |token| {
        token.is('=')
            || token.is('<')
            || token.is('|')
            || token.is(':') && !cursor.sees(2, |token| token.is(':'))
    });
    let words = [
        ("struct", Kind::Struct),
        ("token", Kind::Token),
        ("skip", Kind::Skip),
        ("pattern", Kind::Pattern),
        ("gap", Kind::Gap),
        ("mode", Kind::Mode),
        ("indentation", Kind::Indentation),
        ("include", Kind::Include),
        ("tokens", Kind::Tokens),
        ("context", Kind::Context),
        ("bytes", Kind::Bytes),
        ("nodes", Kind::Nodes),
        ("scannerless", Kind::Scannerless),
    ];
    words
        .into_iter()
        .find(|(word, _)| !is_rule && cursor.sees(0, |token| token.is_word(word)))
        .map_or(Kind::Rule, |(_, kind)| kind)
}

fn visibility<'a>(cursor: &mut Cursor<'a>) -> &'a [Token] {
    let is_restricted = cursor.sees(1, |token| token.is_group(Delimiter::Parenthesis));
    let length = 1 + usize::from(is_restricted);
    let is_visibility =
        cursor.sees(0, |token| token.is_word("pub")) && cursor.sees(length, |token| token.ident().is_some());
    cursor.take(if is_visibility { length } else { 0 })
}

/// Takes a name. None if Rust would not take it.
fn identifier(cursor: &mut Cursor) -> Option<Ident> {
    let token = cursor.take_if(|token| token.ident().is_some())?;
    syn::parse2(token.tree.clone().into()).ok()
}

/// Cuts after each `;` and each mode.
fn split(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        let end = || tokens.iter().position(|token| token.is(';')).map_or(tokens.len(), |last| last + 1);
        tokens.split_off(..modes::length(tokens).unwrap_or_else(end)).filter(|item| !item.is_empty())
    })
}

/// Where a `;` is missing, cuts before the rule or token that follows, so that neither item is lost.
fn unjoin(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        let cursor = Cursor { rest: tokens, last: tokens.first()?.place };
        let is_named =
            |skip: &[Token]| skip[0].is_word("skip") && skip[1].ident().is_some() && skip[2].is('=');
        let is_named_skip = tokens.windows(3).find(|window| window[0].is_word("skip")).is_some_and(is_named);
        let own = usize::from(matches!(
            (kind(cursor), is_named_skip),
            (Kind::Rule | Kind::Token | Kind::Pattern | Kind::Gap, _) | (Kind::Skip, true)
        ));
        let next = equals_signs(tokens).nth(own).and_then(|equals| header_start(&tokens[..equals]));
        let has_own =
            |start: &usize| *start > equals_signs(tokens).take(own).last().map_or(0, |equals| equals + 1);
        tokens.split_off(..next.filter(has_own).unwrap_or(tokens.len()))
    })
}

/// The positions of each `=` that stands alone and outside the arguments of a type.
fn equals_signs(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let is = move |position: usize, signs: &str| {
        tokens.get(position).is_some_and(|token| signs.chars().any(|sign| token.is(sign)))
    };
    (1..tokens.len()).filter(move |&position| {
        let is_operator = is(position + 1, "=>")
            || is(position - 1, "=!<.")
            || is(position - 1, ">") && tokens[position - 1].is_joint();
        is(position, "=") && !is_operator && !is(position.wrapping_sub(2), "<,")
    })
}

/// Where the attributes, keywords, name and type begin that `tokens` end with.
fn header_start(tokens: &[Token]) -> Option<usize> {
    let is_typed = |&colon: &usize| {
        let mut rest = Cursor { rest: &tokens[colon + 1..], last: tokens[colon].place };
        tokens[colon].is(':')
            && tokens[colon - 1].ident().is_some()
            && !rest.sees(0, |token| token.is(':'))
            && rust::read_type(&mut rest).is_ok()
    };
    let mut start = (1..tokens.len())
        .rfind(is_typed)
        .unwrap_or(tokens.len())
        .checked_sub(1)
        .filter(|&name| tokens[name].ident().is_some())?;
    loop {
        match &tokens[..start] {
            [.., word]
                if ["pub", "token", "pattern", "skip", "gap"].iter().any(|keyword| word.is_word(keyword)) =>
            {
                start -= 1
            }
            [.., hash, group] if hash.is('#') && group.is_group(Delimiter::Bracket) => start -= 2,
            _ => return Some(start),
        }
    }
}

fn needs_text(kind: Kind, cursor: &Cursor) -> Diagnostic {
    let (item, help) = match kind {
        Kind::Skip => ("skip", "leave those tokens out of the stream"),
        Kind::Pattern => ("pattern", "it is for the built-in lexer, so remove it"),
        Kind::Mode => ("mode", "it is for the built-in lexer, so remove it"),
        _ => ("indentation", "let your lexer make those tokens"),
    };
    Diagnostic::error(cursor.last, format!("a grammar over your own tokens has no `{item}`"), help)
}

impl Source {
    pub(crate) fn items(&mut self, tokens: &[Token]) {
        let items = split(tokens).flat_map(unjoin).filter_map(|item| {
            let (last, before) = item.split_last()?;
            let rest = if last.is(';') { before } else { item };
            (!rest.is_empty()).then_some((Cursor { rest, last: last.place }, last))
        });
        let mut items: Vec<_> = items.collect();
        // `tokens` changes how the other items are read.
        items.sort_by_key(|(cursor, _)| kind(*cursor) != Kind::Tokens);
        for (mut cursor, last) in items {
            let is_mode = kind(cursor) == Kind::Mode;
            match self.item(&mut cursor) {
                Err(mistake) => self.mistakes.push(mistake),
                Ok(()) if !last.is(';') && !is_mode => {
                    self.mistake(last.place, "expected `;` after this", "every item ends with `;`")
                }
                Ok(()) => {}
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed {
        let kind = kind(*cursor);
        let groups = attributes::take(cursor);
        let visibility = visibility(cursor);
        let Some(groups) = self.conditions.apply(groups) else {
            self.is_struct_left_out |= kind == Kind::Struct;
            return Ok(());
        };
        let is_extension = kind == Kind::Rule && rules::is_extension(cursor.rest);
        let target = match kind {
            Kind::Struct => attributes::STRUCT,
            Kind::Token => attributes::TOKEN,
            Kind::Rule if is_extension => attributes::EXTENSION,
            Kind::Rule => attributes::RULE,
            Kind::Skip => attributes::SKIP,
            Kind::Pattern => attributes::PATTERN,
            Kind::Gap => attributes::GAP,
            _ => attributes::OTHER,
        };
        let mut marks = attributes::read(&groups, target, &mut self.mistakes);
        marks.attributes.mode = self.mode.unwrap_or_default();
        for lint in std::mem::take(&mut marks.lints) {
            // They all go on one item, where only the last `expect` of a lint could be met.
            self.lints.retain(|known| known.to_string() != lint.to_string());
            self.lints.push(lint);
        }
        marks.attributes.scan = marks.scan.take().map(|function| {
            self.scans.push(function);
            self.scans.len() as u32 - 1
        });
        let has_visibility = matches!(kind, Kind::Struct | Kind::Nodes);
        if let Some(token) = visibility.get(usize::from(kind == Kind::Rule)).filter(|_| !has_visibility) {
            self.mistake(
                token.place,
                "this visibility means nothing here",
                "a plain `pub` makes a rule an entry point, and the struct's visibility holds for all",
            );
        }
        cursor.take(usize::from(kind != Kind::Rule));
        if marks.is_override {
            self.amendments.push_back((Amendment::Override, cursor.place()));
        } else if is_extension {
            self.amendments.push_back((Amendment::Extension, cursor.place()));
        }
        let result = match kind {
            _ if self.mode.is_some()
                && !matches!(kind, Kind::Token | Kind::Skip | Kind::Pattern | Kind::Include) =>
            {
                let place = if kind == Kind::Rule { cursor.place() } else { cursor.last };
                Err(Diagnostic::error(
                    place,
                    "a mode holds only tokens, skips and patterns",
                    "move this item out of the braces",
                ))
            }
            Kind::Rule => return self.rule(cursor, marks, !visibility.is_empty()),
            Kind::Token => return self.token(cursor, marks),
            Kind::Struct => self.header(cursor, marks, visibility),
            Kind::Nodes => self.nodes(cursor, marks, visibility),
            Kind::Skip | Kind::Pattern | Kind::Mode | Kind::Indentation if self.grammar.own_tokens => {
                Err(needs_text(kind, cursor))
            }
            Kind::Skip => self.skip(cursor, marks),
            Kind::Pattern => self.piece(cursor, marks),
            Kind::Gap => self.gap(cursor, marks),
            Kind::Mode => self.mode(cursor, marks),
            Kind::Indentation => self.indentation(cursor, marks),
            Kind::Include => self.include(cursor),
            Kind::Tokens => self.token_type(cursor),
            Kind::Context => self.context(cursor),
            Kind::Bytes => {
                self.grammar.bytes = Some(cursor.last);
                Ok(())
            }
            Kind::Scannerless => {
                self.grammar.scannerless = Some(cursor.last);
                Ok(())
            }
        };
        let result = result.and_then(|()| cursor.finish("`;`", "every item ends with `;`"));
        self.grammar.incomplete |= result.is_err();
        result
    }

    fn header(&mut self, cursor: &mut Cursor, marks: Marks, visibility: &[Token]) -> Parsed {
        let ident = cursor.rest.first().and_then(|token| syn::parse2(token.tree.clone().into()).ok());
        let name = ident
            .ok_or_else(|| cursor.expected("the name of the parser struct", "write `struct MyParser;`"))?;
        let declared = cursor.name("a name", "")?;
        if self.header.is_some() {
            return Err(Diagnostic::error(
                declared.place,
                "the grammar already has a struct, so this is a duplicate",
                "use one `grammar!` for each parser",
            ));
        }
        self.grammar.name = declared;
        self.grammar.attributes = marks.attributes;
        self.header = Some(Header { docs: marks.docs, visibility: stream(visibility), name });
        if cursor.sees(0, |token| token.is('<')) {
            let help = "a rule's type may name any lifetime, and may be a generic type with its arguments, as `Expr<'a, u8>` is";
            self.mistake(cursor.place(), "the parser struct takes no generic parameters", help);
            cursor.take(cursor.rest.len());
        }
        Ok(())
    }

    fn nodes(&mut self, cursor: &mut Cursor, marks: Marks, visibility: &[Token]) -> Parsed {
        let name = identifier(cursor)
            .ok_or_else(|| cursor.expected("the name of a module", "write `nodes ast;`"))?;
        match self.nodes.replace(Header { docs: marks.docs, visibility: stream(visibility), name }) {
            Some(_) => Err(Diagnostic::error(
                cursor.last,
                "the grammar already has `nodes`, so this is a duplicate",
                "remove one of the two",
            )),
            None => Ok(()),
        }
    }

    fn include(&mut self, cursor: &mut Cursor) -> Parsed {
        let place = cursor.place();
        let path = cursor.take_if(|token| token.string().is_some()).and_then(Token::string);
        let (path, _) = path
            .ok_or_else(|| cursor.expected("a path in quotes", "write `include \"src/tokens.grammar\";`"))?;
        let file = self.root.join(&path);
        let file = file.canonicalize().unwrap_or(file);
        if self.included.contains(&file) || self.included.len() == MOST_INCLUDES {
            return Err(Diagnostic::error(
                place,
                format!("`{path}` is already included"),
                "include each file once",
            ));
        }
        if file.is_file() {
            self.included.push(file.clone());
        }
        let tokens = include::read(&file, &path, place, &mut self.places)?;
        self.items(&tokens);
        Ok(())
    }

    fn context(&mut self, cursor: &mut Cursor) -> Parsed {
        const HELP: &str = "a context is lent to the actions: `context names: &mut Interner;`";
        let name = identifier(cursor).ok_or_else(|| cursor.expected("a variable's name", HELP))?;
        let place = cursor.last;
        if !(cursor.eat(':') && cursor.sees(0, |token| token.is('&'))) {
            return Err(cursor.expected("`:` and a reference type", HELP));
        }
        match self.context.replace((name, rust::read_type(cursor)?.0)) {
            Some(_) => Err(Diagnostic::error(
                place,
                "the grammar already has a context, so this is a duplicate",
                "lend one struct with several fields",
            )),
            None => Ok(()),
        }
    }
}
