% write_programs(From, To) prints a file with one generated CHR program for each seed. Its `main` runs
% queries on them, and prints each rule that applies, the bindings, and the store that is left.
%
% A body posts only constraints that are later in the alphabet than all its heads, so every run ends.

:- use_module(library(chr)).

write_programs(From, To) :-
    forall(preamble(Clause), portray_clause(Clause)),
    forall(between(From, To, Seed), write_program(Seed)).

preamble((:- use_module(library(chr)))).
preamble((:- style_check(-singleton))).
preamble((:- discontiguous(query/3))).
preamble((main :- forall(query(Seed, Vars, Goal), ( show(seed(Seed)), ( Goal -> show_store(Vars) ; show(no) ) )))).
preamble((show(Term) :- copy_term(Term, Copy, _), numbervars(Copy, 0, _), print(Copy), nl)).
preamble((show_store(Vars) :-
            findall(Copy, ( find_chr_constraint(C), copy_term(Vars-C, Copy, _), numbervars(Copy, 0, _) ), All),
            msort(All, Sorted), show(Vars), show(Sorted))).

write_program(Seed) :-
    set_random(seed(Seed)),
    findall(Name/Arity, ( member(Letter-Arity, [a-2, b-1, c-2, d-1]), atomic_list_concat([Letter, Seed], Name) ), Symbols),
    forall(member(Symbol, Symbols), portray_clause((:- chr_constraint Symbol))),
    forall(between(1, 5, Number), ( rule(Number, Symbols, Rule), portray_clause(Rule) )),
    forall(between(1, 6, _), ( query(Symbols, Vars, Goal), portray_clause(query(Seed, Vars, Goal)) )).

rule(Number, Symbols, Rule) :-
    random_member(Count, [1, 2, 2, 2, 3]), length(Heads, Count), Vars = [X, Y, Z],
    maplist(constraint(Symbols, [X, X, X, Y, Y, Y, Z, Z, 1, f(X)]), Heads),
    term_variables(Heads, Used), append(Used, [1], Operands), random_member(A, Operands), random_member(B, Operands),
    random_member(Guard, [true, true, true, A \== B, nonvar(A), ( integer(A), A > 1 )]),
    include(is_after(Heads), Symbols, Later),
    ( Later \== [], maybe(0.6) -> constraint(Later, [2|Vars], Post) ; Post = true ),
    ( maybe(0.2) -> Bind = ( unify_with_occurs_check(A, B) -> true ; true ) ; Bind = true ),
    Right = '|'(Guard, ( show(rule(Number, Heads)), Post, Bind )),
    ( Heads = [First, Second|Others], maybe(0.15) -> Marked = [First, Second # passive|Others] ; Marked = Heads ),
    random_between(0, Count, Staying), length(Kept, Staying), append(Kept, Removed, Marked),
    (   Removed == [] -> comma_list(Left, Kept), Rule = (Left ==> Right)
    ;   comma_list(Go, Removed), ( Kept == [] -> Rule = (Go <=> Right) ; comma_list(Stay, Kept), Rule = (Stay \ Go <=> Right) )
    ).

is_after(Heads, Name/_) :- forall(( member(Head, Heads), functor(Head, Own, _) ), Own @< Name).

constraint(Symbols, Operands, Constraint) :-
    random_member(Name/Arity, Symbols), length(Arguments, Arity), maplist(pick(Operands), Arguments), Constraint =.. [Name|Arguments].

pick(List, Element) :- random_member(Element, List).

query(Symbols, Vars, Goal) :-
    Vars = [X, Y, Z], length(Posts, 6), maplist(constraint(Symbols, [X, X, Y, Z, 1, 1, 2, f(1), f(Y)]), Posts),
    random_member(Binding, [true, X = 1, X = Z, X = f(Y), [X, Y] = [1, 1], [X, Y, Z] = [2, 1, 2]]),
    random_between(3, 6, Position), nth0(Position, Goals, Binding, Posts), comma_list(Goal, Goals).
