% The goals that stand for a term's attributed variables.

:- module(residuals, [copy_term/3, frozen/2, call_residue_vars/2, '$answer_constraints'/3]).
:- autoload_from(call_residue_vars/2).

:- meta_predicate(call_residue_vars(0, -)).

% The hooks may bind variables as they go, so they run inside findall/3.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Vars),
    (   Vars == [] -> copy_term(Term, Copy), Goals = []
    ;   findall(Plain, ( goals(Vars, Found, []), copy_term_nat(Term-Found, Plain) ), [Copy-Goals])
    ).

% Like copy_term/3, for the variables of a query. First each library of '$answer_hook'/1 gives its
% answer_goals(+Variables)//, such as a global store or a projection, and sees to it that its
% attribute_goals//1 does not repeat them.
'$answer_constraints'(Variables, Values, Goals) :-
    findall(Library, '$answer_hook'(Library), Libraries),
    findall(Plain,
            ( foldl(answer_goals(Variables), Libraries, Own, []),
              term_attvars(Variables-Own, Vars), goals(Vars, Found, Own),
              copy_term_nat(Variables-Found, Plain)
            ),
            [Values-Goals]).

answer_goals(Variables, Library, Goals, Rest) :- once(Library:answer_goals(Variables, Goals, Rest)).

frozen(Term, Goal) :-
    term_attvars(Term, Attributed),
    maplist('$get_attrs', Attributed, Attributes),
    term_variables(Attributed-Attributes, Vars),
    copy_term(Vars, Copies, Goals),
    maplist(restore, Copies, Vars),
    conjunction(Goals, Goal).

% A variable that a hook has bound was private to its attribute.
restore(Copy, Var) :- ( var(Copy) -> Copy = Var ; true ).

conjunction([], true).
conjunction([Goal|Goals], All) :-
    ( Goals == [] -> All = Goal ; All = (Goal, Rest), conjunction(Goals, Rest) ).

% While the global variable holds log(Vars), the machine adds each variable that gets an attribute
% or is copied with one.
call_residue_vars(Goal, Vars) :-
    ( nb_current('$attribute_log', Outer) -> true ; Outer = [] ),
    ( Outer == [] -> Log = log([]) ; Log = Outer ),
    arg(1, Log, Before),
    b_setval('$attribute_log', Log),
    call(Goal),
    b_setval('$attribute_log', Outer),
    arg(1, Log, After),
    logged_since(After, Before, [], Logged),
    term_variables(Logged, Distinct),
    include(is_constrained, Distinct, Constrained),
    Vars = Constrained.

logged_since(Log, Before, Vars0, Vars) :-
    (   same_term(Log, Before) -> Vars = Vars0
    ;   Log = [Var|Older],
        ( attvar(Var) -> Vars1 = [Var|Vars0] ; Vars1 = Vars0 ),
        logged_since(Older, Before, Vars1, Vars)
    ).

% The attributes of dif/2 and when/2 outlast their goals.
is_constrained(Var) :- '$get_attrs'(Var, Attributes), \+ are_spent(Attributes, Var).

are_spent([], _).
are_spent(att(Module, _, More), Var) :-
    memberchk(Module, ['$dif', '$when']),
    call(Module:attribute_goals(Var), Goals, []),
    Goals == [],
    are_spent(More, Var).

goals([]) --> [].
goals([Var|Vars]) -->
    ( { '$get_attrs'(Var, Attributes) } -> attributes(Attributes, Var) ; [] ),
    goals(Vars).

attributes([], _) --> [].
attributes(att(Module, Value, More), Var) -->
    (   { predicate_property(Module:attribute_goals(_, _, _), defined) },
        call(Module:attribute_goals(Var))
    ->  []
    ;   [put_attr(Var, Module, Value)]
    ),
    attributes(More, Var).
