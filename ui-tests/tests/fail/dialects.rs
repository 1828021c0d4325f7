relparse::grammar! {
    struct Missing;
    token NAME = r"[a-z]+";
    skip " ";
    pub step = "show" NAME list<NAME>;
    list<item> = item*;
    stepp |= "hide";
    #[override] token NAMES = "a";
    #[override] unheard_of = "a";
    #[override] skip "_";
    NAME |= "b";
    step |= "a" > "b";
    list |= "a";
    #[inline] step |= "c";
}

relparse::grammar! {
    struct Typed;
    pub step = "a";
    step: u8 |= "b";
}

relparse::grammar! {
    struct Layout;
    indentation NEWLINE INDENT DEDENT;
    #[override] token NEWLINE = ";";
    pub block = INDENT NEWLINE DEDENT;
}

fn main() {}
