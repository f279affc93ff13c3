% Assertions, and messages that are printed only for chosen topics.

:- module(debug,
          [ assertion/1, debug/1, nodebug/1, debugging/1, debug/3, debugging/2, list_debug_topics/0
          ]).
:- autoload_from(debugging/2).

:- meta_predicate(assertion(0)).
:- meta_predicate(on_failed_assertion(1, 0)).

% topic(Topic, IsOn)
:- dynamic(topic/2).
:- dynamic('$handler'/1).

assertion(Goal) :-
    (   \+ \+ call(Goal) -> true
    ;   '$handler'(Handler) -> call(Handler, Goal)
    ;   throw(error(assertion_error(fail, Goal), _))
    ).

% While Goal runs, a failed assertion calls Handler instead of throwing.
on_failed_assertion(Handler, Goal) :-
    setup_call_cleanup(asserta('$handler'(Handler)), once(Goal), retract('$handler'(_))).

debug(Topic) :- switch(Topic, true).

nodebug(Topic) :- switch(Topic, false).

switch(Topic, IsOn) :- retractall(topic(Topic, _)), assertz(topic(Topic, IsOn)).

debugging(Topic) :- topic(Topic, true).

debugging(Topic, IsOn) :- topic(Topic, IsOn).

list_debug_topics :-
    forall(topic(Topic, IsOn), format(user_error, '% ~q~t~30| ~a~n', [Topic, IsOn])).

debug(Topic, Format, Arguments) :-
    (   \+ debugging(Topic) -> true
    ;   format(atom(Text), Format, Arguments), format(user_error, '% ~a~n', [Text])
    ).
