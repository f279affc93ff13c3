% Prints: [refused]
% `!, false` after an incomplete table is a loop through negation, however many such rules are asserted.
:- table p/1.
:- dynamic(not_p/1).

p(N) :- not_p(N).

outcome(N, Outcome) :-
    assertz(( not_p(N) :- p(N), !, false )),
    assertz(not_p(N)),
    catch(( p(N) -> Outcome = true ; Outcome = false ),
          error(permission_error(loop_through, negation, _), _),
          Outcome = refused).

main :- findall(O, ( between(1, 300, N), outcome(N, O) ), Os), sort(Os, Set), write(Set), nl.
