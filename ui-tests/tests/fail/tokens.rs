relparse::grammar! {
    struct G;
    skip r"\s*";
    token RUN = r"k*";
    token OPEN = r"[a-z]+(x|y";
    token CLASS = r"\p{Klingon}";
    token WORD = r"wo\brd";
    token BOOLEAN = r"true|false";
    token MAYBE = r"k*[a&&b]?";
    token NOTHING = r"[a&&b]";
    pub top = RUN OPEN CLASS WORD BOOLEAN NOTHING "true" "false" "";
}

relparse::grammar! {
    struct Large;
    token WIDE = r"\w{1000}";
    pub top = WIDE;
}

fn main() {}
