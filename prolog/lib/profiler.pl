% Where a goal spends its time.

:- module(profiler, [profile/1, profile/2]).

:- meta_predicate(profile(0)).
:- meta_predicate(profile(0, +)).

profile(Goal) :- profile(Goal, []).

% The report comes however the goal ends. Inside another profile, the goal is a part of that one.
profile(Goal, Options) :-
    must_be(list, Options),
    maplist(check_option, Options),
    (   memberchk(stacks(File), Options)
    ->  setup_call_cleanup(open(File, write, Stream), profiled(Goal, Options, Stream), close(Stream))
    ;   profiled(Goal, Options, none)
    ).

profiled(Goal, Options, Stream) :-
    current_output(Output),
    setup_call_cleanup(start(IsOutermost),
                       first_answer(Goal),
                       finish(IsOutermost, Options, Output, Stream)).

start(IsOutermost) :- ( '$start_profile' -> IsOutermost = true ; IsOutermost = false ).

first_answer(Goal) :- call(Goal), !.

finish(false, _, _, _).
finish(true, Options, Output, Stream) :-
    ( memberchk(top(Rows), Options) -> true ; Rows = usual ),
    '$finish_profile'(Rows, Table, Stacks),
    format(Output, '~N~w', [Table]),
    ( Stream == none -> true ; write(Stream, Stacks) ).

check_option(Option) :-
    must_be(nonvar, Option),
    (   Option = top(Rows) -> must_be(positive_integer, Rows)
    ;   Option = stacks(File) -> must_be(text, File)
    ;   throw(error(domain_error(profile_option, Option), profile/2))
    ).
