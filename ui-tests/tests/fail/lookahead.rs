#![deny(deprecated)]

relparse::grammar! {
    struct NotOneToken;
    pub sequence = !("a" "b") _;
    pub repetition = &"a"+ _;
    pub through_rules = !choice _;
    choice = "a" | pair;
    pair = "b" "c";
}

relparse::grammar! {
    struct NoOperand;
    pub top = "a" !;
}

relparse::grammar! {
    struct Impossible;
    pub top = "a" !"b" "b";
}

relparse::grammar! {
    struct NoTokens;
    pub top = _;
}

relparse::grammar! {
    struct RuledOut;
    pub top = !"(" (word | brackets);
    word = "a";
    brackets = "(" word ")";
}

fn main() {}
