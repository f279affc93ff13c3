% Joining, splitting and searching text, and converting terms to it.

:- module(strings,
          [ atomics_to_string/2, atomics_to_string/3, string_lines/2, term_string/3,
            dedent_lines/3, indent_lines/3, indent_lines/4, get_string_code/3,
            atomic_concat/3, atom_prefix/2, sub_atom_icasechk/3, wildcard_match/2, write_length/3
          ]).
:- autoload_from(dedent_lines/3).

:- meta_predicate(indent_lines(1, +, +, -)).

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

atomics_to_string(Parts, Separator, String) :-
    atomic_list_concat(Parts, Separator, Atom),
    atom_codes(Atom, Codes),
    string_codes(String, Codes).

string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines), append(Lines, [''], Ended), atomics_to_string(Ended, '\n', String)
    ;   split_string(String, '\n', '\r', Parts),
        ( append(Ended, [Last], Parts), string_length(Last, 0) -> Lines = Ended ; Lines = Parts )
    ).

term_string(Term, String, Options) :-
    must_be(list, Options),
    (   nonvar(String) -> read_term_from_atom(String, Term, Options)
    ;   memberchk(quoted(_), Options) -> format(string(String), '~W', [Term, Options])
    ;   format(string(String), '~W', [Term, [quoted(true)|Options]])
    ).

write_length(Term, Length, Options) :-
    select_option(max_length(Most), Options, WriteOptions, inf),
    format(string(Text), '~W', [Term, WriteOptions]),
    string_length(Text, Length),
    Length =< Most.

% Blank lines do not count, and become empty.
dedent_lines(Text, Dedented, Options) :-
    '$known_options'(Options, [chars(_), tab(_)], dedent_lines/3),
    option(chars(Layout), Options, ' \t'),
    option(tab(Stop), Options, 0),
    must_be(nonneg, Stop),
    split_string(Text, '\n', '', Lines),
    maplist(split_line(Layout, Stop), Lines, Parts),
    findall(Indent, member(Indent-_, Parts), Indents),
    ( Indents = [First|Others] -> foldl(shared_start, Others, First, Shared) ; Shared = [] ),
    maplist(dedented(Shared), Parts, Shorter),
    atomics_to_string(Shorter, '\n', Dedented).

% Gives `blank`, or the characters of the indentation and the rest of the line.
split_line(Layout, Stop, Line, Parts) :-
    (   indentation(Layout, Line, Width)
    ->  sub_string(Line, 0, Width, _, Start), sub_string(Line, Width, _, 0, Rest),
        string_chars(Start, Chars), untabbed(Chars, Stop, 0, Indent), Parts = Indent-Rest
    ;   Parts = blank
    ).

indentation(Layout, Line, Width) :-
    sub_string(Line, Width, 1, _, Char),
    \+ sub_string(Layout, _, 1, _, Char),
    !.

untabbed([], _, _, []).
untabbed([Char|Chars], Stop, Column, [First|Rest]) :-
    Next is Column + 1,
    (   Char == '\t', Stop > 0
    ->  First = ' ', ( Next mod Stop =:= 0 -> Left = Chars ; Left = [Char|Chars] )
    ;   First = Char, Left = Chars
    ),
    untabbed(Left, Stop, Next, Rest).

shared_start(These, Those, Shared) :-
    (   These = [Char|Chars], Those = [Char|Others] -> Shared = [Char|More], shared_start(Chars, Others, More)
    ;   Shared = []
    ).

dedented(Shared, Parts, Line) :-
    (   Parts = Indent-Rest -> append(Shared, Left, Indent), string_chars(Start, Left), string_concat(Start, Rest, Line)
    ;   Line = ''
    ).

indent_lines(Prefix, Text, Indented) :- indent_lines(is_not_blank, Prefix, Text, Indented).

is_not_blank(Line) :- indentation(' \t', Line, _).

% No line begins after a final newline.
indent_lines(Test, Prefix, Text, Indented) :-
    split_string(Text, '\n', '', Parts),
    ( append(Lines, [Last], Parts), string_length(Last, 0) -> End = [Last] ; Lines = Parts, End = [] ),
    maplist(indented(Test, Prefix), Lines, Longer),
    append(Longer, End, All),
    atomics_to_string(All, '\n', Indented).

indented(Test, Prefix, Line, Longer) :-
    ( call(Test, Line) -> string_concat(Prefix, Line, Longer) ; Longer = Line ).

get_string_code(Index, Text, Code) :-
    must_be(integer, Index),
    string_length(Text, Length),
    (   between(1, Length, Index) -> string_code(Index, Text, Code)
    ;   domain_error(range(1, Length), Index)
    ).

atomic_concat(Front, Back, Atom) :- atomic_list_concat([Front, Back], Atom).

atom_prefix(Atom, Prefix) :- must_be(atomic, Prefix), sub_atom(Atom, 0, _, _, Prefix).

sub_atom_icasechk(Text, Before, Part) :-
    downcase_atom(Text, Lower),
    downcase_atom(Part, LowerPart),
    sub_atom(Lower, Before, _, _, LowerPart),
    !.

wildcard_match(Pattern, Text) :-
    string_chars(Pattern, Source),
    string_chars(Text, Chars),
    ( wildcards([], Parts, Source, []) -> true ; domain_error(wildcard_pattern, Pattern) ),
    once(matching(Parts, Chars, [])).

% wildcards(+Ends, -Parts)//: reads a pattern up to one of Ends.
wildcards(Ends, [Part|Parts]) -->
    [Char],
    { \+ memberchk(Char, Ends) },
    !,
    wildcard(Char, Part),
    wildcards(Ends, Parts).
wildcards(_, []) --> [].

wildcard(*, any) --> !.
wildcard(?, one) --> !.
wildcard('[', among(Ranges)) --> !, ranges(Ranges).
wildcard('{', either(Choices)) --> !, choices(Choices).
wildcard(\, among([Char-Char])) --> [Char], !.
wildcard(Char, among([Char-Char])) --> [].

ranges([]) --> [']'], !.
ranges([Low-High|Ranges]) -->
    [Low],
    ( [-, High], { High \== ']' } -> [] ; { High = Low } ),
    ranges(Ranges).

choices([Parts|Choices]) -->
    wildcards([',', '}'], Parts),
    ( [','] -> choices(Choices) ; ['}'], { Choices = [] } ).

matching([]) --> [].
matching([Part|Parts]) --> matching_part(Part), matching(Parts).

matching_part(any) --> ... .
matching_part(one) --> [_].
matching_part(among(Ranges)) -->
    [Char],
    { once(( member(Low-High, Ranges), Low @=< Char, Char @=< High )) }.
matching_part(either(Choices)) --> { member(Parts, Choices) }, matching(Parts).
