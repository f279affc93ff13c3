% Following a meta-predicate of the system back into the program.
%
% The predicate runs as compiled code, with a wrapper around each argument that its declaration marks
% as a goal. A wrapper adds no variable to its goal, so bagof/3 and lambdas treat the two alike. It has
% only a key, by which it finds the observer and its state among the calls that are running:
% meta_call(Key, Observer, state(State)).

% run_meta(+Declaration, +Site, +Observer, +Later)//: Later observes a closure that is called once the
% predicate has exited. It must be ground and need no state; with `none`, nobody observes.
run_meta(Declaration, site(Goal, M, _), Observer, Later, S0, S) :-
    running_calls(Outer),
    new_key(Key),
    Declaration =.. [_|Specifiers],
    Goal =.. [Name|Arguments],
    wrap_each(Specifiers, Arguments, M, Key-Later, Wrapped),
    Watched =.. [Name|Wrapped],
    Call = meta_call(Key, Observer, state(S0)),
    b_setval('$meta_calls', [Call|Outer]),
    % This one error would show a wrapper.
    catch(M:Watched, error(domain_error(lambda_parameters, Head>>(_:closure(Key-_, Body))), Context),
          throw(error(domain_error(lambda_parameters, Head>>Body), Context))),
    b_setval('$meta_calls', Outer),
    arg(3, Call, state(S)).

running_calls(Calls) :- ( nb_current('$meta_calls', Running) -> Calls = Running ; Calls = [] ).

new_key(Key) :-
    ( nb_current('$meta_key', Last) -> Key is Last + 1 ; Key = 0 ),
    nb_setval('$meta_key', Key).

wrap_each([], [], _, _, []).
wrap_each([Specifier|Specifiers], [Argument|Arguments], M, Handle, [New|News]) :-
    ( wrap(Specifier, Argument, M, Handle, Wrapped) -> New = Wrapped ; New = Argument ),
    wrap_each(Specifiers, Arguments, M, Handle, News).

% Fails for what is no goal yet, so that the predicate can raise its own error.
wrap(Specifier, Argument, M0, Handle, Wrapped) :-
    (   integer(Specifier)
    ->  extended(M0:Argument, [], M, Goal), Wrapped = '$interpreter':closure(Handle, M:Goal)
    ;   Specifier == (^)
    ->  acyclic_term(Argument),
        extended(M0:Argument, [], M, Goal),
        (   Goal = Variables^Inner -> Wrapped = Variables^Within, wrap(^, Inner, M, Handle, Within)
        ;   Wrapped = '$interpreter':closure(Handle, M:Goal)
        )
    ;   Specifier == (//),
        strip_module(M0:Argument, M, Body),
        nonvar(Body),
        Wrapped = '$interpreter':grammar(Handle, M:Body)
    ).

closure(Handle, G) :- call_closure(Handle, G, []).
closure(Handle, G, A) :- call_closure(Handle, G, [A]).
closure(Handle, G, A, B) :- call_closure(Handle, G, [A, B]).
closure(Handle, G, A, B, C) :- call_closure(Handle, G, [A, B, C]).
closure(Handle, G, A, B, C, D) :- call_closure(Handle, G, [A, B, C, D]).
closure(Handle, G, A, B, C, D, E) :- call_closure(Handle, G, [A, B, C, D, E]).
closure(Handle, G, A, B, C, D, E, F) :- call_closure(Handle, G, [A, B, C, D, E, F]).
closure(Handle, G, A, B, C, D, E, F, H) :- call_closure(Handle, G, [A, B, C, D, E, F, H]).
closure(Handle, G, A, B, C, D, E, F, H, I) :- call_closure(Handle, G, [A, B, C, D, E, F, H, I]).
closure(Handle, G, A, B, C, D, E, F, H, I, J) :- call_closure(Handle, G, [A, B, C, D, E, F, H, I, J]).

call_closure(Handle, Closure, Extra) :-
    ( extended(Closure, Extra, M, Goal) -> true ; M = user, Goal =.. [call, Closure|Extra] ),
    report_closure(Handle, closure(Goal, M, Extra)).

grammar(Handle, M:Body, List, Rest) :-
    '$grammar_body'(Body, Start, End, Goal),
    Start = List,
    End = Rest,
    report_closure(Handle, closure(Goal, M, [List, Rest])).

report_closure(Key-Later, Event) :-
    running_calls(Calls),
    (   running_call(Calls, Key, Call)
    ->  Call = meta_call(_, Observer, state(S0)),
        call(Observer, Event, S0, S),
        setarg(3, Call, state(S))
    ;   Later == none -> Event = closure(Goal, M, _), call(M:Goal)
    ;   call(Later, Event, none, _)
    ).

% The newest call has the greatest key.
running_call([First|Older], Key, Call) :-
    arg(1, First, Own),
    ( Own == Key -> Call = First ; Own > Key, running_call(Older, Key, Call) ).
