% Turning the terms that numbervars/3 makes back into variables.

:- module(varnumbers,
          [ varnumbers/2, varnumbers/3, varnumbers_names/3, max_var_number/3, var_number/2
          ]).

var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Given), integer(Given), Number = Given.

max_var_number(Term, Start, Max) :-
    must_be(integer, Start),
    aggregate_all(max(Number),
                  ( Number = Start ; sub_term(Sub, Term), var_number(Sub, Number) ),
                  Max).

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :-
    must_be(integer, Start),
    restored(is_from(Start), Term, Copy, _).

is_from(Start, Number) :- must_be(integer, Number), Number >= Start.

varnumbers_names(Term, Copy, Names) :-
    restored(nonvar, Term, Copy, Pairs),
    maplist(binding, Pairs, Names).

binding(Name-Variable, Name = Variable).

restored(Test, Term, Copy, Pairs) :-
    empty_assoc(None),
    foldsubterms(variable_for(Test), Term, Copy, None, Variables),
    assoc_to_list(Variables, Pairs).

variable_for(Test, Term, Variable, Known0, Known) :-
    Term = '$VAR'(Key),
    call(Test, Key),
    (   get_assoc(Key, Known0, Variable) -> Known = Known0
    ;   put_assoc(Key, Known0, Variable, Known)
    ).
