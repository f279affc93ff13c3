% The predicates on lists, flags and operators that can have several answers.

% '$one_of'(+List, ?Element): member/2 that leaves no choice point at the last element.
'$one_of'([First|Rest], Element) :-
    '$one_of'(Rest, First, Element).

'$one_of'([], Element, Element).
'$one_of'([Next|Rest], First, Element) :-
    (   Element = First
    ;   '$one_of'(Rest, Next, Element)
    ).

length(List, Length) :-
    '$length'(List, Length, Tail, Known),
    (   Tail == []
    ->  true
    ;   '$longer_list'(Tail, Known, Length)
    ).

'$longer_list'([], Length, Length).
'$longer_list'([_|Tail], Known, Length) :-
    Next is Known + 1,
    '$longer_list'(Tail, Next, Length).

current_prolog_flag(Flag, Value) :-
    '$prolog_flags'(Flag, Value, Pairs),
    '$one_of'(Pairs, Flag-Value).

current_op(Priority, Specifier, Name) :-
    Definition = op(Priority, Specifier, Name),
    '$operators'(Definition, Definitions),
    '$one_of'(Definitions, Definition).

current_char_conversion(From, To) :-
    '$char_conversions'(From, To, Pairs),
    '$one_of'(Pairs, From-To).
