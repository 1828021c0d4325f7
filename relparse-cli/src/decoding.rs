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
    pub fn is_given(self) -> bool {
        self.encoding.is_some()
    }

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

/// UTF-16 with no mark shows in the high bytes of its units, where UTF-8 seldom has such bytes: they are zero for ASCII, and
/// control characters for the other alphabets.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => return UTF_16LE,
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => return UTF_16BE,
        _ => {}
    }
    let (units @ [_, _, ..], []) = bytes.as_chunks::<2>() else { return UTF_8 };
    let is_utf8 = str::from_utf8(bytes).is_ok();
    let [big, little] = [0, 1].map(|place| Signs::new(units.iter().map(|unit| unit[place])));
    let (signs, encoding) = if big.weight() > little.weight() { (big, UTF_16BE) } else { (little, UTF_16LE) };
    let is_alphabetic = 2 * signs.controls > units.len();
    let is_utf16 = if is_utf8 {
        is_alphabetic && signs.zeros > 0
    } else {
        is_alphabetic || MOST_UNITS_PER_ZERO * signs.zeros >= units.len()
    };
    if is_utf16 { encoding } else { UTF_8 }
}

/// Even Chinese has a blank or a line end so often. With fewer zeros, they are strays in some other encoding.
const MOST_UNITS_PER_ZERO: usize = 50;

/// Of the bytes at one place in each unit.
struct Signs {
    zeros: usize,
    /// With the zeros. A tab or a line end is the high byte of an Indian script only where there are zeros too.
    controls: usize,
}

impl Signs {
    fn new(bytes: impl Iterator<Item = u8> + Clone) -> Self {
        let zeros = bytes.clone().filter(|&byte| byte == 0).count();
        let controls =
            bytes.filter(|&byte| byte < b' ' && (zeros > 0 || !byte.is_ascii_whitespace())).count();
        Self { zeros, controls }
    }

    fn weight(&self) -> usize {
        self.zeros + self.controls
    }
}
