relparse::grammar! {
    #[deny(token_overlap, unused)]
    struct Overlaps;
    skip r"\s+";
    skip r"(?m)^\*.*|//.*";
    pattern SPARE = r"x";
    token NAME = r"[a-z]+";
    token DOC = r"///.*";
    token NEWLINE = r"\r?\n";
    #[contextual]
    token AS = "as";
    #[contextual]
    token REST = r"[^\n]+";
    pub top = NAME ("not in" | AS | "*" | "/" | "if" | "=" REST | DOC) allowed NEWLINE;
    #[allow(token_overlap)]
    allowed = "is not";
}

relparse::grammar! {
    #[deny(token_overlap)]
    struct Alternatives;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token MARGIN = r"(?m)^[ \t]+";
    token OPERATOR = r"==|is not";
    token BLOCK = nested("begin", "end");
    #[contextual]
    token END = r"[;\n]";
    pub top = MARGIN NAME OPERATOR BLOCK END;
}

relparse::grammar! {
    #[deny(ambiguity)]
    struct Inputs;
    skip " ";
    indentation NEWLINE INDENT DEDENT;
    token KEY = r"k(?=:)";
    token TEXT = nested("{", "}");
    #[scan(|_, _| None)]
    token RAW = "r#";
    pub top = KEY ":" "a" "a" NEWLINE INDENT value NEWLINE DEDENT;
    value = TEXT RAW? RAW?;
}

fn main() {}
