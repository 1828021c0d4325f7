//! Matching `=> Variant` to what `#[derive(Ast)]` lists. The two macros cannot see each other's input, so
//! this runs in constants, and its complaints are compiler errors.

use alloc::vec::Vec;
use core::iter::Product;
use core::ops::Range;

use relparse_runtime::forest::Summing;

use super::fields::DROPPED;
use super::impossible;
use super::message::Message;

/// A field's name or index, whether it takes a value, and whether it has `#[ast(span)]`.
type Field = (&'static str, bool, bool);
/// A variant's name, whether it is a tuple, and its fields.
type Variant = (&'static str, bool, &'static [Field]);
/// A value's binding or `""`, and whether the given fields use it. If they do, it need fill no field.
type Value = (&'static str, bool);
/// Whether a derived type has an ambiguous variant, and all its variants. A struct has one, named `Self`.
type Description = Option<(bool, &'static [Variant])>;

/// What a type has in place of the derive's inherent items, which are found first where they exist.
pub trait NotDerived: Sized {
    const __RELPARSE_AST: Description = None;

    const __RELPARSE_HAS_MISSING: bool = false;

    fn __relparse_missing() -> Self {
        impossible()
    }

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
    values: &'static [Value],
    /// The fields in braces.
    given: &'static [&'static str],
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
    NotTaken(&'static str),
    NoField(&'static str),
    Twice(&'static str),
}

impl Call {
    pub const fn new(
        description: Description,
        type_name: &'static str,
        name: &'static str,
        values: &'static [Value],
        given: &'static [&'static str],
    ) -> Self {
        let mut call = Self {
            type_name,
            name,
            values,
            given,
            variants: None,
            number: 0,
            problem: Some(Problem::NotDerived),
        };
        let Some((_, variants)) = description else { return call };
        while call.number < variants.len() && !same(variants[call.number].0, name) {
            call.number += 1;
        }
        call.variants = Some(variants);
        call.problem = if call.number == variants.len() {
            Some(Problem::Unknown)
        } else {
            call.problem_with(variants[call.number])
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
        let Some((_, _, mut fields)) = self.found() else { return false };
        while let [(_, _, false), rest @ ..] = fields {
            fields = rest;
        }
        !fields.is_empty()
    }

    /// Which field the value at `position` goes to.
    pub const fn place(&self, position: usize) -> usize {
        match self.found() {
            Some((_, true, fields)) if self.open_fields(fields) == self.values.len() => {
                self.open_field(fields, position)
            }
            Some((_, true, fields)) if !self.values[position].1 => {
                self.open_field(fields, self.unused_before(position))
            }
            Some((_, false, fields)) => {
                let place = find(fields, self.values[position].0);
                if place != DROPPED && self.is_open(fields[place]) { place } else { DROPPED }
            }
            _ => DROPPED,
        }
    }

    /// Which field is given at `position`.
    pub const fn given_place(&self, position: usize) -> usize {
        if let Some((_, _, fields)) = self.found() { find(fields, self.given[position]) } else { DROPPED }
    }

    /// Whether `field` waits for a value.
    const fn is_open(&self, (name, takes_value, _): Field) -> bool {
        let mut given = self.given;
        while let [first, rest @ ..] = given
            && !same(first, name)
        {
            given = rest;
        }
        takes_value && given.is_empty()
    }

    const fn open_fields(&self, mut fields: &[Field]) -> usize {
        let mut count = 0;
        while let [field, rest @ ..] = fields {
            fields = rest;
            count += self.is_open(*field) as usize;
        }
        count
    }

    /// The place of the open field that has `before` others before it.
    const fn open_field(&self, fields: &[Field], mut before: usize) -> usize {
        let mut place = 0;
        while before > 0 || !self.is_open(fields[place]) {
            before -= self.is_open(fields[place]) as usize;
            place += 1;
        }
        place
    }

    /// How many of the values before `position` the given fields do not use.
    const fn unused_before(&self, mut position: usize) -> usize {
        let mut count = 0;
        while position > 0 {
            count += !self.values[position - 1].1 as usize;
            position -= 1;
        }
        count
    }

    const fn problem_with(&self, (_, is_tuple, fields): Variant) -> Option<Problem> {
        let mut given = self.given;
        let open = self.open_fields(fields);
        while let [name, rest @ ..] = given {
            if find(fields, name) == DROPPED {
                return Some(Problem::NoField(name));
            }
            given = rest;
        }
        if is_tuple {
            let fits = open == self.values.len() || open == self.unused_before(self.values.len());
            return if fits { None } else { Some(Problem::Count(open)) };
        }
        if let Some(problem) = self.misplaced(fields) { Some(problem) } else { self.unfilled(fields) }
    }

    const fn misplaced(&self, fields: &[Field]) -> Option<Problem> {
        let mut values = self.values;
        while let [(name, is_used), rest @ ..] = values {
            match find(fields, name) {
                _ if name.is_empty() || *is_used => {}
                DROPPED => return Some(Problem::Stray(name)),
                place if !fields[place].1 => return Some(Problem::NotTaken(name)),
                place if !self.is_open(fields[place]) => return Some(Problem::Twice(name)),
                _ => {}
            }
            values = rest;
        }
        None
    }

    const fn unfilled(&self, mut fields: &[Field]) -> Option<Problem> {
        while let [field, rest @ ..] = fields {
            let mut values = self.values;
            while let [(name, _), others @ ..] = values
                && !same(name, field.0)
            {
                values = others;
            }
            if values.is_empty() && self.is_open(*field) {
                return Some(Problem::Unfilled(field.0));
            }
            fields = rest;
        }
        None
    }

    pub const fn complaint(&self) -> Option<Message> {
        let Some(problem) = self.problem else { return None };
        let owner = self.type_name;
        let mut message = Message::EMPTY;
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
                message.count(self.values.len(), " value");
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
            (Problem::NotTaken(field), _) => message.add(&[
                "the field `",
                field,
                "` of `",
                name,
                "` is marked to take no value: remove the binding, or its `#[ast]`",
            ]),
            (Problem::NoField(field), _) => message.add(&[
                "`",
                name,
                "` has no field `",
                field,
                "`: in the braces, name a field, or give a tuple's by its index from 0",
            ]),
            (Problem::Twice(field), _) => message.add(&[
                "the field `",
                field,
                "` of `",
                name,
                "` is both bound and given in the braces: remove one of the two",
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

const fn find(fields: &[Field], name: &str) -> usize {
    let mut position = 0;
    while position < fields.len() && !same(fields[position].0, name) {
        position += 1;
    }
    if position < fields.len() { position } else { DROPPED }
}

const fn same(left: &str, right: &str) -> bool {
    let mut left = left.as_bytes();
    let mut right = right.as_bytes();
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right)
        && *first == *second
    {
        left = left_rest;
        right = right_rest;
    }
    left.is_empty() && right.is_empty()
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
