//! What the recovering methods give.

use alloc::vec::Vec;

use relparse_runtime::error;

use crate::Error;

/// Every error of an input, and a value all the same. The guide is `docs/recovery.md`, in the repository.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Recovered<T> {
    /// That of the repaired input. It is `None` only after a `Limit`, `Action` or `Ambiguous` error, which is then the last.
    pub value: Option<T>,
    /// In the order of the input. Each says how it was mended, in [`Error::repair`].
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    pub(crate) fn new(value: Option<Result<T, Error>>, errors: Vec<error::Error>) -> Self {
        let mut errors: Vec<Error> = errors.into_iter().map(Error).collect();
        match value.transpose() {
            Ok(value) => Self { value, errors },
            Err(error) => {
                errors.push(error);
                Self { value: None, errors }
            }
        }
    }
}
