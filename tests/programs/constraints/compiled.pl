% Comparisons in a clause have the outcome of the same goals called, whatever the arguments hold.

:- ensure_loaded(models).

compiles_faithfully(File, First, Last) :-
    findall(case(Seed, Vars, Body, Called), ( between(First, Last, Seed), case(Seed, Vars, Body, Called) ),
            Cases),
    open(File, write, Stream),
    forall(( member(case(Seed, Vars, Body, _), Cases), head(Seed, Vars, Head) ),
           portray_clause(Stream, ( Head :- Body ))),
    close(Stream),
    style_check(-singleton),
    consult(File),
    forall(( member(case(Seed, Vars, Body, Called), Cases), head(Seed, Vars, Head),
             between(1, 10, _), maplist(argument, Vars),
             outcome(Called, Vars, Expected), outcome(Head, Vars, Found), Expected \=@= Found ),
           ( print(differs(Body, Expected, Found)), nl )).

head(Seed, Vars, Head) :- atomic_list_concat([compiled_, Seed], Name), Head =.. [Name|Vars].

case(Seed, Vars, Body, Called) :-
    model(Seed, small, Vars, _, _),
    from(0, 2, Depth),
    body(Depth, [_, _], Vars, Body, Called).

% Locals are the variables that are not in the head. Any branch may give them values.
body(0, Locals, Vars, Goal, called(Goal)) :-
    !,
    append(Locals, Vars, All),
    pick([Vars, Vars, All], Inputs),
    (   roll(2, 0) -> comparison(large, Inputs, Goal)
    ;   pick(All, X), expression(1, small, Inputs, Value), pick([X #= Value, Value #= X], Goal)
    ).
body(Depth, Locals, Vars, Body, Called) :-
    Lower is Depth - 1,
    maplist(body(Lower, Locals, Vars), [A, B, C], [X, Y, Z]),
    pick([( A, B, C )-( X, Y, Z ), ( ( A ; B ), C )-( ( X ; Y ), Z ), ( A -> B ; C )-( X -> Y ; Z ),
          ( \+ \+ A, B )-( \+ \+ X, Y ), ( ( A -> true ; B ), C )-( ( X -> true ; Y ), Z )],
         Body-Called).

called(Goal) :- call(Goal).

argument(X) :-
    number_at(small, Small), number_at(large, Large),
    ( roll(4, 0) -> pick([0, Large, _, _, _, 1 + Small, 2.0, pi], X) ; X = Small ).

outcome(Goal, Vars, Outcome) :-
    catch(findall(Vars, Goal, Answers), error(Formal, _), Answers = Formal),
    copy_term(Answers, Plain, Goals),
    Outcome = Plain-Goals.
