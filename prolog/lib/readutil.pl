% Reading lines, streams and files whole.

:- module(readutil,
          [ read_line_to_codes/2, read_line_to_codes/3, read_line_to_string/2,
            read_stream_to_codes/2, read_stream_to_codes/3,
            read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3
          ]).

read_line_to_codes(Stream, Line) :- '$read_line_to_codes'(Stream, Line).

read_line_to_codes(Stream, Line, Tail) :-
    read_string(Stream, '\n', '', End, Text),
    (   End =:= -1 -> Tail = [], string_codes(Text, Codes)
    ;   format(codes(Codes, Tail), '~s~n', [Text])
    ),
    Line = Codes.

read_line_to_string(Stream, Line) :- '$read_line_to_string'(Stream, Line).

read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :- '$read_rest'(Stream, Codes, Tail).

read_file_to_codes(File, Codes, Given) :-
    with_tail(Given, Tail, Options),
    reading(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

read_file_to_string(File, String, Options) :-
    reading(File, Options, Stream, read_string(Stream, _, Text)),
    ( var(String) -> String = Text ; string_codes(Text, Codes), string_codes(String, Codes) ).

read_file_to_terms(File, Terms, Given) :-
    with_tail(Given, Tail, Options),
    partition(is_read_option, Options, ReadOptions, Others),
    reading(File, Others, Stream, read_terms(Stream, ReadOptions, Terms, Tail)).

% Each term gets options of its own, so that those of one bind nothing for the next.
read_terms(Stream, Options, Terms, Tail) :-
    copy_term(Options, Own),
    (   read_term(Stream, Term, Own)
    ->  (   Term == end_of_file -> Terms = Tail
        ;   Terms = [Term|More], read_terms(Stream, Options, More, Tail)
        )
    ;   % The option syntax_errors/1 has asked to go on after a faulty term.
        read_terms(Stream, Options, Terms, Tail)
    ).

% These say how to read. An option that reports on one term has no meaning for a whole file.
is_read_option(Option) :- is_named(Option, [double_quotes, syntax_errors, module, back_quotes]).

is_search_option(Option) :-
    is_named(Option, [extensions, relative_to, file_type, file_errors, access, expand]).

is_named(Option, Names) :- compound(Option), functor(Option, Name, 1), memberchk(Name, Names).

with_tail(Given, Tail, Options) :-
    must_be(list, Given),
    maplist(must_be(nonvar), Given),
    ( selectchk(tail(Tail), Given, Options) -> true ; Tail = [], Options = Given ).

% Calls Goal with Stream open on the file, which may be Alias(Name).
reading(Spec, Options, Stream, Goal) :-
    must_be(list, Options),
    partition(is_search_option, Options, Search, OpenOptions),
    (   Search == [], \+ ( compound(Spec), functor(Spec, _, 1) ) -> File = Spec
    ;   append(Search, [access(read)], Wanted), absolute_file_name(Spec, File, Wanted)
    ),
    setup_call_cleanup(open(File, read, Stream, OpenOptions), once(Goal), close(Stream)).
