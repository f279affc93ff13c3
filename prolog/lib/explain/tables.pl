% Looks inside tabled predicates. A table keeps no proofs, so the clauses of a call are rehearsed once
% more, with the tabled calls in them answered from their tables.
%
% That gives *derivations*: an answer, with the answers that it needs. An answer is justified by the
% first of its derivations whose needs are all justified, so its proof is finite. Calls and answers are
% known by numbers, which are the same for variants.

:- dynamic(numbered/3).
:- dynamic(explored/1).
:- dynamic(unexplored/2).
:- dynamic(justified/2).
% waiting(?Need, ?OtherNeeds, ?Answer, ?Proof)
:- dynamic(waiting/4).
% newly_justified(?Answer): those that wait for it have not been looked at yet.
:- dynamic(newly_justified/1).

forget_derivations :-
    maplist(retractall,
            [numbered(_, _, _), explored(_), unexplored(_, _), justified(_, _), waiting(_, _, _, _),
             newly_justified(_)]).

variant_number(Term, Number) :-
    copy_term_nat(Term, Key),
    term_variables(Key, Variables),
    foldl(mark_variable, Variables, 0, _),
    term_hash(Key, Hash),
    (   numbered(Hash, Key, Known) -> Number = Known
    ;   ( nb_current('$variants', Last) -> Number is Last + 1 ; Number = 0 ),
        nb_setval('$variants', Number),
        assertz(numbered(Hash, Key, Number))
    ).

mark_variable('$variable'(Index), Index, Next) :- Next is Index + 1.

% tabled_proof(+Goal, +Call, +Answer, +Options, -Proof): Goal is an instance of that answer to that call.
tabled_proof(Goal, Call, Answer, Options, Proof) :-
    (   justification(Call, Answer, Options, by(Head, Ref, Variables, Proofs))
    ->  ( term_attvars(Goal, []) -> Instance = Goal ; copy_term_nat(Goal, Instance) ),
        ( subsumes_term(Head, Instance) -> Head = Instance ; true ),
        Proof = by(Goal, Ref, Variables, Proofs)
    ;   Proof = given(Goal, tabled)
    ).

justification(Call, Answer, Options, Proof) :-
    variant_number(Call-Answer, Wanted),
    (   justified(Wanted, Proof) -> true
    ;   new_run(proofs, rehearsal, Options, Run),
        rehearsal(( explore(Call, Run), explore_until(Wanted, Run) )),
        justified(Wanted, Proof)
    ).

explore_until(Wanted, Run) :-
    (   justified(Wanted, _) -> true
    ;   retract(unexplored(_, Call)) -> explore(Call, Run), explore_until(Wanted, Run)
    ).

explore(Call, Run) :-
    variant_number(Call, Number),
    (   explored(Number) -> true
    ;   assertz(explored(Number)),
        copy_term(Call, Home:Head),
        new_box(closed, Box),
        forall(catch(rehearse_clauses(Home, Head, Run, Box, Proof), error(_, _), fail),
               add_derivation(Call, Head, Proof)),
        propagate
    ).

rehearse_clauses(Home, Head, Run, Box, Proof) :-
    query_context(Run, Head, Context),
    prove_by_clause(Home, Head, site(Head, Home, [], Context), Box, Head, Proof, _).

add_derivation(Call, Head, Proof0) :-
    variant_number(Call-Head, Answer),
    (   justified(Answer, _) -> true
    ;   copy_term_nat(Proof0, Proof),
        phrase(needs(Proof), Needs),
        maplist(need_number, Needs, Numbers),
        await(Numbers, Answer, Proof)
    ).

needs(Proof) -->
    (   { Proof = tabled(_, Call, Answer, _) } -> [Call-Answer]
    ;   { Proof = by(_, _, _, Proofs) } -> foldl(needs, Proofs)
    ;   []
    ).

need_number(Call-Answer, Need) :-
    variant_number(Call-Answer, Need),
    variant_number(Call, Number),
    ( ( explored(Number) ; unexplored(Number, _) ) -> true ; assertz(unexplored(Number, Call)) ).

await([], Answer, Proof) :-
    ( justified(Answer, _) -> true ; assertz(justified(Answer, Proof)), assertz(newly_justified(Answer)) ).
await([Need|Needs], Answer, Proof) :-
    ( justified(Need, _) -> await(Needs, Answer, Proof) ; assertz(waiting(Need, Needs, Answer, Proof)) ).

propagate :-
    (   retract(newly_justified(Need))
    ->  forall(retract(waiting(Need, Needs, Answer, Proof)), await(Needs, Answer, Proof)), propagate
    ;   true
    ).

% into_tables(+Levels0, +Options, -Levels): follows a failure that ends at a tabled call into its
% clauses, through a few tables, and through none twice.
into_tables(Levels0, Options, Levels) :- into_tables(Levels0, [], Options, Levels).

into_tables(Levels0, Seen, Options, Levels) :-
    (   append(Above, [level(M, Snapshot, [Best0|Others], Cut)], Levels0),
        Best0 = attempt(Where, Done, Score, Notes, tabled(Home, Goal-[])),
        length(Seen, Count), Count < 4,
        \+ ( member(Earlier, Seen), Earlier =@= Home:Goal ),
        table_failure(Home, Goal, Options, Inner)
    ->  into_tables(Inner, [Home:Goal|Seen], Options, Deeper),
        append(Above, [level(M, Snapshot, [attempt(Where, Done, Score, Notes, call)|Others], Cut)|Deeper], Levels)
    ;   Levels = Levels0
    ).

% The levels below an attempt.
attempt_levels(Attempt, Options, Levels) :-
    (   arg(5, Attempt, levels(Below)) -> into_tables(Below, Options, Levels)
    ;   into_tables([level(_, _, [Attempt], _)], Options, [_|Levels])
    ).

table_failure(Home, Goal, Options, Levels) :-
    new_run(failure, rehearsal, Options, Run),
    new_box(open, Box),
    catch(rehearsal(\+ rehearse_clauses(Home, Goal, Run, Box, _)), error(_, _), fail),
    levels(Home, Goal, Box, Levels).
