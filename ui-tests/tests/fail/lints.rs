relparse::grammar! {
    struct G;
    skip " ";
    token NAME = r"[a-z]+";
    token SPARE = r"[0-9]+";
    pub top = "1" sum | "2" statement | "3" list | "4" overlap | "5" rounds | "6" settled | "7" allowed;
    sum = sum "+" sum | NAME;
    statement = "if" NAME statement ("else" statement)? | NAME ";";
    list = "[" (NAME ","?)* ","? "]";
    #[deny(ambiguity)]
    overlap = NAME "(" NAME ")" | call;
    call = NAME "(" NAME* ")";
    rounds = (NAME?)* "!";
    #[prefer_first]
    settled = settled "*" settled | NAME;
    #[allow(ambiguity)]
    allowed = "x" | "x";
    forgotten = NAME;
}

fn main() {}
