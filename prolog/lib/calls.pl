% The less common ways to call a goal.

:- module(calls,
          [ setup_call_catcher_cleanup/4, call_cleanup/3, call_dcg/3, notrace/1, sig_atomic/1
          ]).

:- meta_predicate(setup_call_catcher_cleanup(0, 0, ?, 0)).
:- meta_predicate(call_cleanup(0, ?, 0)).
:- meta_predicate(call_dcg(//, ?, ?)).
:- meta_predicate(notrace(0)).
:- meta_predicate(sig_atomic(0)).

% The state says how the goal would have ended, were the cleanup to run now.
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    State = ended(_),
    setup_call_cleanup(Setup, watched(Goal, State), ( State = ended(Catcher) -> Cleanup ; true )).

watched(Goal, State) :-
    nb_setarg(1, State, fail),
    '$level'(Before),
    catch(Goal, Ball, ( nb_setarg(1, State, exception(Ball)), throw(Ball) )),
    '$level'(After),
    (   Before == After -> nb_setarg(1, State, exit)
    ;   nb_setarg(1, State, !)
    ;   nb_setarg(1, State, fail), fail
    ).

call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

call_dcg(Qualified, State0, State) :-
    strip_module(Qualified, Module, Body),
    must_be(nonvar, Body),
    '$grammar_body'(Body, Start, End, Goal),
    Start = State0,
    End = State,
    call(Module:Goal).

notrace(Goal) :- once(Goal).

sig_atomic(Goal) :- once(Goal).
