% Loading files and modules, and grammar rules.

:- meta_predicate(consult(:)).
:- meta_predicate('.'(:, ?)).
:- meta_predicate(ensure_loaded(:)).
:- meta_predicate(use_module(:)).
:- meta_predicate(use_module(:, +)).
:- meta_predicate(initialization(0)).
:- meta_predicate(initialization(0, +)).
:- meta_predicate(expand_term(:, -)).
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

'$load_file'(Spec, M, How, Imports, From) :-
    '$find_source'(Spec, Found),
    '$load_found'(Found, M, How, From),
    ( From == [] -> true ; '$import_from'(From, M, Imports) ).

'$load_found'(built_in, _, _, []).
'$load_found'(library(Module), _, _, Module).
'$load_found'(file(Path), M, How, Module) :-
    (   How == once, '$loaded_source'(Path, _) -> true
    ;   '$load'('$open_source'(Path, M))
    ),
    '$loaded_source'(Path, Module).

% What the command line runs: a file, the goal of initialization(Goal, main), and a query.
'$consult_file'(Name) :- '$load_file'(Name, user, always, all, _).

'$run_main'(Goal) :-
    (   Goal = M:Name, Name == main, '$predicates'(M, main, _, [main/1])
    ->  current_prolog_flag(argv, Arguments), M:main(Arguments)
    ;   call(Goal)
    ).

'$query'(Goal, Variables, Values, Pending) :-
    call(user:Goal),
    (   term_attvars(Variables, []) -> Values = Variables, Pending = []
    ;   copy_term(Variables, Values, Pending)
    ).

% Loads text that is not in a file.
'$consult_text'(Name, Text) :- '$load'('$open_text_source'(Name, Text, user)).

'$load'(Open) :- setup_call_cleanup(Open, ( '$load_terms'([]), '$initialize' ), '$close_source').

'$import_from'(From, Into, Imports) :-
    '$module_exports'(From, Exports, Operators),
    (   Imports == all -> Items = Exports, '$define_operators'(Operators)
    ;   nonvar(Imports), Imports = except(Excluded), is_list(Excluded)
    ->  findall(Item, ( '$one_of'(Exports, Item), \+ '$one_of'(Excluded, Item) ), Items),
        '$define_operators'(Operators)
    ;   is_list(Imports) -> Items = Imports
    ;   '$type_error'(list, Imports, use_module/2)
    ),
    forall('$one_of'(Items, Item),
           (   nonvar(Item), Item = op(_, _, _)
           ->  forall('$one_of'(Operators, Item), Item)
           ;   '$import'(Into, From, Item)
           )).

'$define_operators'(Operators) :- forall('$one_of'(Operators, Operator), Operator).

% Each open :- if is `taking` its branch, `seeking` one to take, or `done`.
'$load_terms'(Ifs) :-
    ( Ifs = [If|_], If \== taking -> Skip = true ; Skip = false ),
    '$read_source'(Skip, M, Term),
    (   Term == end_of_file
    ->  ( Ifs == [] -> true ; '$report_load_error'(error(unmatched_directive(if), _)) ),
        ignore('$load_to_end'(Term, M))
    ;   nonvar(Term), Term = (:- Directive), nonvar(Directive), '$conditional'(Directive, M, Ifs, Next)
    ->  '$load_terms'(Next)
    ;   Skip == false, '$load_to_end'(Term, M) -> true
    ;   '$load_terms'(Ifs)
    ).

'$conditional'(if(Goal), M, Ifs, [If|Ifs]) :-
    ( Ifs = [Outer|_], Outer \== taking -> If = done ; '$branch'(M:Goal, If) ).
'$conditional'(elif(Goal), M, Ifs, Next) :- '$next_branch'(Ifs, elif, M:Goal, Next).
'$conditional'(else, _, Ifs, Next) :- '$next_branch'(Ifs, else, true, Next).
'$conditional'(endif, _, Ifs, Next) :- ( Ifs = [_|Next] -> true ; '$next_branch'([], endif, true, Next) ).

'$next_branch'([], Name, _, []) :- '$report_load_error'(error(unmatched_directive(Name), _)).
'$next_branch'([If|Ifs], _, Goal, [Next|Ifs]) :- ( If == seeking -> '$branch'(Goal, Next) ; Next = done ).

'$branch'(Goal, If) :-
    ( catch(Goal, Ball, ( '$report_caught'(Ball), fail )) -> If = taking ; If = seeking ).

% Loads what Term expands to. Succeeds only if that holds `end_of_file`.
'$load_to_end'(Term, M) :- catch('$load_term'(Term, M), Ball, ( '$report_caught'(Ball), fail )).

'$load_term'(Term, M) :-
    '$expand'(Term, M, Expanded),
    ( is_list(Expanded), Expanded \== Term -> '$one_of'(Expanded, Each) ; Each = Expanded ),
    ( Each == end_of_file -> true ; '$load_expanded'(Each, M) -> fail ).

'$load_expanded'(Term, M) :-
    (   nonvar(Term), ( Term = (:- Goal) ; Term = (?- Goal) ) -> '$directive'(Goal, M)
    ;   '$add_source_clause'(M, Term)
    ).

'$directive'(Goal, M) :- var(Goal), !, call(M:Goal).
'$directive'(module(Name, Exports), _) :- !,
    '$declare_module'(Name, Exports),
    '$module_exports'(Name, _, Operators),
    '$define_operators'(Operators).
'$directive'(include(Spec), _) :- !,
    (   '$find_source'(Spec, file(Path)) -> '$include_source'(Path)
    ;   throw(error(domain_error(source_sink, Spec), include/1))
    ).
'$directive'(encoding(_), _) :- !.  % The file was decoded accordingly.
'$directive'(module(Name), M) :- !, '$directive'(module(Name, []), M).
'$directive'(mode(_), M) :- '$predicates'(M, mode, 1, []), !.  % Hints for other compilers.
'$directive'(det(_), M) :- '$predicates'(M, det, 1, []), !.
'$directive'(public(_), M) :- '$predicates'(M, public, 1, []), !.
'$directive'(set_prolog_flag(Flag, Value), _) :- !,
    catch(set_prolog_flag(Flag, Value), error(domain_error(prolog_flag, _), _),
          print_message(warning, format('there is no flag `~q`, so this is ignored', [Flag]))).
'$directive'(Goal, M) :- '$run_directive'(M:Goal).

'$run_directive'(Qualified) :-
    (   call(Qualified) -> true
    ;   strip_module(Qualified, _, Goal), '$report_failed_directive'(Goal)
    ).

initialization(Goal) :- ( '$defer_goal'(Goal) -> true ; once(Goal) ).

initialization(Goal, When) :-
    (   When == main -> '$set_main_goal'(Goal)
    ;   When == now -> once(Goal)
    ;   ( When == after_load ; When == program ) -> initialization(Goal)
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
    '$load_context'(Pairs),
    ( atom(Key) -> once('$one_of'(Pairs, Key-Value)) ; '$one_of'(Pairs, Key-Value) ).

expand_term(Qualified, Expanded) :-
    (   Qualified = M:Term, atom(M) -> '$expand'(Term, M, Result) ; Result = Qualified ),
    Expanded = Result.

'$expand'(Term, M, Expanded) :-
    (   var(Term) -> Expanded = Term
    ;   '$predicates'(M, term_expansion, 2, [_]),
        ( M:term_expansion(Term, Own) ; '$users_expansion'(M, Term, Own) )
    ->  (   is_list(Own)
        ->  findall(Clause, ( '$one_of'(Own, Each), '$translate'(Each, Clause) ), Expanded)
        ;   '$translate'(Own, Expanded)
        )
    ;   '$translate'(Term, Expanded)
    ).

'$users_expansion'(M, Term, Expanded) :-
    M \== user,
    '$predicates'(user, term_expansion, 2, [_]),
    user:term_expansion(Term, Expanded).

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
