% The predicates on text that can have several answers.

atom_concat(Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  '$atom_concat'('', Text, Whole),
        '$split_text'(Text, Front, Back)
    ;   '$atom_concat'(Front, Back, Whole)
    ).

string_concat(Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  '$string_concat'('', Text, Whole),
        '$split_text'(Text, Front, Back)
    ;   '$string_concat'(Front, Back, Whole)
    ).

text_concat(Front, Back, Whole) :-
    (   var(Front), var(Back)
    ->  sub_string(Whole, 0, _, _, Prefix),
        atom_string(Start, Prefix),
        '$text_concat'(Start, Back, Whole),
        '$text_concat'(Front, Back, Whole)
    ;   '$text_concat'(Front, Back, Whole)
    ).

'$split_text'(Text, Front, Back) :-
    atom_length(Text, Total),
    '$text_position'(Text, 0, 0, Total, Position, Offset),
    '$text_slice'(Text, 0, Position, Front),
    '$text_slice'(Text, Offset, Total, Back).

sub_atom(Text, Before, Length, After, Part) :-
    '$sub_atom'(Text, Before, Length, After, Part, Plan),
    '$sub_text'(Plan, Before, Length, After, Part).

sub_string(Text, Before, Length, After, Part) :-
    '$sub_string'(Text, Before, Length, After, Part, Plan),
    '$sub_text'(Plan, Before, Length, After, Part).

% '$sub_text'(+Plan, ?Before, ?Length, ?After, ?Part): for slices, one count at most is known.
'$sub_text'([], _, _, _, _).
'$sub_text'(search(Text, Part, Last), Before, _, After, _) :-
    '$text_occurrence'(Text, Part, 0, 0, Last, Before),
    After is Last - Before.
'$sub_text'(slices(Text, Total), Before, Length, After, Part) :-
    (   nonvar(Before)
    ->  '$text_skip'(Text, 0, Before, Offset)
    ;   (   nonvar(Length) -> Last is Total - Length
        ;   nonvar(After) -> Last is Total - After
        ;   Last = Total
        ),
        '$text_position'(Text, 0, 0, Last, Before, Offset)
    ),
    Rest is Total - Before,
    (   var(Length), nonvar(After)
    ->  Length is Rest - After,
        Length >= 0
    ;   between(0, Rest, Length),
        After is Rest - Length
    ),
    '$text_slice'(Text, Offset, Length, Part).

% Each position from Here to Last, with its byte offset.
'$text_position'(Text, Here, HereOffset, Last, Position, Offset) :-
    (   Here >= Last
    ->  Position = Here, Offset = HereOffset
    ;   Position = Here, Offset = HereOffset
    ;   Next is Here + 1,
        '$text_skip'(Text, HereOffset, 1, NextOffset),
        '$text_position'(Text, Next, NextOffset, Last, Position, Offset)
    ).

% Each position from Here to Last at which Part occurs.
'$text_occurrence'(Text, Part, Here, Offset, Last, Position) :-
    '$text_search'(Text, Part, Offset, Skipped, NextOffset),
    Found is Here + Skipped,
    (   Found >= Last
    ->  Position = Found
    ;   Position = Found
    ;   Next is Found + 1,
        '$text_occurrence'(Text, Part, Next, NextOffset, Last, Position)
    ).

char_type(Char, Type) :-
    (   nonvar(Char), nonvar(Type)
    ->  '$has_char_type'(chars, Char, Type)
    ;   '$char_type'(chars, Char, Type)
    ).

code_type(Code, Type) :-
    (   nonvar(Code), nonvar(Type)
    ->  '$has_char_type'(codes, Code, Type)
    ;   '$char_type'(codes, Code, Type)
    ).

'$char_type'(Form, Char, Type) :-
    (   var(Type)
    ->  '$char_types'(Types),
        '$one_of'(Types, Type)
    ;   true
    ),
    (   nonvar(Char)
    ->  true
    ;   Type == end_of_file
    ->  ( Form == codes -> Char = -1 ; Char = end_of_file )
    ;   '$char_of_type'(Form, Type, 0, Char)
    ),
    '$has_char_type'(Form, Char, Type).

'$char_of_type'(Form, Type, Start, Char) :-
    '$next_of_char_type'(Form, Type, Start, Found, Next),
    (   Next == []
    ->  Char = Found
    ;   Char = Found
    ;   '$char_of_type'(Form, Type, Next, Char)
    ).
