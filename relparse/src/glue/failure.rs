//! Making a cause of whatever an action fails with.
//!
//! Method lookup takes the first `cause` that applies: the inherent one, then by value, then by reference.

use alloc::string::ToString;
use core::fmt::Display;

use relparse_runtime::error::Cause;

pub struct Failure<E>(pub E);

impl<E: Into<Cause>> Failure<E> {
    pub fn cause(self) -> Cause {
        self.0.into()
    }
}

pub trait DisplayedCause {
    fn cause(self) -> Cause;
}

impl<E: Display> DisplayedCause for Failure<E> {
    fn cause(self) -> Cause {
        self.0.to_string().into()
    }
}

pub trait UnknownCause {
    fn cause(self) -> Cause;
}

impl<E> UnknownCause for &Failure<E> {
    fn cause(self) -> Cause {
        "invalid value".into()
    }
}
