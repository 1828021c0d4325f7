//! What each of the lexer's features costs, beside a grammar that reads the same text without it.

use crate::measure::{medians, seconds};
use crate::report::{figure, heading, row, time};

/// Settings of the form `width as px = 120; /* note */`, with these tokens.
macro_rules! settings {
    ($name:ident: $($tokens:tt)*) => {
        relparse::grammar! {
            struct $name;
            token NAME = r"[a-z]+";
            $($tokens)*
            pub file = (NAME (AS NAME)? "=" (VALUE | "(" NAME ++ "," ")") ";")*;
        }
    };
}

settings!(Plain: skip r"\s+|/\*[^*]*\*/"; token AS = "as"; token VALUE = r"[0-9]+";);
settings!(Keyword: skip r"\s+|/\*[^*]*\*/"; #[contextual] token AS = r"as\b"; token VALUE = r"[0-9]+";);
settings!(Value: skip r"\s+|/\*[^*]*\*/"; token AS = "as"; #[contextual] token VALUE = r"[0-9][^;]*";);
settings!(Ahead: skip r"\s+|/\*[^*]*\*/"; token AS = "as"; token VALUE = r"[0-9]+(?![a-z.])";);
settings!(Boundary: skip r"\s+|/\*[^*]*\*/"; token AS = "as"; token VALUE = r"\b[0-9]+\b";);
settings!(Nested: skip r"\s+"; skip nested("/*", "*/"); token AS = "as"; token VALUE = r"[0-9]+";);

relparse::grammar! {
    /// The same, where a setting begins a line, and its `;` touches the value.
    struct Gaps;
    token NAME = r"[a-z]+";
    skip r"\s+|/\*[^*]*\*/";
    token VALUE = r"[0-9]+";
    gap BREAK = r"\n";
    gap SPACE = r"(?s).";
    pub file = (NAME ("as" NAME)? "=" (VALUE | "(" NAME ++ "," ")") !SPACE ";" &BREAK)*;
}

fn text() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let line = |_| {
        let [key, unit, item] =
            [(); 3].map(|()| (0..random.usize(3..10)).map(|_| random.lowercase()).collect::<String>());
        let unit = if random.u8(..4) == 0 { format!(" as {unit}") } else { String::new() };
        let value =
            if random.u8(..3) == 0 { format!("({item}, {key})") } else { random.u32(..100_000).to_string() };
        format!("{key}{unit} = {value};{}\n", if random.u8(..4) == 0 { " /* a short note */" } else { "" })
    };
    (0..100_000).map(line).collect()
}

pub fn table() {
    let text = text();
    heading("The lexer's features", &["With", "`recognize`", "Over the same without"]);
    macro_rules! compare {
        ($($name:ident $title:literal,)*) => {$(
            let [with, without] = medians(21, [
                &mut || seconds(|| $name::new().recognize(&text).unwrap()),
                &mut || seconds(|| Plain::new().recognize(&text).unwrap()),
            ]);
            row($title, [time(with), format!("{}×", figure(with / without))]);
        )*};
    }
    compare! {
        Keyword "A contextual keyword",
        Value "A contextual value, on two lines in three",
        Ahead "A look-ahead after that value",
        Boundary "A word boundary on both sides of it",
        Nested "`nested` comments",
        Gaps "Two gaps",
    }
}
