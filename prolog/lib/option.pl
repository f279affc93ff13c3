% Lists of options, each Name(Value) or Name = Value.

:- module(option,
          [ option/2, option/3, select_option/3, select_option/4, merge_options/3, meta_options/3,
            '$known_options'/3
          ]).
:- autoload_from(select_option/3).

:- meta_predicate(meta_options(1, :, -)).

option(Option, Options) :- select_option(Option, Options, _).

option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :-
    taken(Option, Options, Found, Others),
    Option = Found,
    Rest = Others.

select_option(Option, Options, Rest, Default) :-
    (   taken(Option, Options, Found, Others) -> Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

% The first option of the same name and arity, whatever its value.
taken(Option, Options, Found, Rest) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options) -> selectchk(Found, Options, Rest)
    ;   Found =.. [_, Value], selectchk(Name = Value, Options, Rest)
    ).

merge_options(New, Old, Merged) :-
    (   Old == [] -> maplist(keyed, New, Keyed), pairs_values(Keyed, Merged)
    ;   New == [] -> merge_options(Old, [], Merged)
    ;   append([New, Old], All),
        maplist(keyed, All, Keyed),
        sort(1, @<, Keyed, Firsts),
        pairs_values(Firsts, Merged)
    ).

keyed(Given, Name-Option) :-
    must_be(nonvar, Given),
    (   Given = (Name = Value) -> Option =.. [Name, Value]
    ;   Option = Given, functor(Option, Name, _)
    ).

meta_options(IsMeta, Qualified, Options) :-
    strip_module(Qualified, Module, Given),
    must_be(list, Given),
    maplist(qualified(IsMeta, Module), Given, Options).

qualified(IsMeta, Module, Given, Option) :-
    (   Given = (Name = Value), call(IsMeta, Name) -> Option = (Name = Module:Value)
    ;   Given =.. [Name, Value], call(IsMeta, Name) -> Option =.. [Name, Module:Value]
    ;   Option = Given
    ).

% '$known_options'(+Options, +Patterns, +Indicator): warns of each option that matches no pattern.
% Programs for other systems pass options of their own, so this is no error.
'$known_options'(Options, Patterns, Indicator) :-
    must_be(list, Options),
    forall(( member(Given, Options), keyed(Given, _-Option), \+ memberchk(Option, Patterns) ),
           print_message(warning, format('~q does not have the option `~q`, so it is ignored', [Indicator, Given]))).
