//! Large numbers. Counting needs only sums, products and digits, for which a library would add a tenth to a clean build.

use core::cmp::Ordering;
use core::fmt::{self, Write};

use crate::prelude::*;

/// A power of ten, so that showing a number takes linear time.
const BASE: u64 = 10u64.pow(18);
/// So many products of two digits fit 128 bits, with a carry.
const PRODUCTS: usize = 256;

/// The digits, lowest first. The last is not zero.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Natural(Vec<u64>);

impl Natural {
    fn new(mut digits: Vec<u64>) -> Self {
        digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
        Self(digits)
    }

    pub(super) fn digits(&self) -> &[u64] {
        &self.0
    }

    pub(super) fn digits_of(number: u64) -> [u64; 2] {
        [number % BASE, number / BASE]
    }

    pub(super) fn sum(left: &[u64], right: &[u64]) -> Self {
        let length = left.len().max(right.len()) + 1;
        let mut carry = 0;
        let mut digits = Vec::with_capacity(length);
        for place in 0..length {
            let digit = left.get(place).unwrap_or(&0) + right.get(place).unwrap_or(&0) + carry;
            carry = u64::from(digit >= BASE);
            digits.push(digit - carry * BASE);
        }
        Self::new(digits)
    }

    /// Each column is added up before it is divided, since dividing is slow.
    pub(super) fn product(left: &[u64], right: &[u64]) -> Self {
        let mut digits = vec![0; left.len() + right.len()];
        for (number, part) in left.chunks(PRODUCTS).enumerate() {
            let mut carry = 0;
            for (column, digit) in
                digits[number * PRODUCTS..][..part.len() + right.len()].iter_mut().enumerate()
            {
                let mut total = carry + u128::from(*digit);
                for place in (column + 1).saturating_sub(right.len())..part.len().min(column + 1) {
                    total += u128::from(part[place]) * u128::from(right[column - place]);
                }
                carry = total / u128::from(BASE);
                *digit = (total - carry * u128::from(BASE)) as u64;
            }
        }
        Self::new(digits)
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.len().cmp(&other.0.len()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.0.iter().rev().try_for_each(|digit| write!(text, "{digit:018}"))?;
        formatter.pad_integral(true, "", text.trim_start_matches('0'))
    }
}
