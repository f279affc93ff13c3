% Constraints over Booleans. The solver is in src/libraries/clpb/.

:- module(clpb,
          [ op(300, fy, ~), op(500, yfx, #),
            sat/1, taut/2, labeling/1, sat_count/2, weighted_maximum/3, random_labeling/2
          ]).
:- import_only.
:- also_named(clp/clpb).

sat(Expression) :- '$clpb_post'(Expression, [], Bindings), bind(Bindings).

bind(Values-Values).

taut(Expression, Truth) :-
    '$clpb_truth'(Expression, Value),
    term_variables(Expression, Vars), make_boolean(Vars),
    Truth = Value.

make_boolean(Vars) :- exclude(is_boolean, Vars, New), sat(+[1|New]).

is_boolean(Var) :- get_attr(Var, '$clpb', _).

sat_count(Expression, Count) :- '$clpb_count'(Expression, Count).

% Going down the diagram's order makes each step the smallest.
labeling(Terms) :-
    unknowns(Terms, Vars),
    map_list_to_pairs(rank, Vars, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Ordered),
    label(Ordered).

rank(Var, Rank) :- ( get_attr(Var, '$clpb', clpb(Own, _)) -> Rank = Own ; Rank = last ).

label([]).
label([Var|Vars]) :- ( var(Var) -> ( Var = 0 ; Var = 1 ) ; true ), label(Vars).

unknowns(Terms, Vars) :-
    must_be(list, Terms),
    (   member(Term, Terms), nonvar(Term), Term \== 0, Term \== 1 -> domain_error(clpb_variable, Term)
    ;   term_variables(Terms, Vars)
    ).

random_labeling(Seed, Terms) :- unknowns(Terms, Vars), '$clpb_draw'(Seed, Vars, Values), Vars = Values.

weighted_maximum(Weights, Terms, Maximum) :-
    must_be(list, Weights), unknowns(Terms, _),
    (   same_length(Weights, Terms) -> true
    ;   length(Terms, Count),
        throw(error(domain_error(length(Count), Weights), context(weighted_maximum/3, 'each variable needs one weight')))
    ),
    '$clpb_maximise'(Weights, Terms, Maximum, Bindings), bind(Bindings),
    labeling(Terms).

% A component is spent once a call has read it, with all the bindings made so far.
attr_unify_hook(clpb(Rank, Component), Value) :-
    (   var(Value), \+ is_boolean(Value) -> put_attr(Value, '$clpb', clpb(Rank, Component))
    ;   Component = component(Spent, _, _), var(Spent) -> '$clpb_post'(1, Component, Bindings), bind(Bindings)
    ;   ( var(Value) ; Value == 0 ; Value == 1 ) -> true
    ;   sat(Value =:= Value)
    ).

% Residual goals. A component is one expression, whose parts are shared as its nodes are.

attribute_goals(Var) --> residuals(Var, shared).

residuals(Var, Form) -->
    { get_attr(Var, '$clpb', clpb(_, Component)) },
    (   { Component == [] } -> [sat(Var =:= Var)]
    ;   { arg(1, Component, Spent), var(Spent) }
    ->  { Spent = true, '$clpb_nodes'(Component, Nodes), formulas(Nodes, Formulas, Size) },
        (   { Form == printed, Size > 400 } -> definitions(Nodes)
        ;   { last(Formulas, Formula) }, stated(Formula)
        )
    ;   []
    ).

% Written out, a shared expression may be vast. An answer names its nodes instead.
system:'$answer_hook'('$clpb').

answer_goals(Variables) --> { term_attvars(Variables, Vars), include(is_tested, Vars, Tested) }, foldl(printed, Tested).

is_tested(Var) :- get_attr(Var, '$clpb', clpb(_, component(_, _, _))).

printed(Var) --> residuals(Var, printed).

definitions(Nodes) -->
    { same_length(Nodes, Names), Table =.. [names, 0, 1|Names], last(Names, 1) },
    foldl(definition(Table), Nodes, Names).

definition(Table, node(Leaf, Low, High), Name) -->
    { child(Low, Table, Else), child(High, Table, Then), choice(Leaf, Else, Then, Formula) },
    ( { Name == 1 } -> [sat(Formula)] ; [sat(Name =:= Formula)] ).

child(Position, Table, Value) :- Argument is Position + 1, arg(Argument, Table, Value).

stated(Formula) -->
    (   { var(Formula) } -> [sat(Formula)]
    ;   { Formula = A # B } -> ( { nonvar(B), B = ~C } -> [sat(A =:= C)] ; [sat(A =\= B)] )
    ;   { Formula = Negated + B, nonvar(Negated), Negated = ~A } -> [sat(A =< B)]
    ;   [sat(Formula)]
    ).

% Size is that of the last formula as a tree, up to a bound.
formulas(Nodes, Formulas, Size) :-
    same_length(Nodes, Entries), Table =.. [entries, entry(0, 0, 1), entry(1, 0, 0)|Entries],
    empty_assoc(Empty), foldl(entry(Table), Nodes, Entries, 2-Empty, _),
    maplist(arg(1), Entries, Formulas), last(Entries, entry(_, Size, _)).

% An entry is entry(Formula, Size, Opposite). Opposite is the position of an earlier node that is its
% negation, or `none`. Known leads from a node to its position.
entry(Table, node(Leaf, Low, High), entry(Formula, Size, Opposite), Position-Known0, Next-Known) :-
    child(Low, Table, entry(Else, LowSize, NotLow)), child(High, Table, entry(Then, HighSize, NotHigh)),
    (   Low > 1, ( NotLow == High ; NotHigh == Low ) -> parity(Leaf, Else, Then, Formula), Size is min(LowSize + 1, 1000)
    ;   choice(Leaf, Else, Then, Formula), Size is min(LowSize + HighSize + 1, 1000)
    ),
    (   get_assoc(node(Leaf, NotLow, NotHigh), Known0, Opposite)
    ->  child(Opposite, Table, Earlier), '$assign'(3, Earlier, Position)
    ;   Opposite = none
    ),
    put_assoc(node(Leaf, Low, High), Known0, Position, Known), Next is Position + 1.

parity(Leaf, Else, Then, Formula) :-
    ( nonvar(Else), ( Else = ~_ ; Else = _ # Rest, nonvar(Rest), Rest = ~_ ) -> Formula = Leaf # ~Then
    ; Formula = Leaf # Else ).

choice(Leaf, Else, Then, Formula) :-
    (   Else == 0 -> ( Then == 1 -> Formula = Leaf ; Formula = Leaf * Then )
    ;   Then == 0 -> ( Else == 1 -> Formula = ~Leaf ; Formula = ~Leaf * Else )
    ;   Then == 1 -> Formula = Leaf + Else
    ;   Else == 1 -> Formula = ~Leaf + Then
    ;   Formula = Leaf * Then + ~Leaf * Else
    ).
