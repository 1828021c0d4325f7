//! The bodies of the parser struct's methods.

use alloc::vec::Vec;

use relparse_runtime::collections::push_frugally;
use relparse_runtime::content::Content;
use relparse_runtime::error::Milestones;
use relparse_runtime::forest::Summing;
use relparse_runtime::input::Input;
use relparse_runtime::parser::{self, Derivations, Parser};
use relparse_runtime::record::Dialect;
use relparse_runtime::tables::TerminalId;
use relparse_runtime::tree::Arena;

use super::Machine;
use super::Unit;
use super::salvage::Salvage;
use crate::{Count, Error, Forest, Grammar, Prefix, Recovered, TextPrefix, Tokens, Tree};

type Classify<T> = fn(&T) -> Option<TerminalId>;

/// Text, bytes, or the user's tokens.
pub trait Source<'input> {
    type Token;

    fn text(&self) -> Content<'input>;

    /// Hands itself to `read`, and keeps each token that is read, if given a place.
    fn feed<R>(
        self,
        classify: Classify<Self::Token>,
        kept: Option<&mut Vec<Self::Token>>,
        read: impl FnOnce(Input) -> R,
    ) -> R;
}

impl<'input, U: Unit + ?Sized> Source<'input> for &'input U {
    type Token = ();

    #[inline]
    fn text(&self) -> Content<'input> {
        U::content(self)
    }

    #[inline]
    fn feed<R>(self, _: Classify<()>, _: Option<&mut Vec<()>>, read: impl FnOnce(Input) -> R) -> R {
        read(self.content().into())
    }
}

impl<'input> Source<'input> for Content<'input> {
    type Token = ();

    fn text(&self) -> Self {
        *self
    }

    fn feed<R>(self, _: Classify<()>, _: Option<&mut Vec<()>>, read: impl FnOnce(Input) -> R) -> R {
        read(self.into())
    }
}

impl<'input, T> Source<'input> for Tokens<'input, '_, T> {
    type Token = T;

    fn text(&self) -> Content<'input> {
        self.source.into()
    }

    fn feed<R>(
        self,
        classify: Classify<T>,
        mut kept: Option<&mut Vec<T>>,
        read: impl FnOnce(Input) -> R,
    ) -> R {
        let token_bytes = if kept.is_some() { size_of::<T>() } else { 0 };
        let mut terminal_of = |token: T| {
            let terminal = classify(&token);
            if let Some(kept) = &mut kept {
                push_frugally(kept, token);
            }
            terminal
        };
        let mut lexemes = self.stream.map(|(token, span)| (token.map(&mut terminal_of), span));
        read(Input { tokens: Some(&mut lexemes), token_bytes, ..self.source.into() })
    }
}

/// What only the compiler can tell of a grammar's values.
pub struct Shape {
    pub(super) dialect: Dialect,
    pub(super) summings: &'static [Summing],
    /// By rule, whether its type has a missing variant.
    has_missing: &'static [bool],
}

impl Shape {
    /// `needs_span` has a flag for each action of the user's.
    pub const fn new(
        mut needs_span: &[bool],
        summings: &'static [Summing],
        has_missing: &'static [bool],
    ) -> Self {
        while let [false, rest @ ..] = needs_span {
            needs_span = rest;
        }
        Self {
            dialect: if needs_span.is_empty() { Dialect::Values } else { Dialect::SpannedValues },
            summings,
            has_missing,
        }
    }
}

pub fn recognize<'input, S: Source<'input>>(
    parser: Parser,
    source: S,
    classify: Classify<S::Token>,
) -> Result<(), Error> {
    source.feed(classify, None, |input| parser.recognize(input)).map_err(Error)
}

pub fn count<'input, S: Source<'input>>(
    parser: Parser,
    source: S,
    classify: Classify<S::Token>,
) -> Result<Count, Error> {
    source.feed(classify, None, |input| parser.count(input)).map_err(Error)
}

pub fn tree<'input, G: Grammar, S: Source<'input>>(
    parser: Parser<'static>,
    source: S,
    classify: Classify<S::Token>,
) -> Result<Tree<'input, G>, Error> {
    let text = source.text();
    let derivation =
        source.feed(classify, None, |input| parser.derive(input, Dialect::Tree, &[])).map_err(Error)?;
    Ok(Tree::new(Arena::new(derivation, parser, text).map_err(Error)?, text, parser, None))
}

pub fn tree_recovering<'input, G: Grammar, S: Source<'input>>(
    parser: Parser<'static>,
    source: S,
    classify: Classify<S::Token>,
) -> Recovered<Tree<'input, G>> {
    let text = source.text();
    let (mended, errors) =
        source.feed(classify, None, |input| parser.derive_recovering(input, Dialect::Tree, &[]));
    let errors = errors.into_iter().map(Error).collect();
    let Some((derivation, repaired)) = mended else { return Recovered { value: None, errors } };
    let arena = Arena::new(derivation, parser, text).map_err(Error);
    Recovered::new(arena.map(|arena| Tree::new(arena, text, parser, repaired)), errors)
}

pub fn forest<'input, G: Grammar, S: Source<'input>>(
    parser: Parser<'static>,
    source: S,
    classify: Classify<S::Token>,
) -> Result<Forest<'input, G>, Error> {
    let text = source.text();
    Ok(Forest::new(source.feed(classify, None, |input| parser.forest(input)).map_err(Error)?, text))
}

#[inline]
pub fn parse<'input, T, S: Source<'input>>(
    parser: Parser<'static>,
    source: S,
    classify: Classify<S::Token>,
    shape: &Shape,
    build: impl FnOnce(&mut Machine<'_, 'input>, &[S::Token]) -> Result<T, Error>,
) -> Result<T, Error> {
    let text = source.text();
    let mut tokens = Vec::new();
    let mut derivation = source
        .feed(classify, Some(&mut tokens), |input| parser.derive(input, shape.dialect, shape.summings))
        .map_err(Error)?;
    build(&mut Machine::new(derivation.reader(), &parser, text, None), &tokens)
}

pub fn parse_partial<'input, T, U: Unit + ?Sized>(
    parser: Parser<'static>,
    text: &'input U,
    shape: &Shape,
    build: impl FnOnce(&mut Machine<'_, 'input>, &[()]) -> Result<T, Error>,
) -> Result<(T, &'input U), Error> {
    let text = text.content();
    let sentence = parser.derive_partial(text, shape.dialect, shape.summings).map_err(Error)?;
    let mut derivation = sentence.derivation.map_err(Error)?;
    let value = build(&mut Machine::new(derivation.reader(), &parser, text, None), &[])?;
    Ok((value, U::of(text.part(sentence.end..text.len()))))
}

pub fn parse_recovering<'input, T, S: Source<'input>>(
    parser: Parser<'static>,
    source: S,
    classify: Classify<S::Token>,
    shape: &Shape,
    build: impl FnOnce(&mut Salvage<'_, 'input>, &[S::Token]) -> Result<T, Error>,
) -> Recovered<T> {
    let text = source.text();
    let mut tokens = Vec::new();
    let (mended, errors) = source.feed(classify, Some(&mut tokens), |input| {
        parser.derive_recovering(input, Dialect::SpannedValues, shape.summings)
    });
    let mut errors: Vec<Error> = errors.into_iter().map(Error).collect();
    let Some((mut derivation, repaired)) = mended else { return Recovered { value: None, errors } };
    if let Some(repaired) = repaired.as_ref().filter(|_| shape.has_missing.contains(&true)) {
        derivation.replace_missing(repaired, shape.has_missing);
    }
    let milestones = Milestones::new(text);
    let mut machine = Machine::new(derivation.reader(), &parser, text, repaired.as_ref());
    machine.milestones = Some(&milestones);
    let mut salvage = Salvage::new(machine, parser.program.tables(), shape.has_missing);
    let value = build(&mut salvage, &tokens);
    errors.append(&mut salvage.errors);
    Recovered::new(value, errors)
}

pub fn parse_all<'input, T, Token, Build>(
    parser: Parser<'static>,
    source: impl Source<'input, Token = Token>,
    classify: Classify<Token>,
    shape: &Shape,
    build: Build,
) -> Result<All<'input, Token, Build>, Error>
where
    Build: FnMut(&mut Machine<'_, 'input>, &[Token]) -> Result<T, Error>,
{
    let text = source.text();
    let mut tokens = Vec::new();
    let forest = source.feed(classify, Some(&mut tokens), |input| parser.forest(input)).map_err(Error)?;
    Ok(All { derivations: Derivations::new(forest), parser, dialect: shape.dialect, text, tokens, build })
}

pub struct All<'input, Token, Build> {
    derivations: Derivations<'static>,
    parser: Parser<'static>,
    dialect: Dialect,
    text: Content<'input>,
    tokens: Vec<Token>,
    build: Build,
}

impl<'input, T, Token, Build> Iterator for All<'input, Token, Build>
where
    Build: FnMut(&mut Machine<'_, 'input>, &[Token]) -> Result<T, Error>,
{
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { derivations, parser, dialect, text, tokens, build } = self;
        let text = *text;
        let built = derivations
            .next(*dialect, |reader| build(&mut Machine::new(reader, parser, text, None), tokens))?;
        Some(built.unwrap_or_else(|exceeded| Err(Error(parser.limit(text, 0..text.len(), exceeded)))))
    }
}

pub fn empty_prefix<G: Grammar>(parser: Parser<'static>) -> Prefix<G> {
    Prefix::new(parser::Prefix::new(parser))
}

pub fn text_prefix<G: Grammar, U: Unit + ?Sized>(
    parser: Parser<'static>,
    text: &U,
) -> Result<TextPrefix<G>, Error> {
    parser::TextPrefix::new(parser, text.content()).map(TextPrefix::new).map_err(Error)
}

pub fn text_prefix_recovering<G: Grammar, U: Unit + ?Sized>(
    parser: Parser<'static>,
    text: &U,
) -> Result<TextPrefix<G>, Error> {
    parser::TextPrefix::recovering(parser, text.content()).map(TextPrefix::new).map_err(Error)
}
