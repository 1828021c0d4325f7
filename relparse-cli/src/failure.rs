//! How a command ends.

use std::io;

use crate::stderr::{Notice, show};

/// Why a command did not succeed. The first two have been reported.
pub enum Failure {
    Rejected,
    WrongCall,
    Output(io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn rejected(notice: Notice) -> Self {
        show(&notice);
        Self::Rejected
    }

    pub fn wrong_call(notice: Notice) -> Self {
        show(&notice);
        Self::WrongCall
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
