% bagof/3 and setof/3: all solutions, grouped by the bindings of the goal's free variables.

:- meta_predicate(bagof(?, ^, ?)).
:- meta_predicate(setof(?, ^, ?)).

bagof(Template, Quantified, Bag) :-
    '$bagof_goal'(Template, Quantified, Bag, Goal, Witness),
    '$bag'(Template, Goal, Witness, Solutions),
    Bag = Solutions.

setof(Template, Quantified, Set) :-
    '$setof_goal'(Template, Quantified, Set, Goal, Witness),
    '$bag'(Template, Goal, Witness, Solutions),
    sort(Solutions, Sorted),
    Set = Sorted.

'$bag'(Template, Goal, Witness, Solutions) :-
    (   Witness == []
    ->  findall(Template, Goal, Solutions),
        Solutions \== []
    ;   findall(Witness-Template, Goal, Pairs),
        '$witness_group'(Pairs, Witness, Solutions)
    ).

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
