% Facts about a family of Greek gods, and rules that derive more relations from them.
%
%     herbrand prolog/examples/family.pl -g main

% parent(Parent, Child)
parent(gaia, cronus).
parent(gaia, rhea).
parent(cronus, zeus).
parent(cronus, hera).
parent(cronus, hades).
parent(rhea, zeus).
parent(rhea, hera).
parent(rhea, hades).
parent(zeus, ares).
parent(zeus, athena).
parent(hera, ares).

grandparent(Grandparent, Child) :- parent(Grandparent, Parent), parent(Parent, Child).

sibling(A, B) :- dif(A, B), parent(Parent, A), parent(Parent, B).

ancestor(Ancestor, Child) :- parent(Ancestor, Child).
ancestor(Ancestor, Descendant) :- parent(Ancestor, Child), ancestor(Child, Descendant).

main :-
    show('Grandparents of ares', X, grandparent(X, ares)),
    show('Siblings of zeus', X, sibling(X, zeus)),
    show('Ancestors of athena', X, ancestor(X, athena)).

% setof/3 sorts the answers and drops those found twice.
show(Title, X, Goal) :- setof(X, Goal, Answers), format('~w: ~w~n', [Title, Answers]).
