% Reading lines, streams and files whole.

:- module(readutil,
          [ read_line_to_codes/2, read_line_to_codes/3, read_line_to_string/2,
            read_stream_to_codes/2, read_stream_to_codes/3,
            read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3
          ]).

read_line_to_codes(Stream, Line) :- '$read_line_to_codes'(Stream, Line).

read_line_to_codes(Stream, Line, Tail) :-
    get_code(Stream, Code),
    (   Code =:= -1 -> Line = [], Tail = []
    ;   Code =:= 0'\n -> Line = [Code|Tail]
    ;   Line = [Code|More], read_line_to_codes(Stream, More, Tail)
    ).

read_line_to_string(Stream, Line) :- '$read_line_to_string'(Stream, Line).

read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    (   Code =:= -1 -> Codes = Tail
    ;   Codes = [Code|More], read_stream_to_codes(Stream, More, Tail)
    ).

read_file_to_codes(File, Codes, Options) :- read_file(File, Options, read_stream_to_codes, Codes).

read_file_to_string(File, String, Options) :-
    read_file_to_codes(File, Codes, Options),
    string_codes(String, Codes).

read_file_to_terms(File, Terms, Options) :- read_file(File, Options, read_terms, Terms).

read_terms(Stream, Terms, Tail) :-
    read(Stream, Term),
    (   Term == end_of_file -> Terms = Tail
    ;   Terms = [Term|More], read_terms(Stream, More, Tail)
    ).

% tail(Tail) ends the list, and the other options go to open/4.
read_file(File, Options, Reader, List) :-
    must_be(list, Options),
    ( selectchk(tail(Tail), Options, OpenOptions) -> true ; Tail = [], OpenOptions = Options ),
    setup_call_cleanup(open(File, read, Stream, OpenOptions),
                       call(Reader, Stream, List, Tail),
                       close(Stream)).
