#![deny(warnings)]

relparse::grammar! {
    #[expect(empty_repetition)]
    struct G;
    token N: u8 = r"[0-9]";
    pub sum: u8 = left:N "+" right:N => { left + left };
    include "../../../../ui-tests/tests/included/forgotten.grammar";
}

fn main() {}
