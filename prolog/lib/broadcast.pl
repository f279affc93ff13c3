% Events, and the goals that listen for them.

:- module(broadcast,
          [ listen/2, listen/3, unlisten/1, unlisten/2, unlisten/3, listening/3,
            broadcast/1, broadcast_request/1
          ]).

:- meta_predicate(listen(?, 0)).
:- meta_predicate(listen(?, ?, 0)).
:- meta_predicate(unlisten(?, ?, :)).

% listener(Event, Listener, Goal)
:- dynamic(listener/3).

listen(Event, Qualified) :- strip_module(Qualified, Module, _), listen(Module, Event, Qualified).

listen(Listener, Event, Goal) :-
    New = listener(Event, Listener, Goal),
    ( listener(A, B, C), listener(A, B, C) =@= New -> true ; assertz(New) ).

unlisten(Listener) :- retractall(listener(_, Listener, _)).
unlisten(Listener, Event) :- retractall(listener(Event, Listener, _)).
unlisten(Listener, Event, Goal) :- retractall(listener(Event, Listener, Goal)).

listening(Listener, Event, Goal) :- listener(Event, Listener, Goal).

broadcast(Event) :- forall(broadcast_request(Event), true).

broadcast_request(Event) :- listener(Event, _, Goal), call(Goal).
