relparse::grammar! {
    struct G;
    token NUMBER = r"[0-9]+";
    token NUMBER = r"[0-7]+";
    token ARROW = "->";
    token TO = "->";
    pub top = statment | Number | while | twice;
    statement = "a";
    statement = "b";
    twice = x:"a" x:"b" => {};
    pub all = "c" EOF;
}

relparse::grammar! {
    struct NoEntry;
    top = "a";
}

relparse::grammar! {
    struct NoRules;
}

fn main() {
    G::new().count("1").unwrap();
    NoEntry::new().top().parse("a").unwrap();
}
