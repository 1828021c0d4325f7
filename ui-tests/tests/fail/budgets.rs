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

// Each rule begins with the next, a thousand deep.
relparse::grammar! {
    struct Chain;
    pub top = hundred<hundred<hundred<hundred<hundred<hundred<hundred<hundred<hundred<hundred<"c">>>>>>>>>>;
    hundred<x> = ten<ten<ten<ten<ten<ten<ten<ten<ten<ten<x>>>>>>>>>>;
    ten<x> = one<one<one<one<one<one<one<one<one<one<x>>>>>>>>>>;
    one<x> = x "a" | "b" x;
}

relparse::grammar! {
    struct Levels;
    pub e = "n"
        > left { e "i0" e } > "p0" e > e "q0" > left { e "i1" e } > "p1" e > e "q1"
        > left { e "i2" e } > "p2" e > e "q2" > left { e "i3" e } > "p3" e > e "q3"
        > left { e "i4" e } > "p4" e > e "q4" > left { e "i5" e } > "p5" e > e "q5"
        > left { e "i6" e } > "p6" e > e "q6" > left { e "i7" e } > "p7" e > e "q7"
        > left { e "i8" e } > "p8" e > e "q8" > left { e "i9" e } > "p9" e > e "q9"
        > left { e "i10" e } > "p10" e > e "q10" > left { e "i11" e } > "p11" e > e "q11"
        > left { e "i12" e } > "p12" e > e "q12" > left { e "i13" e } > "p13" e > e "q13"
        > left { e "i14" e } > "p14" e > e "q14" > left { e "i15" e } > "p15" e > e "q15"
        > left { e "i16" e } > "p16" e > e "q16" > left { e "i17" e } > "p17" e > e "q17"
        > left { e "i18" e } > "p18" e > e "q18" > left { e "i19" e } > "p19" e > e "q19"
        > left { e "i20" e } > "p20" e > e "q20" > left { e "i21" e } > "p21" e > e "q21"
        > left { e "i22" e } > "p22" e > e "q22" > left { e "i23" e } > "p23" e > e "q23"
        > left { e "i24" e } > "p24" e > e "q24" > left { e "i25" e } > "p25" e > e "q25"
        > left { e "i26" e } > "p26" e > e "q26" > left { e "i27" e } > "p27" e > e "q27"
        > left { e "i28" e } > "p28" e > e "q28" > left { e "i29" e } > "p29" e > e "q29"
        > left { e "i30" e } > "p30" e > e "q30" > left { e "i31" e } > "p31" e > e "q31"
        > left { e "i32" e } > "p32" e > e "q32" > left { e "i33" e } > "p33" e > e "q33"
        > left { e "i34" e } > "p34" e > e "q34" > left { e "i35" e } > "p35" e > e "q35"
        > left { e "i36" e } > "p36" e > e "q36" > left { e "i37" e } > "p37" e > e "q37"
        > left { e "i38" e } > "p38" e > e "q38" > left { e "i39" e } > "p39" e > e "q39";
}

fn main() {}
