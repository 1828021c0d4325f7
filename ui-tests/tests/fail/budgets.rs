relparse::grammar! {
    struct Patterns;
    token A = r"(.{37})+a";
    token B = r"(.{41})+b";
    token C = r"(.{43})+c";
    pub top = A B C;
}

// Each rule below multiplies the helpers that `top` needs.
relparse::grammar! {
    struct Rules;
    pub top = many<"a", "b"> many<"c", "d"> many<"e", "f"> many<"g", "h">;
    many<x, y> = some<x> some<y> some<(x y)> some<(y x)> some<(x x)> some<(y y)>;
    some<x> = few<x> few<(x "1")> few<(x "2")> few<(x "3")> few<(x "4")> few<(x "5")> few<(x "6")> few<(x "7")>;
    few<x> = one<x> one<(x "p")> one<(x "q")> one<(x "r")> one<(x "s")> one<(x "t")> one<(x "u")> one<(x "v")>;
    one<x> = (x "!")* (x "?")* (x "#")* (x "$")* (x "%")*;
}

fn main() {}
