//! The items of a grammar. No word is reserved, so an item is known by its first two tokens.

use proc_macro2::Delimiter;
use quote::quote_spanned;
use relparse_core::build::Diagnostic;
use relparse_core::build::grammar::{Matcher, Name, Parameter, Place, Rule};

use super::alternatives::Body;
use super::attributes::{self, Marks};
use super::tokens::{Cursor, Token, stream};
use super::{Header, RuleCode, Source, TokenCode, include, mentions, rust};

type Parsed<T = ()> = Result<T, Diagnostic>;

const MOST_INCLUDES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Struct,
    Token,
    Skip,
    Include,
    Tokens,
    Context,
    Rule,
}

fn kind(mut cursor: Cursor) -> Kind {
    attributes::take(&mut cursor);
    visibility(&mut cursor);
    let is_rule = cursor.sees(1, |token| {
        token.is('=') || token.is('<') || token.is(':') && !cursor.sees(2, |token| token.is(':'))
    });
    let words = [
        ("struct", Kind::Struct),
        ("token", Kind::Token),
        ("skip", Kind::Skip),
        ("include", Kind::Include),
        ("tokens", Kind::Tokens),
        ("context", Kind::Context),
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

impl Source {
    pub(super) fn items(&mut self, tokens: &[Token]) {
        let items = tokens.split_inclusive(|token| token.is(';')).filter_map(|item| {
            let (last, before) = item.split_last()?;
            let rest = if last.is(';') { before } else { item };
            (!rest.is_empty()).then_some((Cursor { rest, last: last.place }, last))
        });
        let mut items: Vec<_> = items.collect();
        // `tokens` changes how the other items are read.
        items.sort_by_key(|(cursor, _)| kind(*cursor) != Kind::Tokens);
        for (mut cursor, last) in items {
            match self.item(&mut cursor) {
                Err(mistake) => self.mistakes.push(mistake),
                Ok(()) if !last.is(';') => {
                    self.mistake(last.place, "expected `;` after this", "every item ends with `;`")
                }
                Ok(()) => {}
            }
        }
    }

    fn item(&mut self, cursor: &mut Cursor) -> Parsed {
        let (kind, groups, visibility) = (kind(*cursor), attributes::take(cursor), visibility(cursor));
        let target = match kind {
            Kind::Struct => attributes::STRUCT,
            Kind::Token => attributes::TOKEN,
            Kind::Rule => attributes::RULE,
            _ => attributes::OTHER,
        };
        let mut marks = attributes::read(&groups, target, &mut self.mistakes);
        self.lints.extend(std::mem::take(&mut marks.lints));
        if let Some(token) = visibility.get(usize::from(kind == Kind::Rule)).filter(|_| kind != Kind::Struct)
        {
            self.mistake(
                token.place,
                "this visibility means nothing here",
                "a plain `pub` makes a rule an entry point, and the struct's visibility holds for all",
            );
        }
        cursor.take(usize::from(kind != Kind::Rule));
        let result = match kind {
            Kind::Rule => return self.rule(cursor, marks, !visibility.is_empty()),
            Kind::Token => return self.token(cursor, marks),
            Kind::Struct => self.header(cursor, marks, visibility),
            Kind::Skip => self.skip(cursor),
            Kind::Include => self.include(cursor),
            Kind::Tokens => self.token_type(cursor),
            Kind::Context => self.context(cursor),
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
        (self.grammar.name, self.grammar.attributes) = (declared, marks.attributes);
        self.header = Some(Header { docs: marks.docs, visibility: stream(visibility), name });
        Ok(())
    }

    fn skip(&mut self, cursor: &mut Cursor) -> Parsed {
        if self.grammar.own_tokens {
            return Err(Diagnostic::error(
                cursor.last,
                "a grammar over your own tokens has no `skip`",
                "leave those tokens out of the stream",
            ));
        }
        self.grammar.skips.push(matcher(cursor)?);
        Ok(())
    }

    fn include(&mut self, cursor: &mut Cursor) -> Parsed {
        let place = cursor.place();
        let path = cursor.take_if(|token| token.string().is_some()).and_then(Token::string);
        let (path, _) = path
            .ok_or_else(|| cursor.expected("a path in quotes", "write `include \"src/tokens.grammar\";`"))?;
        let file = include::resolve(&path);
        let file = file.canonicalize().unwrap_or(file);
        if self.included.contains(&file) || self.included.len() == MOST_INCLUDES {
            return Err(Diagnostic::error(
                place,
                format!("`{path}` is already included"),
                "include each file once",
            ));
        }
        self.included.extend(file.is_file().then_some(file));
        let tokens = include::read(&path, place, &mut self.places)?;
        self.items(&tokens);
        Ok(())
    }

    fn token_type(&mut self, cursor: &mut Cursor) -> Parsed {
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

    fn context(&mut self, cursor: &mut Cursor) -> Parsed {
        const HELP: &str = "a context is lent to the actions: `context names: &mut Interner;`";
        let ident = cursor
            .take_if(|token| token.ident().is_some())
            .and_then(|token| syn::parse2(token.tree.clone().into()).ok());
        let (name, place) = (ident.ok_or_else(|| cursor.expected("a variable's name", HELP))?, cursor.last);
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

    /// A token with a mistake is still declared, so that its uses are none.
    fn token(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        let spelled = cursor
            .take_if(|token| self.grammar.own_tokens && token.string().is_some())
            .and_then(Token::string);
        let name = match &spelled {
            Some((text, _)) => Name { text: text.clone(), place: cursor.last },
            None => cursor
                .name("the token's name", "write `token NAME = r\"[a-z]+\";`")
                .inspect_err(|_| self.grammar.incomplete = true)?,
        };
        if marks.attributes.contextual && self.grammar.own_tokens {
            self.mistake(
                name.place,
                "`#[contextual]` means nothing for your own tokens",
                "remove it: it tells the built-in lexer where to try a token",
            );
        }
        let (mut code, typed) = (TokenCode::default(), cursor.sees(0, |token| token.is(':')));
        let matcher = self.token_body(cursor, &mut code);
        self.grammar.incomplete |= matcher.is_err() && cursor.rest.iter().any(|token| token.is('='));
        let token = relparse_core::build::grammar::Token {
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

    fn token_body(&mut self, cursor: &mut Cursor, code: &mut TokenCode) -> Parsed<Matcher> {
        if cursor.eat(':') {
            code.value = Some(rust::read_type(cursor)?.0);
        }
        if !cursor.eat('=') {
            return Err(cursor.expected("`=`", "write `token NAME = r\"[a-z]+\";`"));
        }
        let matcher = if self.grammar.own_tokens { own_pattern(cursor, code)? } else { matcher(cursor)? };
        cursor.finish("`;`", "a token is one literal or one pattern, and ends with `;`").map(|()| matcher)
    }

    /// A rule with a mistake is still declared, without alternatives.
    fn rule(&mut self, cursor: &mut Cursor, marks: Marks, is_entry: bool) -> Parsed {
        const HELP: &str = "a rule is `name = a b | c;`, and the other items begin with `struct`, `token`, `skip`, `include`, `tokens` or `context`";
        let name =
            cursor.name("a rule or another item", HELP).inspect_err(|_| self.grammar.incomplete = true)?;
        let mut rule = Rule { name, attributes: marks.attributes, is_entry, ..Rule::default() };
        let mut code = RuleCode { docs: marks.docs, ..RuleCode::default() };
        let header = rule_header(cursor, &mut rule, &mut code)
            .and_then(|()| if cursor.eat('=') { Ok(()) } else { Err(cursor.expected("`=`", HELP)) });
        let result = header
            .and_then(|()| stray_equals(cursor.rest).map_or(Ok(()), Err))
            .inspect_err(|_| self.grammar.incomplete = true);
        let result = result.and_then(|()| Body::read(cursor)).map(|body| {
            (rule.levels, rule.alternatives, code.actions) = (body.levels, body.alternatives, body.actions);
        });
        self.grammar.rules.push(rule);
        self.rules.push(code);
        result
    }
}

fn rule_header(cursor: &mut Cursor, rule: &mut Rule, code: &mut RuleCode) -> Parsed {
    const HELP: &str = "parameters are names: `list<item, separator> = ...`";
    if cursor.eat('<') {
        while rule.parameters.is_empty() || cursor.eat(',') {
            rule.parameters
                .push(Parameter { name: cursor.name("a parameter's name", HELP)?, in_type: false });
        }
        if !cursor.eat('>') {
            return Err(cursor.expected("`,` or `>`", HELP));
        }
    }
    if cursor.eat(':') {
        let (value, declared) = rust::read_type(cursor)?;
        for parameter in &mut rule.parameters {
            parameter.in_type = mentions(&value, &|trees| trees[0].to_string() == parameter.name.text);
        }
        (code.value, rule.declared) = (Some(value), Some(declared));
    }
    Ok(())
}

/// An `=` among alternatives most likely belongs to the next item.
fn stray_equals(tokens: &[Token]) -> Option<Diagnostic> {
    let is_arrow = |position: usize| {
        tokens[position].is_joint() && tokens.get(position + 1).is_some_and(|next| next.is('>'))
    };
    let place: Place = (0..tokens.len())
        .find(|&position| tokens[position].is('=') && !is_arrow(position))
        .map(|position| tokens[position].place)?;
    Some(Diagnostic::error(
        place,
        "expected `;` before the item that this `=` belongs to",
        "end the rule before it with `;`, or write \"=\" to match the sign",
    ))
}

fn matcher(cursor: &mut Cursor) -> Parsed<Matcher> {
    match cursor.take_if(|token| token.string().is_some()).and_then(Token::string) {
        Some((text, true)) => Ok(Matcher::Pattern(text, cursor.last)),
        Some((text, false)) => Ok(Matcher::Literal(text, cursor.last)),
        None => {
            Err(cursor.expected("a string", "write a pattern as `r\"[a-z]+\"`, and a literal as `\"->\"`"))
        }
    }
}

/// `PATTERN`, `PATTERN if GUARD`, and either with `=> { value }`.
fn own_pattern(cursor: &mut Cursor, code: &mut TokenCode) -> Parsed<Matcher> {
    let arrow =
        cursor.rest.windows(2).position(|pair| pair[0].is('=') && pair[0].is_joint() && pair[1].is('>'));
    let pattern = cursor.take(arrow.unwrap_or(cursor.rest.len()));
    let Some(first) = pattern.first() else {
        return Err(cursor.expected("a Rust pattern", "write `token PLUS = Token::Plus;`"));
    };
    code.pattern = stream(pattern);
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
        code.payload = Some(quote_spanned!(variable.span()=> ::core::clone::Clone::clone(#variable)));
    }
    Ok(Matcher::Own)
}
