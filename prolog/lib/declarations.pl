% Working with modules at run time, and the declarations that other systems' files make.

:- module(declarations,
          [ expects_dialect/1, create_prolog_flag/3, module/1, context_module/1,
            export/1, import/1, module_property/2, add_import_module/3, set_module/1,
            (dynamic)/2,
            thread_local/1, thread_initialization/1, module_transparent/1, volatile/1, public/1,
            require/1, noprofile/1, compile_predicates/1, redefine_system_predicate/1,
            license/1, license/2, at_halt/1, import_module/2, default_module/2, non_terminal/1
          ]).
:- autoload_from(at_halt/1).

:- meta_predicate(at_halt(0)).
:- meta_predicate(module_transparent(:)).
:- meta_predicate(redefine_system_predicate(:)).
:- meta_predicate(context_module(:)).
:- meta_predicate(export(:)).
:- meta_predicate(import(:)).
:- meta_predicate(set_module(:)).
:- meta_predicate(dynamic(:, +)).
:- meta_predicate(thread_local(:)).
:- meta_predicate(thread_initialization(0)).

expects_dialect(Dialect) :-
    must_be(atom, Dialect),
    (   '$expect_dialect'(Dialect) -> true
    ;   print_message(warning, format('there is no dialect `~q`, only `iso` and `swi`', [Dialect]))
    ).

create_prolog_flag(Flag, Value, Options) :-
    must_be(atom, Flag), must_be(nonvar, Value),
    '$known_options'(Options, [access(_), type(_), keep(_)], create_prolog_flag/3),
    option(access(Access), Options, read_write), must_be(oneof([read_write, read_only]), Access),
    option(type(Type), Options, term), must_be(oneof([boolean, atom, integer, float, term]), Type),
    (   option(keep(true), Options), current_prolog_flag(Known, _), Known == Flag -> true
    ;   '$invent_flag'(Flag, Value, Type, Access)
    ).

module(Module) :-
    must_be(atom, Module),
    retractall(system:'$query_module'(_)),
    assertz(system:'$query_module'(Module)).

context_module(Qualified) :- strip_module(Qualified, Module, Plain), Plain = Module.

export(Qualified) :-
    strip_module(Qualified, M, Items),
    (   nonvar(Items), Items = (First, Rest) -> export(M:First), export(M:Rest)
    ;   '$export'(M, Items)
    ).

% The caller's module is lost once the argument names another, so only a directive knows it.
import(Qualified) :-
    strip_module(Qualified, From, Indicator),
    ( prolog_load_context(module, Into) -> true ; Into = user ),
    '$import'(Into, From, Indicator).

module_property(Module, Property) :-
    current_module(Module),
    ( nonvar(Property) -> once(property(Property, Module)) ; property(Property, Module) ).

property(class(user), _).
property(file(File), Module) :- source_file_property(File, module(Module)).
property(exports(Indicators), Module) :- exported(Module, _/_, Indicators).
property(exported_operators(Operators), Module) :-
    exported(Module, op(_, _, _), Operators), Operators \== [].

exported(Module, Kind, Items) :-
    findall(Kind, ( '$module_exports'(Module, Exports), member(Kind, Exports) ), Items).

add_import_module(Module, Parent, Where) :-
    must_be(oneof([start, end]), Where),
    '$set_parent_module'(Module, Parent).

import_module(Module, Parent) :- '$parent_module'(Module, Parent).

default_module(Module, Default) :-
    (   import_module(Module, Parent) -> ( Default = Module ; default_module(Parent, Default) )
    ;   Default = Module
    ).

set_module(Qualified) :-
    strip_module(Qualified, Module, Property),
    must_be(compound, Property),
    (   Property = base(Parent) -> '$set_parent_module'(Module, Parent)
    ;   '$known_options'([Property], [class(_), program_space(_)], set_module/1)
    ).

dynamic(Qualified, Options) :-
    must_be(list, Options),
    strip_module(Qualified, Module, Indicators),
    dynamic(Module:as(Indicators, Options)).

module_transparent(Indicators) :- '$declare_transparent'(Indicators).

redefine_system_predicate(Head) :- '$redefine'(Head).

% The goals of directives run in the order of the text, after the others, which run latest first.
at_halt(Goal) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    ( prolog_load_context(module, _) -> assertz(system:'$at_halt'(Goal)) ; asserta(system:'$at_halt'(Goal)) ).

% A machine has one thread.
thread_local(Indicators) :- dynamic(Indicators).

thread_initialization(Goal) :- initialization(Goal).

% These steer tools that are not here: saved states, cross-referencers, profilers, compilers.
volatile(_).
non_terminal(_).
public(_).
require(_).
noprofile(_).
compile_predicates(_).
license(_).
license(_, _).
