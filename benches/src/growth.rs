//! Time and memory as the input grows.

use crate::measure::{medians, memory, seconds};
use crate::report::{heading, row, size, time};

relparse::grammar! {
    #[allow(ambiguity)]
    struct Shapes;

    pub flat = "a"*;
    pub left = left "a" | "a";
    pub right = "a" right | "a";
    pub nested = "(" nested ")" | "a";
    pub chain = "a" > right { chain "^" chain } > left { chain "*" chain } > left { chain "+" chain };
    pub two_stacks = p "x" | q "y";
    p = "(" p ")" | "a";
    q = "(" q ")" | "a";
    pub palindrome = "a" palindrome "a" | "b" palindrome "b" | ();
    #[prefer_first]
    pub batches = batch*;
    #[prefer_first]
    batch = group+ ";"*;
    #[prefer_first]
    group = "a"+;
    pub ambiguous = ambiguous ambiguous | "a";
}

pub fn tables() {
    heading(
        "Growth",
        &["Grammar", "Tokens", "`recognize`", "Its memory", "`tree` or `forest`", "Its memory"],
    );
    let shapes = Shapes::new();
    let linear = [10_000, 100_000, 1_000_000];
    let letters = |size| "a".repeat(size);
    let nest = |size| "(".repeat(size / 2) + "a" + &")".repeat(size / 2);
    rows("Flat list", shapes.flat(), linear, letters);
    rows("Left recursion", shapes.left(), linear, letters);
    rows("Right recursion", shapes.right(), linear, letters);
    rows("Deep nesting", shapes.nested(), linear, nest);
    rows("Operator chain", shapes.chain(), linear, |size| "a+a*a^a+".repeat(size / 8) + "a");
    rows("Lists of lists of lists", shapes.batches(), linear, letters);
    rows("Two stacks", shapes.two_stacks(), linear, |size| nest(size) + "y");
    rows("Palindrome", shapes.palindrome(), [1_000, 2_000, 4_000], letters);
    rows("Full ambiguity", shapes.ambiguous(), [100, 200, 400], letters);
}

/// Memory is the peak of a parse that starts with nothing memoized.
fn rows<const ENTRY: u32>(
    name: &str,
    parser: Shapes<ENTRY>,
    sizes: [usize; 3],
    input: impl Fn(usize) -> String,
) {
    let has_tree = parser.tree(&input(8)).is_ok();
    let cells = sizes.map(|tokens| {
        let text = input(tokens);
        let recognize = || parser.recognize(&text).unwrap();
        let build = || {
            (
                has_tree.then(|| parser.tree(&text).unwrap()),
                (!has_tree).then(|| parser.forest(&text).unwrap()),
            )
        };
        let times = medians(5, [&mut || seconds(recognize), &mut || seconds(build)]).map(time);
        parser.clear_memo();
        [
            tokens.to_string(),
            times[0].clone(),
            size(memory(recognize).peak),
            times[1].clone(),
            size(memory(build).peak),
        ]
    });
    row(name, (0..5).map(|column| cells.each_ref().map(|cells| cells[column].as_str()).join(", ")));
}
