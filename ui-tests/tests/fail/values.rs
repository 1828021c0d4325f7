relparse::grammar! {
    struct G;
    token N: u8 = r"[0-9]";
    pub none: u8 = "a";
    pub two: u8 = N "," N;
    pub uneven: Vec<u8> = (N | N "," N)*;
    pub untyped = N => Self;
}

relparse::grammar! {
    struct Types;
    token N: u8 = r"[0-9]";
    token W = r"[a-z]";
    pub passed: u8 = "(" W ")";
    pub group: Vec<u8> = (N | W)*;
    pub action: u8 = a:N "+" b:W => {
        let length: u8 = b.len();
        a + length
    };
    token LIST: Vec<u8> = r"\[\]";
    pub list = LIST;
    pub no_type = n:N => { n };
}

fn main() {}
