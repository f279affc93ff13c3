% All the attributes of a variable at once.

:- module(attributes, [put_attrs/2, del_attrs/1]).

% It replaces what get_attrs/2 shows, so a solver's hidden attribute stays.
put_attrs(Variable, Attributes) :-
    must_be(var, Variable),
    delete_shown(Variable),
    put_each(Attributes, Variable).

put_each(Attributes, Variable) :-
    (   Attributes == [] -> true
    ;   Attributes = att(Module, Value, More)
    ->  put_attr(Variable, Module, Value), put_each(More, Variable)
    ;   type_error(attributes, Attributes)
    ).

del_attrs(Variable) :- '$del_attrs'(Variable).

delete_shown(Variable) :-
    (   get_attrs(Variable, att(Module, _, _)) -> del_attr(Variable, Module), delete_shown(Variable)
    ;   true
    ).
