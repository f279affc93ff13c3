% Loading a file only to check it, for `herbrand --check`: of its directives, only declarations run.

:- module(load_check, ['$check_file'/2, '$warn_of_undefined'/0]).

% A hook of the program that halts or loops is given up, with the rest of the file.
'$check_file'(File, Seconds) :-
    '$limit_count'(Outer),
    setup_call_cleanup(asserta((system:'$directive_hook'(Goal) :- '$load_check':checked(Goal)), Hook),
                       catch(catch(load(File, Seconds), Ball, '$lift_limits'(Outer)), Ball, true),
                       ( '$lift_limits'(Outer), erase(Hook) )),
    (   var(Ball) -> true
    ;   Ball = '$halted'(_) -> given_up('called halt')
    ;   Ball == '$timed_out' -> given_up('ran out of time')
    ;   '$report_caught'(Ball)
    ).

'$warn_of_undefined' :- '$report_undefined'(_).

load(File, Seconds) :- '$level'(Catch), '$guard'(Catch, Seconds), '$consult_file'(File), !.

given_up(Reason) :-
    format(atom(Text), 'an expansion hook or a condition ~a, so the rest of the file is not checked', [Reason]),
    '$report_at'(load_error, [], Text, []).

checked(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   \+ callable(Goal) -> call(Qualified)
    ;   Goal = (First, Rest) -> checked(Module:First), checked(Module:Rest)
    ;   is_harmless(Module, Goal) -> ignore(Module:Goal)
    ;   true
    ).

% Calling a predicate that does not exist only gives the error.
is_harmless(Module, Goal) :-
    functor(Goal, Name, Arity),
    (   '$home_module'(Module:Goal, _)
    ->  \+ '$is_programs'(Module:Goal), is_declaration(Name, Goal)
    ;   \+ memberchk(Name/Arity, [(;)/2, (->)/2, (*->)/2, (\+)/1, !/0])
    ).

% Its goal comes back here when the file has been read.
is_declaration(initialization, Goal) :- !, \+ subsumes_term(initialization(_, now), Goal).
is_declaration(Name, _) :-
    memberchk(Name,
              [ dynamic, discontiguous, multifile, meta_predicate, module_transparent, thread_local,
                volatile, table, det, record, arithmetic_function, redefine_system_predicate,
                use_module, ensure_loaded, consult, '.', load_files, autoload, reexport, export, import,
                add_import_module, set_module, op, char_conversion, set_prolog_flag, create_prolog_flag,
                style_check, expects_dialect, begin_tests, end_tests, chr_constraint, chr_type,
                chr_option, assert, asserta, assertz
              ]).
