//! Errors as miette's diagnostics.

use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::{Error, ErrorKind, remarks};
use crate::prelude::*;

/// An error does not hold its input, so give that to the report's `with_source_code`.
impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(format!("relparse::{:?}", self.kind()).to_lowercase()))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = match self.kind() {
            ErrorKind::Syntax => "this cannot come here",
            ErrorKind::Incomplete => "more must follow",
            ErrorKind::Ambiguous => "this has several readings",
            ErrorKind::Action => "this is invalid",
            ErrorKind::Limit => "the limit was passed here",
        };
        let label = LabeledSpan::new_primary_with_span(Some(label.to_string()), self.span());
        let others =
            remarks(self).into_iter().map(|(span, remark)| LabeledSpan::new_with_span(Some(remark), span));
        Some(Box::new([label].into_iter().chain(others)))
    }
}
