% Loads generated programs and prints all that a query does on one line. GNU Prolog runs this too.

:- dynamic(fact/1).
% shown_as(+Term, -Shown): what to print in place of a term, if anything.
:- dynamic(shown_as/2).

% What generated programs call.
digit(0).
digit(1).
digit(2).

element(X, [X|_]).
element(X, [_|Xs]) :- element(X, Xs).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

note(Term) :-
    ( shown_as(Term, Shown) -> true ; Shown = Term ),
    \+ \+ ( numbervars(Shown, 0, _), write(' '), writeq(Shown) ).

% Prints the query's notes, its answers and its exception in order, and then the database.
answer(Id) :-
    query(Id, Goal),
    retractall(fact(_)),
    assertz(fact(a)), assertz(fact(1)), assertz(fact(f(_))),
    write(Id),
    catch(( call(Goal), note(answer(Goal)), fail ; true ), Ball, note_ball(Ball)),
    findall(X, fact(X), Facts),
    note(Facts).

% The standard leaves open which of two errors in one goal is raised.
note_ball(error(_, _)) :- !, note(error).
note_ball(Ball) :- note(Ball).

load_asserted(File) :- read_clauses(File, Clauses), forall(member(Clause, Clauses), assertz(Clause)).

% Each predicate becomes one disjunction that is built at run time and given to call/1.
load_called(File) :-
    read_clauses(File, Clauses),
    define_called(Clauses).

define_called([]).
define_called([query(Id, Goal)|Clauses]) :- assertz(query(Id, Goal)), define_called(Clauses).
define_called([(Head :- Body)|Clauses]) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    disjunction([(Head :- Body)|Clauses], General, Goal, Rest),
    assertz(definition(General, Goal)),
    assertz((General :- definition(General, Built), call(Built))),
    define_called(Rest).

disjunction([(Head :- Body)|Clauses], General, (General = Head, Body ; Others), Rest) :-
    \+ General \= Head,
    !,
    disjunction(Clauses, General, Others, Rest).
disjunction(Rest, _, fail, Rest).

read_clauses(File, Clauses) :-
    open(File, read, Stream),
    findall(Clause,
            ( repeat, read(Stream, Clause), ( Clause == end_of_file -> !, fail ; true ) ),
            Clauses),
    close(Stream).
