grammar All;
options { caseInsensitive = true; language = Java; }
tokens { T }
@header { import x; }
s [int a] returns [int b] @init { f("}"); } : x=e (',' y+=e)*? ~('a' | A) .? EOF # One ;
e : <assoc=right> e '^' e | '-' e | e '!' | e e | A | B?? ;
A : [a-c\p{Nd}\u{1F600}\]-]+ | 'x'..'z' ~('\n' | [\t]) ;
B : '/*' (B | .)*? ('*/' | EOF) -> channel(HIDDEN) ;
C : '"' F -> more, pushMode(M) ;
fragment F options { caseInsensitive = false; } : 'q'? ;
mode M;
D : '"' -> type(T), popMode ;
E : -> skip, mode(DEFAULT_MODE) ;
a ^ -b! 1, "q" /* /* */ */ c x