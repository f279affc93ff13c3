% All the attributes of a variable at once.

:- module(attributes, [put_attrs/2, del_attrs/1]).

put_attrs(Variable, Attributes) :-
    must_be(var, Variable),
    del_attrs(Variable),
    put_each(Attributes, Variable).

put_each(Attributes, Variable) :-
    (   Attributes == [] -> true
    ;   Attributes = att(Module, Value, More)
    ->  put_attr(Variable, Module, Value), put_each(More, Variable)
    ;   type_error(attributes, Attributes)
    ).

del_attrs(Variable) :-
    (   get_attrs(Variable, att(Module, _, _)) -> del_attr(Variable, Module), del_attrs(Variable)
    ;   true
    ).
