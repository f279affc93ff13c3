% What the two interpreters make of a goal.

% goal_kind(+Goal, +Module, -Kind): Kind is a control construct, program(Home, Head), or step(Callee)
% for a goal that the engine runs whole. It also gets each malformed goal, and raises the error.
goal_kind(Goal, M, Kind) :-
    (   construct(Goal, Construct) -> Kind = Construct
    ;   '$callee'(M, Goal, Callee),
        (   Callee = program(_, _) -> Kind = Callee
        ;   Callee \== tabled, opened(Goal, M, Opened) -> Kind = Opened
        ;   Kind = step(Callee)
        )
    ).

construct(!, cut).
construct((A, B), and(A, B)).
construct((A ; B), Kind) :- alternative(A, B, Kind).
construct('|'(A, B), Kind) :- alternative(A, B, Kind).
construct((If -> Then), if(first, If, Then, none)).
construct((If *-> Then), if(each, If, Then, none)).
construct(M:Goal, in(M, Body)) :- atom(M), as_body(Goal, Body).

alternative(A, B, Kind) :-
    (   A = (If -> Then) -> Kind = if(first, If, Then, else(B))
    ;   A = (If *-> Then) -> Kind = if(each, If, Then, else(B))
    ;   Kind = or(A, B)
    ).

% The built-in predicates that only pass control to the program.
opened(\+ Goal, _, not(Body)) :- !, as_body(Goal, Body).
opened(not(Goal), _, not(Body)) :- !, as_body(Goal, Body).
opened(once(Goal), _, if(first, Body, true, none)) :- !, as_body(Goal, Body).
opened(ignore(Goal), _, if(first, Body, true, else(true))) :- !, as_body(Goal, Body).
opened(forall(Each, Check), _, forall(Body, Check)) :- !, as_body(Each, Body), as_body(Check, _).
opened(catch(Goal, Catcher, Recovery), _, catch(Body, Catcher, Recovery)) :- !, as_body(Goal, Body).
opened(phrase(Grammar, List), M, Kind) :- !, opened(phrase(Grammar, List, []), M, Kind).
opened(phrase(Qualified, List, Rest), M0, call(M, Body)) :- !,
    strip_module(M0:Qualified, M, Grammar),
    nonvar(Grammar),
    catch(( \+ \+ phrase([], List, _), \+ \+ phrase([], _, Rest),
            dcg_translate_rule((phrase --> Grammar), (phrase(List, Rest) :- Goal)) ),
          error(_, _), fail),
    as_body(Goal, Body).
opened(Call, M0, call(M, Body)) :-
    functor(Call, call, _),
    Call =.. [_, Qualified|Extra],
    strip_module(M0:Qualified, M, Closure),
    callable(Closure),
    Closure \= _:_,
    Closure =.. Parts,
    append(Parts, Extra, All),
    Goal =.. All,
    as_body(Goal, Body).

as_body(Term, Body) :- nonvar(Term), catch('$as_body'(Term, Body), error(_, _), fail).

% The body that call/1 runs for Term, or else raises its error.
called_body(Term, Body) :- ( as_body(Term, Converted) -> Body = Converted ; Body = call(Term) ).

% The constructs through which a cut passes.
joins(Goal, A, B) :-
    compound(Goal),
    Goal =.. [Name, A, B],
    memberchk(Name, [',', ;, '|', ->, *->]).

conjuncts(Body, Goals) :- conjuncts(Body, Goals, []).

conjuncts(Body, Goals0, Goals) :-
    (   Body == true -> Goals0 = Goals
    ;   nonvar(Body), Body = (A, B) -> conjuncts(A, Goals0, Goals1), conjuncts(B, Goals1, Goals)
    ;   Goals0 = [Body|Goals]
    ).

% A limit that the caller has set on the explanation ends it, as it would end any goal.
pass_on_limit(Ball) :-
    (   ( Ball == time_limit_exceeded ; Ball == inference_limit_exceeded ) -> throw(Ball)
    ;   true
    ).
