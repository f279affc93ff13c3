% Size: 300000
% Carries a growing open list through steps that leave much garbage, with full collections on the way.
run(N) :- Period is N // 8 + 1, steps(N, Period, box([]), box(List)), length(List, Length), write(Length), nl.

steps(0, _, Box, Box) :- !.
steps(N, Period, Box0, Box) :-
    ( N mod Period =:= 0 -> garbage_collect ; true ),
    length(_, 10),
    Box1 = box(_),
    push(Box0, Box1),
    M is N - 1,
    steps(M, Period, Box1, Box).

push(box(List), box([item(_)|List])).
