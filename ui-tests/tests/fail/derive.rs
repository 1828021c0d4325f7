#[derive(relparse::Ast)]
#[ast(span)]
enum Expr {
    #[ast(ambiguous)]
    Pair(Box<Self>, Box<Self>),
    #[ast(ambiguous)]
    Either(Vec<Self>),
    #[ast(ambiguous)]
    Or(Vec<Self>),
    #[ast(leaf)]
    Leaf(#[ast] u8),
    Located(#[ast(span)] Place),
    Twice(#[ast(span)] #[ast(default)] std::ops::Range<usize>),
}

#[derive(relparse::Ast)]
enum Holes {
    #[ast(missing)]
    Named(String),
    #[ast(missing)]
    Missing,
    #[ast(missing)]
    Absent,
}

#[derive(relparse::Ast)]
union Bits {
    byte: u8,
}

#[derive(relparse::Ast)]
struct Wide(
    u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
    u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
    u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8,
    u8,
);

struct Place;

fn main() {}
