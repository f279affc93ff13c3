% Writes a solver of N constraints with three rules for each, and loads it. Size: 40.
:- use_module(library(chr)).

run(N) :-
    tmp_file(rules, File),
    setup_call_cleanup(open(File, write, Out), solver(Out, N), close(Out)),
    consult(File), delete_file(File),
    Goal = c1(a, 2), call(Goal), aggregate_all(count, find_chr_constraint(_), Count), write(Count), nl.

solver(Out, N) :-
    format(Out, ':- use_module(library(chr)).~n:- chr_constraint c0/2.~n', []),
    forall(between(1, N, I), format(Out, ':- chr_constraint c~d/2.~n', [I])),
    forall(( between(1, N, I), J is I - 1 ),
           ( format(Out, 'c~d(K, V) \\ c~d(K, W) <=> V =< W | true.~n', [I, I]),
             format(Out, 'c~d(K, V) ==> V > 0 | W is V - 1, c~d(K, W).~n', [I, J]),
             format(Out, 'c~d(K, f(V)), c~d(V, W), c0(W, K) <=> K = W.~n', [I, J])
           )).
