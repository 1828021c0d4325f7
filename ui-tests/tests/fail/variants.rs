#[derive(relparse::Ast)]
enum Expr {
    Number(u8),
    Plus(Box<Self>, Box<Self>),
    Call { name: String, argument: Box<Self> },
}

#[derive(relparse::Ast)]
struct Point(u8);

enum Plain {
    Leaf,
}

relparse::grammar! {
    #[prefer_first]
    struct G;
    token N: u8 = r"[0-9]";
    token W = r"[b-z]";
    pub expr: Expr
        = N => Numbr
        | "-" expr => Plus
        | name:W "(" expr ")" => Call
        | name:W "[" index:expr "]" => Call
        | W => Number;
    pub point: Point = N => Point;
    pub plain: Plain = "a" => Leaf;
}

fn main() {}
