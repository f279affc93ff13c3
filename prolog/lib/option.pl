% Looking up Name(Value) or Name = Value in a list of options.

:- module(option, [option/2, option/3]).

option(Option, Options) :- given(Option, Options, Value), arg(1, Option, Value).

option(Option, Options, Default) :-
    ( given(Option, Options, Given) -> Value = Given ; Value = Default ),
    arg(1, Option, Value).

given(Option, Options, Value) :-
    compound_name_arity(Option, Name, 1),
    General =.. [Name, Value],
    ( memberchk(General, Options) -> true ; memberchk(Name = Value, Options) ).
