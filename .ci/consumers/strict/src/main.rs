//! Generated code must compile under the strictest lints, with the dependency renamed and the prelude shadowed.
#![deny(warnings, missing_docs, missing_debug_implementations, unused_qualifications, clippy::pedantic)]
#![forbid(unsafe_code)]

/// A module where no name means what it usually does.
pub mod shadowed {
    macro_rules! shadow {
        ($($name:ident)*) => { $(#[allow(dead_code, non_camel_case_types)] struct $name;)* };
    }
    shadow!(Option Some None Result Ok Err Vec Box String Clone Copy Debug Default Iterator From Into Ord FnMut PartialEq drop);
    shadow!(core std alloc relparse str u8 u32 usize bool);

    /// An expression.
    #[derive(::core::fmt::Debug, ::renamed::Ast)]
    pub enum Expr<'input> {
        /// A number.
        Number(i64),
        /// A call.
        Call {
            /// The function.
            name: &'input ::core::primitive::str,
            /// Its arguments.
            arguments: ::std::vec::Vec<Self>,
            /// Where it is.
            #[ast(span)]
            span: ::core::ops::Range<::core::primitive::usize>,
        },
        /// A sum.
        Plus(::std::boxed::Box<Self>, ::core::option::Option<::std::boxed::Box<Self>>),
        /// Several readings.
        #[ast(ambiguous)]
        Either(::std::vec::Vec<Self>),
    }

    ::renamed::grammar! {
        /// Reads text.
        pub struct Text;
        pub nodes views;
        skip " ";
        token N: i64 = r"[0-9]+";
        token W = r"[a-z]+";
        pub expr: Expr<'input> = N => Number | name:W "(" arguments:expr ** "," ")" => Call > left { expr "+" ("!" expr)? => Plus };
        pub Checked: i64 = a:N "/" b:N =>? { a.checked_div(b).ok_or("zero") } | "#" => { span!().map(|_| 1).sum() };
        pub plain = ("a" | W "b")*;
    }

    ::renamed::grammar! {
        pub(crate) struct Own;
        nodes own;
        tokens char;
        context total: &mut i64;
        token DIGIT: char = digit @ '0'..='9';
        pub top = digits:DIGIT+ => { *total += digits.iter().map(|_| 1).sum::<i64>() };
    }

    ::renamed::grammar! {
        struct Lent;
        context seen: &mut ::std::vec::Vec<i64>;
        token N: i64 = r"[0-9]+";
        pub default: ::core::primitive::usize = number:N => { seen.push(number); seen.len() };
    }

    ::renamed::grammar! { struct Unused; pub empty = (); }
}

fn main() {
    let mut total = 0;
    shadowed::Own::new().parse_with(renamed::Tokens::infallible("", [('1', 0..1)]), &mut total).unwrap();
    assert!(total == 1 && shadowed::Text::new().parse("f(1 + !2)").is_ok());
    assert!(shadowed::Text::new().stream("1 2".as_bytes()).next().is_ok());
    let tree = shadowed::Text::new().tree("f(1, 2)").unwrap();
    assert_eq!(shadowed::views::ExprCall::cast(tree.root()).unwrap().arguments().len(), 2);
}
