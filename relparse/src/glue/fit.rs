//! Fitting a value to a field.
//!
//! The impls overlap in value and field, so each has its own `How`, which the compiler infers. For any value
//! and field at most one applies, because a [`Convert`] always changes the type.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;

#[diagnostic::on_unimplemented(
    message = "a value of type `{Self}` does not fit a field of type `{Field}`",
    label = "this has the value `{Self}`",
    note = "a value fits its own type, `Box`, `Rc` or `Arc` of it, and `String` if it is text, also inside `Option` and `Vec`"
)]
pub trait Fit<Field, How> {
    fn fit(self) -> Field;
}

pub trait Convert<Field, How> {
    fn convert(self) -> Field;
}

pub struct Same;
pub struct Plainly;
pub struct Changed<How>(PhantomData<How>);
pub struct Behind<How>(PhantomData<How>);
pub struct Inside<How>(PhantomData<How>);

#[diagnostic::do_not_recommend]
impl<T> Fit<T, Same> for T {
    #[inline(always)]
    fn fit(self) -> T {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Convert<Field, How>, Field, How> Fit<Field, Changed<How>> for T {
    #[inline(always)]
    fn fit(self) -> Field {
        self.convert()
    }
}

macro_rules! behind {
    ($($pointer:ident),*) => {$(
        impl<T: Fit<Field, How>, Field, How> Convert<$pointer<Field>, Behind<How>> for T {
            #[inline]
            fn convert(self) -> $pointer<Field> {
                $pointer::new(self.fit())
            }
        }
    )*};
}
behind!(Box, Rc, Arc);

macro_rules! text {
    ($($field:ty),*) => {$(
        impl<'a> Convert<$field, Plainly> for &'a str {
            #[inline]
            fn convert(self) -> $field {
                self.into()
            }
        }
    )*};
}
text!(String, Box<str>, Rc<str>, Arc<str>, Cow<'a, str>);

impl<T> Convert<bool, Plainly> for Option<T> {
    #[inline]
    fn convert(self) -> bool {
        self.is_some()
    }
}

impl<T: Convert<Field, How>, Field, How> Convert<Option<Field>, Inside<How>> for Option<T> {
    #[inline]
    fn convert(self) -> Option<Field> {
        self.map(T::convert)
    }
}

impl<T: Convert<Field, How>, Field, How> Convert<Vec<Field>, Inside<How>> for Vec<T> {
    #[inline]
    fn convert(self) -> Vec<Field> {
        self.into_iter().map(T::convert).collect()
    }
}

impl<A: Convert<First, FirstHow>, B: Fit<Second, SecondHow>, First, Second, FirstHow, SecondHow>
    Convert<(First, Second), (FirstHow, SecondHow)> for (A, B)
{
    #[inline]
    fn convert(self) -> (First, Second) {
        (self.0.convert(), self.1.fit())
    }
}

impl<A, B: Convert<Second, How>, Second, How> Convert<(A, Second), Inside<How>> for (A, B) {
    #[inline]
    fn convert(self) -> (A, Second) {
        (self.0, self.1.convert())
    }
}

/// A longer tuple converts as the pair of its first part and the rest.
macro_rules! longer {
    ($($part:ident $field:ident $name:ident),*) => {
        impl<A, First, $($part, $field,)* How> Convert<(First, $($field),*), Inside<How>> for (A, $($part),*)
        where
            (A, ($($part),*)): Convert<(First, ($($field),*)), How>,
        {
            #[inline]
            fn convert(self) -> (First, $($field),*) {
                let (first, $($name),*) = self;
                let (first, ($($name),*)) = (first, ($($name),*)).convert();
                (first, $($name),*)
            }
        }
    };
}
longer!(B Second second, C Third third);
longer!(B Second second, C Third third, D Fourth fourth);

/// A place in a variant's fields, which are nested pairs of options.
pub trait Slot<const PLACE: usize> {
    type Field;

    fn set(&mut self, field: Self::Field);
}

/// The place of a value that no field takes.
pub(super) const DROPPED: usize = usize::MAX;

/// Takes any value.
pub struct Dropped;

impl<T> Convert<Dropped, Same> for T {
    fn convert(self) -> Dropped {
        Dropped
    }
}

impl<Fields> Slot<DROPPED> for Fields {
    type Field = Dropped;

    fn set(&mut self, _: Dropped) {}
}

impl<Field, Rest> Slot<0> for (Option<Field>, Rest) {
    type Field = Field;

    #[inline(always)]
    fn set(&mut self, field: Field) {
        self.0 = Some(field);
    }
}

macro_rules! later {
    ($($place:literal)*) => {$(
        impl<First, Rest: Slot<{ $place - 1 }>> Slot<$place> for (First, Rest) {
            type Field = Rest::Field;

            #[inline(always)]
            fn set(&mut self, field: Self::Field) {
                self.1.set(field);
            }
        }
    )*};
}
later!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);

#[inline(always)]
pub fn put<const PLACE: usize, Fields: Slot<PLACE>, Value: Fit<Fields::Field, How>, How>(
    fields: &mut Fields,
    value: Value,
) {
    fields.set(value.fit());
}
