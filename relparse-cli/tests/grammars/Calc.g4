/*
 * A calculator, with most of what an ANTLR grammar can have.
 */
grammar Calc;

file : statement* EOF ;

/** A value, or a name for one. */
statement
    : LET name=ID '=' value=expr   # Binding
    | expr                         // printed
    ;

expr
    : expr '(' (arguments+=expr (',' arguments+=expr)*)? ')'
    | <assoc=right> expr '^' expr
    // A sign binds less than a power.
    | '-' expr
    | left=expr op=('*' | '/') right=expr
    | '(' expr ')'
    | ID
    | NUMBER
    ;

LET : L E T ;
ID : ('a'..'z' | '_')+ ;
NUMBER : DIGIT+ ('.' DIGIT+)? ; // no exponent
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
BLANK : [ \t\r\n]+ -> skip ;

fragment DIGIT : [0-9] ;
fragment E : [eE] ;
fragment L : [lL] ;
fragment T : [tT] ;
