//! Numbers and strings, from the text of their tokens.

use std::str::FromStr;

/// An integer stays exact if it fits. Any other number is the nearest `f64`.
#[derive(Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Unsigned(u64),
    Float(f64),
}

impl FromStr for Number {
    type Err = &'static str;

    #[inline]
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text != "-0"
            && !text.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E'))
            && let Ok(integer) = text.parse().map(Self::Integer).or_else(|_| text.parse().map(Self::Unsigned))
        {
            return Ok(integer);
        }
        text.parse()
            .ok()
            .filter(|float: &f64| float.is_finite())
            .map(Self::Float)
            .ok_or("this number is too large")
    }
}

/// A string, with its escapes resolved.
#[derive(Debug, PartialEq)]
pub struct Text(pub String);

impl FromStr for Text {
    type Err = &'static str;

    /// `quoted` has matched `STRING`, so each escape is whole.
    #[inline]
    fn from_str(quoted: &str) -> Result<Self, Self::Err> {
        let body = &quoted[1..quoted.len() - 1];
        if body.bytes().any(|byte| byte == b'\\') {
            unescape(body).map(Self)
        } else {
            Ok(Self(body.to_string()))
        }
    }
}

fn unescape(mut rest: &str) -> Result<String, &'static str> {
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        if rest.starts_with("\\u") {
            let units = std::iter::from_fn(|| {
                let digits;
                (digits, rest) = rest.strip_prefix("\\u")?.split_at(4);
                u16::from_str_radix(digits, 16).ok()
            });
            for character in char::decode_utf16(units) {
                text.push(character.map_err(|_| "this string has half of a surrogate pair")?);
            }
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{c}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    Ok(text + rest)
}
