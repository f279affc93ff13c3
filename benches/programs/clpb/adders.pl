% Proves that two adders of N bits agree, at each bit. Size: 40.
:- use_module(library(clpb)).

run(N) :- length(Bits, N), maplist(pair, Bits, Pairs), reverse(Pairs, Order), maplist(order, Order), agree(Pairs, 0, 0, 0, Count), write(Count), nl.

pair(_, _-_).

order(A-B) :- sat(+[1, A, B]).

% Each carry occurs once in the next, so the expressions stay small as trees too.
agree([], _, _, Count, Count).
agree([A-B|Pairs], Carry1, Carry2, Count0, Count) :-
    taut((A # B # Carry1) =:= (A =:= (B =:= Carry2)), Truth), Count1 is Count0 + Truth,
    agree(Pairs, A * B + (A # B) * Carry1, card([2, 3], [A, B, Carry2]), Count1, Count).
