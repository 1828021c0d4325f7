//! The forest of a fully ambiguous sum, beside rustemo's GLR.

use rustemo::Parser;

use crate::measure::{medians, memory, seconds};
use crate::report::{Ratios, size, time};

rustemo::rustemo_mod!(
    #[allow(clippy::all, unused)]
    sums,
    "/src/ambiguous"
);

relparse::grammar! {
    #[allow(ambiguity)]
    struct Sums;
    pub e = e "+" e | "n";
}

pub fn compare(ratios: &mut Ratios) {
    let short = "n+".repeat(11) + "n";
    let long = "n+".repeat(199) + "n";
    // rustemo counts by walking every tree, so the counts are compared on a short sum.
    let solutions = sums::SumsParser::new().parse(&short).unwrap().solutions();
    assert_eq!(Sums::new().count(&short).unwrap().to_u64(), Some(solutions as u64));
    let ours = || Sums::new().forest(&long).unwrap();
    let theirs = || sums::SumsParser::new().parse(&long).unwrap();
    let times = medians(7, [&mut || seconds(ours), &mut || seconds(theirs)]);
    ratios.add("Sum of 200, `forest`", "rustemo's GLR", times, time, Some(5.0));
    ratios.add(
        "Sum of 200, peak memory",
        "rustemo's GLR",
        [memory(ours).peak, memory(theirs).peak],
        size,
        Some(3.0),
    );
}
