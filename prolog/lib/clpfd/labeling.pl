% Search. The solver chooses a variable, and propagates each branch as it takes it.

indomain(X) :- finite([X], indomain/1), search([X], 0, 0, step).

label(Vars) :- finite(Vars, label/1), search(Vars, 0, 0, step).

labeling(Options, Vars) :-
    proper(Options),
    Strategy = strategy(Selection, Order, Branching),
    options(Options, Options, Strategy, Objectives),
    default(Selection, 0), default(Order, 0), default(Branching, step),
    finite(Vars, labeling/2),
    in_order(Objectives, Vars, Strategy).

finite(Vars, Caller) :- proper(Vars), all_finite(Vars, 1, Caller).

all_finite([], _, _).
all_finite([X|Xs], Position, Caller) :-
    (   integer(X) -> true
    ;   nonvar(X) -> throw(error(type_error(integer, X), Caller))
    ;   '$fd_inf'(X, Low), integer(Low), '$fd_sup'(X, High), integer(High) -> true
    ;   fd_dom(X, Domain),
        Format = 'element ~d of the list has the infinite domain ~w: bound it first, as in X in 1..9',
        format(atom(Remark), Format, [Position, Domain]),
        throw(error(instantiation_error, context(Caller, Remark)))
    ),
    Next is Position + 1,
    all_finite(Xs, Next, Caller).

options([], _, _, []).
options([Option|Options], All, Strategy, Objectives) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = min(Cost) -> Objectives = [Cost|Later]
    ;   Option = max(Gain) -> Objectives = [-Gain|Later]
    ;   option(Option, Position, Code)
    ->  arg(Position, Strategy, Earlier),
        (   var(Earlier) -> Earlier = Code, Objectives = Later
        ;   Earlier == Code -> domain_error(nonrepeating_labeling_options, All)
        ;   domain_error(consistent_labeling_options, All)
        )
    ;   domain_error(labeling_option, Option)
    ),
    options(Options, All, Strategy, Later).

option(leftmost, 1, 0).
option(ff, 1, 1).
option(ffc, 1, 2).
option(min, 1, 3).
option(max, 1, 4).
option(up, 2, 0).
option(down, 2, 1).
option(step, 3, step).
option(enum, 3, enum).
option(bisect, 3, bisect).

default(Code, Default) :- ( var(Code) -> Code = Default ; true ).

search(Vars, Selection, Order, Branching) :-
    '$fd_states'(Vars, States),
    search_states(States, Selection, Order, Branching).

% A choice is [] at the end, and otherwise [Chosen|Open]: states as the solver keeps them.
search_states(States, Selection, Order, Branching) :-
    '$fd_choose'(States, Selection, Choice),
    (   Branching == step -> follow(Choice, States, Selection, Order)
    ;   Choice = [Chosen|Open]
    ->  branch(Branching, Chosen, Order),
        search_states(Open, Selection, Order, Branching)
    ;   true
    ).

% Each branch makes the next choice, unless it has woken goals that must run first.
follow([], _, _, _).
follow(again, States, Selection, Order) :- search_states(States, Selection, Order, step).
follow([Chosen|Open], _, Selection, Order) :- either_value([Chosen|Open], Open, Selection, Order).

either_value(Choice, Open, Selection, Order) :-
    '$fd_take'(Choice, Selection, Order, Next),
    follow(Next, Open, Selection, Order).
either_value(Choice, Open, Selection, Order) :-
    '$fd_refuse'(Choice, Selection, Order, Next),
    follow(Next, Open, Selection, Order).

branch(step, Chosen, Order) :- ( '$fd_take'([Chosen], 0, Order, _) ; '$fd_refuse'([Chosen], 0, Order, _) ).
branch(enum, Chosen, Order) :- search_states([Chosen], 0, Order, step).
branch(bisect, Chosen, Order) :-
    '$fd_variable'(Chosen, X),
    '$fd_inf'(X, Low), '$fd_sup'(X, High),
    Middle is min((Low + High) // 2, High - 1),
    ( Order == 0 -> ( X #=< Middle ; X #> Middle ) ; ( X #> Middle ; X #=< Middle ) ).

% All the solutions, by ascending value of each objective in turn.
in_order([], Vars, strategy(Selection, Order, Branching)) :-
    search(Vars, Selection, Order, Branching).
in_order([Objective|Objectives], Vars, Strategy) :-
    Cost #= Objective,
    by_cost(Cost, Objectives, Vars, Strategy).

by_cost(Cost, Objectives, Vars, Strategy) :-
    improve(sup, Cost, Vars, Strategy, Found, Proof),
    fd_inf(Cost, Low),
    least(Proof, Found, Low, Cost, Vars, Strategy, Least),
    (   Cost = Least, in_order(Objectives, Vars, Strategy)
    ;   Cost #> Least, by_cost(Cost, Objectives, Vars, Strategy)
    ).

% least(+Proof, +Found, +Low, ...): the least cost lies from Low to Found. Where the solutions
% get better only by small steps, halving that range gets there sooner.
least(proved, Least, _, _, _, _, Least).
least(unproved, Found, Low, Cost, Vars, Strategy, Least) :-
    ( Low == inf -> Middle is Found - abs(Found) - 1 ; Middle is (Low + Found) div 2 ),
    (   Low == Found -> Least = Found
    ;   Bound is Middle + 1,
        (   improve(Bound, Cost, Vars, Strategy, Better, Proof)
        ->  least(Proof, Better, Low, Cost, Vars, Strategy, Least)
        ;   least(unproved, Found, Bound, Cost, Vars, Strategy, Least)
        )
    ).

% Branch and bound for a cost below Bound. It gives up the proof after 32 solutions.
improve(Bound, Cost, Vars, Strategy, Found, Proof) :-
    Best = best(Bound, 0),
    '$fd_states'(Vars, States),
    (   forall(bounded_search(States, Strategy, Cost, Best), noted(Cost, Best)) -> Proof = proved
    ;   Proof = unproved
    ),
    arg(1, Best, Found),
    Found \== Bound.

noted(Cost, Best) :-
    (   integer(Cost) -> nb_setarg(1, Best, Cost)
    ;   Remark = 'labelling leaves the objective unknown: add its variables to the list',
        throw(error(instantiation_error, context(labeling/2, Remark)))
    ),
    arg(2, Best, Earlier), Count is Earlier + 1, nb_setarg(2, Best, Count),
    Count < 32.

bounded_search(States, Strategy, Cost, Best) :-
    arg(1, Best, Bound),
    ( Bound == sup -> true ; Cost #< Bound ),
    Strategy = strategy(Selection, Order, Branching),
    '$fd_choose'(States, Selection, Choice),
    (   Choice = [Chosen|Open]
    ->  (   Branching == enum -> bounded_search([Chosen], strategy(0, Order, step), Cost, Best)
        ;   branch(Branching, Chosen, Order)
        ),
        bounded_search(Open, Strategy, Cost, Best)
    ;   true
    ).
