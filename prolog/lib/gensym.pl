% Atoms numbered from a base name.

:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic(issued/2).

gensym(Base, Atom) :-
    must_be(atomic, Base),
    ( retract(issued(Base, Last)) -> Number is Last + 1 ; Number = 1 ),
    assertz(issued(Base, Number)),
    atomic_list_concat([Base, Number], Atom).

reset_gensym :- retractall(issued(_, _)).

reset_gensym(Base) :- must_be(atomic, Base), retractall(issued(Base, _)).
