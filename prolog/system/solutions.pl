% bagof/3 and setof/3: all solutions, grouped by the bindings of the goal's free variables.

:- meta_predicate(bagof(?, ^, ?)).
:- meta_predicate(setof(?, ^, ?)).

bagof(Template, Goal, Bag) :-
    '$bag'(Template, Goal, Bag, bagof/3, Solutions),
    Bag = Solutions.

setof(Template, Goal, Set) :-
    '$bag'(Template, Goal, Set, setof/3, Solutions),
    sort(Solutions, Sorted),
    Set = Sorted.

'$bag'(Template, Quantified, Result, Context, Solutions) :-
    '$existential'(Quantified, user, 0, Goal, Bound),
    '$skip_list'(_, Result, Tail),
    (   var(Tail) -> true
    ;   Tail == [] -> true
    ;   throw(error(type_error(list, Result), Context))
    ),
    term_variables(Template-Bound, Quiet),
    term_variables(Quiet-Goal, All),
    '$after_prefix'(Quiet, All, Free),
    (   Free == []
    ->  findall(Template, Goal, Solutions),
        Solutions \== []
    ;   ( Free = [Witness] -> true ; Witness =.. [v|Free] ),
        findall(Witness-Template, Goal, Pairs),
        '$witness_group'(Pairs, Witness, Solutions)
    ).

% Takes Vars^Goal apart, through any module qualifiers. A long chain may be an endless one.
'$existential'(Term, Module, Depth, Goal, Bound) :-
    (   var(Term) -> Goal = Module:Term, Bound = []
    ;   Depth =:= 1000, \+ acyclic_term(Term) -> throw(error(type_error(acyclic_term, Term), _))
    ;   Term = Vars^Inner
    ->  Bound = [Vars|More], Deeper is Depth + 1, '$existential'(Inner, Module, Deeper, Goal, More)
    ;   Term = _:_, strip_module(Term, Other, Inner), \+ subsumes_term(_:_, Inner)
    ->  Deeper is Depth + 1, '$existential'(Inner, Other, Deeper, Goal, Bound)
    ;   Goal = Module:Term, Bound = []
    ).

'$after_prefix'([], Rest, Rest).
'$after_prefix'([_|Prefix], [_|List], Rest) :- '$after_prefix'(Prefix, List, Rest).

% Enumerates the groups of solutions whose witnesses are variants of each other.
'$witness_group'(Pairs, Witness, Solutions) :-
    (   '$ground_keys'(Pairs)
    ->  keysort(Pairs, Sorted),
        '$key_group'(Sorted, Witness, Solutions)
    ;   '$variant_keys'(Pairs, _, Keyed),
        keysort(Keyed, Sorted),
        '$key_group'(Sorted, _, Group),
        '$unify_keys'(Group, Witness, Solutions)
    ).

% Keys each pair by a copy of its witness whose variables are drawn, in order, from one shared
% list. Two keys are then identical exactly when the witnesses are variants.
'$variant_keys'([], _, []).
'$variant_keys'([Witness-Template|Pairs], Shared, [Key-(Witness-Template)|Keyed]) :-
    copy_term_nat(Witness, Key),
    term_variables(Key, Vars),
    '$unify_prefix'(Vars, Shared),
    '$variant_keys'(Pairs, Shared, Keyed).

'$unify_prefix'([], _).
'$unify_prefix'([Var|Vars], [Var|Shared]) :- '$unify_prefix'(Vars, Shared).

'$unify_keys'([], _, []).
'$unify_keys'([Key-Value|Pairs], Key, [Value|Values]) :- '$unify_keys'(Pairs, Key, Values).

'$key_group'([First-Value|Pairs], Key, Group) :-
    '$same_key'(Pairs, First, Values, Rest),
    (   Rest == [] -> Key = First, Group = [Value|Values]
    ;   Key = First, Group = [Value|Values]
    ;   '$key_group'(Rest, Key, Group)
    ).

'$same_key'([], _, [], []).
'$same_key'([Pair|Pairs], Key, Values, Rest) :-
    Pair = Other-Value,
    (   Other == Key
    ->  Values = [Value|More], '$same_key'(Pairs, Key, More, Rest)
    ;   Values = [], Rest = [Pair|Pairs]
    ).
