% Changing operators for a while.

:- module(operators,
          [ push_operators/1, push_operators/2, pop_operators/0, pop_operators/1, push_op/3
          ]).

% saved(Undo), latest first.
:- dynamic(saved/1).

push_operators(Operators) :- push_operators(Operators, Undo), asserta(saved(Undo)).

push_operators(Operators, Undo) :- must_be(list, Operators), foldl(define, Operators, [], Undo).

define(Operator, Undo0, Undo) :-
    ( Operator = op(Priority, Type, Names) -> true ; type_error(operator, Operator) ),
    (   is_list(Names) -> foldl(define(Priority, Type), Names, Undo0, Undo)
    ;   define(Priority, Type, Names, Undo0, Undo)
    ).

define(Priority, Type, Name, Undo, [Before|Undo]) :-
    (   class(Types), memberchk(Type, Types), member(Old, Types), current_op(Level, Old, Name)
    ->  Before = op(Level, Old, Name)
    ;   Before = op(0, Type, Name)
    ),
    op(Priority, Type, Name).

class([fx, fy]).
class([xf, yf]).
class([xfx, xfy, yfx]).

push_op(Priority, Type, Names) :-
    ( retract(saved(Undo0)) -> true ; Undo0 = [] ),
    define(op(Priority, Type, Names), Undo0, Undo),
    asserta(saved(Undo)).

pop_operators :- retract(saved(Undo)), !, pop_operators(Undo).

pop_operators(Undo) :-
    must_be(list, Undo),
    forall(member(op(Priority, Type, Name), Undo), op(Priority, Type, Name)).
