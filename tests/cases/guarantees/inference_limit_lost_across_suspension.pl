% Prints: stopped
% A goal under a limit calls an incomplete table. The limit cannot follow the suspended call, so that is refused.
:- table p/1.
p(start).
p(Result) :- call_with_inference_limit(( p(X), X == start, spin(1000000) ), 1000, Result).

spin(0) :- !.
spin(N) :- M is N - 1, spin(M).

main :-
    catch(findall(R, p(R), Rs), error(permission_error(_, _, _), _), Rs = [inference_limit_exceeded]),
    ( memberchk(inference_limit_exceeded, Rs) -> write(stopped) ; write(Rs) ), nl.
