% Running a goal again without repeating its effects. That is a *rehearsal*: what it writes to the
% screen is dropped, and it stops short of any other effect.

% rehearsal(:Goal): fails if Goal does, or if it is stopped.
rehearsal(Goal) :- catch(silently(Goal, _), '$stop'(_), fail).

silently(Goal, Output) :- with_output_to(atom(Output), Goal).

% rehearse_step(+Kind, +Module, +Goal)
rehearse_step(Kind, M, Goal) :-
    (   written_stream(Goal, Stream), is_screen(Stream) -> true
    ;   has_effect(Kind, M, Goal) -> snapshot(Goal, Snapshot), throw('$stop'(effect(Snapshot)))
    ;   call(M:Goal)
    ).

% has_effect(+Kind, +Module, +Goal): the step may change something that outlasts backtracking, or give
% another answer when it is run again. Writing to the current output does not count.
has_effect(step(host), _, _) :- !.
has_effect(step(transparent), _, _) :- !.
has_effect(deferred(_, _), _, Goal) :- !, Goal \= freeze(_, _), Goal \= when(_, _).
has_effect(_, _, _ is Expression) :- !, varies(Expression).
has_effect(_, _, Goal) :- written_stream(Goal, Stream), !, \+ catch(current_output(Stream), _, fail).
has_effect(_, _, Goal) :- functor(Goal, Name, _), effect_name(Name), !.
has_effect(step(library), M, Goal) :- '$home_module'(M:Goal, Home), effect_library(Home).

varies(Expression) :-
    callable(Expression),
    '$tree_size_at_most'(Expression, 1000),
    Expression =.. [Name|Arguments],
    (   memberchk(Name, [random, random_float, cputime, realtime]) -> true
    ;   member(Argument, Arguments), varies(Argument) -> true
    ).

written_stream(Goal, Stream) :-
    functor(Goal, Name, Arity),
    writer(Name, Arity),
    ( Name == print_message -> Stream = user_error ; arg(1, Goal, Stream) ),
    \+ is_text_sink(Stream).

is_text_sink(Sink) :- compound(Sink), functor(Sink, Name, _), memberchk(Name, [atom, string, codes, chars]).

is_screen(Stream) :-
    ground(Stream),
    member(Alias, [user_output, user_error]),
    ( Stream == Alias ; catch(stream_property(Stream, alias(Alias)), _, fail) ),
    !.

writer(format, 3).
writer(json_write, 2).
writer(json_write, 3).
writer(nl, 1).
writer(portray_clause, 2).
writer(print, 2).
writer(print_message, 2).
writer(put_byte, 2).
writer(put_char, 2).
writer(put_code, 2).
writer(tab, 2).
writer(write, 2).
writer(write_canonical, 2).
writer(write_term, 3).
writer(writeln, 2).
writer(writeq, 2).

effect_name(Name) :- effect(_, Name).

effect(database, abolish).
effect(database, assert).
effect(database, asserta).
effect(database, assertz).
effect(database, dynamic).
effect(database, erase).
effect(database, recorda).
effect(database, recordz).
effect(database, retract).
effect(database, retractall).
effect(loading, '.').
effect(loading, consult).
effect(loading, ensure_loaded).
effect(loading, initialization).
effect(loading, load_files).
effect(loading, make).
effect(loading, use_module).
effect(state, char_conversion).
effect(state, create_prolog_flag).
effect(state, flag).
effect(state, nb_delete).
effect(state, nb_setval).
effect(state, op).
effect(state, set_flag).
effect(state, set_prolog_flag).
effect(state, set_random).
effect(input, at_end_of_stream).
effect(input, get).
effect(input, get0).
effect(input, get_byte).
effect(input, get_char).
effect(input, get_code).
effect(input, get_single_char).
effect(input, json_read).
effect(input, peek_byte).
effect(input, peek_char).
effect(input, peek_code).
effect(input, read).
effect(input, read_string).
effect(input, read_term).
effect(input, skip).
effect(streams, close).
effect(streams, open).
effect(streams, see).
effect(streams, seek).
effect(streams, seen).
effect(streams, set_input).
effect(streams, set_output).
effect(streams, set_stream).
effect(streams, set_stream_position).
effect(streams, tell).
effect(streams, told).
effect(world, abort).
effect(world, csv_write_file).
effect(world, delete_directory).
effect(world, delete_file).
effect(world, get_time).
effect(world, halt).
effect(world, make_directory).
effect(world, rename_file).
effect(world, setenv).
effect(world, shell).
effect(world, sleep).
effect(world, tmp_file).
effect(world, tmp_file_stream).
effect(world, trace).
effect(world, unsetenv).
effect(world, working_directory).

effect_library('$broadcast').
effect_library('$edinburgh').
effect_library('$filesex').
effect_library('$gensym').
effect_library('$loading').
effect_library('$pio').
effect_library('$plunit').
effect_library('$random').
effect_library('$readln').
effect_library('$readutil').
