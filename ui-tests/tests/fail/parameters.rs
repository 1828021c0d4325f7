relparse::grammar! {
    struct G;
    token NAME = r"[a-z]+";
    pub top = list | list<NAME, ","> | NAME<"a"> | growing<NAME>;
    list<item> = item*;
    growing<x> = x | "(" growing<(x x)> ")";
    same<x, x> = x;
    pub entry<x> = x;
}

fn main() {}
