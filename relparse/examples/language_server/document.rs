//! An open file, and the way between our offsets in bytes and the protocol's lines and UTF-16 columns.

use std::ops::Range;

use line_index::{LineIndex, TextSize, WideEncoding, WideLineCol};
use serde_json::{Value, json};

pub struct Document {
    pub uri: String,
    pub text: String,
    lines: LineIndex,
}

impl Document {
    pub fn new(uri: &str, text: &str) -> Self {
        Self { uri: uri.to_string(), text: text.to_string(), lines: LineIndex::new(text) }
    }

    pub fn range(&self, bytes: Range<usize>) -> Value {
        json!({ "start": self.position(bytes.start), "end": self.position(bytes.end) })
    }

    fn position(&self, offset: usize) -> Option<Value> {
        let narrow = self.lines.try_line_col(TextSize::try_from(offset).ok()?)?;
        let wide = self.lines.to_wide(WideEncoding::Utf16, narrow)?;
        Some(json!({ "line": wide.line, "character": wide.col }))
    }

    /// A column past the end of its line stands for that end.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let number = |key: &str| u32::try_from(position[key].as_u64()?).ok();
        let wide = WideLineCol { line: number("line")?, col: number("character")? };
        let Some(line) = self.lines.line(wide.line) else { return Some(self.text.len()) };
        let column = self.lines.to_utf8(WideEncoding::Utf16, wide)?.col as usize;
        let length = self.text[line].trim_end_matches(['\r', '\n']).len();
        let offset = usize::from(line.start()) + column.min(length);
        (0..=offset).rfind(|&offset| self.text.is_char_boundary(offset))
    }
}
