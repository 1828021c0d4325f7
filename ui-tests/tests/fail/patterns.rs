relparse::grammar! {
    struct Pieces;
    pattern DIGIT = r"[0-9]";
    pattern DIGIT = r"[0-7]";
    pattern BROKEN = r"[a";
    pattern LOOP = r"\((?&LOOP)?\)";
    token SLIP = r"(?=a)x|(?&DIGT)+";
    token QUIET = r"(?&BROKEN)(?&LOOP)";
    token MIDDLE = r"((?!\*/).)+";
    token BEHIND = r"(?<=a)b";
    token HEREDOC = r"<<(\w+).*?\1";
    token EMPTY = r"(?=a)";
    skip COMMENT = r"#.*";
    pub top = SLIP QUIET MIDDLE BEHIND HEREDOC EMPTY DIGIT COMMENT;
}

relparse::grammar! {
    struct Ranks;
    #[priority = 1]
    token NAME = r"[a-z]+";
    skip nested("/*", "*/");
    skip nested("'", "'");
    skip nested("(");
    #[priority = high]
    #[scan]
    token A = "A";
    #[scan(find)]
    token B = nested("<", ">");
    pub top = NAME "if" "/**" A B;
}

relparse::grammar! {
    struct Lines;
    skip r"\s+";
    indentation NEWLINE INDENT DEDENT except ("(" ")" | "|" "|" | top ")");
    indentation A B;
    pub top = "a" NEWLINE INDENT DEDENT;
}

relparse::grammar! {
    struct Signature;
    #[scan(str::len)]
    token A = "a";
    pub top = A;
}

fn main() {}
