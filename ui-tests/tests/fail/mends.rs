// Each kind of help that the ambiguity lint gives.

relparse::grammar! {
    #[deny(ambiguity)]
    struct Operators;
    pub sum = "1" | sum "+" sum | sum "*" sum;
}

relparse::grammar! {
    #[deny(ambiguity)]
    struct Application;
    pub term = "f" > left { term term } > "-" term > left { term "-" term };
}

relparse::grammar! {
    #[deny(ambiguity)]
    struct ChosenElsewhere;
    #[prefer_first]
    pub line = words words;
    words = "a"+;
}

relparse::grammar! {
    #[deny(ambiguity)]
    struct NoTerminator;
    pub block = statement*;
    statement = "do" block "end" | call | "a" "=" prefix;
    prefix = "f" | call | "(" prefix ")";
    call = prefix "(" ")";
}

fn main() {}
