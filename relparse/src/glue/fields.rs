//! Filling the fields of a variant, which are nested pairs of options.

use super::fit::{Convert, Fit, Same};
use super::variant::Builder;

/// A place in a variant's fields.
pub trait Slot<const PLACE: usize> {
    type Field;

    fn set(&mut self, field: Self::Field);
}

/// The place of a value that no field takes.
pub const DROPPED: usize = usize::MAX;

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
later!(32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47);

#[inline(always)]
pub fn put<const PLACE: usize, Fields: Slot<PLACE>, Value: Fit<Fields::Field, How>, How>(
    fields: &mut Fields,
    value: Value,
) {
    fields.set(value.fit());
}

/// Lets a given value have exactly its field's type. If the call does not fit, any will do.
pub trait Give<Value, Field> {
    fn give(value: Value) -> Field;
}

impl<T, const VARIANT: usize> Give<T, T> for Builder<true, VARIANT> {
    #[inline(always)]
    fn give(value: T) -> T {
        value
    }
}

impl<T, const VARIANT: usize> Give<T, Dropped> for Builder<false, VARIANT> {
    fn give(_: T) -> Dropped {
        Dropped
    }
}

#[inline(always)]
pub fn give<const PLACE: usize, Giver: Give<Value, Fields::Field>, Fields: Slot<PLACE>, Value>(
    fields: &mut Fields,
    value: impl FnOnce() -> Value,
) {
    fields.set(Giver::give(value()));
}

/// Clones a value only if a field needs it, so that otherwise it need not be `Clone`.
pub struct Cloner<const IS_NEEDED: bool>;

pub trait Duplicate<T> {
    type Output;

    fn duplicate(value: &T) -> Self::Output;
}

impl<T: Clone> Duplicate<T> for Cloner<true> {
    type Output = T;

    fn duplicate(value: &T) -> T {
        value.clone()
    }
}

impl<T> Duplicate<T> for Cloner<false> {
    type Output = ();

    fn duplicate(_: &T) {}
}
