// Conditions on a record, such as `price < 2 * 10 and not name = 'tea'`.
grammar Query;

options { caseInsensitive = true; }

query : expr EOF ;

expr
    : '(' expr ')'                   # Group
    | <assoc=right> expr '^' expr    # Operation
    | '-' expr                       # Operation
    | expr ('*' | '/') expr          # Operation
    | expr ('+' | '-') expr          # Operation
    | expr ('<' | '=' | '>') expr    # Operation
    | 'not' expr                     # Operation
    | expr 'and' expr                # Operation
    | expr 'or' expr                 # Operation
    | NAME                           # Field
    | (NUMBER | STRING)              # Constant
    ;

NAME    : [\p{Letter}_] [\p{Letter}0-9_]* ;
NUMBER  : DIGITS ('.' DIGITS)? ;
STRING  : '\'' (~'\'' | '\'\'')* '\'' ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
SPACE   : [ \t\r\n]+ -> skip ;

fragment DIGITS : [0-9]+ ;
