% Counts, sums, extremes and collections over the solutions of a goal.

:- module(aggregate,
          [ aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4, foreach/2,
            free_variables/4
          ]).
:- autoload_from(free_variables/4).

:- meta_predicate(aggregate_all(?, 0, ?)).
:- meta_predicate(aggregate_all(?, ?, 0, ?)).
:- meta_predicate(aggregate(?, ^, ?)).
:- meta_predicate(aggregate(?, ?, ^, ?)).
:- meta_predicate(foreach(0, 0)).

% Counts, sums and extremes take constant space: a running value survives backtracking.
aggregate_all(Spec, _, _) :- var(Spec), !, instantiation_error(Spec).
aggregate_all(count, Goal, Count) :- !, aggregate_all(sum(1), Goal, Count).
aggregate_all(sum(X), Goal, Sum) :-
    !,
    State = total(_),
    nb_setarg(1, State, 0),
    (   call(Goal), arg(1, State, Sum0), Sum1 is Sum0 + X, nb_setarg(1, State, Sum1), fail
    ;   arg(1, State, Sum)
    ).
aggregate_all(Spec, Goal, Result) :-
    extreme(Spec, Order, Item),
    !,
    State = best(_),
    (   call(Goal),
        candidate(Item, New),
        arg(1, State, Best),
        ( var(Best) -> true ; beats(Order, New, Best) ),
        nb_setarg(1, State, New),
        fail
    ;   arg(1, State, Best), nonvar(Best), winner(Spec, Best, Result)
    ).
aggregate_all(Spec, Goal, Result) :-
    item(Spec, Item),
    findall(Item, Goal, Items),
    summary(Spec, Items, Result).

aggregate_all(Spec, Discriminator, Goal, Result) :-
    item(Spec, Item),
    findall(Discriminator-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    summary(Spec, Items, Result).

aggregate(Spec, Goal, Result) :-
    item(Spec, Item),
    bagof(Item, Goal, Items),
    summary(Spec, Items, Result).

aggregate(Spec, Discriminator, Goal, Result) :-
    item(Spec, Item),
    setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    summary(Spec, Items, Result).

% item(+Spec, -Item): what to collect from each solution.
item(Spec, Item) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   simple_item(Spec, Simple) -> Item = Simple
    ;   compound(Spec), Spec =.. [_|Specs], maplist(simple_item, Specs, Item) -> true
    ;   domain_error(aggregate_template, Spec)
    ).

simple_item(Spec, _) :- var(Spec), !, instantiation_error(Spec).
simple_item(count, 1).
simple_item(sum(X), X).
simple_item(bag(X), X).
simple_item(set(X), X).
simple_item(Spec, Item) :- extreme(Spec, _, Item).

extreme(max(X), >, X-[]).
extreme(min(X), <, X-[]).
extreme(max(X, Witness), >, X-Witness).
extreme(min(X, Witness), <, X-Witness).

summary(count, Items, Count) :- !, length(Items, Count).
summary(sum(_), Items, Sum) :- !, sum_list(Items, Sum).
summary(bag(_), Items, Bag) :- !, Bag = Items.
summary(set(_), Items, Set) :- !, sort(Items, Set).
summary(Spec, Items, Result) :-
    extreme(Spec, Order, _),
    !,
    maplist(candidate, Items, [First|Others]),
    foldl(better(Order), Others, First, Best),
    winner(Spec, Best, Result).
summary(Spec, Rows, Result) :-
    Spec =.. [Name|Specs],
    column_summaries(Specs, Rows, Results),
    Result =.. [Name|Results].

column_summaries([], _, []).
column_summaries([Spec|Specs], Rows, [Result|Results]) :-
    maplist(first_and_rest, Rows, Column, Rests),
    summary(Spec, Column, Result),
    column_summaries(Specs, Rests, Results).

first_and_rest([First|Rest], First, Rest).

% An expression competes by its value, and any other term by the standard order.
candidate(X-Witness, Value-Witness) :-
    (   number(X) -> Value = X
    ;   catch(Value is X, error(type_error(_, _), _), Value = X)
    ).

beats(Order, X-_, Y-_) :-
    (   number(X), number(Y) -> ( Order == (>) -> X > Y ; X < Y )
    ;   compare(Order, X, Y)
    ).

better(Order, New, Best0, Best) :- ( beats(Order, New, Best0) -> Best = New ; Best = Best0 ).

winner(Spec, Value-Witness, Result) :-
    (   functor(Spec, Name, 2) -> Result =.. [Name, Value, Witness]
    ;   Result = Value
    ).

foreach(Generator, Goal) :- instances(Generator, Goal, Goals), maplist(call, Goals).

% Each instance of Term takes the generator's variables from one solution, and shares the rest.
instances(Generator, Term, Instances) :-
    term_variables(Generator, Own),
    findall(Own, Generator, Solutions),
    ( acyclic_term(Term) -> Make = shared_instance(Own, Term) ; Make = copy_term_nat(Own, Term) ),
    maplist(Make, Solutions, Instances).

shared_instance(Own, Term, Solution, Instance) :- '$substitute'(Own, Solution, Term, Instance).

free_variables(Goal, Bound, Known, Free) :-
    must_be(acyclic, Goal),
    free_in(Bound, Goal, Known, Free).

free_in(Bound, Term, Known, Free) :-
    (   var(Term) -> ( free_of_var(Term, Bound-Known) -> Free = [Term|Known] ; Free = Known )
    ;   Term = (\+ _) -> Free = Known
    ;   Term = Local^Goal -> free_in(Local-Bound, Goal, Known, Free)
    ;   ( Term = setof(Local, Goal, Result) ; Term = bagof(Local, Goal, Result) )
    ->  free_in(Local-Bound, Goal-Result, Known, Free)
    ;   Term =.. [_|Arguments], foldl(free_in(Bound), Arguments, Known, Free)
    ).
