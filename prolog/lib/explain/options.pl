% The options, which all the predicates share.

check_options(Options, Asker) :-
    (   is_list(Options) -> forall(member(Option, Options), check_option(Option, Asker))
    ;   is_of_type(list_or_partial_list, Options) -> throw(error(instantiation_error, Asker))
    ;   '$type_error'(list, Options, Asker)
    ).

check_option(Option, Asker) :-
    (   ( var(Option) ; compound(Option), arg(1, Option, Value), var(Value) )
    ->  throw(error(instantiation_error, Asker))
    ;   is_option(Option) -> true
    ;   throw(error(domain_error(explain_option, Option), Asker))
    ).

is_option(depth(N)) :- integer(N), N >= 0.
is_option(nodes(N)) :- integer(N), N >= 1.
is_option(steps(N)) :- integer(N), N >= 1.
is_option(width(N)) :- integer(N), N >= 20.
is_option(clashes(Flag)) :- ( Flag == true ; Flag == false ).
is_option(svg(File)) :- is_file_name(File).
is_option(dot(File)) :- is_file_name(File).
is_option(variable_names(Names)) :-
    is_list(Names),
    forall(member(Naming, Names), ( nonvar(Naming), Naming = (Name = _), atom(Name) )).

is_file_name(File) :- catch(text_to_string(File, _), error(_, _), fail).

% setting(?Option, +Options): the value in Option is unbound.
setting(Option, Options) :- ( memberchk(Option, Options) -> true ; default(Option) ).

default(depth(40)).
default(nodes(200)).
default(steps(5000000)).
default(clashes(false)).
default(width(Width)) :- '$screen_width'(Columns), Width is max(20, Columns).
