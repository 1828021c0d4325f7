use small::{Alert, Call, Expr};

peg::parser! {
    grammar alerts() for str {
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
        rule letter() = ['a'..='z' | '0'..='9' | '_']
        rule end() = !letter() _
        rule keyword() = ("when" / "for" / "then" / "sec" / "min" / "hour") !letter()
        rule name() -> &'input str = !keyword() name:$(['a'..='z' | '_'] letter()*) _ { name }
        rule number() -> f64 = digits:$(['0'..='9']+ ("." ['0'..='9']+)?) _ {? digits.parse().or(Err("a number")) }

        pub rule alert() -> Alert<'input>
            = _ "when" end() condition:expr() seconds:duration()? "then" end() actions:(call() ++ (";" _))
            { Alert { condition, seconds, actions } }
        rule duration() -> f64 = "for" end() count:number() unit:unit() end() { count * unit }
        rule unit() -> f64 = "sec" { 1.0 } / "min" { 60.0 } / "hour" { 3600.0 }
        rule call() -> Call<'input> = name:name() "(" _ arguments:(expr() ** ("," _)) ")" _ { Call { name, arguments } }
        rule expr() -> Expr<'input> = precedence! {
            left:(@) sign:$("||") _ right:@ { Expr::binary(left, sign, right) }
            --
            left:(@) sign:$("&&") _ right:@ { Expr::binary(left, sign, right) }
            --
            left:(@) sign:$("==" / "!=" / "<=" / ">=" / "<" / ">") _ right:@ { Expr::binary(left, sign, right) }
            --
            left:(@) sign:$("+" / "-") _ right:@ { Expr::binary(left, sign, right) }
            --
            left:(@) sign:$("*" / "/") _ right:@ { Expr::binary(left, sign, right) }
            --
            sign:$("!" / "-") _ operand:(@) { Expr::Unary(sign, Box::new(operand)) }
            --
            number:number() { Expr::Number(number) }
            text:$("\"" [^'"']* "\"") _ { Expr::Text(text) }
            call:call() { Expr::Call(call) }
            path:(name() ++ ("." _)) { Expr::Path(path) }
            "(" _ inner:expr() ")" _ { inner }
        }
    }
}

fn main() {
    small::measure(|text| alerts::alert(text).map_err(|error| error.to_string()));
}
