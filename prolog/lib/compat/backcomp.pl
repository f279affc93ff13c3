% Older names and predicates that textbooks and courses still use.

:- module(backcomp,
          [ abolish/2, concat_atom/2, concat_atom/3, string_to_list/2, nth/3, concat/3, substring/4,
            sformat/2, sformat/3, write_ln/1, displayq/1, displayq/2, flush/0, read_clause/1,
            read_clause/2, read_clause/3, read_variables/2, read_variables/3, checklist/2,
            sublist/3, proper_list/1, merge/3, merge_set/3, 'C'/3, free_variables/2, hash_term/2,
            feature/2, set_feature/2, convert_time/2, convert_time/8, at_initialization/1,
            setup_and_call_cleanup/3, setup_and_call_cleanup/4
          ]).
:- autoload_from(concat/3).

:- meta_predicate(abolish(:, +)).
:- meta_predicate(checklist(1, ?)).
:- meta_predicate(sublist(1, +, -)).
:- meta_predicate(at_initialization(0)).
:- meta_predicate(setup_and_call_cleanup(0, 0, 0)).
:- meta_predicate(setup_and_call_cleanup(0, 0, ?, 0)).

abolish(Qualified, Arity) :- strip_module(Qualified, Module, Name), abolish(Module:Name/Arity).

% Any atomic part will do, in either dialect.
concat(Front, Back, Whole) :-
    maplist(as_atom, [Front, Back, Whole], [A, B, C]),
    atom_concat(A, B, C).

as_atom(Part, Atom) :- ( atomic(Part) -> atomic_list_concat([Part], Atom) ; Atom = Part ).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

substring(Text, Start, Length, Part) :-
    Before is Start - 1,
    sub_string(Text, Before, Length, _, Part).

string_to_list(String, Codes) :- string_codes(String, Codes).

sformat(String, Format) :- sformat(String, Format, []).
sformat(String, Format, Arguments) :- format(string(String), Format, Arguments).

write_ln(Term) :- writeln(Term).

displayq(Term) :- current_output(Stream), displayq(Stream, Term).
displayq(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true), quoted(true)]).

flush :- flush_output.

read_clause(Term) :- read(Term).
read_clause(Stream, Term) :- read(Stream, Term).
read_clause(Stream, Term, Options) :- read_term(Stream, Term, Options).

read_variables(Term, Names) :- read_term(Term, [variable_names(Names)]).
read_variables(Stream, Term, Names) :- read_term(Stream, Term, [variable_names(Names)]).

nth(Index, List, X) :- nth1(Index, List, X).

checklist(Goal, List) :- maplist(Goal, List).

sublist(Test, List, Passed) :- include(Test, List, Passed).

proper_list(Term) :- is_list(Term).

merge([], Ys, Ys).
merge([X|Xs], Ys, Merged) :- merge_with(Ys, X, Xs, Merged).

merge_with([], X, Xs, [X|Xs]).
merge_with([Y|Ys], X, Xs, Merged) :-
    (   X @=< Y -> Merged = [X|More], merge(Xs, [Y|Ys], More)
    ;   Merged = [Y|More], merge_with(Ys, X, Xs, More)
    ).

merge_set(Xs, Ys, Union) :- ord_union(Xs, Ys, Union).

'C'([X|Rest], X, Rest).

free_variables(Term, Variables) :- term_variables(Term, Variables).

hash_term(Term, Hash) :- term_hash(Term, Hash).

feature(Flag, Value) :- current_prolog_flag(Flag, Value).

set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).

convert_time(Stamp, String) :- format_time(string(String), '%+', Stamp).

convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Milliseconds) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is truncate(Seconds),
    Milliseconds is min(999, round((Seconds - Second) * 1000)).

at_initialization(Goal) :- initialization(Goal).

setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).

setup_and_call_cleanup(Setup, Goal, Catcher, Cleanup) :-
    setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup).
