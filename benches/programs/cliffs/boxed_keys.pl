% Size: 40000
% Tables keyed by floats, by strings with a long common start, and by big integers.
:- dynamic(price/2).
key(I, Key) :- Key is I / 8.0.
key(I, Key) :- string_concat('https://example.org/a/rather/long/path/to/item/', I, Key).
key(I, Key) :- Key is 2^100 + I.
run(N) :-
    forall(( between(1, N, I), key(I, Key) ), assertz(price(Key, I))),
    aggregate_all(sum(P), ( between(1, N, I), key(I, Key), price(Key, P) ), Sum), write(Sum), nl.
