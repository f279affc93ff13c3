% Type tests that throw an instantiation error where a later binding could change their answer.

:- module(si, [atom_si/1, atomic_si/1, integer_si/1, list_si/1, chars_si/1, dif_si/2]).

atom_si(X) :- must_be(nonvar, X), atom(X).
atomic_si(X) :- must_be(nonvar, X), atomic(X).
integer_si(X) :- must_be(nonvar, X), integer(X).

list_si(X) :- '$skip_list'(_, X, Tail), must_be(nonvar, Tail), Tail == [].

chars_si(X) :- catch(must_be(chars, X), error(type_error(_, _), _), fail).

dif_si(X, Y) :- ( ?=(X, Y) -> X \== Y ; instantiation_error(X-Y) ).
