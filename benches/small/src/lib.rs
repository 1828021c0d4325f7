//! Rules for alerts, such as `when load > 4 then page("ops")`, and the timing of a parser for them.

use std::hint::black_box;
use std::time::Instant;

const FIRST: &str = r#"when disk.free < 0.1 * disk.size && !(host == "db") for 5 min then page("ops")"#;
const OTHER: &str = r#"when rate(errors, 60) >= 2 + 1 || down then log(); mail("me", -1)"#;

#[derive(Debug, relparse::Ast)]
pub struct Alert<'input> {
    pub condition: Expr<'input>,
    pub seconds: Option<f64>,
    pub actions: Vec<Call<'input>>,
}

#[derive(Debug, relparse::Ast)]
pub struct Call<'input> {
    pub name: &'input str,
    pub arguments: Vec<Expr<'input>>,
}

#[derive(Debug, relparse::Ast)]
pub enum Expr<'input> {
    Number(f64),
    Text(&'input str),
    Path(Vec<&'input str>),
    Call(Call<'input>),
    Unary(&'input str, Box<Self>),
    Binary(Box<Self>, &'input str, Box<Self>),
}

impl<'input> Expr<'input> {
    pub fn binary(left: Self, operator: &'input str, right: Self) -> Self {
        Self::Binary(Box::new(left), operator, Box::new(right))
    }
}

/// Prints the seconds of the first parse, of the thousandth, and of a new input after those. The values follow.
pub fn measure(parse: fn(&str) -> Result<Alert<'_>, String>) {
    let timed = |text| {
        let start = Instant::now();
        let value = black_box(parse(black_box(text)));
        (start.elapsed().as_secs_f64(), value)
    };
    // The clock's own first use is slow.
    black_box(Instant::now());
    let (first, value) = timed(FIRST);
    let mut seen = first;
    for _ in 1..1000 {
        seen = timed(FIRST).0;
    }
    let (new, other) = timed(OTHER);
    println!("{first} {seen} {new}\n{:?} {:?}", value.unwrap(), other.unwrap());
}
