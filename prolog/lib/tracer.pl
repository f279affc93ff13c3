% The tracer: an interpreter for the goals that are being watched. The rest run as compiled code,
% and the machine comes back to box/2 when one of them calls a watched predicate.

:- module(tracer, [spy/1, nospy/1, nodebug/0, abort/0, leash/1, visible/1, tracing/0, gtrace/0]).
:- autoload_from(leash/1).

:- meta_predicate(spy(:)).
:- meta_predicate(nospy(:)).

spy(Spec) :- each_predicate(Spec, spy/1, '$add_spy_point').
nospy(Spec) :- each_predicate(Spec, nospy/1, '$remove_spy_point').

gtrace :- trace.

tracing :- '$tracing'.

leash(Ports) :- choose_ports(leashed, Ports).
visible(Ports) :- choose_ports(visible, Ports).

choose_ports(Purpose, Given) :-
    ( is_list(Given) -> Changes = Given ; Changes = [Given] ),
    '$ports'(Purpose, Old, Old),
    foldl(change_ports, Changes, Old, New),
    '$ports'(Purpose, _, New).

% A set of ports has a bit for each, in the order call, exit, redo, fail, exception.
change_ports(Change, Old, New) :-
    must_be(ground, Change),
    (   Change = +Name -> ports(Name, Bits), New is Old \/ Bits
    ;   Change = -Name -> ports(Name, Bits), New is Old /\ \Bits
    ;   ports(Change, Bits),
        ( memberchk(Change, [none, loose, half, tight]) -> New = Bits ; New is Old \/ Bits )
    ).

ports(Name, Bits) :-
    Sets = [ call-1, exit-2, redo-4, fail-8, exception-16, unify-0,
             none-0, loose-1, half-5, tight-29, full-31, all-31
           ],
    ( memberchk(Name-Bits, Sets) -> true ; domain_error(port, Name) ).

nodebug :- notrace, nospyall.

% The machine stops at the next call.
abort :- '$abort', call(true).

each_predicate(Qualified, Context, Action) :-
    strip_module(Qualified, M0, Spec),
    (   is_list(Spec), acyclic_term(Spec)
    ->  forall(member(Each, Spec), each_predicate(M0:Each, Context, Action))
    ;   (   atom(Spec) -> M = M0, Name = Spec
        ;   nonvar(Spec), Spec = Named/Arity, integer(Arity) -> strip_module(M0:Named, M, Name)
        ;   nonvar(Spec), Spec = Named//Shown, integer(Shown)
        ->  strip_module(M0:Named, M, Name), Arity is Shown + 2
        ;   '$type_error'(predicate_indicator, Spec, Context)
        ),
        (   \+ \+ current_predicate(M:(Name/Arity))
        ->  forall(current_predicate(M:(Name/Arity)), call(Action, Name/Arity))
        ;   print_message(warning, format('~q: the program has no predicate ~q', [Context, Spec]))
        )
    ).

query(Goal, M) :- '$level'(Level), body(Goal, M, Level).

% body(+Body, +Module, +Level): a cut in Body returns to Level.
body(Goal, M, _) :- var(Goal), !, call(M:Goal).
body((A, B), M, Level) :- !, body(A, M, Level), body(B, M, Level).
body((A ; B), M, Level) :- !, either(A, B, M, Level).
body('|'(A, B), M, Level) :- !, either(A, B, M, Level).
body((If -> Then), M, Level) :- !, ( query(If, M) -> body(Then, M, Level) ).
body((If *-> Then), M, Level) :- !, query(If, M), body(Then, M, Level).
body(\+ Goal, M, _) :- !, \+ query(Goal, M).
body(call(Goal), M, _) :- !, query(Goal, M).
body(!, _, Level) :- !, '$cut_to'(Level).
body(M:Goal, _, Level) :- atom(M), !, body(Goal, M, Level).
body(Goal, M, _) :- ( '$creeping', callable(Goal), \+ hidden(Goal) -> box(Goal, M) ; call(M:Goal) ).

hidden(true).
hidden(trace).
hidden(notrace).
hidden(nodebug).
hidden(halt).

either(A, Else, M, Level) :-
    (   nonvar(A), A = (If -> Then)
    ->  ( query(If, M) -> body(Then, M, Level) ; body(Else, M, Level) )
    ;   nonvar(A), A = (If *-> Then)
    ->  ( query(If, M) *-> body(Then, M, Level) ; body(Else, M, Level) )
    ;   ( body(A, M, Level) ; body(Else, M, Level) )
    ).

% A goal that exits without a choice point is never redone.
box(Goal, M) :-
    '$trace_depth'(Depth),
    port(call, Depth, Goal),
    (   '$level'(Entered),
        catch(run(Goal, M), Ball, ( port(exception, Depth, Goal), throw(Ball) )),
        '$level'(Now),
        (   Now == Entered -> !, port(exit, Depth, Goal)
        ;   ( port(exit, Depth, Goal) ; port(redo, Depth, Goal), fail )
        )
    ;   port(fail, Depth, Goal), fail
    ).

% The call lets an abort take effect at once.
port(Port, Depth, Goal) :- '$trace_port'(Port, Depth, Goal), call(true).

run(Goal, M) :-
    (   '$watched'(M:Goal, Home, Head)
    ->  (   predicate_property(Home:Head, tabled)
        ->  '$tabling':through_table(Home, Head, General, '$tracer':clauses(General, Home))
        ;   clauses(Head, Home)
        )
    ;   call(M:Goal)
    ).

clauses(Head, Home) :- '$level'(Level), '$clause'(Home:Head, Body), body(Body, Home, Level).
