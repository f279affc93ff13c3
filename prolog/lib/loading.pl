% The less common ways to load a file, and to declare a predicate.

:- module(loading,
          [ make/0, load_files/1, load_files/2, reexport/1, reexport/2, autoload/1, autoload/2,
            thread_local/1
          ]).

:- meta_predicate(autoload(:)).
:- meta_predicate(autoload(:, +)).
:- meta_predicate(thread_local(:)).
:- meta_predicate(load_files(:)).
:- meta_predicate(load_files(:, +)).
:- meta_predicate(reexport(:)).
:- meta_predicate(reexport(:, +)).

make :-
    '$changed_sources'(Files),
    forall(member(M:File, Files),
           ( consult(M:File), print_message(informational, format('reloaded ~w', [File])) )).

autoload(Files) :- use_module(Files).

autoload(File, Imports) :- use_module(File, Imports).

% A machine has one thread.
thread_local(Indicators) :- dynamic(Indicators).

load_files(Files) :- consult(Files).

load_files(Files, Options) :-
    must_be(list, Options),
    ( memberchk(if(If), Options), If \== true -> How = once ; How = always ),
    ( memberchk(imports(Imports), Options) -> true ; Imports = all ),
    '$load_files'(Files, How, Imports).

reexport(Qualified) :-
    strip_module(Qualified, M, Spec),
    (   is_list(Spec) -> forall(member(File, Spec), reexport(M:File, all))
    ;   reexport(M:Spec, all)
    ).

reexport(Qualified, Imports) :-
    strip_module(Qualified, M, File),
    '$load_file'(File, M, once, Imports, From),
    forall(imported(From, Imports, Indicator), '$export'(M, Indicator)).

imported(From, Imports, Indicator) :-
    '$module_exports'(From, Exports, _),
    (   is_list(Imports) -> member(Indicator, Imports), Indicator \= op(_, _, _)
    ;   member(Indicator, Exports), \+ ( Imports = except(Excluded), memberchk(Indicator, Excluded) )
    ).
