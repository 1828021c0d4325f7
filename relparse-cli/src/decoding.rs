//! Reading bytes as people save their text.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::stderr::{Notice, escaped};

#[derive(clap::Args, Clone, Copy, Default)]
pub struct Decoding {
    /// The encoding of files that are neither UTF-8 nor UTF-16, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let known = find(label).or_else(|| find(&label.replace(['-', '_'], "")));
    known.ok_or("no encoding has that name; some are utf-16le, latin1, windows-1251, shift_jis and gbk")
}

impl Decoding {
    /// A byte-order mark stays in the text, where the lexer passes over it. So offsets into UTF-8 are those in the file.
    pub fn decode(self, path: &str, bytes: &[u8]) -> Result<String, Notice> {
        if matches!(bytes, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
            return Err(Notice::error(format!("`{}` is UTF-32", escaped(path))).help("save it as UTF-8"));
        }
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let encoding = marked.or(self.encoding).unwrap_or_else(|| guess(bytes));
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = String::with_capacity(room.unwrap_or(0));
        let (outcome, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        if let DecoderResult::Malformed(length, after) = outcome {
            let byte = bytes[read.saturating_sub(usize::from(length + after))];
            let title = format!("the file is not {}: it has the byte {byte:#04x} here", encoding.name());
            let help =
                "save it as UTF-8, or name its encoding, as in `--encoding latin1` or `--encoding utf-16le`";
            let at = text.len();
            text.push(char::REPLACEMENT_CHARACTER);
            return Err(Notice::error(title).at(path, &text, at..text.len()).help(help));
        }
        text.shrink_to_fit();
        Ok(text)
    }
}

/// UTF-16 with no mark shows in the high bytes of its units. They are zero for ASCII, and control characters for the other
/// alphabets, and text in UTF-8 seldom has those.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => return UTF_16LE,
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => return UTF_16BE,
        _ => {}
    }
    let (units, []) = bytes.as_chunks::<2>() else { return UTF_8 };
    let count = |place: usize, test: fn(u8) -> bool| units.iter().filter(|unit| test(unit[place])).count();
    // Bytes that are UTF-8 too need a majority. For any others, a zero is enough.
    let (is_sign, needed): (fn(u8) -> bool, usize) = match str::from_utf8(bytes) {
        Ok(_) => (|byte| byte < b' ' && !byte.is_ascii_whitespace(), units.len() / 2 + 1),
        Err(_) => (|byte| byte == 0, 1),
    };
    let little = count(1, is_sign);
    let big = count(0, is_sign);
    if units.len() < 2 || little.max(big) < needed || little == big {
        UTF_8
    } else if little > big {
        UTF_16LE
    } else {
        UTF_16BE
    }
}
