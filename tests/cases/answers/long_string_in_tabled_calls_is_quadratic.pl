% Options: --dialect=swi
% Prints: 200000
% A long string that tabled calls pass on is read only once.
:- table count/3.
count(Text, At, N) :-
    (   string_code(At, Text, _)
    ->  Next is At + 1, count(Text, Next, M), N is M + 1
    ;   N = 0
    ).

main :- format(string(Text), "~*c", [200000, 0'a]), count(Text, 1, N), write(N), nl.
