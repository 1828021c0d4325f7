//! Lua 5.4, in the shape of sections 3.1, 3.4.8 and 9 of its reference manual.
//!
//! What `luac` checks beyond that is left out: that `break`, `goto` and `...` have something to refer to, that a constant
//! is not assigned to, and that an escape's number is in range.

use relparse::Located;

use super::syntax::{
    Attribute, Binary, Block, Branch, Expression, Field, Function, FunctionName, Method, Parameters, Return,
    Statement, Unary, Variable,
};

/// A long bracket is closed by one with as many `=` signs.
fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let signs = opening.trim_start_matches('-').trim_matches('[');
    let closes = |after: &usize| rest[*after..].strip_prefix(signs).is_some_and(|tail| tail.starts_with(']'));
    rest.match_indices(']').map(|(at, _)| at + 1).find(closes).map(|after| after + signs.len() + 1)
}

relparse::grammar! {
    /// Lua 5.4.
    pub struct Lua;
    pub nodes views;

    skip r"[ \t\r\n\x0b\x0c]+";
    skip SHEBANG = r"\A#[^\n]*";
    skip COMMENT = r"--[^\r\n]*";
    #[scan(long_bracket)]
    skip LONG_COMMENT = r"--\[=*\[";

    pattern DECIMAL = r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?";
    pattern HEX = r"[0-9a-fA-F]";
    pattern HEXADECIMAL = r"0[xX]((?&HEX)+\.?(?&HEX)*|\.(?&HEX)+)([pP][+-]?[0-9]+)?";
    pattern ESCAPE = r#"\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t\r\n\x0b\x0c]*|x(?&HEX){2}|u\{(?&HEX)+\})"#;

    #[label = "a name"]
    token NAME = r"[a-zA-Z_][a-zA-Z0-9_]*";
    // A numeral must not touch a letter or a dot, so `1..2` is no concatenation.
    #[label = "a number"]
    token NUMERAL = r"((?&DECIMAL)|(?&HEXADECIMAL))(?![a-zA-Z0-9_.])";
    #[label = "a string"]
    token SHORT_STRING = r#""([^"\\\r\n]|(?&ESCAPE))*"|'([^'\\\r\n]|(?&ESCAPE))*'"#;
    #[label = "a string"]
    #[scan(long_bracket)]
    token LONG_STRING = r"\[=*\[";

    pub chunk: Block<'_> = block;
    block: Block<'_> = statements:stat* last:retstat? => Self;

    // Lua takes a `(` after a prefix expression for the start of its arguments, even on the next line.
    #[label = "a statement"]
    stat: Statement<'_>
        = ";" => Empty
        | varlist "=" explist => Assign
        | functioncall !"(" => Call
        | label => Label
        | "break" => Break
        | "goto" NAME => Goto
        | "do" block "end" => Do
        | "while" branch<"do"> "end" => While
        | "repeat" block "until" exp => Repeat
        | "if" first:branch<"then"> others:("elseif" branch<"then">)* otherwise:("else" block)? "end" => If
        | "for" name:NAME "=" from:exp "," to:exp step:("," exp)? "do" body:block "end" => Count
        | "for" names:namelist "in" values:explist "do" body:block "end" => Iterate
        | "function" funcname funcbody => Function
        | "local" "function" NAME funcbody => LocalFunction
        | "local" attname ++ "," ("=" explist)? => Local;
    branch<keyword>: Branch<'_> = exp keyword block => Self;
    attname: Variable<'_> = NAME attrib? => Self;
    attrib: Attribute = "<" name:NAME ">" =>? {
        match name {
            "const" => Ok(Attribute::Constant),
            "close" => Ok(Attribute::Close),
            _ => Err(Located::new(span!(name), format!("expected `const` or `close`, found `{name}`"))),
        }
    };
    retstat: Return<'_> = "return" values:explist? ";"? => Self;
    label: &str = "::" NAME "::";
    funcname: FunctionName<'_> = path:NAME ++ "." method:(":" NAME)? => Self;
    varlist: Vec<Expression<'_>> = var ++ ",";
    var: Expression<'_> = NAME => Name | prefixexp "[" exp "]" => Index | prefixexp "." NAME => Member;
    namelist: Vec<&str> = NAME ++ ",";
    explist: Vec<Expression<'_>> = exp ++ ",";

    #[label = "an expression"]
    exp: Expression<'_>
        = "nil" => Nil
        | "false" => Boolean { 0: false }
        | "true" => Boolean { 0: true }
        | NUMERAL => Number
        | string
        | "..." => Dots
        | functiondef
        | prefixexp !"("
        | tableconstructor
        > right { exp "^" exp => Binary { 1: Binary::Power } }
        > unop exp => Unary
        > left { exp multiplicative exp => Binary }
        > left { exp "+" exp => Binary { 1: Binary::Add } | exp "-" exp => Binary { 1: Binary::Subtract } }
        > right { exp ".." exp => Binary { 1: Binary::Concatenate } }
        > left { exp "<<" exp => Binary { 1: Binary::ShiftLeft } | exp ">>" exp => Binary { 1: Binary::ShiftRight } }
        > left { exp "&" exp => Binary { 1: Binary::BitAnd } }
        > left { exp "~" exp => Binary { 1: Binary::BitXor } }
        > left { exp "|" exp => Binary { 1: Binary::BitOr } }
        > left { exp comparison exp => Binary }
        > left { exp "and" exp => Binary { 1: Binary::And } }
        > left { exp "or" exp => Binary { 1: Binary::Or } };
    unop: Unary = "-" => Negate | "not" => Not | "#" => Length | "~" => Complement;
    multiplicative: Binary = "*" => Multiply | "/" => Divide | "//" => FloorDivide | "%" => Modulo;
    comparison: Binary = "<" => Less | ">" => Greater | "<=" => AtMost | ">=" => AtLeast | "~=" => Unequal | "==" => Equal;
    string: Expression<'_> = (SHORT_STRING | LONG_STRING) => String;

    prefixexp: Expression<'_> = var | functioncall | "(" exp ")" => Parenthesized;
    functioncall: Expression<'_> = prefixexp args => Call | prefixexp method => MethodCall;
    method: Method<'_> = ":" NAME args => Self;
    args: Vec<Expression<'_>> = "(" exp ** "," ")" | only:(tableconstructor | string) => { vec![only] };
    functiondef: Expression<'_> = "function" funcbody => Function;
    funcbody: Function<'_> = "(" parameters:parlist? ")" body:block "end" => Self;
    parlist: Parameters<'_>
        = names:namelist takes_more:("," "...")? => Self
        | "..." => Self { names: Vec::new(), takes_more: true };
    tableconstructor: Expression<'_> = "{" fieldlist? "}" => Table;
    fieldlist: Vec<Field<'_>> = field ++ fieldsep fieldsep?;
    field: Field<'_> = "[" exp "]" "=" exp => Keyed | NAME "=" exp => Named | exp => Listed;
    fieldsep = "," | ";";
}
