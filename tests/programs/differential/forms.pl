% What rich programs call beside driver.pl, and the forms that only they take.

:- dynamic(rule/1).
:- dynamic(warm/0).
:- dynamic(heating/0).
:- dynamic(unprimed/2).

% A cycle may be unrolled any number of times, and printing must wake nothing.
:- assertz((shown_as(Term, Shown) :- ( cyclic_term(Term) -> Shown = cyclic ; copy_term_nat(Term, Shown) ))).

keep(X, X).

assign(Position, Term, Value) :- ( nonvar(Term), Term = m(_, _) -> setarg(Position, Term, Value) ; true ).

% Each query begins with this. In a warm form, fact/1 is then compiled as a whole.
start :-
    retractall(rule(_)),
    ( warm -> heat(fact(a), 1100) ; true ).

heat(Goal, Calls) :- forall(between(1, Calls, _), Goal).

% A file starts with the default syntax, so another that sets the flag includes it.
load_consulted(File) :-
    atom_concat(File, '.outer.pl', Outer),
    setup_call_cleanup(open(Outer, write, Stream),
                       format(Stream, ':- set_prolog_flag(double_quotes, string).~n:- include(~q).~n', [File]),
                       close(Stream)),
    consult(Outer).

load_warm_consulted(File) :- assertz(warm), load_consulted(File).

% A first clause lets each predicate be called, to no effect, until a small one is steady.
load_warm_asserted(File) :-
    assertz(warm),
    load_asserted(File),
    assertz(heating),
    forall(generated(Head), ( asserta((Head :- heating, !)), heat(Head, 8200) )),
    retract(heating).

% Rules are asserted in bulk, and prime/1 has them share their code with many others.
load_templated(File) :-
    forall(between(1, 1000, I), ( atomic_list_concat([filler, I], Name), assertz((Name :- \+ fail)), Name )),
    read_clauses(File, Clauses),
    forall(member(Clause, Clauses), add_templated(Clause)).

add_templated(query(Id, Goal)) :- assertz(query(Id, Goal)).
add_templated((Head :- Body)) :-
    Rule = (Head :- ( heating -> true ; Body )),
    assertz(Rule),
    functor(Head, Name, _), atomic_list_concat([Program, _], '_', Name),
    assertz(unprimed(Program, Rule)).

% Before the first query of a program, tries enough copies of each rule to earn its template code.
prime(Seed-_) :-
    atomic_list_concat([p, Seed], Program),
    assertz(heating),
    forall(( retract(unprimed(Program, (Head :- Body))), between(1, 16, _) ),
           ( asserta((Head :- Body), Copy), once(Head), erase(Copy) )),
    retract(heating).

generated(Head) :-
    setof(Name/Arity, queried(Name, Arity), Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity).

queried(Name, Arity) :- query(_, Query), last_goal(Query, Goal), functor(Goal, Name, Arity).

last_goal(Goals, Last) :- ( Goals = (_, Rest) -> last_goal(Rest, Last) ; Last = Goals ).

% Prints the line of each query that ends soon enough. answer/1 may itself catch the limit's ball.
answer_all :-
    forall(query(Id, _),
           (   with_output_to(string(Line), call_with_inference_limit(answer(Id), 20000, Result)),
               Result \== inference_limit_exceeded,
               \+ sub_atom(Line, _, _, _, inference_limit_exceeded)
           ->  write(Line), nl
           ;   true
           )).
