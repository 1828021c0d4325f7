//! Errors as miette's diagnostics.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::ToString;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};
use relparse_runtime::error::remarks;

use crate::{Error, ErrorKind};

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
            ErrorKind::Read => "reading failed here",
            _ => "here",
        };
        let mut remarks = remarks(&self.0).into_iter();
        let own = remarks
            .next()
            .and_then(|(_, repair)| repair)
            .map_or(label.to_string(), |repair| format!("{label}: {repair}"));
        let others = remarks.map(|(span, remark)| LabeledSpan::new_with_span(remark, span));
        Some(Box::new([LabeledSpan::new_primary_with_span(Some(own), self.span())].into_iter().chain(others)))
    }
}
