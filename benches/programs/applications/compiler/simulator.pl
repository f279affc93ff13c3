% Runs assembled code on a machine with sixteen registers and a memory.
:- module(simulator, [simulate/3, operate/4]).

:- use_module(library(assoc)).

simulate(Code, Output, Steps) :-
    Program =.. [code|Code],
    functor(Registers, registers, 16),
    empty_assoc(Memory),
    phrase(from(1, machine(Program, Registers), Memory, 0, Steps), Output).

from(Address, Machine, Memory0, Steps0, Steps) -->
    { Machine = machine(Program, Registers), arg(Address, Program, Instruction) },
    (   { Instruction == halt }
    ->  { Steps = Steps0 }
    ;   { Following is Address + 1, Steps1 is Steps0 + 1 },
        execute(Instruction, Registers, Following, Next, Memory0, Memory),
        from(Next, Machine, Memory, Steps1, Steps)
    ).

execute(move(reg(R), A), Rs, Next, Next, M, M) --> { fetch(A, Rs, V), setarg(R, Rs, V) }.
execute(op(Op, reg(R), A, B), Rs, Next, Next, M, M) -->
    { fetch(A, Rs, X), fetch(B, Rs, Y), operate(Op, X, Y, V), setarg(R, Rs, V) }.
execute(load(reg(R), A), Rs, Next, Next, M, M) -->
    { fetch(A, Rs, Place), ( get_assoc(Place, M, V) -> true ; V = 0 ), setarg(R, Rs, V) }.
execute(store(A, B), Rs, Next, Next, M0, M) -->
    { fetch(A, Rs, Place), fetch(B, Rs, V), put_assoc(Place, M0, V, M) }.
execute(print(A), Rs, Next, Next, M, M) --> { fetch(A, Rs, V) }, [V].
execute(jump(To), _, _, To, M, M) --> [].
execute(branch(Op, A, B, To), Rs, Following, Next, M, M) -->
    { fetch(A, Rs, X), fetch(B, Rs, Y), ( call(Op, X, Y) -> Next = To ; Next = Following ) }.

fetch(int(N), _, N).
fetch(reg(R), Registers, V) :- arg(R, Registers, V).

operate(Op, A, B, C) :- Expression =.. [Op, A, B], C is Expression.
