relparse::grammar! {
    #[derive(Hash)]
    #[allow(ambiguty)]
    struct G;
    #[prefer_first]
    token A = "a";
    #[label]
    token B = "b";
    #[prefer_frist]
    #[allow]
    #[contextual]
    pub top = A B other;
    #[prefer_first(always)]
    #[]
    other = "c";
}

fn main() {}
