//! How a command ends.

use std::io;

use crate::message::Message;

/// Why a command did not succeed. The first two have been reported.
pub enum Failure {
    Rejected,
    WrongCall,
    Output(io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn rejected(message: Message) -> Self {
        message.show();
        Self::Rejected
    }

    pub fn wrong_call(message: Message) -> Self {
        message.show();
        Self::WrongCall
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
