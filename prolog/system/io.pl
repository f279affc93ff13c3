% The input and output predicates that backtrack or call goals, and the Edinburgh family.

:- meta_predicate(with_output_to(?, 0)).

stream_property(Stream, Property) :-
    '$stream_properties'(Stream, Property, Pairs),
    '$one_of'(Pairs, Stream-Property).

with_output_to(Sink, Goal) :-
    current_output(Old),
    setup_call_cleanup('$open_capture'(Sink, Capture),
                       '$capture'(Capture, Goal, Sink),
                       '$close_capture'(Capture, Old)).

'$capture'(Capture, Goal, Sink) :-
    set_output(Capture),
    call(Goal),
    !,
    '$captured'(Capture, Sink).

'$close_capture'(Capture, Old) :-
    ( is_stream(Old) -> set_output(Old) ; true ),
    ( is_stream(Capture) -> close(Capture) ; true ).

format(Format) :-
    format(Format, []).

format(Format, Arguments) :-
    '$format'(Format, Arguments, [], Goals),
    (   Goals == []
    ->  true
    ;   '$goal_outputs'(Goals, Outputs),
        '$format'(Format, Arguments, Outputs, _)
    ).

format(Sink, Format, Arguments) :-
    '$format'(Sink, Format, Arguments, [], Goals),
    (   Goals == []
    ->  true
    ;   '$goal_outputs'(Goals, Outputs),
        '$format'(Sink, Format, Arguments, Outputs, _)
    ).

% The goals bind nothing, so that both passes see the same arguments. If one fails, so does format.
'$goal_outputs'([], []).
'$goal_outputs'([Goal|Goals], [Output|Outputs]) :-
    with_output_to(string(Output), \+ \+ Goal),
    '$goal_outputs'(Goals, Outputs).

print(Term) :-
    current_output(Stream),
    print(Stream, Term).

print(Stream, Term) :-
    write_term(Stream, Term, [portray(true), numbervars(true), quoted(true)]).

write_term(Term, Options) :-
    (   '$asks_to_portray'(Options)
    ->  current_output(Stream),
        '$write_portrayed'(Stream, Term, Options)
    ;   '$write_term'(Term, Options)
    ).

write_term(Stream, Term, Options) :-
    (   '$asks_to_portray'(Options)
    ->  '$write_portrayed'(Stream, Term, Options)
    ;   '$write_term'(Stream, Term, Options)
    ).

'$asks_to_portray'(Options) :-
    is_list(Options),
    '$one_of'(Options, Option),
    Option == portray(true),
    !,
    current_predicate(user:portray/1).

% A subterm that portray/1 takes gives way to a variable, whose name is what portray/1 wrote.
'$write_portrayed'(Stream, Term, Options) :-
    (   '$portray'(Stream, Term)
    ->  true
    ;   acyclic_term(Term)
    ->  ( '$one_of'(Options, variable_names(Given)) -> true ; Given = [] ),
        '$mask_arguments'(Term, Masked, Names, Given),
        append(Options, [variable_names(Names)], Extended),
        '$write_term'(Stream, Masked, Extended)
    ;   '$write_term'(Stream, Term, Options)
    ).

'$mask'(Term, Masked) -->
    (   { nonvar(Term), with_output_to(atom(Text), \+ \+ user:portray(Term)) }
    ->  [Text = Masked]
    ;   '$mask_arguments'(Term, Masked)
    ).

'$mask_arguments'(Term, Masked) -->
    (   { \+ compound(Term) ; Term = '$VAR'(_) }
    ->  { Masked = Term }
    ;   { Term = [Head|Tail] }
    ->  { Masked = [First|Rest] }, '$mask'(Head, First), '$mask_arguments'(Tail, Rest)
    ;   { Term =.. [Name|Arguments] },
        '$mask_arguments'(Arguments, MaskedArguments),
        { Masked =.. [Name|MaskedArguments] }
    ).

'$portray'(Stream, Term) :-
    nonvar(Term),
    current_output(Old),
    setup_call_cleanup(set_output(Stream), \+ \+ user:portray(Term), set_output(Old)).

sleep(Seconds) :-
    (   '$nap'(Seconds, Left)
    ->  sleep(Left)
    ;   true
    ).

see(Source) :-
    '$edinburgh_stream'(Source, input, read, Stream),
    set_input(Stream).

tell(Sink) :-
    '$edinburgh_stream'(Sink, output, write, Stream),
    set_output(Stream).

append(Sink) :-
    '$edinburgh_stream'(Sink, output, append, Stream),
    set_output(Stream).

% A file that is open already is taken up where it was left.
'$edinburgh_stream'(Name, Direction, Mode, Stream) :-
    (   ( Name == user ; is_stream(Name) )
    ->  Stream = Name
    ;   atomic(Name),
        atom_string(Name, Text),
        atom_string(File, Text),
        stream_property(Stream, file_name(File)),
        stream_property(Stream, Direction)
    ->  true
    ;   open(Name, Mode, Stream)
    ).

seeing(Name) :-
    current_input(Stream),
    '$edinburgh_name'(Stream, user_input, Name).

telling(Name) :-
    current_output(Stream),
    '$edinburgh_name'(Stream, user_output, Name).

'$edinburgh_name'(Stream, Standard, Name) :-
    (   stream_property(Stream, alias(Standard))
    ->  Name = user
    ;   Name = Stream
    ).

seen :-
    current_input(Stream),
    set_input(user_input),
    close(Stream).

told :-
    current_output(Stream),
    set_output(user_output),
    close(Stream).
