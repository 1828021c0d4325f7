relparse::grammar! {
    struct G;
    token NAME = r"[a-z]+";
    pub top = "{" block "}" | "[" list "]" | itself;
    block = label? statement ";"*;
    statement = NAME "(" ")" | block;
    label = NAME ":";
    list = item "," list;
    item = NAME | nested;
    nested = "(" nested ")" | "<" other ">";
    other = nested nested;
    itself = itself | ();
}

fn main() {
    G::new().tree("").unwrap();
}
