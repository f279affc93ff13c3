% Enumerating integers.

:- module(between, [numlist/2, gen_nat/1, gen_int/1, repeat/1]).

numlist(High, List) :-
    ( var(High) -> length(List, High) ; true ),
    numlist(1, High, List).

gen_nat(N) :- ( var(N) -> between(0, inf, N) ; must_be(integer, N), N >= 0 ).

gen_int(N) :- nonvar(N), !, must_be(integer, N).
gen_int(0).
gen_int(N) :- between(1, inf, Magnitude), ( N = Magnitude ; N is -Magnitude ).

repeat(Times) :- must_be(integer, Times), between(1, Times, _).
