//! How easily one spelling is typed for another.

use super::Bits;

/// For each character that is wrong, extra or lacking. A wrong case, two swapped, and one doubled or not cost nothing.
const WRONG_CHARACTER: Bits = 6.0;
/// For each letter that is right. The longer a word is, the less likely is it to be near a keyword by chance.
const RIGHT_LETTER: Bits = -3.0;
/// With so many, chance is out of the question, and more would make the slip free.
const MOST_LETTERS: usize = 5;

/// None if they are not alike.
#[inline]
pub(in crate::recovery) fn misspelling(typed: &[u8], meant: &[u8]) -> Option<Bits> {
    if typed.len().abs_diff(meant.len()) > 2 {
        return None;
    }
    let is_same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let start = typed.iter().zip(meant).take_while(is_same).count();
    let end = typed[start..].iter().rev().zip(meant[start..].iter().rev()).take_while(is_same).count();
    let wrong = match (&typed[start..typed.len() - end], &meant[start..meant.len() - end]) {
        ([], []) if typed == meant => return None,
        ([one], []) | ([], [one]) if typed[..start].last() == Some(one) => 0,
        ([first, second], [third, fourth]) if is_same(&(first, fourth)) && is_same(&(second, third)) => 0,
        (wrong, lacking) => wrong.len().max(lacking.len()),
    };
    if wrong > 2 || 2 * wrong > start + end + 1 {
        return None;
    }
    let right = typed[..start].iter().chain(&typed[typed.len() - end..]);
    let letters = right.filter(|byte| byte.is_ascii_alphabetic()).count().min(MOST_LETTERS);
    Some(WRONG_CHARACTER * wrong as f32 + RIGHT_LETTER * letters as f32)
}
