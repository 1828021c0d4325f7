relparse::grammar! {
    struct Names;
    #[push(STRNG)] token OPEN = "<";
    token LONELY;
    mode STRING {
        #[yields(OPN)] token AGAIN = "[";
    }
    token ROUND = r"a(?&ROUND)?";
    pub top = OPEN LONELY ROUND;
}

relparse::grammar! {
    struct Inside;
    mode STRING {
        inner = "x";
    }
    pub top = "x";
}

relparse::grammar! {
    struct Shared;
    #[push(INNER)] token OPEN = "'";
    #[contextual] #[pop] token WORD = r"[a-z]*";
    mode INNER {
        #[pop] token CLOSE = "'";
        #[more] #[yields(WORD)] token BOTH = "?";
    }
    pub top = "'" WORD CLOSE;
}

relparse::grammar! {
    #[deny(unused)]
    struct Unreached;
    mode FAR {
        token B = "b";
    }
    pub top = "a" B?;
}

fn main() {}
