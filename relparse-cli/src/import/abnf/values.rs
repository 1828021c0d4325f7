//! Strings and numbers, as literals and patterns.

use super::syntax::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Alphabet {
    Characters,
    Bytes,
}

#[derive(Clone, Copy)]
pub struct Spelling {
    pub alphabet: Alphabet,
    /// Whether the struct has `#[ignore_case]`.
    pub ignores_case: bool,
}

impl Spelling {
    /// The attribute is taken if more strings need it than would be kept from being literals.
    pub fn new<'a>(alphabet: Alphabet, values: impl Iterator<Item = &'a Value>) -> Self {
        let vote = |value: &Value| match value {
            Value::AnyCase(codes) if has_case(codes) => 1,
            Value::Exact(codes) if has_case(codes) => -1,
            _ => 0,
        };
        Self { alphabet, ignores_case: values.map(vote).sum::<i32>() > 0 }
    }

    /// An error says what is wrong with `value`.
    pub fn write(self, value: &Value) -> Result<String, &'static str> {
        match value {
            Value::AnyCase(codes) | Value::Exact(codes) if codes.is_empty() => Ok("()".to_string()),
            &Value::Range(first, last) if first < last => self.range(first, last),
            &Value::Range(only, _) => self.exact(&[only]),
            Value::Exact(codes) => self.exact(codes),
            Value::AnyCase(codes) if codes.iter().any(|&code| code > 0x7f) => {
                Err("a string holds only ASCII; give other characters by their numbers, as in `%xE9`")
            }
            // Unicode would take the Kelvin sign for a `k`.
            Value::AnyCase(codes) if has_case(codes) && !self.ignores_case => {
                Ok(raw(&format!("(?i-u){}", self.escaped(codes)?)))
            }
            Value::AnyCase(codes) => self.literal(codes),
        }
    }

    fn exact(self, codes: &[u32]) -> Result<String, &'static str> {
        if self.ignores_case && has_case(codes) {
            Ok(raw(&self.escaped(codes)?))
        } else {
            self.literal(codes)
        }
    }

    fn literal(self, codes: &[u32]) -> Result<String, &'static str> {
        let text: String = codes.iter().map(|&code| self.character(code)).collect::<Result<_, _>>()?;
        if self.alphabet == Alphabet::Bytes && !text.is_ascii() {
            let bytes: Vec<u8> = codes.iter().map(|&code| code as u8).collect();
            return Ok(format!("b\"{}\"", bytes.escape_ascii()));
        }
        let escaped =
            |own: char| if own == '\'' { own.to_string() } else { own.escape_default().to_string() };
        Ok(format!("\"{}\"", text.chars().map(escaped).collect::<String>()))
    }

    /// Surrogates are no characters, so a range that ends among them stops short.
    fn range(self, first: u32, last: u32) -> Result<String, &'static str> {
        let is_surrogate =
            |code: u32| self.alphabet == Alphabet::Characters && (0xd800..=0xdfff).contains(&code);
        let first = if is_surrogate(first) && !is_surrogate(last) { 0xe000 } else { first };
        let last = if is_surrogate(last) && !is_surrogate(first) { 0xd7ff } else { last };
        Ok(raw(&format!("[{}-{}]", self.member(first, "\\[]^-")?, self.member(last, "\\[]^-")?)))
    }

    fn escaped(self, codes: &[u32]) -> Result<String, &'static str> {
        codes.iter().map(|&code| self.member(code, "\\.+*?()|[]{}^$")).collect()
    }

    /// One character in a pattern, where these are `special`.
    fn member(self, code: u32, special: &str) -> Result<String, &'static str> {
        Ok(match self.character(code)? {
            own if special.contains(own) => format!("\\{own}"),
            own @ ' '..='~' => own.to_string(),
            _ if code <= 0xff => format!("\\x{code:02X}"),
            _ => format!("\\u{{{code:X}}}"),
        })
    }

    fn character(self, code: u32) -> Result<char, &'static str> {
        match self.alphabet {
            Alphabet::Bytes => {
                u8::try_from(code).map(char::from).or(Err("this is more than a byte; leave out `--bytes`"))
            }
            Alphabet::Characters => char::from_u32(code).ok_or("Unicode has no character of this number"),
        }
    }
}

fn has_case(codes: &[u32]) -> bool {
    codes.iter().filter_map(|&code| char::from_u32(code)).any(|own| own.is_lowercase() || own.is_uppercase())
}

/// A raw string with as many `#` as `pattern` needs.
fn raw(pattern: &str) -> String {
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{pattern}\"{hashes}")
}
