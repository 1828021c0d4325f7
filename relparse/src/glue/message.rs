//! Messages made in constants.

/// Constants cannot format, so the text is put together by hand. What does not fit is left out.
pub struct Message {
    bytes: [u8; 512],
    length: usize,
}

impl Message {
    pub(super) const EMPTY: Self = Self { bytes: [0; 512], length: 0 };

    pub(super) const fn add(&mut self, mut pieces: &[&str]) {
        while let [piece, rest @ ..] = pieces
            && self.length + piece.len() <= self.bytes.len()
        {
            self.bytes
                .split_at_mut(self.length)
                .1
                .split_at_mut(piece.len())
                .0
                .copy_from_slice(piece.as_bytes());
            self.length += piece.len();
            pieces = rest;
        }
    }

    pub(super) const fn count(&mut self, count: usize, noun: &str) {
        const DIGITS: [&str; 10] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
        self.add(&[
            if count > 9 { DIGITS[count / 10 % 10] } else { "" },
            DIGITS[count % 10],
            noun,
            if count == 1 { "" } else { "s" },
        ]);
    }

    pub const fn as_str(&self) -> &str {
        if let Ok(text) = core::str::from_utf8(self.bytes.split_at(self.length).0) { text } else { "" }
    }
}
