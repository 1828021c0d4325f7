#[derive(relparse::Ast)]
enum Expr {
    Pair(u8, char),
    Call { name: String, #[ast(default)] depth: u8 },
}

relparse::grammar! {
    #[prefer_first]
    struct G;
    token N: u8 = r"[0-9]";
    token W = r"[a-z]";
    pub expr: Expr
        = N => Pair { 2: 'x' }
        | N => Pair { 1: 1u8 }
        | N N => Pair { 1: 'x' }
        | name:W => Call { name: String::new() }
        | name:W depth:N => Call
        | name:W "!" => Call { depth: span!(nome).len() as u8 };
}

relparse::grammar! {
    struct Syntax<T>;
    pub twice: Expr = "a" => Pair { 0: 1, 0: 2 };
    pub bare: Expr = "a" => Pair { 'x' };
    pub none = #[cfg(false)] "a";
    pub marked = #[prefer_first] "a";
}

fn main() {}
