//! Logarithms and exponentials, which `core` lacks.
//!
//! A dependency cannot be for builds without `std` alone, so `libm` would add a twentieth to every user's clean build.

#[cfg(feature = "std")]
pub(super) use native::{exp, exp_m1, ln, ln_1p};
#[cfg(not(feature = "std"))]
pub(super) use series::{exp, exp_m1, ln, ln_1p};

#[cfg(any(feature = "std", test))]
mod native {
    extern crate std;

    pub(crate) fn ln(x: f64) -> f64 {
        x.ln()
    }

    pub(crate) fn ln_1p(x: f64) -> f64 {
        x.ln_1p()
    }

    pub(crate) fn exp(x: f64) -> f64 {
        x.exp()
    }

    pub(crate) fn exp_m1(x: f64) -> f64 {
        x.exp_m1()
    }
}

/// These differ from the standard library's by at most two in the last place.
#[cfg(any(not(feature = "std"), test))]
mod series {
    use core::f64::consts::{LOG2_E, SQRT_2};

    /// ln 2, in two parts. The first has so few bits that its product with any exponent is exact.
    const LN_2: (f64, f64) = (2_977_044_471.0 / 4_294_967_296.0, 1.908_214_929_270_587_7e-10);

    /// `x` is `2^exponent * (1 + f)` with `f` small, and `ln(1 + f)` is `2 (s + s³/3 + s⁵/5 + ..)` for `s = f / (2 + f)`.
    pub(crate) fn ln(x: f64) -> f64 {
        if !(x > 0.0 && x.is_finite()) {
            return if x == 0.0 {
                f64::NEG_INFINITY
            } else if x < 0.0 {
                f64::NAN
            } else {
                x
            };
        }
        let shift = if x.is_normal() { 0 } else { 64 };
        let exponent = ((scale(x, shift) / SQRT_2).to_bits() >> 52) as i32 - 1022 - shift;
        let f = scale(x, -exponent) - 1.0;
        let s = f / (2.0 + f);
        let rest = (1..12).rev().fold(0.0, |sum, term| s * s * (2.0 / f64::from(2 * term + 1) + sum));
        // `2s` is `f - sf`, and `f` is exact.
        f64::from(exponent) * LN_2.0 + (f - (s * (f - rest) - f64::from(exponent) * LN_2.1))
    }

    /// For `x` from 0 to 1. The second term makes up for the rounding of the sum.
    pub(crate) fn ln_1p(x: f64) -> f64 {
        let sum = 1.0 + x;
        ln(sum) + (x - (sum - 1.0)) / sum
    }

    pub(crate) fn exp(x: f64) -> f64 {
        // Beyond these the result is zero or infinite.
        let x = x.clamp(-800.0, 800.0);
        let exponent = (x * LOG2_E + 0.5_f64.copysign(x)) as i32;
        scale(1.0 + taylor(x - f64::from(exponent) * LN_2.0 - f64::from(exponent) * LN_2.1), exponent)
    }

    pub(crate) fn exp_m1(x: f64) -> f64 {
        if x.abs() < 1.0 { taylor(x) } else { exp(x) - 1.0 }
    }

    /// `x + x²/2! + x³/3! + ..`, for `x` from -1 to 1.
    fn taylor(x: f64) -> f64 {
        x + x * (2..20).rev().fold(0.0, |sum, term| x / f64::from(term) * (1.0 + sum))
    }

    /// `x * 2^exponent`, in two steps, since that power may be out of range.
    fn scale(x: f64, exponent: i32) -> f64 {
        let power = |exponent: i32| f64::from_bits(((1023 + exponent) as u64) << 52);
        x * power(exponent / 2) * power(exponent - exponent / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::{native, series};

    fn assert_close(ours: fn(f64) -> f64, theirs: fn(f64) -> f64, x: f64) {
        let ours = ours(x);
        let theirs = theirs(x);
        let is_close = ours == theirs || ours.to_bits().abs_diff(theirs.to_bits()) <= 2;
        assert!(is_close || ours.is_nan() && theirs.is_nan(), "{x:e} gives {ours:e}, and not {theirs:e}");
    }

    #[test]
    fn the_series_agree_with_the_standard_library() {
        let edges = [0.0, 1.0, 5e-324, f64::MIN_POSITIVE, f64::MAX, f64::INFINITY, f64::NAN];
        let of_every_size = (0..100_003).map(|step| f64::from_bits(u64::MAX / 2 / 100_003 * step));
        let evenly = (0..80_000).flat_map(|step| [f64::from(step) / 101.0, f64::from(step) / 30_011.0]);
        for x in edges.into_iter().chain(of_every_size).chain(evenly).flat_map(|x| [x, -x]) {
            assert_close(series::ln, native::ln, x);
            assert_close(series::exp, native::exp, x);
            assert_close(series::exp_m1, native::exp_m1, x);
            assert_close(series::ln_1p, native::ln_1p, x.clamp(0.0, 1.0));
        }
    }
}
