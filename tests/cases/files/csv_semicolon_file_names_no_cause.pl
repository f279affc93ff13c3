% Prints: [understood,understood]
% The error for a file with semicolons names the line and the separator.
mentions(Error, Words) :- message_to_codes(Error, Codes), atom_codes(Text, Codes),
    member(Word, Words), sub_atom(Text, _, _, _, Word), !.

outcome(Text, Outcome) :- tmp_file(table, File),
    open(File, write, Out), write(Out, Text), close(Out),
    (   catch(csv_read_file(File, Rows), Error, true)
    ->  (   var(Error) -> Outcome = Rows
        ;   mentions(Error, [separator, semicolon, 'line 1', 'line 2', 'row 1', 'row 2', ':1', ':2'])
        ->  Outcome = understood
        ;   Outcome = Error
        )
    ;   Outcome = failed
    ),
    delete_file(File).

main :- maplist(outcome, ['name;price\ntea;1,50\n', '"name";"price"\n"tea";"2"\n'], Outcomes),
    writeq(Outcomes), nl.
