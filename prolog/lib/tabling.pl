% Tabled predicates: declaring them, running their calls, and abolishing their tables.

:- module(tabling,
          [ (table)/1, untable/1, tnot/1, abolish_all_tables/0, abolish_table_subgoals/1,
            abolish_module_tables/1, current_table/2
          ]).

:- meta_predicate(table(:)).
:- meta_predicate(untable(:)).
:- meta_predicate(tnot(0)).
:- meta_predicate(abolish_table_subgoals(:)).
:- meta_predicate(current_table(:, -)).

% declared(?Head, ?Module, ?Number, ?Call, ?General, ?Spec, ?File): General is Head with a new
% variable for each moded argument. Call has the same arguments, with those last.
:- dynamic(declared/7).
% modes(?Number, ?Modes): one for each moded argument.
:- dynamic(modes/2).

% Running a call. Variables is answer(V1, ..., Vn), of the variables of the call.

tabled(Number, Call, Clauses) :-
    '$table_find'(Number, Call, Variables, Step),
    step(Step, Variables, Clauses).

% through_table(+Module, +Head, -General, +Clauses): calls the tabled Head of Module, with a
% qualified goal that proves General in place of its clauses. This is how an interpreter sees them run.
through_table(M, Head, General, Clauses) :-
    once(declared(Head, M, Number, Call, General, _, _)),
    tabled(Number, Call, Clauses),
    Head = General.

step(done, _, _).
step(read(Table, Last), Variables, _) :- answers(0, Last, Table, Variables).
step(wait(Table), Variables, _) :- suspend(Table, Variables).
step(fill(Parts, Table, Size), Variables, Clauses) :- fill(Parts, Table, Size, Variables, Clauses).

% The choice point keeps the table, should it be abolished meanwhile.
answers(Last, Last, Table, Variables) :- !, '$table_answer'(Table, Last, Variables).
answers(Row, _, Table, Variables) :- '$table_answer'(Table, Row, Variables).
answers(Row, Last, Table, Variables) :- Next is Row + 1, answers(Next, Last, Table, Variables).

% The choice point of these clauses is the delimiter: a suspension takes the frames above it.
fill(_, Table, Size, Variables, Clauses) :-
    '$table_enter'(Table, Size, Variables),
    produce(Variables, Clauses).
fill(_, _, _, _, _) :- serve.
fill(_, _, _, Variables, _) :- '$table_leave'(Variables, Step), step(Step, Variables, fail).

% Never succeeds. A call with no variables stops at its first proof.
produce(answer, Clauses) :- !, call(Clauses), !, '$table_add'(answer, _), fail.
produce(Variables, Clauses) :- call(Clauses), '$table_add'(Variables, Clash), settle(Clash, Variables).

% Each of these two built-ins must be all that its clause does.
suspend(Table, Variables) :- '$table_suspend'(Table, Variables).

serve :- '$table_resume'.
serve :- serve.

settle(clash(Number, Olds, News), Variables) :-
    modes(Number, Modes),
    (   merged(Modes, Olds, News, Values)
    ->  Merged =.. [values|Values], '$table_replace'(Variables, Merged)
    ;   true
    ),
    fail.

merged([], [], [], []).
merged([Mode|Modes], [Old|Olds], [New|News], [Value|Values]) :-
    merge(Mode, Old, New, Value),
    merged(Modes, Olds, News, Values).

merge(first, Old, _, Old).
merge(last, _, New, New).
merge(min, Old, New, Value) :- ( precedes(New, Old) -> Value = New ; Value = Old ).
merge(max, Old, New, Value) :- ( precedes(Old, New) -> Value = New ; Value = Old ).
merge(sum, Old, New, Value) :- Value is Old + New.
merge(lattice(Join), Old, New, Value) :- call(Join, Old, New, Value).
merge(po(Before), Old, New, Value) :- ( call(Before, Old, New) -> Value = Old ; Value = New ).

% ISO's order would put every float before every integer.
precedes(A, B) :- ( number(A), number(B), A =\= B -> A < B ; A @< B ).

tnot(Goal) :-
    home(Goal, tnot/1, M, Head),
    (   \+ declared(Head, M, _, _, _, _, _)
    ->  functor(Head, Name, Arity),
        throw(error(permission_error(tnot, non_tabled_procedure, Name/Arity), tnot/1))
    ;   \+ Goal
    ).

% home(+Goal, +Context, -Module, -Head): Module defines the predicate that Goal calls.
home(Goal, Context, M, Head) :-
    strip_module(Goal, Caller, Head),
    ( callable(Head) -> true ; '$type_error'(callable, Head, Context) ),
    ( '$home_module'(Caller:Head, Home) -> M = Home ; M = Caller ).

% Declarations.

table(Specs) :- forall(spec(Specs, user, (table)/1, M, Spec), declare(M, Spec)).

untable(Specs) :-
    forall(( spec(Specs, user, untable/1, M, Spec), template(Spec, untable/1, Template) ),
           ( functor(Template, Name, Arity), functor(Head, Name, Arity), undeclare(Head, M, _) )).

% spec(+Specs, +Module0, +Context, -Module, -Spec): one predicate's part of a declaration.
spec(Specs, _, Context, _, _) :- \+ acyclic_term(Specs), !, '$type_error'(acyclic_term, Specs, Context).
spec(Specs, M0, Context, M, Spec) :- part(Specs, M0, Context, M, Spec).

part(Specs, _, Context, _, _) :- var(Specs), !, throw(error(instantiation_error, Context)).
part([], _, _, _, _) :- !, fail.
part([A|B], M0, Context, M, Spec) :- !, part((A, B), M0, Context, M, Spec).
part((A, B), M0, Context, M, Spec) :- !, ( part(A, M0, Context, M, Spec) ; part(B, M0, Context, M, Spec) ).
part(M0:Specs, _, Context, M, Spec) :- !,
    ( atom(M0) -> part(Specs, M0, Context, M, Spec) ; '$type_error'(atom, M0, Context) ).
part(Named/Arity, _, Context, M, Spec) :- nonvar(Named), Named = M0:Name, !,
    part(M0:(Name/Arity), M0, Context, M, Spec).
part(Named//Arity, _, Context, M, Spec) :- nonvar(Named), Named = M0:Name, !,
    part(M0:(Name//Arity), M0, Context, M, Spec).
part(as(Specs, Options), M0, Context, M, Spec) :- !,
    findall(Option, part(Options, M0, Context, _, Option), All),
    (   member(Option, All), \+ memberchk(Option, [variant, subsumptive, private, shared, dynamic])
    ->  throw(error(domain_error(table_option, Option), Context))
    ;   part(Specs, M0, Context, M, Spec)
    ),
    (   Context == (table)/1, memberchk(dynamic, All)
    ->  template(Spec, Context, Template), functor(Template, Name, Arity), dynamic(M:(Name/Arity))
    ;   true
    ).
part(Spec, M, _, M, Spec).

% template(+Spec, +Context, -Template): a head whose arguments are modes.
template(Spec, Context, Template) :-
    (   ( Spec = Name/Shown, Hidden = 0 ; Spec = Name//Shown, Hidden = 2 )
    ->  (   \+ atom(Name) -> '$type_error'(atom, Name, Context)
        ;   \+ integer(Shown) -> '$type_error'(integer, Shown, Context)
        ;   Shown < 0 -> throw(error(domain_error(not_less_than_zero, Shown), Context))
        ;   Arity is Shown + Hidden, functor(Template, Name, Arity)
        )
    ;   callable(Spec) -> Template = Spec
    ;   '$type_error'(predicate_indicator, Spec, Context)
    ).

% The calls of p(_, min, _) go to a wrapper, in which `clauses` runs the clauses of p/3:
%     wrapper(A, B, C) :- tabled(Number, clauses(A, C, Min), clauses(A, Min, C)), B = Min.
declare(M, Spec) :-
    template(Spec, (table)/1, Template),
    Template =.. [Name|Marks],
    arguments(Marks, M, Given, Passed, Indices, Results, Modes),
    format(atom(WrapperName), 'the table of ~q:~q', [M, Name]),
    format(atom(ClausesName), 'the clauses of ~q:~q', [M, Name]),
    Head =.. [Name|Given],
    Wrapper =.. [WrapperName|Given],
    Clauses =.. [ClausesName|Passed],
    pairs_values(Results, Values),
    append(Indices, Values, Arguments),
    Call =.. [ClausesName|Arguments],
    (   Modes == [] -> Goal = ( Term = Call, tabled(Number, Term, Term) )
    ;   foldl(then_unify, Results, tabled(Number, Call, Clauses), Goal)
    ),
    \+ \+ undeclare(Head, M, _),
    '$table_declare'(M:Head, Modes, Number, ClausesName, (Wrapper :- Goal)),
    retractall(modes(Number, _)),
    assertz(modes(Number, Modes)),
    ( prolog_load_context(source, File) -> true ; File = [] ),
    General =.. [Name|Passed],
    assertz(declared(Head, M, Number, Call, General, Spec, File)).

then_unify(Given-Value, Goal, ( Goal, Given = Value )).

% arguments(+Marks, +Module, -Given, -Passed, -Indices, -Results, -Modes): the clauses are
% passed a new variable for each moded argument, and Results pairs the two.
arguments([], _, [], [], [], [], []).
arguments([Mark|Marks], M, [Arg|Given], [Arg|Passed], [Arg|Indices], Results, Modes) :-
    ( var(Mark) ; Mark == index ; Mark == (+) ),
    !,
    arguments(Marks, M, Given, Passed, Indices, Results, Modes).
arguments([Mark|Marks], M, [Arg|Given], [Value|Passed], Indices, [Arg-Value|Results], [Mode|Modes]) :-
    ( mode(Mark, M, Mode) -> true ; throw(error(domain_error(tabled_mode, Mark), (table)/1)) ),
    arguments(Marks, M, Given, Passed, Indices, Results, Modes).

mode(-, _, first).
mode(Mode, _, Mode) :- memberchk(Mode, [first, last, min, max, sum]).
mode(lattice(Spec), M, lattice(Closure)) :- closure(M:Spec, 3, Closure).
mode(po(Spec), M, po(Closure)) :- closure(M:Spec, 2, Closure).

closure(Qualified, Arity, M:Name) :-
    strip_module(Qualified, M0, Spec),
    (   atom(Spec) -> M = M0, Name = Spec
    ;   compound(Spec), Spec = Named/Given -> Given == Arity, strip_module(M0:Named, M, Name), atom(Name)
    ;   compound(Spec), functor(Spec, Name, Arity), M = M0
    ).

undeclare(Head, M, File) :-
    forall(retract(declared(Head, M, Number, Call, _, _, File)),
           ( '$table_undeclare'(Number), abolish_calls(Number, Call) )).

% A file's declarations go with its clauses.
system:'$file_hook'(unloading(File)) :- undeclare(_, _, File).

declaration(M, Head, Spec) :- once(declared(Head, M, _, _, _, Spec, _)).

% Finding and abolishing tables.

abolish_all_tables :- '$table_abolish_all'.

abolish_table_subgoals(Goal) :-
    home(Goal, abolish_table_subgoals/1, M, Head),
    forall(declared(Head, M, Number, Call, _, _, _), abolish_calls(Number, Call)).

abolish_module_tables(M) :-
    ( atom(M) -> true ; '$type_error'(atom, M, abolish_module_tables/1) ),
    forall(declared(_, M, Number, Call, _, _, _), abolish_calls(Number, Call)).

abolish_calls(Number, Call) :-
    '$table_calls'(Number, Call, Candidates),
    findall(Table, member(Table-Call, Candidates), Tables),
    '$table_abolish'(Tables).

current_table(Goal, Table) :-
    strip_module(Goal, M, Head),
    (   var(Head)
    ->  declared(Head, M, Number, Call, _, _, _),
        '$table_calls'(Number, Call, Candidates),
        member(Table-Call, Candidates)
    ;   home(Goal, current_table/2, Home, _),
        declared(Head, Home, Number, Call, _, _, _),
        '$table_calls'(Number, Call, Candidates),
        member(Table-Variant, Candidates),
        Variant =@= Call,
        !
    ).
