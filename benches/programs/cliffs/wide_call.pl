% Size: 240
% Compiles calls of N arguments that are all in one another's registers.
wrap(X, f(X)).
rule(N, K) :- length(Vs, N), reverse(Vs, Rs), maplist(wrap, Rs, Fs), J is K+1, H =.. [w, K|Vs], B =.. [w, J|Fs], assertz((H :- B)).
run(N) :- forall(between(1, 20, K), rule(N, K)), length(Vs, N), Last =.. [w, 21|Vs], assertz(Last), G =.. [w, 1|Vs], once(G), write(ok), nl.
