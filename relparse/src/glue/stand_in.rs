//! The value of one of the user's own tokens that recovery has inserted.
//!
//! Method lookup takes the inherent method if the type has a default, and otherwise the trait's.

use core::marker::PhantomData;

pub struct StandIn<T>(PhantomData<T>);

impl<T> StandIn<T> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T: Default> StandIn<T> {
    pub fn __relparse_value(self) -> Option<T> {
        Some(T::default())
    }
}

pub trait NoStandIn<T> {
    fn __relparse_value(self) -> Option<T>;
}

impl<T> NoStandIn<T> for StandIn<T> {
    fn __relparse_value(self) -> Option<T> {
        None
    }
}
