// trybuild builds this from a crate under `target/tests/trybuild`.
relparse::grammar! {
    struct Broken;
    include "../../../../ui-tests/tests/included/broken.grammar";
    pub start = top;
}

relparse::grammar! {
    struct Unreadable;
    include "../../../../ui-tests/tests/included/unbalanced.grammar";
    include "../../../../ui-tests/tests/included/unbalanced.grammar";
    include "missing.grammar";
    skip " ";
    include "../../../../ui-tests/tests/included/string.grammar";
    include "../../../../ui-tests/tests/included/bracket.grammar";
    include "../../../../ui-tests/tests/included/stray.grammar";
    include "../../../../ui-tests/tests/included/number.grammar";
    include "../../../../ui-tests/tests/included/deep.grammar";
    include "../../../../ui-tests/tests/included/tokens.grammar";
    include ".";
}

fn main() {}
