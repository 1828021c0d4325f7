relparse::grammar! {
    struct NeedsLexer;
    scannerless;
    skip " ";
    gap SPACE = " ";
    mode INNER {}
    #[contextual]
    token A = "a";
    #[priority = 1]
    token B = "b";
    token C = r"c\b";
    pub all = A B C !"ab" b"\xFF" r"[^\s\S]";
}

relparse::grammar! {
    struct Counts;
    pub many = "a"{4097};
    pub backward = "a"{3,2};
    pub open = "a"{,2};
}

relparse::grammar! {
    struct Exclusions;
    scannerless;
    pub nested = (nest - "x") ("y" - ("y" !"z"));
    nest = "(" nest ")" | "x";
}

relparse::grammar! {
    struct Empty;
    scannerless;
    pub nothing = "a" - r"[a-z]";
}

relparse::grammar! {
    struct Leaves;
    #[leaf]
    pub acts: u8 = "a" => { 1 };
    #[leaf]
    #[inline]
    pub both = "b";
}

#[deny(deprecated)]
mod overlap {
    relparse::grammar! {
        struct Letters;
        token ALPHA = r"[a-z]";
        pub number = ALPHA+ "e" "x";
    }
}

fn main() {}
