//! The twin of `lua.late`, with a type and an action for each rule.

use super::syntax::{Block, Call, Expression, Field, Function, Range, Statement, Variable};
use late::{Rest, Scanned};

fn binary<'a>(left: Expression<'a>, operator: &'a str, right: Expression<'a>) -> Expression<'a> {
    Expression::Binary(operator, Box::new([left, right]))
}

/// A first line that begins with `#` is not Lua, as in `#!/usr/bin/lua`.
fn first_line(rest: Rest<'_>) -> Scanned {
    if !rest.before().is_empty() {
        return Scanned::NoMatch;
    }
    let end = rest.text().find('\n').or(rest.is_whole().then_some(rest.text().len()));
    end.map_or(Scanned::NeedMore, Scanned::Match)
}

late::grammar! {
    /// Lua 5.4, after sections 3 and 9 of its reference manual.
    pub grammar Lua;

    skip SPACE = r"[ \t\r\n\x0b\x0c]+";
    skip COMMENT = r"--[^\r\n]*";
    skip LONG_COMMENT = from r"--\[(=*)\[" to "]$1]";
    skip FIRST_LINE = from "#" by { first_line };

    #[label("a name")]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";

    token Numeral = r"(?x)
          ([0-9]+ \.? [0-9]* | \. [0-9]+) ([eE] [+-]? [0-9]+)?
        | 0[xX] ([[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+) ([pP] [+-]? [0-9]+)?
    " !r"[A-Za-z0-9_.]";

    // A decimal escape takes three digits if it can, and is at most 255. A `\u` is less than 2^31.
    #[label("a string")]
    token ShortString = r#"(?x)
          " ( [0-9]
            | (\\[0-9]{1,2})* ( [^"\\\r\n0-9]
                              | \\ ([abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2})
                              | \\ ([01][0-9][0-9] | 2[0-4][0-9] | 25[0-5])
                              | \\ u\{ 0* [0-7]? [[:xdigit:]]{1,7} \} )
            )* (\\[0-9]{1,2})* "
        | ' ( [0-9]
            | (\\[0-9]{1,2})* ( [^'\\\r\n0-9]
                              | \\ ([abfnrtv\\"'] | \r\n? | \n\r? | z[[:space:]]* | x[[:xdigit:]]{2})
                              | \\ ([01][0-9][0-9] | 2[0-4][0-9] | 25[0-5])
                              | \\ u\{ 0* [0-7]? [[:xdigit:]]{1,7} \} )
            )* (\\[0-9]{1,2})* '
    "#;

    #[label("a string")]
    token LongString = from r"\[(=*)\[" to "]$1]";

    reserved "and" "break" "do" "else" "elseif" "end" "false" "for" "function" "goto" "if" "in"
             "local" "nil" "not" "or" "repeat" "return" "then" "true" "until" "while";

    // Precedence, from lower to higher

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    prefix "not" "#" "-" "~";
    right "^";

    chunk -> Block<'input> = block;

    block -> Block<'input> = statements:stat* returns:retstat? { Block { statements, returns } };

    #[label("a statement")]
    stat -> Statement<'input>
        = ";"                                         { Statement::Empty }
        | targets:var+ % "," "=" values:explist       { Statement::Assign { targets, values } }
        | call:functioncall !"("                      { Statement::Call(call) }
        | "::" name:Name "::"                         { Statement::Label(name) }
        | "break"                                     { Statement::Break }
        | "goto" name:Name                            { Statement::Goto(name) }
        | "do" body:block "end"                       { Statement::Do(body) }
        | "while" condition:exp "do" body:block "end" { Statement::While { condition, body } }
        | "repeat" body:block "until" until:exp       { Statement::Repeat { body, until } }
        | "if" branches:(exp "then" block)+ % "elseif" otherwise:("else" block)? "end" {
            Statement::If { branches, otherwise }
        }
        | "for" name:Name "=" first:exp "," last:exp step:("," exp)? "do" body:block "end" {
            Statement::NumericFor { name, range: Box::new(Range { first, last, step }), body }
        }
        | "for" names:namelist "in" values:explist "do" body:block "end" {
            Statement::GenericFor { names, values, body }
        }
        | "function" path:Name+ % "." method:(":" Name)? function:funcbody {
            Statement::Function { path, method, function }
        }
        | "local" "function" name:Name function:funcbody {
            Statement::LocalFunction { name, function }
        }
        | "local" names:(Name ("<" Name ">")?)+ % "," values:("=" explist)? {
            Statement::Local { names, values: values.unwrap_or_default() }
        }
        | #[broken] { Statement::Broken }
        ;

    retstat -> Vec<Expression<'input>> = "return" values:exp* % "," ";"? { values };

    var -> Variable<'input>
        = name:Name                       { Variable::Name(name) }
        | table:prefixexp "[" key:exp "]" { Variable::Index(Box::new([table, key])) }
        | table:prefixexp "." name:Name   { Variable::Field(Box::new(table), name) }
        ;

    namelist -> Vec<&'input str> = Name+ % ",";

    explist -> Vec<Expression<'input>> = exp+ % ",";

    #[label("an expression")]
    exp -> Expression<'input>
        = "nil"                                                  { Expression::Nil }
        | "false"                                                { Expression::Boolean(false) }
        | "true"                                                 { Expression::Boolean(true) }
        | text:Numeral                                           { Expression::Numeral(text) }
        | LiteralString
        | "..."                                                  { Expression::Varargs }
        | "function" function:funcbody                           { Expression::Function(function.into()) }
        | prefixexp !"("
        | tableconstructor
        | a:exp op:"or" b:exp                                    { binary(a, op, b) }
        | a:exp op:"and" b:exp                                   { binary(a, op, b) }
        | a:exp op:("<" | ">" | "<=" | ">=" | "~=" | "==") b:exp { binary(a, op, b) }
        | a:exp op:"|" b:exp                                     { binary(a, op, b) }
        | a:exp op:"~" b:exp                                     { binary(a, op, b) }
        | a:exp op:"&" b:exp                                     { binary(a, op, b) }
        | a:exp op:("<<" | ">>") b:exp                           { binary(a, op, b) }
        | a:exp op:".." b:exp                                    { binary(a, op, b) }
        | a:exp op:("+" | "-") b:exp                             { binary(a, op, b) }
        | a:exp op:("*" | "/" | "//" | "%") b:exp                { binary(a, op, b) }
        | op:("not" | "#" | "-" | "~") a:exp                     { Expression::Unary(op, a.into()) }
        | a:exp op:"^" b:exp                                     { binary(a, op, b) }
        | #[broken]                                              { Expression::Broken }
        ;

    LiteralString -> Expression<'input> = text:(ShortString | LongString) { Expression::String(text) };

    prefixexp -> Expression<'input>
        = variable:var      { Expression::Variable(variable) }
        | call:functioncall { Expression::Call(call.into()) }
        | "(" inner:exp ")" { Expression::Parenthesized(inner.into()) }
        ;

    functioncall -> Call<'input>
        = callee:prefixexp method:(":" Name)? arguments:args { Call { callee, method, arguments } };

    args -> Vec<Expression<'input>>
        = "(" exp* % "," ")"
        | only:(tableconstructor | LiteralString) { vec![only] }
        ;

    funcbody -> Function<'input> = "(" list:parlist? ")" body:block "end" {
        let (parameters, has_varargs) = list.unwrap_or_default();
        Function { parameters, has_varargs, body }
    };

    parlist -> (Vec<&'input str>, bool)
        = names:namelist dots:("," "...")? { (names, dots.is_some()) }
        | "..."                            { (Vec::new(), true) }
        ;

    tableconstructor -> Expression<'input>
        = "{" fields:field* %% ("," | ";") "}" { Expression::Table(fields) };

    field -> Field<'input>
        = "[" key:exp "]" "=" value:exp { Field::Keyed(key, value) }
        | name:Name "=" value:exp       { Field::Named(name, value) }
        | value:exp                     { Field::Positional(value) }
        ;
}
