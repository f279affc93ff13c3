% Size: 150
% Fermat's test on N odd numbers of 256 bits and N/10 of 1,024, with powers by repeated squaring.
run(N) :- primes(N, 256, Small), M is N // 10, primes(M, 1024, Large), write(Small-Large), nl.

primes(N, Bits, Count) :-
    findall(I, ( between(1, N, I), P is (1 << Bits) // 3 * 2 + 2 * I + 1, E is P - 1, power(3, E, P, 1, R), R =:= 1 ), Is),
    length(Is, Count).

power(_, 0, _, Result, Result) :- !.
power(Base, E, M, Acc0, Result) :-
    ( E /\ 1 =:= 1 -> Acc is Acc0 * Base mod M ; Acc = Acc0 ),
    Square is Base * Base mod M, Half is E >> 1,
    power(Square, Half, M, Acc, Result).
