% The tracer: an observer of the goals that are being watched. The rest run as compiled code, and the
% machine comes back to box/2 when one of them calls a watched predicate.
%
%   frame(Depth, Goal, Path, Scope)         a goal that is running, and where it is in the clause of Scope
%   scope(Ref, Names, Own, Anchor, Parent)  a running clause, or `query`. Names has the names of its variables
%                                           and of its caller's; Own has its own. Inside a goal that takes
%                                           goals, Anchor is at(Path) of that one. Parent is a frame or `none`.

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

% A query of the prompt or the command line.
query(Goal, Default) :-
    ( system:'$query_module'(M) -> true ; M = Default ),
    (   '$typed_term'(query, Typed, Names), ( Text = Typed ; Typed = (?- Text) ), Text =@= Goal -> Text = Goal
    ;   Names = []
    ),
    '$interpreter':solve(Goal, M, '$tracer':watch(scope(query, Names, Names, none, none)), none, _).

% A call from compiled code.
box(Goal, M) :-
    running_frame(Parent),
    ( Parent = frame(_, _, _, scope(_, Names, _, _, _)) -> true ; Names = [] ),
    '$interpreter':goal_kind(Goal, M, Kind),
    box(Kind, site(Goal, M, []), scope(compiled, Names, [], none, Parent)).

running_frame(Frame) :- ( nb_current('$trace_frame', Running), Running = frame(_, _, _, _) -> Frame = Running ; Frame = none ).

watch(Scope, Event, State, State) :-
    (   Event = goal(Kind, Site), Kind \= if(_, _, _, _)
    ->  Site = site(Goal, M, Path),
        (   is_transparent(Kind, Goal) -> inside(Scope, Path, Inner), run(Kind, Site, Inner)
        ;   \+ hidden(Goal), '$stops_at'(Goal) -> box(Kind, Site, Scope)
        ;   call(M:Goal)
        )
    ;   '$interpreter':pass(Event, '$tracer':watch(Scope), State, _)
    ).

is_transparent(not(_), \+ _).
is_transparent(call(_, _), call(_)).

hidden(trace).
hidden(notrace).
hidden(nodebug).
hidden(halt).

inside(scope(Ref, Names, Own, Anchor0, Parent), Path, scope(Ref, Names, Own, Anchor, Parent)) :-
    ( Anchor0 == none -> Anchor = at(Path) ; Anchor = Anchor0 ).

run(Kind, Site, Scope) :- '$interpreter':run(Kind, Site, '$tracer':watch(Scope), none, _).

% The ports of a goal. One that exits without a choice point is never redone. To retry it is to fail
% back to repeat/0, and to make it fail is to go back to the branch of the Fail port.
box(Kind, Site, Scope) :-
    Site = site(Goal, _, Own),
    Scope = scope(_, _, _, Anchor, Parent),
    ( Anchor = at(Path) -> true ; Path = Own ),
    ( Parent = frame(Above, _, _, _) -> Depth is Above + 1 ; Depth = 1 ),
    Frame = frame(Depth, Goal, Path, Scope),
    running_frame(Outer),
    '$level'(Start),
    repeat,
    '$level'(Retry),
    (   '$level'(Fail),
        port(call, Frame, none, Retry, Fail),
        b_setval('$trace_frame', Frame),
        catch(enter(Kind, Site, Frame, Clause), Ball, true),
        '$level'(Now),
        b_setval('$trace_frame', Outer),
        (   nonvar(Ball) -> port(exception, Frame, none, Retry, Fail), throw(Ball)
        ;   Now == Fail -> port(exit, Frame, Clause, Retry, Fail), '$cut_to'(Start)
        ;   ( port(exit, Frame, Clause, Retry, Fail) ; port(redo, Frame, Clause, Retry, Fail), fail )
        )
    ;   port(fail, Frame, none, Retry, Start), '$cut_to'(Start), fail
    ).

% Clause is the one that gives the answer, if that is known.
enter(Kind, Site, Frame, Clause) :-
    Site = site(Goal, M, _),
    (   \+ '$stops_at'(Goal) -> call(M:Goal)
    ;   Kind = program(Home, Head) -> clauses(Home, Head, Frame, Clause)
    ;   Kind = tabled(Home, Head)
    ->  '$interpreter':through_table(Home, Head, General, '$tracer':clauses(Home, General, Frame, _))
    ;   memberchk(Kind, [step(host), step(constraint)]) -> unwatched(M, Goal)
    ;   Frame = frame(_, _, Path, scope(Ref, Names, Own, _, _)),
        run(Kind, Site, scope(Ref, Names, Own, at(Path), Frame))
    ).

% The clauses of such a predicate are not the program's own. A call of it would come back to box/2.
unwatched(M, Goal) :-
    '$home_module'(M:Goal, Home),
    '$interpreter':run(program(Home, Goal), _, '$tracer':unseen, none, _).

unseen(Event, State, State) :-
    (   Event = goal(Kind, site(Goal, M, _)), memberchk(Kind, [step(host), step(constraint)]) -> unwatched(M, Goal)
    ;   '$interpreter':pass(Event, '$tracer':unseen, State, _)
    ).

clauses(Home, Head, Frame, Clause) :-
    '$interpreter':resolve(Head, Home, '$tracer':enter_clause(Home, Frame), Clause, none, _).

% A variable of the goal keeps its name. A variable of the clause gets a subscript if its name is taken.
enter_clause(Home, Frame, head(Goal, Clause, _, '$tracer':watch(Scope)), State, State) :-
    Frame = frame(_, _, _, scope(_, Known, _, _, _)),
    Clause = clause(Number, Origin, Head, _),
    term_variables(Goal, Variables),
    include(names_one_of(Variables), Known, Inherited),
    '$explain':clause_names(Clause, Own),
    Goal = Head,
    maplist('$explain':distinguished(Inherited), Own, Added),
    append(Inherited, Added, Names),
    functor(Goal, Name, Arity),
    Scope = scope(ref(Home, Name/Arity, Number, Origin), Names, Own, none, Frame).

names_one_of(Variables, _ = Value) :- var(Value), member(Variable, Variables), Variable == Value, !.

% port(+Port, +Frame, ?Clause, +Retry, +Fail): a command may cut back to one of the two levels, and fail.
port(Port, Frame, Clause, Retry, Fail) :-
    Frame = frame(Depth, Goal, _, _),
    (   '$reaches_port'(Depth, Goal)
    ->  goal_names(Frame, Names),
        place_words(Frame, Clause, Place),
        '$trace_port'(Port, Depth, Goal, Names, Place, Command),
        % The call lets an abort take effect at once.
        call(true),
        (   Command == proceed -> true
        ;   Command == retry -> '$cut_to'(Retry), fail
        ;   Command == fail -> '$cut_to'(Fail), fail
        ;   show(Command, Frame), port(Port, Frame, Clause, Retry, Fail)
        )
    ;   true
    ).

goal_names(frame(_, Goal, _, scope(_, Known, _, _, _)), Names) :- '$name_variables'(Goal, Known, _, Names).

% The clause that has given an answer, or else the line of the goal itself.
place_words(frame(_, _, Path, scope(Ref, _, _, _, _)), Clause, Text) :-
    (   nonvar(Clause), Clause = clause(_, Origin, _, _), '$explain':clause_place(Origin, Place)
    ->  atom_concat(' by ', Place, Text)
    ;   '$explain':goal_place(Ref, Path, Place) -> atom_concat(' at ', Place, Text)
    ;   Text = ''
    ).

show(goals, Frame) :-
    ancestors(Frame, Frames),
    length(Frames, Count),
    forall(( nth1(Position, Frames, Each), ( Position =< 10 ; Position > max(10, Count - 5) ) ),
           ( ( Count > 15, Position =:= Count - 4 -> format(user_error, '     ...~n', []) ; true ),
             show_goal(Each) )),
    '$compiled_callers'(Callers),
    forall(member(Caller, Callers), format(user_error, '     in ~w~n', [Caller])).
show(bindings, frame(_, _, _, scope(Ref, Known, Own, _, _))) :-
    '$name_variables'(Own, Known, Names, _),
    (   Ref == compiled -> format(user_error, '     The caller is compiled code, which keeps no names.~n', [])
    ;   Own == [] -> format(user_error, '     There is no named variable here.~n', [])
    ;   forall(member(Name = Value, Own), show_binding(Names, Name, Value))
    ).

ancestors(Frame, [Frame|Frames]) :-
    Frame = frame(_, _, _, scope(_, _, _, _, Parent)),
    ( Parent == none -> Frames = [] ; ancestors(Parent, Frames) ).

show_goal(Frame) :-
    Frame = frame(Depth, Goal, _, _),
    goal_names(Frame, Names),
    place_words(Frame, none, Place),
    '$goal_text'(Goal, Names, Text),
    format(user_error, '     (~d) ~w~w~n', [Depth, Text, Place]).

show_binding(Names, Name, Value) :-
    '$term_label'(Value, Names, 699, Text),
    ( Text == Name -> format(user_error, '     ~w is unbound~n', [Name]) ; format(user_error, '     ~w = ~w~n', [Name, Text]) ).
