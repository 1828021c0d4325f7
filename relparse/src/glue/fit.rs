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
    ($unit:ty: $($field:ty),*) => {$(
        impl<'a> Convert<$field, Plainly> for &'a $unit {
            #[inline]
            fn convert(self) -> $field {
                self.into()
            }
        }
    )*};
}
text!(str: String, Box<str>, Rc<str>, Arc<str>, Cow<'a, str>);
text!([u8]: Vec<u8>, Box<[u8]>, Rc<[u8]>, Arc<[u8]>, Cow<'a, [u8]>);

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

impl<T: Fit<Field, How>, Field, How> Convert<Vec<Field>, Behind<How>> for Option<Vec<T>> {
    #[inline]
    fn convert(self) -> Vec<Field> {
        self.unwrap_or_default().into_iter().map(T::fit).collect()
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
