% Size: 100000
% Ten difference lists grow at both ends, and each is tested for emptiness at every step, once while
% it holds an entry that backtracking then takes back.
run(N) :- length(Queues, 10), maplist(single, Queues), Rounds is N // 10, rounds(Rounds, Queues), write(done), nl.

single([first|Back]-Back).

rounds(0, _) :- !.
rounds(N, Queues0) :- maplist(step(N), Queues0, Queues), M is N - 1, rounds(M, Queues).

step(N, Front-Back0, [N, N|Rest]-Back) :-
    \+ ( Back0 = [trial|Further], empty(Front-Further) ),
    Back0 = [job(N, _)|Back],
    \+ empty(Front-Back),
    Front = [_|Rest].

% Without the check, unifying would make a cyclic term.
empty(Front-Back) :- ( current_prolog_flag(occurs_check, true) -> Front = Back ; Front == Back ).
