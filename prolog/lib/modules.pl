% A module that lasts for one goal.

:- module(modules, [in_temporary_module/3, current_temporary_module/1]).

:- meta_predicate(in_temporary_module(?, 0, 0)).

% The names that are not in use. The machine keeps an entry for each predicate that a module has
% ever had, so a name is used again.
:- dynamic(free/1).
:- dynamic(in_use/1).

current_temporary_module(Module) :- in_use(Module).

in_temporary_module(Module, Setup, Goal) :-
    setup_call_cleanup(take(Module, Release), ( once(@(Setup, Module)), @(Goal, Module) ), Release).

take(Module, Release) :-
    (   var(Module)
    ->  ( retract(free(Free)) -> Module = Free ; gensym('temporary module ', Module) ),
        Release = ( clear(Module), asserta(free(Module)) )
    ;   must_be(atom, Module), \+ current_module(Module) -> Release = clear(Module)
    ;   permission_error(create, temporary_module, Module)
    ),
    asserta(in_use(Module)).

clear(Module) :- retractall(in_use(Module)), '$clear_module'(Module).
