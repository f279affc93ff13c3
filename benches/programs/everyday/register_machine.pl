% Size: 40000
% An interpreter for a puzzle's assembly language, with its registers in the database.
:- dynamic(register/2).

line(0, set(sum, 0)).
line(1, set(t, n)).
line(2, mul(t, t)).
line(3, add(sum, t)).
line(4, rem(sum, 9973)).
line(5, add(n, -1)).
line(6, jump_unless_zero(n, -5)).

value(X, Value) :- ( integer(X) -> Value = X ; register(X, Value) ).
store(Name, Expression) :- Value is Expression, retractall(register(Name, _)), asserta(register(Name, Value)).

execute(set(R, X), 1) :- value(X, V), store(R, V).
execute(add(R, X), 1) :- value(R, A), value(X, B), store(R, A + B).
execute(mul(R, X), 1) :- value(R, A), value(X, B), store(R, A * B).
execute(rem(R, X), 1) :- value(R, A), value(X, B), store(R, A mod B).
execute(jump_unless_zero(X, Offset), Step) :- ( value(X, 0) -> Step = 1 ; Step = Offset ).

from(Counter) :-
    (   line(Counter, Instruction)
    ->  execute(Instruction, Step), Next is Counter + Step, from(Next)
    ;   true
    ).

run(N) :- store(n, N), from(0), register(sum, Sum), write(Sum), nl.
