% Comma-separated values, as RFC 4180 defines them. A table is a list of row(Field, ...).

:- module(csv,
          [ csv/3, csv/4, csv_read_file/2, csv_read_file/3, csv_read_file_row/3, csv_read_stream/3,
            csv_write_file/2, csv_write_file/3, csv_write_stream/3
          ]).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    file_options(File, Given, Options),
    setup_call_cleanup(open(File, read, Stream),
                       csv_read_stream(Stream, Rows, Options),
                       close(Stream)).

csv_read_file_row(File, Row, Options) :-
    csv_read_file(File, Rows, [match_arity(false)|Options]),
    option(line(Line), Options, _),
    nth1(Line, Rows, Row).

csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    parsed(Read, Options, Codes, []),
    Rows = Read.

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Given) :-
    file_options(File, Given, Options),
    setup_call_cleanup(open(File, write, Stream),
                       csv_write_stream(Stream, Rows, Options),
                       close(Stream)).

csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    forall(member(Row, Rows), ( csv([Row], Options, Codes, []), format(Stream, '~s', [Codes]) )).

file_options(File, Given, Options) :-
    (   file_name_extension(_, tsv, File) -> append(Given, [separator(0'\t)], Options)
    ;   Options = Given
    ).

csv(Rows) --> csv(Rows, []).

csv(Rows, Options) -->
    (   { ground(Rows) }
    ->  { option(separator(Separator), Options, 0',) }, foldl(written_row(Separator), Rows)
    ;   parsed(Rows, Options)
    ).

parsed(Rows, Options) -->
    { option(separator(Separator), Options, 0',), option(arity(Arity), Options, _) },
    ( { option(skip_header(Lead), Options) } -> { atom_codes(Lead, Start) }, header(Start) ; [] ),
    rows(Rows, Arity, Separator, Options).

header(Start) -->
    ( ( Start ; \+ \+ line_end ), string_without("\n", _), "\n" -> header(Start) ; [] ).

rows([], _, _, _) --> eos, !.
rows([Row|Rows], Arity, Separator, Options) -->
    fields(Fields, Separator, Options),
    {   option(functor(Name), Options, row),
        length(Fields, Count),
        (   ( option(match_arity(false), Options) ; Arity = Count ) -> Row =.. [Name|Fields]
        ;   domain_error(row_arity(Arity), Count)
        )
    },
    rows(Rows, Arity, Separator, Options).

fields([Field|Fields], Separator, Options) -->
    field(Codes, Separator, Options),
    { value(Codes, Options, Field) },
    (   [Separator] -> fields(Fields, Separator, Options)
    ;   ( line_end -> [] ; eos ), { Fields = [] }
    ).

line_end --> ( "\r\n" -> [] ; "\n" -> [] ; "\r" ).

field(Codes, Separator, Options) -->
    (   { \+ option(ignore_quotes(true), Options) }, padding(Separator, Options), "\""
    ->  (   quoted(Codes) -> padding(Separator, Options)
        ;   { syntax_error(unterminated_quoted_field) }
        )
    ;   string_without([Separator, 0'\n, 0'\r], Raw),
        {   option(strip(true), Options)
        ->  string_codes(Text, Raw),
            split_string(Text, '', ' \t', [Stripped]),
            string_codes(Stripped, Codes)
        ;   Codes = Raw
        }
    ).

padding(Separator, Options) -->
    ( { option(strip(true), Options) }, \+ [Separator], white -> padding(Separator, Options) ; [] ).

quoted([0'"|Codes]) --> "\"\"", !, quoted(Codes).
quoted([]) --> "\"", !.
quoted([Code|Codes]) --> [Code], quoted(Codes).

value(Codes, Options, Value) :-
    ( option(convert(false), Options) -> atom_codes(Plain, Codes) ; name(Plain, Codes) ),
    (   atom(Plain), option(case(down), Options) -> downcase_atom(Plain, Value)
    ;   atom(Plain), option(case(up), Options) -> upcase_atom(Plain, Value)
    ;   Value = Plain
    ).

written_row(Separator, Row) -->
    { Row =.. [_, First|Others] },
    written_field(Separator, First),
    foldl(next_field(Separator), Others),
    "\r\n".

next_field(Separator, Field) --> [Separator], written_field(Separator, Field).

written_field(Separator, Field) -->
    { format(codes(Codes), '~w', [Field]) },
    (   { member(Code, Codes), memberchk(Code, [Separator|"\"\r\n"]) }
    ->  "\"", foldl(doubling_quotes, Codes), "\""
    ;   seq(Codes)
    ).

doubling_quotes(Code) --> ( { Code =:= 0'" } -> "\"\"" ; [Code] ).
