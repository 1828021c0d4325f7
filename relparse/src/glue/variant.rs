//! Matching `=> Variant` to what `#[derive(Ast)]` lists. The two macros cannot see each other's input, so
//! this runs in constants, and its complaints are compiler errors.

use alloc::vec::Vec;
use core::iter::Product;
use core::ops::Range;

use relparse_core::forest::Summing;

use super::fit::DROPPED;
use super::impossible;

/// A variant's name, whether it is a tuple, the fields that take values, and whether it has a span.
type Variant = (&'static str, bool, &'static [&'static str], bool);
/// Whether a derived type has an ambiguous variant, and all its variants. A struct has one, named `Self`.
type Description = Option<(bool, &'static [Variant])>;

/// What a type has in place of the derive's inherent items, which are found first where they exist.
pub trait NotDerived: Sized {
    const __RELPARSE_AST: Description = None;

    fn __relparse_sum(_: Vec<Self>) -> Self {
        impossible()
    }
}

impl<T> NotDerived for T {}

pub const fn summing(description: Description) -> Summing {
    match description {
        Some((true, _)) => Summing::Joins,
        Some((false, _)) => Summing::Refuses,
        None => Summing::Lifts,
    }
}

/// One `=> Variant`. If it has a complaint, all else still works, so that a mistake is one message.
pub struct Call {
    type_name: &'static str,
    name: &'static str,
    /// For each value, its binding or `""`.
    bindings: &'static [&'static str],
    variants: Option<&'static [Variant]>,
    number: usize,
    problem: Option<Problem>,
}

#[derive(Clone, Copy)]
enum Problem {
    NotDerived,
    Unknown,
    Count(usize),
    Unfilled(&'static str),
    Stray(&'static str),
}

impl Call {
    pub const fn new(
        description: Description,
        type_name: &'static str,
        name: &'static str,
        bindings: &'static [&'static str],
    ) -> Self {
        let mut call =
            Self { type_name, name, bindings, variants: None, number: 0, problem: Some(Problem::NotDerived) };
        let Some((_, variants)) = description else { return call };
        while call.number < variants.len() && !same(variants[call.number].0, name) {
            call.number += 1;
        }
        call.variants = Some(variants);
        call.problem = if call.number == variants.len() {
            Some(Problem::Unknown)
        } else {
            problem(variants[call.number], bindings)
        };
        call
    }

    pub const fn fits(&self) -> bool {
        self.problem.is_none()
    }

    pub const fn variant(&self) -> usize {
        self.number
    }

    const fn found(&self) -> Option<Variant> {
        if let (Some(variants), None) = (self.variants, self.problem) {
            Some(variants[self.number])
        } else {
            None
        }
    }

    pub const fn has_span(&self) -> bool {
        matches!(self.found(), Some((.., true)))
    }

    /// Which field the value at `position` goes to.
    pub const fn place(&self, position: usize) -> usize {
        match self.found() {
            Some((_, true, ..)) => position,
            Some((_, false, fields, _)) => find(fields, self.bindings[position]),
            None => DROPPED,
        }
    }

    pub const fn complaint(&self) -> Option<Message> {
        let Some(problem) = self.problem else { return None };
        let (owner, mut message) = (self.type_name, Message { bytes: [0; 512], length: 0 });
        let name = if same(self.name, "Self") { owner } else { self.name };
        match (problem, self.variants) {
            (Problem::Unknown, Some([only])) if same(only.0, "Self") => {
                message.add(&["`", owner, "` is a struct, with no variant `", name, "`: write `=> Self`"])
            }
            (Problem::Unknown, Some(mut variants)) => {
                message.add(&["`", owner, "` has no variant `", self.name, "`: use one of"]);
                while let [variant, rest @ ..] = variants {
                    message.add(&[" `", variant.0, if rest.is_empty() { "`" } else { "`," }]);
                    variants = rest;
                }
            }
            (Problem::Count(fields), _) => {
                message.add(&["`", name, "` has "]);
                message.count(fields, " field");
                message.add(&[" to fill, but this alternative has "]);
                message.count(self.bindings.len(), " value");
                message.add(&[" (a literal has one only if it is bound to a name)"]);
            }
            (Problem::Unfilled(field), _) => message.add(&[
                "no value is bound to the field `",
                field,
                "` of `",
                name,
                "`: write `",
                field,
                ":` before its symbol",
            ]),
            (Problem::Stray(binding), _) => message.add(&[
                "`",
                name,
                "` has no field `",
                binding,
                "`: bind the value to one of its fields, or remove the binding",
            ]),
            _ => message.add(&[
                "`=> ",
                self.name,
                "` needs `#[derive(relparse::Ast)]` on the rule's type, `",
                owner,
                "`",
            ]),
        }
        Some(message)
    }
}

const fn problem((_, is_tuple, fields, _): Variant, bindings: &'static [&'static str]) -> Option<Problem> {
    if is_tuple {
        return if fields.len() == bindings.len() { None } else { Some(Problem::Count(fields.len())) };
    }
    match (missing(bindings, fields), missing(fields, bindings)) {
        (Some(binding), _) => Some(Problem::Stray(binding)),
        (_, Some(field)) => Some(Problem::Unfilled(field)),
        _ => None,
    }
}

/// The first of `names` that is not in `others`.
const fn missing(mut names: &[&'static str], others: &[&str]) -> Option<&'static str> {
    while let [name, rest @ ..] = names {
        if !name.is_empty() && find(others, name) == DROPPED {
            return Some(name);
        }
        names = rest;
    }
    None
}

const fn find(names: &[&str], name: &str) -> usize {
    let mut position = 0;
    while position < names.len() && !same(names[position], name) {
        position += 1;
    }
    if position < names.len() { position } else { DROPPED }
}

const fn same(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right)
        && *first == *second
    {
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

/// Constants cannot format, so the text is put together by hand. What does not fit is left out.
pub struct Message {
    bytes: [u8; 512],
    length: usize,
}

impl Message {
    const fn add(&mut self, mut pieces: &[&str]) {
        while let [piece, rest @ ..] = pieces
            && self.length + piece.len() <= self.bytes.len()
        {
            self.bytes
                .split_at_mut(self.length)
                .1
                .split_at_mut(piece.len())
                .0
                .copy_from_slice(piece.as_bytes());
            (self.length, pieces) = (self.length + piece.len(), rest);
        }
    }

    const fn count(&mut self, count: usize, noun: &str) {
        const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
        self.add(&[
            if count > 9 { DIGITS[count / 10 % 10] } else { "" },
            DIGITS[count % 10],
            noun,
            if count == 1 { "" } else { "s" },
        ]);
    }

    pub const fn as_str(&self) -> &str {
        if let Ok(text) = core::str::from_utf8(self.bytes.split_at(self.length).0) { text } else { "" }
    }
}

/// The constructor of a variant. If the call does not fit, it takes anything, since the build fails anyway.
pub struct Builder<const FITS: bool, const VARIANT: usize>;

pub trait Build<T, Fields: Default> {
    #[inline(always)]
    fn fields() -> Fields {
        Fields::default()
    }

    fn build(fields: Fields, span: Range<usize>) -> T;
}

impl<T, Fields: Default, const VARIANT: usize> Build<T, Fields> for Builder<true, VARIANT>
where
    T: Product<([(); VARIANT], Fields, Range<usize>)>,
{
    #[inline(always)]
    fn build(fields: Fields, span: Range<usize>) -> T {
        T::product(core::iter::once(([(); VARIANT], fields, span)))
    }
}

impl<T, const VARIANT: usize> Build<T, ()> for Builder<false, VARIANT> {
    fn build((): (), _: Range<usize>) -> T {
        impossible()
    }
}
