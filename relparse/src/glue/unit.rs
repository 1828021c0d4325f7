//! What an input, and each value that is a part of it, is made of.

use relparse_runtime::content::Content;

use super::Machine;
use crate::Error;

/// `str`, or after `bytes;`, `[u8]`.
pub trait Unit {
    fn of(content: Content<'_>) -> &Self;

    fn content(&self) -> Content<'_>;

    /// For the `FromStr` of the current `token`.
    fn to_text(&self, machine: &Machine, token: &str) -> Result<&str, Error>;
}

impl Unit for str {
    #[inline(always)]
    fn of(content: Content<'_>) -> &Self {
        content.as_str()
    }

    #[inline(always)]
    fn content(&self) -> Content<'_> {
        Content::Text(self)
    }

    #[inline(always)]
    fn to_text(&self, _: &Machine, _: &str) -> Result<&str, Error> {
        Ok(self)
    }
}

impl Unit for [u8] {
    #[inline(always)]
    fn of(content: Content<'_>) -> &Self {
        content.as_bytes()
    }

    #[inline(always)]
    fn content(&self) -> Content<'_> {
        Content::Bytes(self)
    }

    #[inline]
    fn to_text(&self, machine: &Machine, token: &str) -> Result<&str, Error> {
        str::from_utf8(self).map_err(|error| machine.token_failed(token, error.into()))
    }
}
