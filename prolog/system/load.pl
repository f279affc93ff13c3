% Loading files and modules, and grammar rules.

:- meta_predicate('$load'(0, -)).
:- meta_predicate(consult(:)).
:- meta_predicate('.'(:, ?)).
:- meta_predicate(ensure_loaded(:)).
:- meta_predicate(use_module(:)).
:- meta_predicate(use_module(:, +)).
:- meta_predicate(initialization(0)).
:- meta_predicate(initialization(0, +)).
:- meta_predicate(phrase(//, ?)).
:- meta_predicate(phrase(//, ?, ?)).

consult(Files) :- '$load_files'(Files, always, all).
[Qualified|Files] :- strip_module(Qualified, M, File), consult(M:[File|Files]).
ensure_loaded(Files) :- '$load_files'(Files, once, all).
use_module(Files) :- '$load_files'(Files, once, all).
use_module(File, Imports) :- '$load_files'(File, once, Imports).

'$load_files'(Qualified, How, Imports) :-
    strip_module(Qualified, M, Spec),
    (   is_list(Spec), acyclic_term(Spec)
    ->  forall('$one_of'(Spec, File), '$load_files'(M:File, How, Imports))
    ;   Spec == user -> '$load'('$open_typed_source'(M))
    ;   '$load_file'(Spec, M, How, Imports, _)
    ).

% Items are the indicators and operators that it has imported.
'$load_file'(Spec, M, How, Imports, Items) :-
    '$source'(Spec, Found),
    '$load_found'(Found, M, How, From),
    ( From == [] -> Items = [] ; '$import_from'(From, M, Imports, Items) ).

'$import_from'(From, M, Imports, Items) :-
    '$module_exports'(From, Exports),
    ( Imports == all -> Items = Exports ; '$chosen_imports'(Imports, Exports, Items) ),
    forall('$one_of'(Items, Item), ( '$is_operator'(Item) -> Item ; '$import'(M, From, Item) )).

'$is_operator'(Item) :- nonvar(Item), Item = op(_, _, _).

'$source'(Spec, Found) :- ( '$find_source'(Spec, Own) -> Found = Own ; '$search_source'(Spec, Found) ).

'$load_found'(built_in, _, _, []).
'$load_found'(library(Module), _, _, Module).
'$load_found'(file(Path), M, How, Module) :-
    (   How == once, '$loaded_source'(Path, _, _) -> true
    ;   '$load'('$open_source'(Path, M, _))
    ),
    ( '$loaded_source'(Path, _, Declared) -> Module = Declared ; Module = [] ).

% What the command line runs: a file, the goal of initialization(Goal, main), and a query.
'$consult_file'(Name) :- '$load_file'(Name, user, always, all, _).

'$run_main'(Goal) :-
    (   Goal = M:Name, Name == main, '$predicates'(M, main, _, [main/1])
    ->  current_prolog_flag(argv, Arguments), M:main(Arguments)
    ;   call(Goal)
    ).

% '$answer_hook'(?Library): the library has a say in the constraints that an answer shows.
:- dynamic '$query_module'/1, '$answer_hook'/1.

'$query'(Goal, Variables, Values, Pending) :-
    ( '$query_module'(M) -> true ; M = user ),
    ( '$has_hooks'(M) -> '$expand_query'(Goal, M, Expanded) ; Expanded = Goal ),
    call(M:Expanded),
    (   '$answer_hook'(_) -> '$answer_constraints'(Variables, Values, Pending)
    ;   term_attvars(Variables, []) -> Values = Variables, Pending = []
    ;   copy_term(Variables, Values, Pending)
    ).

% What the embedding program runs, for text that is not in a file.
'$consult_staged' :-
    '$load'('$open_staged_source', Module),
    ( Module == [] -> true ; '$import_from'(Module, user, all, _) ).

'$unload_text'(Name) :- '$is_loaded_text'(Name), '$announce'(unloading(Name)), '$forget_text'(Name).

'$announce_undoing' :-
    (   '$undone_source'(File, IsBack)
    ->  ( IsBack == true -> '$announce'(restored(File)) ; '$announce'(unloading(File)) ),
        '$announce_undoing'
    ;   true
    ).

% The goals of at_halt/1. Whoever has run a program that halted or ended runs these.
:- dynamic '$at_halt'/1.

'$run_halt_goals' :-
    (   retract('$at_halt'(Goal))
    ->  \+ \+ catch('$run_directive'(Goal), Ball, '$report_caught'(Ball)),
        '$run_halt_goals'
    ;   true
    ).

'$load'(Open) :- '$load'(Open, _).

% Module is the one that the source declares, or [].
'$load'(Open, Module) :-
    setup_call_cleanup(Open, ( '$load_source', '$declared_module'(Module) ), '$close_source').

'$load_source' :-
    ( '$reloaded_source'(File) -> '$announce'(unloading(File)), '$clear_source' ; true ),
    (   '$load_context'(module, M), '$hooks'(M, term_expansion, [_|_]), current_prolog_flag(dialect, swi)
    ->  ignore('$load_to_end'(begin_of_file, M, []))
    ;   true
    ),
    '$load_terms'([]),
    '$finish_source'(File),
    '$announce'(loaded(File)),
    '$initialize',
    '$check_exports'.

% The libraries' hooks. '$term_hook'(+Module, +Term, -Terms) rewrites a clause or a directive,
% '$goal_hook'(+Module, +Goal, -Goal) rewrites a goal, and '$file_hook'(+Event) is told of files:
% loaded(File), unloading(File), or restored(File) when the load after that has been undone.
:- dynamic '$term_hook'/3, '$goal_hook'/3, '$file_hook'/1.

'$announce'(Event) :- forall('$file_hook'(Event), true).

% Each open :- if is `taking` its branch, `seeking` one to take, or `done`.
'$load_terms'(Ifs) :-
    ( Ifs = [If|_], If \== taking -> Skip = true ; Skip = false ),
    '$read_source'(Skip, M, Term, Names),
    (   Term == end_of_file
    ->  ( Ifs == [] -> true ; '$report_load_error'(error(unmatched_directive(if), _)) ),
        ignore('$load_to_end'(Term, M, Names))
    ;   nonvar(Term), Term = (:- Directive), nonvar(Directive), '$conditional'(Directive, M, Ifs, Next)
    ->  '$load_terms'(Next)
    ;   Skip == false, '$load_to_end'(Term, M, Names) -> true
    ;   '$load_terms'(Ifs)
    ).

'$conditional'(if(Goal), M, Ifs, [If|Ifs]) :-
    ( Ifs = [Outer|_], Outer \== taking -> If = done ; '$branch'(M:Goal, If) ).
'$conditional'(elif(Goal), M, Ifs, Next) :- '$next_branch'(Ifs, elif, M:Goal, Next).
'$conditional'(else, _, Ifs, Next) :- '$next_branch'(Ifs, else, true, Next).
'$conditional'(endif, _, Ifs, Next) :- ( Ifs = [_|Next] -> true ; '$next_branch'([], endif, true, Next) ).

'$next_branch'([], Name, _, []) :- '$report_load_error'(error(unmatched_directive(Name), _)).
'$next_branch'([If|Ifs], _, Goal, [Next|Ifs]) :- ( If == seeking -> '$branch'(Goal, Next) ; Next = done ).

% Files ask after other systems' flags to find out where they are.
'$branch'(Goal, If) :-
    (   catch(Goal, Ball, ( Ball \= error(domain_error(prolog_flag, _), _), '$report_caught'(Ball), fail ))
    ->  If = taking
    ;   If = seeking
    ).

% Loads what Term expands to. Succeeds only if that holds `end_of_file`.
'$load_to_end'(Term, M, Names) :- catch('$load_term'(Term, M, Names), Ball, ( '$report_caught'(Ball), fail )).

'$load_term'(Term, M, Names) :-
    (   Names == none -> '$translate'(Term, Each)
    ;   '$expand_source_term'(Term, M, Names, Terms), '$one_of'(Terms, Each), Each \== begin_of_file
    ),
    ( Each == end_of_file -> true ; '$load_expanded'(Each, M) -> fail ).

'$load_expanded'(Term, M) :-
    (   var(Term) -> '$add_source_clause'(M, Term)
    ;   ( Term = (:- Goal) ; Term = (?- Goal) ) -> '$directive'(Goal, M)
    ;   '$add_source_clause'(M, Term)
    ).

'$directive'(Goal, M) :- var(Goal), !, call(M:Goal).
'$directive'(module(Name, Exports), _) :- !,
    (   var(Name)
    ->  prolog_load_context(source, File), file_base_name(File, Base), file_name_extension(Name, _, Base)
    ;   true
    ),
    '$declare_module'(Name, Exports),
    forall(( '$one_of'(Exports, Item), '$is_operator'(Item) ), Item).
'$directive'(module(Name, Exports, _), M) :- '$predicates'(M, module, 3, []), !,
    '$directive'(module(Name, Exports), M).
'$directive'(include(Spec), _) :- !,
    (   '$source'(Spec, file(Path)) -> '$include_source'(Path)
    ;   throw(error(domain_error(source_sink, Spec), include/1))
    ).
'$directive'(table(Specs), M) :- '$used_latent_operators', !, table(M:Specs).
'$directive'(public(_), _) :- '$used_latent_operators', !.
'$directive'(op(Priority, Type, Names), _) :- !, '$declare_operators'(Priority, Type, Names).
'$directive'(encoding(_), _) :- !.  % The file was decoded accordingly.
'$directive'(module(Name), M) :- !, '$directive'(module(Name, []), M).
'$directive'(mode(_), M) :- '$predicates'(M, mode, 1, []), !.  % Hints for other compilers.
'$directive'(set_prolog_flag(Flag, Value), _) :- !,
    catch(set_prolog_flag(Flag, Value), error(domain_error(prolog_flag, _), _),
          print_message(warning, format('there is no flag `~q`, so this is ignored', [Flag]))).
'$directive'(Goal, M) :- '$run_directive'(M:Goal).

% '$directive_hook'(+Goal) may take the place of a directive, or of a goal of initialization/1.
:- dynamic '$directive_hook'/1.

'$run_directive'(Qualified) :-
    (   '$directive_hook'(Qualified) -> true
    ;   call(Qualified) -> true
    ;   strip_module(Qualified, _, Goal), '$report_failed_directive'(Goal)
    ).

initialization(Goal) :- ( '$defer_goal'(Goal) -> true ; once(Goal) ).

initialization(Goal, When) :-
    (   When == main -> '$set_main_goal'(Goal)
    ;   When == now -> once(Goal)
    ;   ( When == after_load ; When == program ) -> initialization(Goal)
    ;   atom(When), '$one_of'([restore, restore_state, prepare_state], When) -> true
    ;   atom(When) -> throw(error(domain_error(initialization_time, When), (initialization)/2))
    ;   '$type_error'(atom, When, (initialization)/2)
    ).

'$initialize' :-
    (   '$deferred_goal'(Goal)
    ->  \+ \+ catch('$run_directive'(Goal), Ball, '$report_caught'(Ball)),
        '$initialize'
    ;   true
    ).

prolog_load_context(Key, Value) :-
    (   var(Key) -> '$one_of'([module, file, source, directory, dialect, term_position], Key) ; true ),
    (   Key == variable_names -> '$load_context'(module, _), nb_current('$variable_names', Value)
    ;   Key == term -> '$load_context'(module, _), nb_current('$source_term', Value)
    ;   '$load_context'(Key, Value)
    ).

'$translate'(Term, Clause) :-
    ( nonvar(Term), Term = (Head --> Body) -> '$grammar_rule'(Head, Body, Clause) ; Clause = Term ).

dcg_translate_rule((Head --> Body), Clause) :- '$grammar_rule'(Head, Body, Clause).

phrase(Body, List) :- phrase(Body, List, []).

phrase(Qualified, List, Rest) :-
    strip_module(Qualified, M, Body),
    ( var(Body) -> throw(error(instantiation_error, phrase/3)) ; true ),
    '$must_start_as_list'(List, 8, List),
    '$must_start_as_list'(Rest, 8, Rest),
    '$grammar_body'(Body, Start, End, Goal),
    Start = List,
    End = Rest,
    call(M:Goal).

% Looking at all of the list would make a grammar that calls phrase/3 quadratic.
'$must_start_as_list'(Part, Count, List) :-
    (   var(Part) -> true
    ;   Part = [_|Tail] -> ( Count > 0 -> Left is Count - 1, '$must_start_as_list'(Tail, Left, List) ; true )
    ;   Part == [] -> true
    ;   throw(error(type_error(list, List), phrase/3))
    ).
