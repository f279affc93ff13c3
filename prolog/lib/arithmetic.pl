% Evaluable functions that a program defines by predicates.
%
% The evaluator knows nothing of them: arithmetic that is loaded after the declaration is expanded
% into calls.

:- module(arithmetic, [arithmetic_function/1, arithmetic_expression_value/2]).
:- autoload_from(arithmetic_function/1).

:- meta_predicate(arithmetic_function(:)).
:- meta_predicate(arithmetic_expression_value(:, -)).

% function(Name, Arity, Module)
:- dynamic(function/3).

arithmetic_function(Qualified) :-
    strip_module(Qualified, Outer, Indicator),
    (   nonvar(Indicator), Indicator = Named/Arity -> strip_module(Outer:Named, Module, Name)
    ;   must_be(nonvar, Indicator), type_error(predicate_indicator, Indicator)
    ),
    must_be(atom, Name),
    must_be(nonneg, Arity),
    ( function(Name, Arity, Module) -> true ; assertz(function(Name, Arity, Module)) ).

arithmetic_expression_value(Qualified, Value) :-
    strip_module(Qualified, Module, Expression),
    must_be(acyclic, Expression),
    calls(Module, Expression, Plain, Calls, []),
    maplist(call, Calls),
    Value is Plain.

system:'$goal_hook'(Module, Goal, Expanded) :-
    Goal =.. [Name, Left0, Right0],
    memberchk(Name, [is, =:=, =\=, <, =<, >, >=]),
    acyclic_term(Goal),
    ( Name == (is) -> Left = Left0, Calls = More ; calls(Module, Left0, Left, Calls, More) ),
    calls(Module, Right0, Right, More, [Plain]),
    Calls = [_, _|_],
    Plain =.. [Name, Left, Right],
    comma_list(Expanded, Calls).

% calls(+Module, +Expression, -Plain)//: the goals after which Plain has the value of Expression.
calls(Module, Expression, Plain) -->
    (   { callable(Expression), Expression \= [_|_] }
    ->  { Expression =.. [Name|Arguments0], functor(Expression, _, Arity) },
        foldl(calls(Module), Arguments0, Arguments),
        (   { visible_function(Module, Name, Arity, Home) }
        ->  foldl(evaluation, Arguments, Values),
            { append([Name|Values], [Plain], Parts), Call =.. Parts },
            [Home:Call]
        ;   { Plain =.. [Name|Arguments] }
        )
    ;   { Plain = Expression }
    ).

evaluation(Argument, Value) -->
    ( { number(Argument) } -> { Value = Argument } ; [Value is Argument] ).

visible_function(Module, Name, Arity, Home) :-
    function(Name, Arity, Home),
    (   ( Home == Module ; Home == user ) -> true
    ;   Wider is Arity + 1, functor(Head, Name, Wider), '$home_module'(Module:Head, Home)
    ).
