enum Token {
    Plus,
    Pair(u8, u8),
}

relparse::grammar! {
    struct G;
    tokens Token;
    tokens char;
    skip " ";
    #[contextual]
    token PLUS = Token::Plus;
    token PAIR: u8 = Token::Pair(left, right);
    token SUM = Token::Pair(left, right) => { left + right };
    token NONE = ;
    token FIRST: u8 = Token::Pair(left, _) => left;
    pub top = PLUS PAIR SUM NONE "-";
}

fn main() {}
