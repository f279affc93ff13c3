% Tabled predicates: running their calls, negating them, and abolishing their tables.

:- module(tabling,
          [ (table)/1, untable/1, tnot/1, abolish_all_tables/0, abolish_table_subgoals/1,
            abolish_module_tables/1, current_table/2,
            undefined/0, not_exists/1, tabled_call/1, abolish_nonincremental_tables/0,
            abolish_private_tables/0
          ]).
:- autoload_from(undefined/0).

:- meta_predicate(table(:)).
:- meta_predicate(untable(:)).
:- meta_predicate(tnot(0)).
:- meta_predicate(not_exists(0)).
:- meta_predicate(tabled_call(0)).
:- meta_predicate(abolish_table_subgoals(:)).
:- meta_predicate(current_table(:, -)).

:- include(tabling/declarations).

% Running a call. Variables is answer(V1, ..., Vn), of the variables of the call.

tabled(Number, Call, Clauses) :-
    '$table_find'(Number, Call, Variables, Step),
    (   Step = constrained(Ball)
    ->  release(Call, Ball), tabled(Number, Call, Clauses)
    ;   step(Step, Variables, Clauses)
    ).

negated(Number, Call, Clauses) :-
    '$table_find_negated'(Number, Call, Variables, Step),
    (   Step = constrained(Ball)
    ->  release(Call, Ball), negated(Number, Call, Clauses)
    ;   step(Step, Variables, Clauses)
    ).

% through_table(+Module, +Head, -General, +Clauses): calls the tabled Head of Module, with a
% qualified goal that proves General in place of its clauses. This is how an interpreter sees them run.
through_table(M, Head, General, Clauses) :-
    once(declared(Head, M, Number, Call, General, _, _)),
    tabled(Number, Call, interpreted(Clauses)),
    Head = General.

interpreted(Clauses) :- '$table_interpreted', call(Clauses).

step(done, _, _).
step(read(Table, Last), Variables, _) :- answers(0, Last, Table, Variables).
step(scan(Table, Last), Variables, _) :- batches(0, Last, Table, Variables).
step(wait(Table), Variables, _) :- suspend(Table, Variables).
step(deny(Table), _, _) :- suspend_negated(Table).
step(fill(Parts), Variables, Clauses) :- fill(Parts, Variables, Clauses).

% The choice point keeps the table, should it be abolished meanwhile.
answers(Last, Last, Table, Variables) :- !, '$table_answer'(Table, Last, Variables).
answers(Row, _, Table, Variables) :- '$table_answer'(Table, Row, Variables).
answers(Row, Last, Table, Variables) :- Next is Row + 1, answers(Next, Last, Table, Variables).

% Answers that are a few constants come as lists of their values, which is quicker.
batches(Row, Last, Table, Variables) :-
    '$table_batch'(Table, Row, Values, Next),
    ( Values == [] -> answers(Row, Last, Table, Variables) ; batch(Values, Next, Last, Table, Variables) ).

batch(Values, _, _, _, Variables) :- from_batch(Variables, Values).
batch(_, Next, Last, Table, Variables) :- batches(Next, Last, Table, Variables).

from_batch(answer(A), Values) :- singles(Values, A).
from_batch(answer(A, B), Values) :- pairs(Values, A, B).
from_batch(answer(A, B, C), Values) :- triples(Values, A, B, C).

singles([A|_], A).
singles([_|Values], A) :- singles(Values, A).

pairs([A, B|_], A, B).
pairs([_, _|Values], A, B) :- pairs(Values, A, B).

triples([A, B, C|_], A, B, C).
triples([_, _, _|Values], A, B, C) :- triples(Values, A, B, C).

% The choice point of fill/3, and then that of serve/1, is the delimiter: a suspension takes the
% frames above it. Its first argument holds the large ground parts of the call.
fill(_, Variables, Clauses) :- '$table_enter', produce(Variables, Clauses).
fill(Parts, Variables, _) :- leave(Parts, Variables).

leave(Parts, Variables) :-
    '$table_leave'(Variables, Step),
    ( Step == serve -> serve(Parts), leave(Parts, Variables) ; step(Step, Variables, fail) ).

% Never succeeds.
produce(Variables, Clauses) :- call(Clauses), '$table_add'(Variables, Step), finish(Step, Variables).

finish(clash(Number, Olds, News), Variables) :-
    modes(Number, Modes),
    ( merged(Modes, Olds, News, Values) -> Merged =.. [values|Values], replace(Variables, Merged) ).
finish(constrained(Ball), Variables) :-
    release(Variables, Ball), '$table_add'(Variables, Step), finish(Step, Variables).
finish(prune(Level), _) :- '$cut_to'(Level), fail.

replace(Variables, Merged) :-
    '$table_replace'(Variables, Merged, constrained(Ball)),
    release(Variables-Merged, Ball),
    replace(Variables, Merged).

% Each of these three built-ins must be all that its clause does.
suspend(Table, Variables) :- '$table_suspend'(Table, Variables).

suspend_negated(Table) :- '$table_suspend_negated'(Table).

% Succeeds once no consumer is left to resume.
serve(_) :- '$table_resume'.
serve(Parts) :- serve(Parts).

feed(Variables) :- '$table_feed'(Variables).
feed(Variables) :- feed(Variables).

witness :- '$table_witness'.

% A dif/2 or a when/2 that is over may leave its attribute behind. Any other constraint is refused.
release(Term, Ball) :-
    term_attvars(Term, Variables),
    (   Variables \== [],
        forall(( member(Variable, Variables), '$get_attrs'(Variable, Attributes) ), may_be_over(Attributes)),
        copy_term(Variables, _, [])
    ->  maplist(del_attrs, Variables)
    ;   throw(Ball)
    ).

may_be_over([]).
may_be_over(att(Module, _, Attributes)) :- memberchk(Module, ['$dif', '$when']), may_be_over(Attributes).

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

% Negation.

tnot(Goal) :-
    ( '$table_callee'(Goal, Number, Call) -> negated(Number, Call, Call) ; tnot_of_other(Goal) ).

tnot_of_other(Goal) :-
    home(Goal, tnot/1, M, Head),
    (   M == '$tabling', own_goal(Head, Goal, Call, Clauses)
    ->  '$table_own'(Call, Number), negated(Number, Call, Clauses)
    ;   \+ declared(Head, M, _, _, _, _, _)
    ->  functor(Head, Name, Arity),
        throw(error(permission_error(tnot, non_tabled_procedure, Name/Arity), tnot/1))
    ;   \+ Goal  % A moded table has no undefined answers.
    ).

not_exists(Goal) :-
    (   '$table_callee'(Goal, Number, Call) -> negated(Number, Call, Call)
    ;   '$table_own'(tabled_call(_), Number), negated(Number, tabled_call(Goal), Goal)
    ).

% These two have tables without a declaration.
undefined :- '$table_own'(undefined, Number), tabled(Number, undefined, tnot(undefined)).

tabled_call(Goal) :- '$table_own'(tabled_call(_), Number), tabled(Number, tabled_call(Goal), Goal).

% own_goal(+Head, +Goal, -Call, -Clauses): Goal is Head with its module.
own_goal(undefined, _, undefined, tnot(undefined)).
own_goal(tabled_call(Inner), Goal, tabled_call(Qualified), Qualified) :-
    strip_module(Goal, Caller, _),
    ( var(Inner) -> true ; strip_module(Caller:Inner, M, Plain), Qualified = M:Plain ).

% undefined_answer(-Program): the answer of the query is undefined, and this is its residual program.
undefined_answer(Program) :-
    '$table_delay_count'(Count),
    Count > 0,
    '$table_program'(0, user, Clauses),
    list_to_set(Clauses, Program).

% home(+Goal, +Context, -Module, -Head): Module defines the predicate that Goal calls.
home(Goal, Context, M, Head) :-
    strip_module(Goal, Caller, Head),
    ( callable(Head) -> true ; '$type_error'(callable, Head, Context) ),
    ( '$home_module'(Caller:Head, Home) -> M = Home ; M = Caller ).

% Finding and abolishing tables.

abolish_all_tables :- '$table_abolish_all'.

% A machine has one thread.
abolish_private_tables :- '$table_abolish_all'.

abolish_table_subgoals(Goal) :-
    forall(tables_of(Goal, abolish_table_subgoals/1, Number, Call), abolish_calls(Number, Call)).

abolish_module_tables(M) :-
    ( atom(M) -> true ; '$type_error'(atom, M, abolish_module_tables/1) ),
    forall(declared(_, M, Number, Call, _, _, _), abolish_calls(Number, Call)).

abolish_nonincremental_tables :-
    forall(( declared(Head, M, Number, Call, _, _, _), \+ predicate_property(M:Head, incremental) ),
           abolish_calls(Number, Call)),
    abolish_table_subgoals(tabled_call(_)).

abolish_calls(Number, Call) :-
    '$table_calls'(Number, Call, Certain, Possible),
    findall(Table, ( member(Table, Possible), '$table_call'(Number, Table, Call) ), Tables, Certain),
    '$table_abolish'(Tables).

% tables_of(+Goal, +Context, -Number, -Call): fails unless Goal is tabled.
tables_of(Goal, Context, Number, Call) :-
    home(Goal, Context, M, Head),
    (   M == '$tabling' -> own_goal(Head, Goal, Call, _), '$table_own'(Call, Number)
    ;   once(declared(Head, M, Number, Call, _, _, _))
    ).

current_table(Goal, Table) :-
    strip_module(Goal, M, Head),
    (   var(Head)
    ->  declared(Head, M, Number, Call, _, _, _),
        '$table_calls'(Number, Call, Certain, Possible),
        append(Certain, Possible, Tables),
        member(Table, Tables),
        '$table_call'(Number, Table, Call)
    ;   tables_of(Goal, current_table/2, Number, Call),
        '$table_of'(Number, Call, Table)
    ).
