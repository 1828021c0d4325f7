//! What the recovering methods give.

use alloc::vec::Vec;

use crate::{Error, ErrorKind};

/// Every error of an input, and a value all the same. The guide is `docs/recovery.md`, in the repository.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Recovered<T> {
    /// That of the repaired input. If it is `None`, the last error is of the kind `Limit`, `Action` or `Ambiguous`.
    pub value: Option<T>,
    /// In the order of the input, but for that last one. Each says how it was mended, in [`Error::repair`].
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    pub(crate) fn new(value: Result<T, Error>, mut errors: Vec<Error>) -> Self {
        let cause = value.as_ref().err().map(Error::kind);
        let value = value.map_err(|error| errors.push(error)).ok();
        // An action runs after those inside it, and after all repairs. In each reading of a sum, it may fail alike.
        errors.sort_by_key(|error| error.span().start);
        errors.dedup_by(|later, earlier| later.kind() == ErrorKind::Action && later == earlier);
        if let Some(last) = errors.iter().rposition(|error| Some(error.kind()) == cause) {
            errors[last..].rotate_left(1);
        }
        Self { value, errors }
    }
}
