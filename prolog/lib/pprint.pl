% Writing a large term on several lines.

:- module(pprint, [print_term/2]).

print_term(Term, Options) :-
    '$known_options'(Options,
                     [ output(_), right_margin(_), left_margin(_), write_options(_), fullstop(_), nl(_),
                       tab_width(_), indent_arguments(auto), operators(true)
                     ],
                     print_term/2),
    current_output(Current),
    option(output(Stream), Options, Current),
    option(right_margin(Margin), Options, 72),
    option(write_options(How), Options, [quoted(true), numbervars(true), portray(true)]),
    line_position(Stream, Here),
    option(left_margin(Column), Options, Here),
    (   acyclic_term(Term) -> lay_out(Term, Column, 1200, page(Stream, Margin, How))
    ;   write_term(Stream, Term, How)
    ),
    ( option(fullstop(true), Options) -> write(Stream, '.') ; true ),
    ( option(nl(true), Options) -> nl(Stream) ; true ).

% What does not fit gets a line for each argument or element.
lay_out(Term, Column, Priority, Page) :-
    Page = page(Stream, Margin, How),
    format(string(Text), '~W', [Term, [priority(Priority)|How]]),
    string_length(Text, Length),
    (   ( Column + Length =< Margin ; \+ compound(Term) ) -> write(Stream, Text)
    ;   is_list(Term)
    ->  write(Stream, '[ '), Inner is Column + 2, column(Term, Inner, Page),
        new_line(Stream, Column), write(Stream, ']')
    ;   Term =.. [Name|Arguments], \+ current_op(_, _, Name), \+ memberchk(Name, ['.', {}])
    ->  format(atom(Opening), '~q(', [Name]), write(Stream, Opening),
        atom_length(Opening, Width), Inner is Column + Width, column(Arguments, Inner, Page),
        write(Stream, ')')
    ;   write(Stream, Text)
    ).

column([Term|Terms], Column, Page) :-
    lay_out(Term, Column, 999, Page),
    (   Terms == [] -> true
    ;   arg(1, Page, Stream),
        write(Stream, ','),
        new_line(Stream, Column),
        column(Terms, Column, Page)
    ).

new_line(Stream, Column) :- nl(Stream), tab(Stream, Column).
