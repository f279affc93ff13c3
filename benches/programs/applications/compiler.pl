% Size: 120
% Fused runs: fitted
% Compiles three programs of a small imperative language N times, and runs the code. The passes are
% parsing, folding constants, three-address code, liveness, register colouring and assembly.
:- module(compiler, [run/1, compile_text/2]).

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(compiler/parser).
:- use_module(compiler/simulator).

source(primes,
       [ 'count := 0; n := 2; # counts the primes by trial division',
         'while n < 10 * 6 do',
         '  d := 2; prime := 1;',
         '  while d * d <= n and prime = 1 do',
         '    if n % d = 0 then prime := 0 else d := d + 1 end',
         '  end;',
         '  count := count + prime * 1; n := n + 1',
         'end;',
         'print count' ]).
source(sorting,
       [ 'size := 3 * 4; seed := 7;',
         'for i := 0 to size - 1 do seed := (seed * 75 + 74) % 257; memory[i] := seed end;',
         'for i := 1 to size - 1 do',
         '  key := memory[i]; j := i - 1; unused := key * 2;',
         '  while j >= 0 and memory[j] > key do memory[j + 1] := memory[j]; j := j - 1 end;',
         '  memory[j + 1] := key',
         'end;',
         'print memory[0]; print memory[size / 2]; print memory[size - 1]' ]).
source(hailstones,
       [ 'best := 0; start := 0;',
         'for k := 1 to 8 do',
         '  n := k; steps := 0;',
         '  while not (n = 1 or steps > 100) do',
         '    if n % 2 = 0 then n := n / 2 else n := 3 * n + 1 + 0 end;',
         '    steps := steps + 1',
         '  end;',
         '  if steps > best then best := steps; start := k end',
         'end;',
         'print start; print best' ]).
source(mistaken, [ 'total := 1;', 'print total + missing' ]).

run(N) :-
    forall(( between(2, N, _), source(Name, Lines) ), build(Name, Lines, _)),
    forall(source(Name, Lines), ( build(Name, Lines, Report), writeln(Report) )).

build(Name, Lines, Report) :-
    atomic_list_concat(Lines, '\n', Text),
    catch(( compile_text(Text, Code),
            with_output_to(atom(Listing), maplist(list_instruction, Code)),
            atom_length(Listing, Length),
            simulate(Code, Output, Steps),
            format(atom(Report), '~w: a listing of ~d characters prints ~w in ~d steps',
                   [Name, Length, Output, Steps]) ),
          compile_error(Message, Culprit),
          format(atom(Report), '~w: ~w: ~w', [Name, Message, Culprit])).

list_instruction(Instruction) :-
    Instruction =.. [Name|Operands],
    maplist(term_to_atom, Operands, Texts),
    atomic_list_concat(Texts, ', ', Line),
    format('    ~w~t~12|~w~n', [Name, Line]).

compile_text(Text, Code) :-
    parse_program(Text, Tree0),
    foldl(check, Tree0, [], _),
    fold(Tree0, Tree),
    reset_gensym,
    phrase(statements(Tree), Code0),
    peephole(Code0, Code1),
    remove_dead(Code1, Code2, Live),
    allocate(Code2, Live, Code3),
    assemble(Code3, Code).

% Every variable is set before it is read.

check(assign(X, E), Set0, Set) :- !, reads_only(E, Set0), ord_add_element(Set0, X, Set).
check(if(C, A, B), Set0, Set) :- !,
    reads_only(C, Set0),
    foldl(check, A, Set0, SetA),
    foldl(check, B, Set0, SetB),
    ord_intersection(SetA, SetB, Set).
check(while(C, Body), Set, Set) :- !, reads_only(C, Set), foldl(check, Body, Set, _).
check(block(Body), Set0, Set) :- !, foldl(check, Body, Set0, Set).
check(Statement, Set, Set) :- reads_only(Statement, Set).

reads_only(Term, Set) :-
    forall(sub_term(var(X), Term),
           ( ord_memberchk(X, Set) -> true ; throw(compile_error('never set', X)) )).

fold(Tree, Tree) :- atomic(Tree), !.
fold(Tree0, Tree) :-
    Tree0 =.. [F|Parts0],
    maplist(fold, Parts0, Parts),
    Tree1 =.. [F|Parts],
    ( simpler(Tree1, Tree2) -> Tree = Tree2 ; Tree = Tree1 ).

simpler(op(Op, int(A), int(B)), int(C)) :- operate(Op, A, B, C).
simpler(op(+, E, int(0)), E).
simpler(op(*, E, int(1)), E).
simpler(op(*, int(1), E), E).
simpler(not(not(C)), C).

% Three-address code

statements([]) --> [].
statements([S|Ss]) --> statement(S), statements(Ss).

statement(block(Body)) --> statements(Body).
statement(assign(X, E)) --> value(E, V), [move(var(X), V)].
statement(store(I, E)) --> value(I, A), value(E, V), [store(A, V)].
statement(print(E)) --> value(E, V), [print(V)].
statement(if(C, Then, Else)) -->
    { maplist(gensym(label), [Yes, No, End]) },
    condition(C, Yes, No),
    [label(Yes)], statements(Then), [jump(End), label(No)], statements(Else), [label(End)].
statement(while(C, Body)) -->
    { maplist(gensym(label), [Test, Start, End]) },
    [label(Test)], condition(C, Start, End),
    [label(Start)], statements(Body), [jump(Test), label(End)].

value(int(N), int(N)) --> [].
value(var(X), var(X)) --> [].
value(load(I), var(T)) --> value(I, A), { gensym('$t', T) }, [load(var(T), A)].
value(op(Op, L, R), var(T)) --> value(L, A), value(R, B), { gensym('$t', T) }, [op(Op, var(T), A, B)].

condition(not(C), Yes, No) --> condition(C, No, Yes).
condition(and(A, B), Yes, No) -->
    { gensym(label, Next) }, condition(A, Next, No), [label(Next)], condition(B, Yes, No).
condition(or(A, B), Yes, No) -->
    { gensym(label, Next) }, condition(A, Yes, Next), [label(Next)], condition(B, Yes, No).
condition(test(Op, L, R), Yes, No) --> value(L, A), value(R, B), [branch(Op, A, B, Yes), jump(No)].

peephole(Code0, Code) :-
    append(Before, Window, Code0),
    improve(Window, Better), !,
    append(Before, Better, Code1),
    peephole(Code1, Code).
peephole(Code, Code).

improve([jump(L), label(L)|Rest], [label(L)|Rest]).
improve([branch(Op, A, B, L), jump(M), label(L)|Rest], [branch(Not, A, B, M), label(L)|Rest]) :-
    ( negation(Op, Not) -> true ; negation(Not, Op) ).
improve([op(Op, var(T), A, B), move(X, var(T))|Rest], [op(Op, X, A, B)|Rest]) :- temporary(T).
improve([load(var(T), A), move(X, var(T))|Rest], [load(X, A)|Rest]) :- temporary(T).

temporary(Name) :- sub_atom(Name, 0, _, _, $).

negation(=:=, =\=).
negation(<, >=).
negation(>, =<).

% Liveness: passes from the end to the start, until the sets at the labels stay the same.

effect(move(X, A), [X], [A]).
effect(op(_, X, A, B), [X], [A, B]).
effect(load(X, A), [X], [A]).
effect(store(A, B), [], [A, B]).
effect(print(A), [], [A]).
effect(branch(_, A, B, _), [], [A, B]).
effect(jump(_), [], []).
effect(label(_), [], []).

names(Operands, Names) :- ( setof(X, member(var(X), Operands), Names) -> true ; Names = [] ).

liveness(Code, Live) :- empty_assoc(Labels), reverse(Code, Backwards), iterate(Backwards, Labels, Live).

iterate(Backwards, Labels0, Live) :-
    foldl(flow, Backwards, Sets, []-Labels0, _-Labels),
    assoc_to_list(Labels0, Old),
    assoc_to_list(Labels, New),
    ( Old == New -> reverse(Sets, Live) ; iterate(Backwards, Labels, Live) ).

flow(Instruction, Out, Next-Labels0, In-Labels) :-
    (   Instruction = jump(L) -> at_label(L, Labels0, Out)
    ;   Instruction = branch(_, _, _, L) -> at_label(L, Labels0, There), ord_union(Next, There, Out)
    ;   Out = Next
    ),
    effect(Instruction, Writes, Reads),
    maplist(names, [Writes, Reads], [Killed, Used]),
    ord_subtract(Out, Killed, Through),
    ord_union(Through, Used, In),
    ( Instruction = label(Here) -> put_assoc(Here, Labels0, In, Labels) ; Labels = Labels0 ).

at_label(Label, Labels, Set) :- ( get_assoc(Label, Labels, Found) -> Set = Found ; Set = [] ).

remove_dead(Code0, Code, Live) :-
    liveness(Code0, Live0),
    pairs_keys_values(Pairs, Code0, Live0),
    partition(is_dead, Pairs, Dead, Kept),
    pairs_keys(Kept, Code1),
    ( Dead == [] -> Code = Code0, Live = Live0 ; remove_dead(Code1, Code, Live) ).

is_dead(Instruction-Out) :- effect(Instruction, [var(X)], _), \+ ord_memberchk(X, Out).

% Variables that are live together get different registers, the most constrained first.

allocate(Code0, Live, Code) :-
    pairs_keys_values(Pairs, Code0, Live),
    findall(X-Others, setof(Y, conflict(Pairs, X, Y), Others), Graph),
    setof(X-_, I^Reads^( member(I, Code0), effect(I, [var(X)], Reads) ), Registers0),
    sort(1, @<, Registers0, Registers),
    list_to_assoc(Registers, Table),
    maplist(keep_apart(Table), Graph),
    map_list_to_pairs([_-Ys, Degree]>>length(Ys, Degree), Graph, Keyed),
    sort(1, @>=, Keyed, ByDegree),
    maplist(colour_node(Table), ByDegree),
    pairs_values(Registers, Colours),
    maplist(colour, Colours), !,
    maplist(rename(Table), Code0, Code1),
    exclude(is_idle, Code1, Code).

conflict(Pairs, X, Y) :-
    member(Instruction-Out, Pairs),
    effect(Instruction, [var(A)], _),
    member(B, Out),
    A \== B,
    ( X-Y = A-B ; X-Y = B-A ).

keep_apart(Table, X-Others) :-
    get_assoc(X, Table, R),
    include(@<(X), Others, Later),
    maplist(differs(Table, R), Later).

differs(Table, R, Y) :- get_assoc(Y, Table, S), dif(R, S).

colour_node(Table, _-(X-_)) :- get_assoc(X, Table, R), colour(R).

colour(R) :- between(1, 16, R).

rename(Table, Old, New) :-
    Old =.. [F|Operands0],
    maplist(rename_operand(Table), Operands0, Operands),
    New =.. [F|Operands].

rename_operand(Table, var(X), reg(R)) :- !, get_assoc(X, Table, R).
rename_operand(_, Operand, Operand).

is_idle(move(R, R)).

% A jump forwards leaves a variable, which its label binds.

assemble(Code0, Code) :- assemble(Code0, 1, _, Code).

assemble([], _, _, [halt]).
assemble([label(L)|Rest], Address, Labels, Code) :- !,
    memberchk(L-Address, Labels),
    assemble(Rest, Address, Labels, Code).
assemble([Old|Rest], Address, Labels, [New|Code]) :-
    (   Old = jump(L) -> New = jump(To), memberchk(L-To, Labels)
    ;   Old = branch(Op, A, B, L) -> New = branch(Op, A, B, To), memberchk(L-To, Labels)
    ;   New = Old
    ),
    Next is Address + 1,
    assemble(Rest, Next, Labels, Code).
