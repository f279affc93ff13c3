% Size: 300
% Writes an expression of 200 groups as codes, then scans, parses and evaluates it N times.
run(N) :- phrase(source(200), Codes), rounds(N, Codes, 0, Value), write(Value), nl.

rounds(0, _, Value, Value) :- !.
rounds(N, Codes, _, Value) :-
    phrase(tokens(Tokens), Codes),
    phrase(expression(Tree), Tokens),
    Value1 is Tree,
    M is N - 1,
    rounds(M, Codes, Value1, Value).

source(0) --> !, "1".
source(N) -->
    { number_codes(N, Digits), M is N - 1 },
    "(", codes(Digits), " + 17) * 3 - 42 * (width - 5) + ",
    source(M).

codes([]) --> [].
codes([C|Cs]) --> [C], codes(Cs).

tokens(Tokens) --> " ", !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(D), !, digits(D, N).
token(name(Name)) --> letter(C), !, letters(Cs), { atom_codes(Name, [C|Cs]) }.
token(+) --> "+".
token(-) --> "-".
token(*) --> "*".
token(open) --> "(".
token(close) --> ")".

digits(N0, N) --> digit(D), !, { N1 is N0 * 10 + D }, digits(N1, N).
digits(N, N) --> [].
digit(D) --> [C], { C >= 0'0, C =< 0'9, D is C - 0'0 }.

letters([C|Cs]) --> letter(C), !, letters(Cs).
letters([]) --> [].
letter(C) --> [C], { C >= 0'a, C =< 0'z }.

expression(E) --> term(T), more_terms(T, E).
more_terms(L, E) --> [+], !, term(R), more_terms(L + R, E).
more_terms(L, E) --> [-], !, term(R), more_terms(L - R, E).
more_terms(E, E) --> [].

term(T) --> factor(F), more_factors(F, T).
more_factors(L, T) --> [*], !, factor(R), more_factors(L * R, T).
more_factors(T, T) --> [].

factor(N) --> [number(N)].
factor(80) --> [name(width)].
factor(E) --> [open], expression(E), [close].
