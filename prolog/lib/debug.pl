% Assertions, and messages that are printed only for chosen topics.

:- module(debug, [assertion/1, debug/1, nodebug/1, debugging/1, debug/3]).

:- meta_predicate(assertion(0)).

:- dynamic(topic/1).

assertion(Goal) :- ( \+ \+ call(Goal) -> true ; throw(error(assertion_error(fail, Goal), _)) ).

debug(Topic) :- nodebug(Topic), assertz(topic(Topic)).

nodebug(Topic) :- retractall(topic(Topic)).

debugging(Topic) :- topic(Topic).

debug(Topic, Format, Arguments) :-
    (   \+ topic(Topic) -> true
    ;   format(atom(Text), Format, Arguments), format(user_error, '% ~a~n', [Text])
    ).
