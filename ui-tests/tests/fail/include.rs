// trybuild builds this from a crate under `target/tests/trybuild`.
relparse::grammar! {
    struct Broken;
    include "../../../../ui-tests/tests/broken.grammar";
    pub start = top;
}

relparse::grammar! {
    struct Unreadable;
    include "../../../../ui-tests/tests/unbalanced.grammar";
    include "../../../../ui-tests/tests/unbalanced.grammar";
    include "missing.grammar";
}

fn main() {}
