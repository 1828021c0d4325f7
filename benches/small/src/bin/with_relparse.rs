use small::{Alert, Call, Expr};

relparse::grammar! {
    struct Alerts;
    skip r"[ \t\r\n]+";
    token NAME = r"[a-z_][a-z0-9_]*";
    token NUMBER: f64 = r"[0-9]+(\.[0-9]+)?";
    token TEXT = r#""[^"]*""#;

    pub alert: Alert<'input> = "when" condition:expr seconds:duration? "then" actions:(call ++ ";") => Self;
    duration: f64 = "for" count:NUMBER unit:unit => { count * unit };
    unit: f64 = "sec" => { 1.0 } | "min" => { 60.0 } | "hour" => { 3600.0 };
    call: Call<'input> = name:NAME "(" arguments:(expr ** ",") ")" => Self;
    expr: Expr<'input>
        = NUMBER => Number | TEXT => Text | NAME ++ "." => Path | call => Call | "(" expr ")"
        > sign expr => Unary
        > left { expr times expr => Binary }
        > left { expr plus expr => Binary }
        > left { expr comparison expr => Binary }
        > left { expr and expr => Binary }
        > left { expr or expr => Binary };
    sign: &str = "!" => { "!" } | "-" => { "-" };
    times: &str = "*" => { "*" } | "/" => { "/" };
    plus: &str = "+" => { "+" } | "-" => { "-" };
    comparison: &str
        = "==" => { "==" } | "!=" => { "!=" } | "<=" => { "<=" } | ">=" => { ">=" } | "<" => { "<" } | ">" => { ">" };
    and: &str = "&&" => { "&&" };
    or: &str = "||" => { "||" };
}

fn main() {
    small::measure(|text| Alerts::new().parse(text).map_err(|error| error.to_string()));
}
