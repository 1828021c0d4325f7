relparse::grammar! {
    struct Misused;
    skip r"\s+";
    gap BREAK = r"\n";
    gap ANYTHING = r"\s*";
    gap BEFORE_DOT = r"\n(?=\.)";
    gap BREAK = "\r";
    #[contextual]
    gap SPACE = " ";
    token CALL = r"(?<! )\(";
    #[nested("/*", "*/")]
    skip r"/\*\*/";
    pub start = "a" BREAK "b" &BRAEK !ANYTHING &(SPACE "c") CALL;
}

relparse::grammar! {
    #[deny(warnings)]
    struct Warned;
    skip r"\s+";
    gap BREAK = r"\n";
    gap SPACE = r"(?s).";
    pub start = ("a" | "a" &BREAK "b" | "b")*;
}

fn main() {}
