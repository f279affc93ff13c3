% Options: --dialect=swi
% Prints: [refused,refused]
% An encoding is refused where it could have no effect: with type(binary), and on captured output.
outcome(Goal, Outcome) :- catch(( Goal, Outcome = accepted ), error(_, _), Outcome = refused).

binary_with_encoding :- tmp_file(bytes, File),
    open(File, write, Out, [type(binary), encoding(utf8)]), close(Out), delete_file(File).

captured_with_encoding :-
    with_output_to(string(_), ( current_output(Out), set_stream(Out, encoding(ascii)) )).

main :- maplist(outcome, [binary_with_encoding, captured_with_encoding], Outcomes), write(Outcomes), nl.
