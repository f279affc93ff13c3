% A generator that yields N numbers from a tree walk, through delimited continuations. Size: 1000000.
run(N) :- total(walk(1, N), 0, Total), write(Total), nl.

walk(N, N) :- !, shift(yield(N)).
walk(Low, High) :- Middle is (Low + High) // 2, walk(Low, Middle), Next is Middle + 1, walk(Next, High).

total(Goal, Sum, Total) :-
    reset(Goal, yield(X), Rest),
    ( Rest == 0 -> Total = Sum ; Next is Sum + X, total(Rest, Next, Total) ).
