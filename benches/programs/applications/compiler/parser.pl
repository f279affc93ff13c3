% From source text to a list of statements.
:- module(parser, [parse_program/2]).

parse_program(Text, Tree) :-
    atom_chars(Text, Chars),
    phrase(tokens(Tokens), Chars),
    ( phrase(block(Tree), Tokens) -> true ; throw(compile_error('syntax error', Tokens)) ).

tokens(Tokens) --> [C], { char_type(C, space) }, !, tokens(Tokens).
tokens(Tokens) --> [#], !, span(\==('\n'), _), tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(int(N)) --> span(is_digit_char, [D|Ds]), { number_chars(N, [D|Ds]) }.
token(Token) -->
    span(is_name_char, [C|Cs]),
    { atom_chars(Word, [C|Cs]), ( keyword(Word) -> Token = Word ; Token = name(Word) ) }.
token(Symbol) --> [A, =], { memberchk(A, [:, <, >]), atom_concat(A, =, Symbol) }.
token(Symbol) --> [Symbol].

span(Test, [C|Cs]) --> [C], { call(Test, C) }, !, span(Test, Cs).
span(_, []) --> [].

is_digit_char(C) :- char_type(C, digit(_)).
is_name_char(C) :- char_type(C, csym).

keyword(Word) :-
    memberchk(Word, [and, do, else, end, for, if, memory, not, or, print, then, to, while]).

block([S|Ss]) --> statement(S), ( [;] -> block(Ss) ; { Ss = [] } ).

statement(assign(X, E)) --> [name(X), :=], expression(E).
statement(store(I, E)) --> [memory, '['], expression(I), [']', :=], expression(E).
statement(print(E)) --> [print], expression(E).
statement(while(C, Body)) --> [while], condition(C), [do], block(Body), [end].
statement(if(C, Then, Else)) -->
    [if], condition(C), [then], block(Then), ( [else] -> block(Else) ; { Else = [] } ), [end].
statement(block([assign(X, From), while(test(=<, var(X), To), [block(Body), Step])])) -->
    [for, name(X), :=], expression(From), [to], expression(To), [do], block(Body), [end],
    { Step = assign(X, op(+, var(X), int(1))) }.

condition(C) --> conjunction(A), ( [or] -> condition(B), { C = or(A, B) } ; { C = A } ).
conjunction(C) --> test(A), ( [and] -> conjunction(B), { C = and(A, B) } ; { C = A } ).

test(not(C)) --> [not], test(C).
test(test(Op, A, B)) --> expression(A), [Symbol], { comparison(Symbol, Op) }, expression(B).
test(C) --> ['('], condition(C), [')'].

comparison(=, =:=).
comparison(<, <).
comparison(>, >).
comparison(<=, =<).
comparison(>=, >=).

expression(E) --> operand(1, E).

operand(3, E) --> !, primary(E).
operand(Level, E) --> { Tighter is Level + 1 }, operand(Tighter, Left), operations(Level, Left, E).

operations(Level, Left, E) -->
    [Symbol], { binary(Symbol, Level, Op) }, !,
    { Tighter is Level + 1 }, operand(Tighter, Right), operations(Level, op(Op, Left, Right), E).
operations(_, E, E) --> [].

binary(+, 1, +).
binary(-, 1, -).
binary(*, 2, *).
binary(/, 2, //).
binary('%', 2, mod).

primary(int(N)) --> [int(N)].
primary(var(X)) --> [name(X)].
primary(load(I)) --> [memory, '['], expression(I), [']'].
primary(E) --> ['('], expression(E), [')'].
