% The sum of the reciprocals up to N, whose parts grow to thousands of digits. Size: 20000.

run(N) :- sum(N, 0, Sum), format('~20f~n', [Sum]).

sum(0, Sum, Sum) :- !.
sum(I, Sum0, Sum) :- Sum1 is Sum0 + rdiv(1, I), Next is I - 1, sum(Next, Sum1, Sum).
