% Bodies as the explanations take them apart for show. The shared interpreter runs them.

% The constructs through which a cut passes, with their two parts.
joins(Goal, A, B) :- '$control'(Goal, Construct), Construct \= in(_, _), Goal =.. [_, A, B].

conjuncts(Body, Goals) :- conjuncts(Body, Goals, []).

conjuncts(Body, Goals0, Goals) :-
    (   Body == true -> Goals0 = Goals
    ;   '$control'(Body, and(A, B)) -> conjuncts(A, Goals0, Goals1), conjuncts(B, Goals1, Goals)
    ;   Goals0 = [Body|Goals]
    ).

% The goals of a body in the order of its text, whatever joins them.
simple_goals(Body, Goals) :- simple_goals(Body, Goals, []).

simple_goals(Body) --> ( { joins(Body, A, B) } -> simple_goals(A), simple_goals(B) ; [Body] ).

goal_kind(Goal, M, Kind) :- '$interpreter':goal_kind(Goal, M, Kind).

% What runs a goal of a kind that is taken as one step.
callee(step(Callee), Callee).
callee(meta(Callee, _), Callee).
callee(deferred(Callee, _), Callee).
callee(lambda(_), library).
callee(tabled(_, _), tabled).

is_phrase(phrase(_, _)).
is_phrase(phrase(_, _, _)).

% A limit that the caller has set on the explanation ends it, as it would end any goal.
pass_on_limit(Ball) :-
    (   ( Ball == time_limit_exceeded ; Ball == inference_limit_exceeded ) -> throw(Ball)
    ;   true
    ).

% Adds one to an argument, for good.
tally(Position, Counters) :-
    arg(Position, Counters, Count0),
    Count is Count0 + 1,
    nb_setarg(Position, Counters, Count).
