% The most valuable choice among N items: scalar_product/4 and max/1. Size: 18.
:- use_module(library(clpfd)).

run(N) :-
    numlist(1, N, Items), maplist(item, Items, Weights, Values), same_length(Items, Taken),
    Taken ins 0..1, Room is 7 * N,
    scalar_product(Weights, Taken, #=<, Room), scalar_product(Values, Taken, #=, Value),
    once(labeling([max(Value)], Taken)), write(Value), nl.

item(Item, Weight, Value) :- Weight is Item * 17 mod 29 + 3, Value is Weight + Item * 7 mod 11.
