% Blends the cheapest feed that has enough energy and protein, with exact linear constraints.
%
%     herbrand prolog/examples/blending.pl -g main

:- use_module(library(clpq)).

% blend(?Oats, ?Beans, ?Cost): the amounts are in kilograms.
blend(Oats, Beans, Cost) :-
    {   Oats >= 0, Beans >= 0,
        4 * Oats + 2 * Beans >= 6,      % energy
        2 * Oats + 6 * Beans >= 9,      % protein
        Cost = 2 * Oats + 3 * Beans
    }.

main :-
    blend(Oats, Beans, Cost),
    bb_inf([Oats, Beans], Cost, Whole),
    dump([Cost], [cost], Budgets),
    minimize(Cost),
    format('Cheapest: ~w kg of oats and ~w kg of beans, for ~w~n', [Oats, Beans, Cost]),
    format('In whole kilograms it costs ~w~n', [Whole]),
    format('Budgets: ~w~n', [Budgets]).
