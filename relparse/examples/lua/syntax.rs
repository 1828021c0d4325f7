//! The abstract syntax of Lua. Names, numerals and strings are as the source spells them.
#![allow(dead_code, reason = "the example only prints these")]

use relparse::Ast;

pub type Span = std::ops::Range<usize>;

#[derive(Debug, Ast)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub last: Option<Return<'a>>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Debug, Ast)]
pub struct Return<'a> {
    pub values: Vec<Expression<'a>>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Debug, Ast)]
pub enum Statement<'a> {
    Empty(#[ast(span)] Span),
    Assign(Vec<Expression<'a>>, Vec<Expression<'a>>, #[ast(span)] Span),
    Call(Expression<'a>),
    Label(&'a str, #[ast(span)] Span),
    Break(#[ast(span)] Span),
    Goto(&'a str, #[ast(span)] Span),
    Do(Box<Block<'a>>, #[ast(span)] Span),
    While(Box<Branch<'a>>, #[ast(span)] Span),
    Repeat(Box<Block<'a>>, Expression<'a>, #[ast(span)] Span),
    If {
        first: Box<Branch<'a>>,
        others: Vec<Branch<'a>>,
        otherwise: Option<Box<Block<'a>>>,
        #[ast(span)]
        span: Span,
    },
    Count {
        name: &'a str,
        from: Box<Expression<'a>>,
        to: Box<Expression<'a>>,
        step: Option<Box<Expression<'a>>>,
        body: Box<Block<'a>>,
        #[ast(span)]
        span: Span,
    },
    Iterate {
        names: Vec<&'a str>,
        values: Vec<Expression<'a>>,
        body: Box<Block<'a>>,
        #[ast(span)]
        span: Span,
    },
    Function(Box<FunctionName<'a>>, Box<Function<'a>>, #[ast(span)] Span),
    LocalFunction(&'a str, Box<Function<'a>>, #[ast(span)] Span),
    Local(Vec<Variable<'a>>, Vec<Expression<'a>>, #[ast(span)] Span),
}

/// A condition, and what is done if it holds.
#[derive(Debug, Ast)]
pub struct Branch<'a>(pub Expression<'a>, pub Block<'a>);

#[derive(Debug, Ast)]
pub struct Variable<'a>(pub &'a str, pub Option<Attribute>, #[ast(span)] pub Span);

#[derive(Debug)]
pub enum Attribute {
    Constant,
    Close,
}

#[derive(Debug, Ast)]
pub struct FunctionName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug, Ast)]
pub struct Function<'a> {
    pub parameters: Option<Parameters<'a>>,
    pub body: Block<'a>,
    #[ast(span)]
    pub span: Span,
}

#[derive(Debug, Ast)]
pub struct Parameters<'a> {
    pub names: Vec<&'a str>,
    pub takes_more: bool,
}

#[derive(Debug, Ast)]
pub enum Expression<'a> {
    Nil(#[ast(span)] Span),
    Boolean(bool, #[ast(span)] Span),
    Number(&'a str, #[ast(span)] Span),
    String(&'a str, #[ast(span)] Span),
    Dots(#[ast(span)] Span),
    Function(Box<Function<'a>>, #[ast(span)] Span),
    Table(Vec<Field<'a>>, #[ast(span)] Span),
    Name(&'a str, #[ast(span)] Span),
    Index(Box<Self>, Box<Self>, #[ast(span)] Span),
    Member(Box<Self>, &'a str, #[ast(span)] Span),
    Call(Box<Self>, Vec<Self>, #[ast(span)] Span),
    MethodCall(Box<Self>, Box<Method<'a>>, #[ast(span)] Span),
    /// Parentheses matter: they keep only the first of several values.
    Parenthesized(Box<Self>, #[ast(span)] Span),
    /// What recovery puts where there is no expression.
    #[ast(missing)]
    Missing,
    Unary(Unary, Box<Self>, #[ast(span)] Span),
    Binary(Box<Self>, Binary, Box<Self>, #[ast(span)] Span),
}

/// The name and the arguments of a method call.
#[derive(Debug, Ast)]
pub struct Method<'a>(pub &'a str, pub Vec<Expression<'a>>);

#[derive(Debug, Ast)]
pub enum Field<'a> {
    Keyed(Box<Expression<'a>>, Expression<'a>),
    Named(&'a str, Expression<'a>),
    Listed(Expression<'a>),
}

#[derive(Debug, Ast)]
pub enum Unary {
    Negate,
    Not,
    Length,
    Complement,
}

#[derive(Debug, Ast)]
pub enum Binary {
    Power,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Add,
    Subtract,
    Concatenate,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Unequal,
    Equal,
    And,
    Or,
}
