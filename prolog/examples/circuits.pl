% Verifies a full adder with Boolean constraints, and finds the gates that may have caused a fault.
%
%     herbrand prolog/examples/circuits.pl -g main

:- use_module(library(clpb)).

% adder(?Inputs, ?Sum, ?Carry, ?Faults): a gate whose fault is 1 may give any output.
adder([A, B, C], Sum, Carry, [sum-F1, half_sum-F2, both-F3, passed-F4, carry-F5]) :-
    sat(F1 + (Sum =:= Half # C)),
    sat(F2 + (Half =:= A # B)),
    sat(F3 + (Both =:= A * B)),
    sat(F4 + (Passed =:= Half * C)),
    sat(F5 + (Carry =:= Both + Passed)).

working(Inputs, Sum, Carry) :- adder(Inputs, Sum, Carry, [_-0, _-0, _-0, _-0, _-0]).

% suspect(+Inputs, +Sum, +Carry, -Gate): a fault in Gate alone explains these outputs.
suspect(Inputs, Sum, Carry, Gate) :-
    adder(Inputs, Sum, Carry, Faults),
    pairs_values(Faults, Flags),
    sat(card([1], Flags)),
    member(Gate-1, Faults).

main :-
    working(Inputs, Sum, Carry),
    taut((Sum =:= card([1, 3], Inputs)) * (Carry =:= card([2, 3], Inputs)), 1),
    format('The gates add correctly.~n'),
    findall(Gate, suspect([1, 0, 0], 0, 0, Gate), Gates),
    format('With one faulty gate, the fault is in: ~w~n', [Gates]),
    sat_count(Carry * +[1|Inputs], Count),
    format('~d of the 8 inputs give a carry.~n', [Count]).
