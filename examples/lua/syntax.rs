//! The syntax tree of a Lua chunk. Names, numerals and strings are borrowed as they are written.

// The example only prints the tree.
#![allow(dead_code)]

#[derive(Debug)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// The values of the `return` that ends it, if one does.
    pub returns: Option<Vec<Expression<'a>>>,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Empty,
    Assign {
        targets: Vec<Variable<'a>>,
        values: Vec<Expression<'a>>,
    },
    Call(Call<'a>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While {
        condition: Expression<'a>,
        body: Block<'a>,
    },
    Repeat {
        body: Block<'a>,
        until: Expression<'a>,
    },
    If {
        branches: Vec<(Expression<'a>, Block<'a>)>,
        otherwise: Option<Block<'a>>,
    },
    NumericFor {
        name: &'a str,
        range: Box<Range<'a>>,
        body: Block<'a>,
    },
    GenericFor {
        names: Vec<&'a str>,
        values: Vec<Expression<'a>>,
        body: Block<'a>,
    },
    Function {
        path: Vec<&'a str>,
        method: Option<&'a str>,
        function: Function<'a>,
    },
    LocalFunction {
        name: &'a str,
        function: Function<'a>,
    },
    /// Each name with its attribute, such as `const`.
    Local {
        names: Vec<(&'a str, Option<&'a str>)>,
        values: Vec<Expression<'a>>,
    },
    /// One that could not be read.
    Broken,
}

#[derive(Debug)]
pub struct Range<'a> {
    pub first: Expression<'a>,
    pub last: Expression<'a>,
    pub step: Option<Expression<'a>>,
}

#[derive(Debug)]
pub enum Expression<'a> {
    Nil,
    Boolean(bool),
    Numeral(&'a str),
    String(&'a str),
    Varargs,
    Function(Box<Function<'a>>),
    Variable(Variable<'a>),
    Call(Box<Call<'a>>),
    /// Parentheses cut a call or `...` to one value.
    Parenthesized(Box<Expression<'a>>),
    Table(Vec<Field<'a>>),
    Unary(&'a str, Box<Expression<'a>>),
    Binary(&'a str, Box<[Expression<'a>; 2]>),
    /// One that could not be read.
    Broken,
}

#[derive(Debug)]
pub enum Variable<'a> {
    Name(&'a str),
    Index(Box<[Expression<'a>; 2]>),
    Field(Box<Expression<'a>>, &'a str),
}

#[derive(Debug)]
pub struct Call<'a> {
    pub callee: Expression<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expression<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub has_varargs: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Expression<'a>, Expression<'a>),
    Named(&'a str, Expression<'a>),
    Positional(Expression<'a>),
}
