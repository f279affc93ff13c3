% Size: 4000
% A file whose directives call the static predicate that it is defining, which must not be compiled each time.
run(N) :-
    File = 'load_and_call.tmp.pl', open(File, write, S),
    forall(between(1, N, I), ( P is I//400, format(S, "f~d(~d, k~d).~n:- f~d(~d, _).~n", [P, I, I, P, I]) )),
    close(S), consult(File), delete_file(File), write(ok), nl.
