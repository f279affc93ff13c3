% Lambda expressions: Parameters>>Body, and Free/Parameters>>Body. Each call works on a copy of
% the expression, in which only the variables of Free are shared with the original.

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9, is_lambda/1
          ]).
:- autoload_from(is_lambda/1).

:- meta_predicate(>>(?, :)).
:- meta_predicate(>>(?, :, ?)).
:- meta_predicate(>>(?, :, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(>>(?, :, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, :)).
:- meta_predicate(/(?, :, ?)).
:- meta_predicate(/(?, :, ?, ?)).
:- meta_predicate(/(?, :, ?, ?, ?)).
:- meta_predicate(/(?, :, ?, ?, ?, ?)).
:- meta_predicate(/(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(/(?, :, ?, ?, ?, ?, ?, ?, ?)).

>>(Head, Body) :- call_lambda(Head, Body, []).
>>(Head, Body, A) :- call_lambda(Head, Body, [A]).
>>(Head, Body, A, B) :- call_lambda(Head, Body, [A, B]).
>>(Head, Body, A, B, C) :- call_lambda(Head, Body, [A, B, C]).
>>(Head, Body, A, B, C, D) :- call_lambda(Head, Body, [A, B, C, D]).
>>(Head, Body, A, B, C, D, E) :- call_lambda(Head, Body, [A, B, C, D, E]).
>>(Head, Body, A, B, C, D, E, F) :- call_lambda(Head, Body, [A, B, C, D, E, F]).
>>(Head, Body, A, B, C, D, E, F, G) :- call_lambda(Head, Body, [A, B, C, D, E, F, G]).

/(Free, Body) :- call_lambda(Free/[], Body, []).
/(Free, Body, A) :- call_lambda(Free/[], Body, [A]).
/(Free, Body, A, B) :- call_lambda(Free/[], Body, [A, B]).
/(Free, Body, A, B, C) :- call_lambda(Free/[], Body, [A, B, C]).
/(Free, Body, A, B, C, D) :- call_lambda(Free/[], Body, [A, B, C, D]).
/(Free, Body, A, B, C, D, E) :- call_lambda(Free/[], Body, [A, B, C, D, E]).
/(Free, Body, A, B, C, D, E, F) :- call_lambda(Free/[], Body, [A, B, C, D, E, F]).
/(Free, Body, A, B, C, D, E, F, G) :- call_lambda(Free/[], Body, [A, B, C, D, E, F, G]).

call_lambda(Head, Body, Arguments) :-
    (   nonvar(Head), Head = Free/Parameters -> true
    ;   Free = [], Parameters = Head
    ),
    copy_term_nat(lambda(Free, Parameters, Body), lambda(Free, Formals, Goal)),
    (   is_list(Formals) -> true
    ;   must_be(list, Formals)
    ),
    bind(Formals, Arguments, Extra, Head>>Body),
    (   Extra == [] -> call(Goal)
    ;   apply(Goal, Extra)
    ).

bind([], Extra, Extra, _).
bind([Formal|Formals], Arguments, Extra, Lambda) :-
    (   Arguments = [Argument|More] -> Formal = Argument, bind(Formals, More, Extra, Lambda)
    ;   domain_error(lambda_parameters, Lambda)
    ).

is_lambda(Term) :-
    subsumes_term(_>>_, Term),
    Term = Head>>Body,
    ( subsumes_term(_/_, Head) -> Head = _/Parameters ; Parameters = Head ),
    is_list(Parameters),
    callable(Body).
