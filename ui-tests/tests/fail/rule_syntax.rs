relparse::grammar! {
    struct G;
    pub empty = "a" | ;
    comma = "a", "b";
    brackets = [a-z];
    pattern = r"[0-9]+";
    character = 'a';
    in_group = ("a" => { 1 });
    no_arrow = "a" { one };
    path: u8 = "a" => Some::Variant;
    fallible: u8 = "a" =>? Variant;
    outside = "n" > left { outside "+" outside } | "m";
    inside = left { "a" > "b" };
    arguments = list<"a" | "b">;
    no_separator = "a" ** ;
    deep = ((((((((((((((((((((((((((((((((((((((((((((((((((("a")))))))))))))))))))))))))))))))))))))))))))))))))));
    two: u8 = (a:"a" b:"b")? => { 1 };
    equals = "a" = "b";
    list<x> = x;
}

fn main() {
    G::new().recognize("a").unwrap();
}
