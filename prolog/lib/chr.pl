% Constraint handling rules, under the refined semantics.
%
% The declarations and rules of a file are collected as it loads (chr/rules.pl), and compiled to
% clauses at its end (chr/compiler.pl). Those clauses keep their constraints in chr/store.pl.

:- module(chr,
          [ op(1200, xfx, @), op(1190, xfx, pragma), op(1180, xfx, <=>), op(1180, xfx, ==>),
            op(1150, fx, chr_constraint), op(1150, fx, chr_type), op(1150, fx, constraints),
            op(1150, fx, handler), op(1130, xfx, --->), op(1100, xfx, \), op(500, yfx, #),
            op(200, fy, ?),
            find_chr_constraint/1, current_chr_constraint/1, chr_show_store/1,
            chr_trace/0, chr_notrace/0, chr_leash/1
          ]).
:- import_only.

:- meta_predicate(current_chr_constraint(:)).

% A program is the rules that one file gives one module, and a kind is one of its constraint
% symbols. Both are known by numbers, which are never used twice.
%
% program(Program, Module, File, EmptyStore)
% kind(Kind, Program, Slot, Head, Resume): the kind's table is argument Slot of the store, and
% Resume tries the rules for one of its constraints.
:- dynamic program/4, kind/5.

find_chr_constraint(Constraint) :- in_store(_, Constraint, _).

current_chr_constraint(Qualified) :-
    (   Qualified = _:Inner, nonvar(Inner), Inner = Module:Constraint -> true
    ;   Qualified = Module:Constraint
    ),
    in_store(Module, Constraint, _).

chr_show_store(Module) :-
    must_be(atom, Module),
    forall(in_store(Module, Constraint, _), ( print(Constraint), nl )).

% Matching Head first passes over the kinds that cannot be meant.
in_store(Module, Constraint, State) :-
    live_store(Program, Store),
    program(Program, Module, _, _),
    ( callable(Constraint) -> functor(Constraint, Name, Arity), functor(Head, Name, Arity) ; true ),
    kind(_, Program, Slot, Head, _),
    arg(Slot, Store, table(_-Suspensions, _, _)),
    member(susp(State, _, Stored, _, _), Suspensions),
    var(State),
    Constraint = Stored.

% An answer shows the whole store. Each constraint is taken out, so that its variables do not
% show it again.
system:'$answer_hook'('$chr').

answer_goals(_, Goals, Rest) :-
    findall(Program, live_store(Program, _), Programs),
    foldl(program_goals, Programs, All, Rest),
    ( Programs \== [], current_prolog_flag(chr_toplevel_show_store, true) -> Goals = All ; Goals = Rest ).

program_goals(Program, Goals, Rest) :-
    findall(Kind, kind(Kind, Program, _, _, _), Kinds),
    foldl(kind_goals, Kinds, Goals, Rest).

kind_goals(Kind, Goals, Rest) :-
    kind_table(Kind, _, table(_-Suspensions, _, _)),
    group_goals(group(Kind, _-Suspensions), Goals, Rest).

attribute_goals(Var) --> { get_attr(Var, '$chr', chr(_, _, Groups)) }, foldl(group_goals, Groups).

group_goals(Group, Goals, Rest) :-
    take_out(Group, Taken, []),
    reverse(Taken, Oldest),
    foldl(taken_goal, Oldest, Goals, Rest).

taken_goal(_-Goal, [Shown|Rest], Rest) :- ( Goal = user:Plain -> Shown = Plain ; Shown = Goal ).

% The explanations ask whether a goal is a constraint, so as not to go into its generated clauses.
system:'$constraint_hook'(Module, Goal) :-
    functor(Goal, Name, Arity), functor(Head, Name, Arity),
    kind(_, Program, _, Head, _),
    program(Program, Module, _, _).

system:'$file_hook'(unloading(File)) :-
    retractall(collected(File, _, _, _)),
    forall(retract(program(Program, _, File, _)),
           ( retractall(kind(_, Program, _, _, _)), '$chr/types':forget(Program) )).

:- include(chr/rules).
:- include(chr/compiler).
:- include(chr/store).
:- include(chr/trace).
