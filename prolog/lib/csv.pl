% Comma-separated values, as RFC 4180 defines them and as spreadsheets save them. A table is a list
% of row(Field, ...). src/libraries/csv reads and writes the text.

:- module(csv,
          [ csv/3, csv/4, csv_read_file/2, csv_read_file/3, csv_read_file_row/3, csv_read_stream/3,
            csv_write_file/2, csv_write_file/3, csv_write_stream/3
          ]).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    file_options(File, Given, Opening, Options),
    setup_call_cleanup(open_to_read(File, Opening, Stream),
                       read_whole(Stream, Options, file, Rows),
                       close(Stream)).

csv_read_file_row(File, Row, Given) :-
    file_options(File, Given, Opening, Options, Line),
    setup_call_cleanup(open_to_read(File, Opening, Stream),
                       later_row(Stream, Options, start, 0, Line, Row),
                       close(Stream)).

% Count rows have come before. Each step reads one record, with any blank lines before it.
later_row(Stream, Options, Before, Count, Line, Row) :-
    '$csv_read'(Stream, Options, record, Before, After, Rows),
    Rows = [_|_],
    bind_arity(After, Options),
    (   nth1(Offset, Rows, Row),
        Line is Count + Offset
    ;   length(Rows, Length),
        Total is Count + Length,
        \+ ( integer(Line), Line =< Total ),
        later_row(Stream, Options, After, Total, Line, Row)
    ).

csv_read_stream(Stream, Rows, Given) :-
    checked(Given, Options),
    read_whole(Stream, Options, file, Rows).

read_whole(Stream, Options, Extent, Rows) :-
    '$csv_read'(Stream, Options, Extent, start, After, Rows),
    bind_arity(After, Options).

bind_arity(at(_, Arity, _, _), Options) :-
    ( Arity > 0, memberchk(arity(Given), Options) -> Given = Arity ; true ).

% A byte-order mark says more about the encoding than an option does.
open_to_read(File, Opening, Stream) :-
    (   memberchk(encoding(_), Opening) -> open(File, read, Stream, [bom(true)|Opening])
    ;   open(File, read, Stream, Opening)
    ).

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Given) :-
    file_options(File, Given, Opening, Options),
    must_be_rows(Rows),
    setup_call_cleanup(open(File, write, Stream, Opening),
                       write_rows(Stream, Rows, Options),
                       close(Stream)).

csv_write_stream(Stream, Rows, Given) :-
    checked(Given, Options),
    must_be_rows(Rows),
    write_rows(Stream, Rows, Options).

% Nothing is written, and no file is replaced, unless every row can be.
must_be_rows(Rows) :-
    must_be(list, Rows),
    must_be(ground, Rows),
    maplist(must_be(compound), Rows).

write_rows(Stream, Rows, Options) :-
    forall(member(Row, Rows), ( '$csv_line'(Row, Options, Line), write(Stream, Line) )).

csv(Rows) --> csv(Rows, []).

csv(Rows, Given, Codes, Rest) :-
    checked(Given, Options),
    (   ground(Rows)
    ->  must_be_rows(Rows),
        with_output_to(codes(Codes, Rest), write_rows(current_output, Rows, Options))
    ;   setup_call_cleanup(open_string(Codes, Stream),
                           read_whole(Stream, Options, text, Rows),
                           close(Stream)),
        Rest = []
    ).

checked(Given, Options) :- standard_forms(Given, Options), '$csv_options'(Options).

standard_forms(Given, Options) :- must_be(list, Given), maplist(standard_form, Given, Options).

standard_form(Given, Option) :-
    must_be(nonvar, Given),
    ( Given = (Name = Value), atom(Name) -> Option =.. [Name, Value] ; Option = Given ).

file_options(File, Given, Opening, Options, Line) :-
    standard_forms(Given, All),
    select_option(line(Line), All, Others, _),
    ( var(Line) -> true ; must_be(integer, Line) ),
    file_options(File, Others, Opening, Options).

% Parts the options of open/4 from those of the table.
file_options(File, Given, Opening, Options) :-
    standard_forms(Given, All),
    partition(is_opening_option, All, Opening, Own),
    (   file_name_extension(_, Extension, File), downcase_atom(Extension, tsv)
    ->  append(Own, [separator(0'\t)], Options)
    ;   Options = Own
    ),
    '$csv_options'(Options).

is_opening_option(Option) :-
    functor(Option, Name, 1),
    memberchk(Name, [encoding, bom, newline, type, alias, buffer, eof_action, reposition]).
