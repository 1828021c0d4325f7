relparse::grammar! {
    struct Items;
    struct Again;
    pub skip " ";
    skip spaces;
    token = ;
    token 5 = "five";
    token NUMBER r"[0-9]+";
    token EITHER = "a" | "b";
    token TYPED: 7 = "7";
    include tokens;
    context names: Vec<String>;
    context 3;
    -> "a";
    list<x y> = x;
    pair<,> = "a";
    pub top "a";
    pub last = "a"
}

relparse::grammar! {
    pub top = "a";
}

relparse::grammar! {
    struct 1;
}

relparse::grammar! {
    struct Merged;
    pub first = "a" second
    /// Its method exists.
    pub second: Vec<u8> = N*
    token N: u8 = r"[0-9]";
}

relparse::grammar! {
    struct Contexts
    pub top = "a";
    context first: &u8;
    context second: &u8;
}

fn main() {
    Items::new().last().recognize("a").unwrap();
    Merged::new().second().parse("12").unwrap();
}
