% Options: --occurs-check error
% Prints: [error,error]
% From left to right, each first head binds Y to f(Y), which throws. No switch or index on the third
% argument may skip that clause.
:- dynamic(stored/3).

compiled(X, f(X), a).
compiled(_, _, b).

stored(X, f(X), a).
stored(_, _, b).

outcome(Name, Outcome) :-
    catch(( call(Name, Y, Y, b), Outcome = true ), error(occurs_check(_, _), _), Outcome = error).

main :- outcome(compiled, A), outcome(stored, B), write([A, B]), nl.
