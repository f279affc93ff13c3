% Declaring tabled predicates.

% declared(?Head, ?Module, ?Number, ?Call, ?General, ?Spec, ?File): General is Head with a new
% variable for each moded argument. Call has the same arguments, with those last.
:- dynamic(declared/7).
% modes(?Number, ?Modes): one for each moded argument.
:- dynamic(modes/2).
% unloaded(?File, ?Module, ?Spec): what File declared before it was last unloaded.
:- dynamic(unloaded/3).

table(Specs) :-
    ( prolog_load_context(source, File) -> true ; File = [] ),
    forall(spec(Specs, user, (table)/1, M, Spec), declare(M, Spec, File)).

untable(Specs) :-
    forall(( spec(Specs, user, untable/1, M, Spec), template(Spec, untable/1, Template) ),
           ( functor(Template, Name, Arity), functor(Head, Name, Arity), undeclare(Head, M, _) )).

% spec(+Specs, +Module0, +Context, -Module, -Spec): one predicate's part of a declaration, with
% each of the options that take effect as `Spec as Option`.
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
    (   member(Option, All), \+ option(Option, _)
    ->  throw(error(domain_error(table_option, Option), Context))
    ;   part(Specs, M0, Context, M, Plain)
    ),
    foldl(with_option, All, Plain, Spec).
part(Spec, M, _, M, Spec).

% option(?Option, ?Kind): a hint changes no answer.
option(dynamic, effect).
option(incremental, effect).
option(opaque, effect).
option(variant, hint).
option(subsumptive, hint).
option(private, hint).
option(shared, hint).

with_option(Option, Plain, Spec) :- ( option(Option, effect) -> Spec = as(Plain, Option) ; Spec = Plain ).

has_option(as(Spec, Last), Option) :- ( Last == Option -> true ; has_option(Spec, Option) ).

% template(+Spec, +Context, -Template): a head whose arguments are modes.
template(as(Spec, _), Context, Template) :- !, template(Spec, Context, Template).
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
declare(M, Spec, File) :-
    template(Spec, (table)/1, Template),
    Template =.. [Name|Marks],
    (   \+ has_option(Spec, incremental) -> Incremental = false
    ;   has_option(Spec, opaque) -> throw(error(domain_error(table_option, (incremental, opaque)), (table)/1))
    ;   Incremental = true
    ),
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
    ( has_option(Spec, dynamic) -> functor(Head, _, Arity), dynamic(M:(Name/Arity)) ; true ),
    undeclare(Head, M, _),
    '$table_declare'(M:Head, Modes, Incremental, Number, ClausesName, (Wrapper :- Goal)),
    retractall(modes(Number, _)),
    assertz(modes(Number, Modes)),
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
    forall(retract(declared(Head, M, Number, _, _, _, File)), '$table_undeclare'(Number)).

% A file's declarations go with its clauses, and come back with them.
system:'$file_hook'(unloading(File)) :-
    retractall(unloaded(File, _, _)),
    forall(declared(_, M, _, _, _, Spec, File), assertz(unloaded(File, M, Spec))),
    undeclare(_, _, File).
system:'$file_hook'(restored(File)) :-
    undeclare(_, _, File),
    forall(retract(unloaded(File, M, Spec)), declare(M, Spec, File)).

% declaration(+Module, +Head, -Spec): for a listing.
declaration(M, Head, Spec) :-
    once(declared(Head, M, _, _, _, Full, _)),
    plain(Full, Plain),
    ( has_option(Full, incremental) -> Spec = as(Plain, incremental) ; Spec = Plain ).

plain(Full, Spec) :- ( Full = as(Inner, _) -> plain(Inner, Spec) ; Spec = Full ).
