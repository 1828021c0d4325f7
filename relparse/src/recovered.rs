//! What the recovering methods give.

use alloc::vec::Vec;

use crate::Error;

/// Every error of an input, and a value all the same. See [recovery](crate::grammar!#recovery).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Recovered<T> {
    /// That of the repaired input. It is `None` only after a `Limit`, `Action` or `Ambiguous` error, which is then the last.
    pub value: Option<T>,
    /// In the order of the input. Each says how it was mended, in [`Error::repair`].
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    pub(crate) fn new(value: Option<Result<T, Error>>, mut errors: Vec<Error>) -> Self {
        Self { value: value.and_then(|value| value.map_err(|error| errors.push(error)).ok()), errors }
    }
}
