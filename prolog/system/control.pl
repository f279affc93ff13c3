% Control, and the predicates that the compiler inlines. Each of those is defined by its own
% inlined form, for the sake of call/N.

true.
! .
fail :- fail.
false :- fail.

X = Y :- X = Y.
X \= Y :- X \= Y.
X == Y :- X == Y.
X \== Y :- X \== Y.
X @< Y :- X @< Y.
X @> Y :- X @> Y.
X @=< Y :- X @=< Y.
X @>= Y :- X @>= Y.
compare(Order, X, Y) :- compare(Order, X, Y).

X is Y :- X is Y.
X < Y :- X < Y.
X > Y :- X > Y.
X =< Y :- X =< Y.
X >= Y :- X >= Y.
X =:= Y :- X =:= Y.
X =\= Y :- X =\= Y.

var(X) :- var(X).
nonvar(X) :- nonvar(X).
atom(X) :- atom(X).
number(X) :- number(X).
atomic(X) :- atomic(X).
compound(X) :- compound(X).
callable(X) :- callable(X).
integer(X) :- integer(X).
float(X) :- float(X).
functor(Term, Name, Arity) :- functor(Term, Name, Arity).

arg(N, Term, Arg) :-
    (   var(N), current_prolog_flag(dialect, swi) -> '$enumerate_arg'(N, Term, Arg)
    ;   arg(N, Term, Arg)
    ).

'$enumerate_arg'(N, Term, Arg) :-
    (   var(N), compound(Term) -> functor(Term, _, Arity), '$between'(1, Arity, N) ; true ),
    arg(N, Term, Arg).

:- meta_predicate(','(0, 0)).
:- meta_predicate(;(0, 0)).
:- meta_predicate('|'(0, 0)).
:- meta_predicate(->(0, 0)).
:- meta_predicate(*->(0, 0)).
:- meta_predicate(\+(0)).
:- meta_predicate(not(0)).
:- meta_predicate(once(0)).
:- meta_predicate(ignore(0)).
:- meta_predicate(forall(0, 0)).
:- meta_predicate(findall(?, 0, -)).
:- meta_predicate(findall(?, 0, -, ?)).

(A, B) :- A, B.
(A ; B) :- A ; B.
'|'(A, B) :- A ; B.
(If -> Then) :- If -> Then.
(If *-> Then) :- If *-> Then.
\+ Goal :- \+ Goal.
not(Goal) :- \+ Goal.
once(Goal) :- once(Goal).
ignore(Goal) :- ignore(Goal).
forall(Each, Check) :- forall(Each, Check).
findall(Template, Goal, List) :- findall(Template, Goal, List).
findall(Template, Goal, List, Tail) :- findall(Template, Goal, List, Tail).

% '$level'(-Level): the current choice point, for '$cut_to'/1.
'$level'(Level) :- '$level'(Level).

repeat.
repeat :- repeat.

between(Low, High, X) :-
    (   \+ integer(Low) -> '$type_error'(integer, Low, between/3)
    ;   nonvar(X), \+ integer(X) -> '$type_error'(integer, X, between/3)
    ;   integer(High) -> ( var(X) -> '$between'(Low, High, X) ; Low =< X, X =< High )
    ;   High \== inf, High \== infinite -> '$type_error'(integer, High, between/3)
    ;   var(X) -> '$count_up'(Low, X)
    ;   Low =< X
    ).

'$between'(Low, High, X) :- Low < High, !, '$below'(Low, High, X).
'$between'(Low, Low, Low).

'$below'(Low, _, Low).
'$below'(Low, High, X) :- Next is Low + 1, ( Next < High -> '$below'(Next, High, X) ; X = Next ).

'$count_up'(Low, Low).
'$count_up'(Low, X) :- Next is Low + 1, '$count_up'(Next, X).

'$type_error'(Type, Culprit, Context) :-
    (   var(Culprit) -> throw(error(instantiation_error, Context))
    ;   throw(error(type_error(Type, Culprit), Context))
    ).

:- meta_predicate(setup_call_cleanup(0, 0, 0)).
:- meta_predicate(call_cleanup(0, 0)).

% Removing the choice point that '$enter_cleanup'/1 pushes, in whatever way, runs the cleanup.
% The limits wait from the start of the setup until that choice point stands.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    '$hold_limits',
    '$setup'(Setup),
    strip_module(Cleanup, _, Plain),
    '$must_be_callable'(Plain),
    '$enter_cleanup'(Cleanup),
    '$release_limits',
    '$level'(Entered),
    call(Goal),
    '$level'(Now),
    (   Now == Entered -> ! ; true ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

'$setup'(Setup) :- call(Setup), !.
'$setup'(_) :- '$release_limits', fail.

% The machine calls these with the limits held.
'$cleanup'(Cleanup) :- ignore(Cleanup), '$release_limits'.
'$cleanup_and_fail'(Cleanup) :- '$cleanup'(Cleanup), fail.
'$cleanup_and_throw'(Cleanup, Ball, Level) :-
    \+ \+ catch(ignore(Cleanup), _, true),
    '$rethrow'(Ball, Level).

% '$constraint_hook'(+Module, +Goal): a library made the clauses of Goal's predicate from rules for a
% constraint. The tracer and the explanations take such a goal as one step.
:- dynamic('$constraint_hook'/2).

% '$wake'(+Bindings): runs the hooks of attributed variables, given as Attributes-Value.
% If several are due, '$binding_hook'/1 first lets a library that keeps an index see them all.
:- dynamic '$binding_hook'/1.

'$wake'(Bindings) :-
    (   Bindings = [Attributes-Value], Attributes = att(_, _, []) -> '$run_hooks'(Attributes, Value)
    ;   ignore('$binding_hook'(Bindings)), '$wake_each'(Bindings)
    ).

'$wake_each'([]).
'$wake_each'([Attributes-Value|Bindings]) :- '$run_hooks'(Attributes, Value), '$wake_each'(Bindings).

'$run_hooks'([], _).
'$run_hooks'(att(Module, Attribute, Attributes), Value) :-
    Module:attr_unify_hook(Attribute, Value),
    '$run_hooks'(Attributes, Value).

% The call keeps the compiler from using the very instructions that these two stand in for.
'$if_unify'(X, Y, Verdict) :- ( call(=, X, Y) -> Verdict = true ; Verdict = false ).
'$if_not_unify'(X, Y, Verdict) :- ( \+ call(=, X, Y) -> Verdict = true ; Verdict = false ).

nb_current(Name, Value) :-
    (   atom(Name)
    ->  true
    ;   '$globals'(Names),
        '$one_of'(Names, Name)
    ),
    catch(nb_getval(Name, Stored), error(existence_error(variable, _), _), fail),
    Value = Stored.

% A query of the prompt. An undefined answer has its residual program written before it, and
% `undefined` as its last goal.
'$prompt_query'(Goal, Variables, Values, Pending) :-
    '$query'(Goal, Variables, Values, Constraints),
    (   '$home_module'('$table_delay_count'(_), _), '$table_delay_count'(Count), Count > 0
    ->  '$tabling':undefined_answer(Program),
        format(user_output, '~N% The answer is undefined, by this residual program:~n', []),
        forall(member(Clause, Program), portray_clause(user_output, Clause)),
        append(Constraints, [undefined], Pending)
    ;   Pending = Constraints
    ).

% The collector runs at the next call.
garbage_collect :- '$request_collection', call(true).
