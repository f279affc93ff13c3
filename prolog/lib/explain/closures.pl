% Proofs and failures inside a meta-predicate. Nothing here knows one such predicate from another: all
% is told by which of its calls had answers, and which of those answers it kept.
%
% An answer is *kept* while its bindings stand, as in maplist/2. One that was backtracked over, as in
% findall/3, is known only by a copy in the log. Each call follows the answer that was kept last.
%
%   kept(Id, Count, Answers)                    the state; the last of Count Answers has the number Id
%   answer(Id, Call, Goal, Proofs)              Call is the number of the call
%   log(Calls, Events, Answers, Last, Missed, Entries)
%                                               three counters; Last is `answer` or `failure`
%   entry(Id, Call, After, Goal, Proofs)        one of the first events; After is the answer it followed
%   missed(Count, Call, Clue, Attempt)          the furthest call that had no answer
%
% A call that succeeds with nothing found leaves a *doubt*, since that may be why a later goal fails.

logged_events(12).

prove_meta(Callee, Declaration, Site, State0, State) :-
    Site = site(Goal, M, Path, context(Run, _, _, _)),
    count_step(Site),
    logged_events(Room),
    functor(Entries, entries, Room),
    Log = log(0, 0, 0, none, none, Entries),
    new_box(open, Unanswered),
    (   '$level'(Before),
        located(run_meta(Callee, Declaration, Site, Log, Answers), Site),
        '$level'(After),
        ( Before == After -> ! ; true )
    ;   arg(1, Unanswered, open), meta_failure(Log, Goal, Failure), blame(Site, State0, Failure), fail
    ),
    close_box(Unanswered),
    ( wants_proofs(Run) -> closure_proofs(Log, Answers, Declaration, M:Goal, Proofs) ; Proofs = [] ),
    proved(by(Goal, Callee, [], Proofs), State0, State1),
    (   Log = log(_, _, 0, _, Missed, _), missed_attempt(Missed, Goal, Found)
    ->  without_doubts(Found, Attempt), doubting(Path, Attempt, State1, State)
    ;   State = State1
    ).

run_meta(Callee, Declaration, Site, Log, Answers) :-
    Site = site(Goal, M, Path, context(Run, _, _, _)),
    (   arg(6, Run, settings(_, rehearsal, _, _)), has_effect(step(library), M, Goal)
    ->  rehearse_step(step(library), M, Goal)
    ;   '$interpreter':run(meta(Callee, Declaration), site(Goal, M, Path), '$explain':prove_closure(Site, Log),
                           kept(0, 0, []), kept(_, _, Answers))
    ).

doubting(Path, Attempt, state(Done, _, Proofs), state(Done, doubt(Path, Attempt), Proofs)).

% A cleanup goal runs even once the explanation has been stopped.
prove_closure(site(_, _, _, context(Run, _, _, _)), _, closure(Goal, M, _), Kept, Kept) :-
    arg(2, Run, stopped),
    !,
    run_step(step(library), M, Goal, Run).
prove_closure(Site, Log, closure(Goal, M, Extra), Kept0, kept(Id, Count, [answer(Id, Call, Goal, Proofs)|Older])) :-
    Site = site(_, _, Path, context(Run, _, box(Outer, _, _), Use)),
    Kept0 = kept(Previous, Count0, Older),
    Count is Count0 + 1,
    tally(1, Log),
    arg(1, Log, Call),
    ( wants_proofs(Run), has_room(Log) -> Openness = open ; Openness = Outer ),
    new_box(Openness, Box),
    new_box(open, Unanswered),
    Inner = '$explain':prove(context(Run, inside(Path), Box, Use)),
    (   '$level'(Before),
        '$interpreter':solve(Goal, M, Inner, state(0, none, Proofs), state(_, _, [])),
        '$level'(After),
        ( Before == After -> ! ; true )
    ;   arg(1, Unanswered, open), log_failure(Log, Run, Call, Kept0, Goal, Extra, Box), fail
    ),
    close_box(Unanswered),
    close_box(Box),
    tally(3, Log),
    log_event(Log, Run, answer, entry(Id, Call, Previous, Goal, Proofs)).

has_room(Log) :- arg(2, Log, Events), logged_events(Room), Events < Room.

log_event(Log, Run, Outcome, entry(Id, Call, After, Goal, Proofs)) :-
    (   has_room(Log)
    ->  abridged_copy(Goal, Copy),
        ( wants_proofs(Run) -> copied_proofs(Proofs, Copy, Copies) ; Copies = [] ),
        Entry = entry(Id, Call, After, Outcome-Copy, Copies)
    ;   true
    ),
    tally(2, Log),
    nb_setarg(4, Log, Outcome),
    Log = log(_, Id, _, _, _, Entries),
    ( var(Entry) -> true ; nb_setarg(Id, Entries, Entry) ).

% As many levels as are cheap to copy.
copied_proofs(Proofs, Goal, Copies) :-
    (   ( Top = Proofs ; member(Depth, [2, 0]), top_of(Depth, Proofs, Top) ),
        '$tree_size_at_most'(Top, 5000)
    ->  copy_term_nat(Top, Copies)
    ;   Copies = [by(Goal, '', [], [omitted])]
    ).

% Of two calls that got as far, the later counts. The clue tells what it was called for.
log_failure(Log, Run, Call, kept(After, Count, Older), Goal, Extra, Box) :-
    best_attempt(Box, Attempt),
    applied_lambda(Goal, Extra, Shown),
    log_event(Log, Run, failure, entry(_, Call, After, Goal, [refuted(\+ Shown, Attempt, _)])),
    (   ( Attempt == none ; arg(5, Log, missed(Further, _, _, _)), Further > Count ) -> true
    ;   (   Extra = [First|_] -> snapshot(First, Snapshot), Clue = argument(Snapshot)
        ;   Older = [answer(_, _, Case, _)|_] -> abridged_copy(Case, Copy), Clue = case(Copy)
        ;   Clue = none
        ),
        nb_setarg(5, Log, missed(Count, Call, Clue, Attempt))
    ).

% A lambda is easier to read apart from its arguments.
applied_lambda(Goal, Extra, Shown) :-
    (   Extra \== [], Goal =.. [>>, Parameters, Body|_] -> Shown =.. [call, Parameters>>Body|Extra]
    ;   Shown = Goal
    ).

% If the last thing to happen was an answer, the predicate has failed by itself.
meta_failure(log(_, _, Count, Last, Missed, Entries), Goal, Failure) :-
    (   Last == failure, missed_attempt(Missed, Goal, Attempt) -> Failure = closure(Attempt)
    ;   logged(Entries, Logged),
        findall(Answer, member(entry(_, _, _, answer-Answer, _), Logged), Answers),
        Failure = answers(Count, Answers)
    ).

logged(Entries, Logged) :- Entries =.. [_|Slots], exclude(var, Slots, Logged).

missed_attempt(missed(Count, Call, Clue, attempt(Where, Done, Score0, Notes0, Cause)), Goal,
               attempt(Where, Done, Score, Notes, Cause)) :-
    Score is Score0 + Count,
    functor(Goal, Name, Arity),
    (   Clue = argument(First-_)
    ->  Next is Count + 1,
        (   Goal =.. [_|Arguments], member(Position, [Next, Call]), member(List, Arguments),
            known_element(Position, List, Element), snapshot(Element, Plain-_), \+ Plain \= First
        ->  abridged_copy(Element, Copy), Case = element(Position, Copy)
        ;   Case = none
        )
    ;   Case = Clue
    ),
    append(Notes0, [within(Name/Arity, Case)], Notes).

known_element(Position, List, Element) :-
    nonvar(List),
    List = [First|Rest],
    ( Position =:= 1 -> Element = First ; Before is Position - 1, known_element(Before, Rest, Element) ).

% The kept answers, and the logged events that led to the result: those that followed an answer that is
% shown, unless their own call went on to an answer that was kept.
closure_proofs(Log, Answers, Declaration, Goal, Proofs) :-
    Log = log(_, Events, _, _, _, Entries),
    reverse(Answers, Kept),
    logged(Entries, Logged),
    foldl(shown_entry(Kept), Logged, [], Reversed),
    include(is_in_group(Declaration, Goal), Reversed, Chosen),
    append(Kept, Chosen, All),
    sort(1, @<, All, Ordered),
    foldl(add_proofs, Ordered, Proofs, Rest),
    logged_events(Room),
    aggregate_all(count, ( member(answer(Id, _, _, _), Kept), Id > Room ), Late),
    ( Reversed \== [], Events - Room > Late -> Rest = [unlogged] ; Rest = [] ).

shown_entry(Kept, Entry, Shown0, Shown) :-
    Entry = entry(_, Call, After, _, _),
    (   \+ memberchk(answer(_, Call, _, _), Kept),
        ( After =:= 0 ; memberchk(answer(After, _, _, _), Kept) ; memberchk(entry(After, _, _, _, _), Shown0) )
    ->  Shown = [Entry|Shown0]
    ;   Shown = Shown0
    ).

% A predicate that takes `^` has bound the free variables of its goal to those of one group of answers.
is_in_group(Declaration, M:Goal, entry(_, _, _, _-Answer, _)) :-
    (   Declaration =.. [_|Specifiers], nth1(Position, Specifiers, Specifier), Specifier == (^),
        arg(Position, Goal, Quantified), unquantified(M:Quantified, Inner), \+ sub_var('...', Answer)
    ->  copy_term_nat(Inner, Plain), \+ \+ unifies(Plain, Answer)
    ;   true
    ).

unquantified(Qualified, Goal) :-
    strip_module(Qualified, _, Term),
    callable(Term),
    ( Term = _^Rest -> unquantified(Rest, Goal) ; Goal = Term ).

add_proofs(answer(_, _, _, Own), Proofs0, Proofs) :- append(Own, Proofs, Proofs0).
add_proofs(entry(_, _, _, _, Own), Proofs0, Proofs) :- append(Own, Proofs, Proofs0).
