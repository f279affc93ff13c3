% A counter that N rounds read, within a condition, and write through a handler. Size: 400000.
run(N) :- handle(rounds(N), 0, Last), write(Last), nl.

rounds(0) :- !.
rounds(N) :-
    ( shift(get(Old)), Old mod 3 =:= 0 -> shift(put(N)) ; shift(put(0)) ),
    M is N - 1, rounds(M).

handle(Goal, State, Last) :-
    reset(Goal, Request, Rest),
    (   Rest == 0 -> Last = State
    ;   Request = get(Value) -> Value = State, handle(Rest, State, Last)
    ;   Request = put(Next), handle(Rest, Next, Last)
    ).
