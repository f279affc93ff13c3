% Size: 3
% Fused runs: fitted
% Learns programs from examples by meta-interpretation, N times over. The learner proves the
% positive examples from templates of clauses, inventing predicates as it needs them, and keeps the
% shortest program that proves no negative example.
:- module(induction, [run/1, learn/4]).

:- use_module(library(apply)).
:- use_module(library(lists)).

:- dynamic primitive/2, template_in_use/1, setting/2, learned/1.
:- dynamic mother/2, father/2, edge/2, colour/2, red/1, green/1.

run(N) :-
    forall(between(2, N, _), with_output_to(atom(_), all_tasks)),
    all_tasks.

all_tasks :- forall(task(Name, Options, Episodes), solve_task(Name, Options, Episodes)).

solve_task(Name, Options, Episodes) :-
    format('% ~w~n', [Name]),
    setup_call_cleanup(maplist(configure, Options), maplist(episode, Episodes), forget).

configure(primitives(Indicators)) :-
    forall(member(Name/Arity, Indicators), assertz(primitive(Name, Arity))).
configure(templates(Names)) :- forall(member(Name, Names), assertz(template_in_use(Name))).
configure(facts(Source)) :- forall(call(Source, Fact), remember(Fact)).
configure(max_clauses(Count)) :- assertz(setting(max_clauses, Count)).
configure(functional) :- assertz(setting(functional, true)).

remember(Clause) :- assertz(Clause, Reference), assertz(learned(Reference)).

forget :-
    forall(retract(learned(Reference)), erase(Reference)),
    retractall(primitive(_, _)),
    retractall(template_in_use(_)),
    retractall(setting(_, _)).

% What one episode learns is background knowledge for the next.
episode(Positive-Negative) :-
    (   learn(Positive, Negative, Program, Tried)
    ->  format('% ~d hypotheses tested~n', [Tried]),
        maplist(instance_clause, Program, Clauses0),
        reverse(Clauses0, Clauses),
        maplist(show_clause, Clauses),
        maplist(remember, Clauses),
        setof(P/A, Head^Body^( member((Head :- Body), Clauses), functor(Head, P, A) ), Defined),
        configure(primitives(Defined))
    ;   writeln('% nothing found')
    ).

show_clause(Clause) :-
    \+ \+ ( numbervars(Clause, 0, _),
            Clause = (Head :- Body),
            format('~p :- ~p.~n', [Head, Body]) ).

% The learner

learn(Positive0, Negative0, Program, Tried) :-
    maplist(as_list, Positive0, Positive),
    maplist(as_list, Negative0, Negative),
    Positive = [[Target|Arguments]|_],
    length(Arguments, Arity),
    setting(max_clauses, Most),
    flag(hypotheses, _, 0),
    between(1, Most, Size),
    signature(Target, Arity, Size, Signature),
    prove_examples(Positive, Signature, Size, [], Program),
    flag(hypotheses, Count, Count + 1),
    \+ ( member(Atom, Negative), deduce(Atom, Signature, Program) ),
    is_functional(Positive, Signature, Program),
    !,
    flag(hypotheses, Tried, Tried).

as_list(Atom, List) :- Atom =.. List.

signature(Target, Arity, Size, [symbol(Target, Arity, used)|Invented]) :-
    Last is Size - 1,
    findall(symbol(Name, _, _),
            ( between(1, Last, I), atomic_list_concat([Target, '_', I], Name) ),
            Invented).

prove_examples([], _, _, Program, Program).
prove_examples([Atom|Atoms], Signature, Size, Program0, Program) :-
    (   deduce(Atom, Signature, Program0)
    ->  Program1 = Program0
    ;   prove(Atom, [], Signature, Signature, Size, Program0, Program1)
    ),
    prove_examples(Atoms, Signature, Size, Program1, Program).

deduce(Atom, Signature, Program) :-
    length(Program, Size),
    prove(Atom, [], Signature, Signature, Size, Program, Program).

is_functional(Atoms, Signature, Program) :-
    (   setting(functional, true)
    ->  forall(member([P, In, Out], Atoms),
               \+ ( deduce([P, In, Other], Signature, Program), Other \= Out ))
    ;   true
    ).

prove_all([], _, _, _, _, Program, Program).
prove_all([Atom|Atoms], Path, Allowed, Signature, Size, Program0, Program) :-
    prove(Atom, Path, Allowed, Signature, Size, Program0, Program1),
    prove_all(Atoms, Path, Allowed, Signature, Size, Program1, Program).

prove(check(Test), _, _, _, _, Program, Program) :- !,
    call(Test).
prove([P|Arguments], _, _, _, _, Program, Program) :-
    length(Arguments, Arity),
    primitive(P, Arity),
    Goal =.. [P|Arguments],
    call(Goal).
prove(Atom, Path, Allowed, Signature, Size, Program0, Program) :-
    interpreted(Atom, Body),
    prove_all(Body, Path, Allowed, Signature, Size, Program0, Program).
prove([P|Arguments], Path, Allowed, Signature, Size, Program0, Program) :-
    length(Arguments, Arity),
    choose_symbol(P, Arity, Allowed, Signature, Lower),
    \+ ( member(Earlier, Path), Earlier == [P|Arguments] ),
    (   member(instance(Name, P, Symbols), Program0),
        template(Name, Symbols, [P|Arguments], Body),
        Program1 = Program0
    ;   length(Program0, Length),
        Length < Size,
        template_in_use(Name),
        template(Name, Symbols, [P|Arguments], Body),
        stay_distinct(Program0, instance(Name, P, Symbols)),
        Program1 = [instance(Name, P, Symbols)|Program0]
    ),
    prove_all(Body, [[P|Arguments]|Path], Lower, Signature, Size, Program1, Program).

% A clause may call only the symbols after its own, and of the unused ones only the first.
choose_symbol(P, Arity, _, Signature, Lower) :-
    nonvar(P), !,
    append(_, [symbol(P, Arity, _)|Lower], Signature), !.
choose_symbol(P, Arity, [symbol(Name, Count, State)|Rest], Signature, Lower) :-
    (   var(State)
    ->  P = Name, Arity = Count, State = used, Lower = Rest
    ;   P = Name, Arity = Count, Lower = Rest
    ;   choose_symbol(P, Arity, Rest, Signature, Lower)
    ).

stay_distinct([], _).
stay_distinct([Old|Program], New) :-
    Old = instance(Name, P, Symbols),
    (   New = instance(Name, P, Others)
    ->  when(ground(Symbols-Others), Symbols \== Others)
    ;   true
    ),
    stay_distinct(Program, New).

template(identity, [P, Q], [P, A, B], [[Q, A, B]]).
template(inverse, [P, Q], [P, A, B], [[Q, B, A]]).
template(precondition, [P, Q, R], [P, A, B], [[Q, A], [R, A, B]]).
template(postcondition, [P, Q, R], [P, A, B], [[Q, A, B], [R, B]]).
template(chain, [P, Q, R], [P, A, B], [[Q, A, C], [R, C, B]]).
template(recursion, [P, Q], [P, A, B], [[Q, A, C], check(A \== C), [P, C, B]]).
template(shrinking, [P, Q], [P, A, B], [[Q, A, C], check(shorter(C, A)), [P, C, B]]).
template(property, [P, Q, R], [P, A], [[Q, A, B], [R, B]]).
template(mapping, [P, F], [P, A, B], [[map, A, B, F]]).

interpreted([Name, As, Bs, F], Body) :-
    Name == map,
    (   As = [], Bs = [], Body = []
    ;   As = [A|As1], Bs = [B|Bs1], Body = [[F, A, B], [map, As1, Bs1, F]]
    ).

instance_clause(instance(Name, _, Symbols), (Head :- Body)) :-
    template(Name, Symbols, HeadList, Atoms0),
    exclude(is_check, Atoms0, Atoms),
    as_list(Head, HeadList),
    maplist(as_list, Goals, Atoms),
    conjunction(Goals, Body).

is_check(check(_)).

conjunction([Goal], Goal) :- !.
conjunction([Goal|Goals], (Goal, Rest)) :- conjunction(Goals, Rest).

% Background knowledge

kin(Fact) :-
    member(family(Mother, Father, Children),
           [ family(ada, bert, [carl, dora, emil]), family(fay, gus, [hana, ivo]),
             family(hana, carl, [jon, kim]), family(dora, ivo, [lea, max, nia]),
             family(olga, emil, [pia]), family(kim, quin, [rosa, sam]),
             family(lea, tom, [una, vic]), family(wen, max, [xan]),
             family(rosa, yul, [zoe, abe]), family(una, ben, [cleo]) ]),
    member(Child, Children),
    ( Fact = mother(Mother, Child) ; Fact = father(Father, Child) ).

graph(edge(A, B)) :- between(1, 14, A), member(K, [3, 5]), B is A * K mod 17.
graph(colour(A, C)) :- between(1, 16, A), ( A mod 5 =:= 0 -> C = crimson ; C = lime ).
graph(red(crimson)).
graph(green(lime)).

left(world(X0, Y, Ball0, Held), world(X, Y, Ball, Held)) :-
    X0 > 0, X is X0 - 1, carry(Held, X-Y, Ball0, Ball).
right(world(X0, Y, Ball0, Held), world(X, Y, Ball, Held)) :-
    X0 < 5, X is X0 + 1, carry(Held, X-Y, Ball0, Ball).
up(world(X, Y0, Ball0, Held), world(X, Y, Ball, Held)) :-
    Y0 < 5, Y is Y0 + 1, carry(Held, X-Y, Ball0, Ball).
down(world(X, Y0, Ball0, Held), world(X, Y, Ball, Held)) :-
    Y0 > 0, Y is Y0 - 1, carry(Held, X-Y, Ball0, Ball).
grab(world(X, Y, X-Y, false), world(X, Y, X-Y, true)).
drop(world(X, Y, X-Y, true), world(X, Y, X-Y, false)).

carry(true, Place, _, Place).
carry(false, _, Ball, Ball).

copy([C|In]/[C|Out], In/Out).
skip([_|In]/Out, In/Out).
capitalise([C|In]/[U|Out], In/Out) :- upcase_atom(C, U).
at_space([' '|_]/_).
at_end([]/_).

shorter(A/_, B/_) :- length(A, M), length(B, N), M < N.

head([X|_], X).
tail([_|Xs], Xs).
backwards(Xs, Ys) :- is_list(Xs), reverse(Xs, Ys).

map([], [], _).
map([A|As], [B|Bs], F) :- call(F, A, B), map(As, Bs, F).

edit(Name, From, To, Example) :-
    atom_chars(From, In),
    atom_chars(To, Out),
    Example =.. [Name, In/Out, []/[]].

% The tasks

task(kinship,
     [ facts(kin), primitives([mother/2, father/2]), max_clauses(4),
       templates([identity, inverse, chain]) ],
     [ [ grandparent(ada, jon), grandparent(bert, lea), grandparent(gus, max),
         grandparent(fay, kim), grandparent(bert, pia) ]
       - [ grandparent(ada, carl), grandparent(jon, ada), grandparent(ada, rosa) ],
       [ cousin(jon, lea), cousin(pia, kim), cousin(xan, una) ]
       - [ cousin(jon, rosa), cousin(ada, jon), cousin(carl, lea) ] ]).
task(ancestry,
     [ facts(kin), primitives([mother/2, father/2]), max_clauses(4),
       templates([identity, chain, recursion]) ],
     [ [ ancestor(ada, zoe), ancestor(gus, cleo), ancestor(bert, carl), ancestor(wen, xan),
         ancestor(fay, xan), ancestor(bert, sam) ]
       - [ ancestor(zoe, ada), ancestor(olga, jon), ancestor(tom, xan) ] ]).
task(graphs,
     [ facts(graph), primitives([edge/2, colour/2, red/1, green/1]), max_clauses(3),
       templates([property, chain, postcondition]) ],
     [ [ near_red(1), near_red(2), near_red(9) ] - [ near_red(7), near_red(8) ] ]).
task(robot,
     [ primitives([left/2, right/2, up/2, down/2, grab/2, drop/2]), max_clauses(5), functional,
       templates([chain]) ],
     [ [ fetch(world(0, 0, 1-1, false), world(3, 3, 3-3, false)) ] - [] ]).
task(text,
     [ primitives([copy/2, skip/2, capitalise/2, at_space/1, at_end/1]), max_clauses(4),
       templates([precondition, postcondition, chain, shrinking]), functional ],
     [ Examples - [] ]) :-
    maplist(edit(shout), [abcd, prolog, to], ['AC', 'POO', 'T'], Examples).
task(lists,
     [ primitives([head/2, tail/2, backwards/2]), max_clauses(4), templates([chain, mapping]) ],
     [ [ trim([[a, b, c], [d, e, f, g]], [[a, b], [d, e, f]]),
         trim([[h, i], [j, k, l], [m, n]], [[h], [j, k], [m]]) ] - [] ]).
