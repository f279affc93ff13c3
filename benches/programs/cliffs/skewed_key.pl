% Size: 16000
% Triples in which one subject has most of the facts. The index must suit the key in hand.
:- dynamic(t/2).
run(N) :- forall(between(1, N, I), (assertz(t(I, x)), assertz(t(hub, I)))), forall(between(1, N, I), t(hub, I)), write(ok), nl.
