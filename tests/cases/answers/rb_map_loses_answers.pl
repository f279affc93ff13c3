% Options: --dialect=swi
% Prints: [[k-4],[k- -4]]
% rb_map/3 gives every answer of its closure.
:- use_module(library(rbtrees)).

either_sign(N, N).
either_sign(N, M) :- M is -N.

main :-
    list_to_rbtree([k-4], Tree),
    findall(Pairs, ( rb_map(Tree, either_sign, Mapped), rb_visit(Mapped, Pairs) ), All),
    print(All), nl.
