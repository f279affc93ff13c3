% Prints: sound
% truth/2 negates by a cut. Its second clause says that p(a) is false while the call is suspended, and
% the loop is refused once the cut is reached.
:- table p/1.
p(a).
p(not_a) :- truth(( p(X), X == a ), T), T == false.

truth(Goal, T) :- Goal, !, T = true.
truth(_, false).

main :-
    catch(findall(X, p(X), Xs), error(permission_error(_, _, _), _), Xs = []),
    ( memberchk(not_a, Xs) -> write(Xs) ; write(sound) ), nl.
