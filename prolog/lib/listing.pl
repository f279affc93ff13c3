% Printing clauses in a layout that people can read and that reads back.

:- module(listing,
          [listing/0, listing/1, portray_clause/1, portray_clause/2, listing/2, portray_clause/3]).
:- autoload_from(listing/2).

:- meta_predicate(listing(:)).
:- meta_predicate(listing(:, +)).

listing :- list_matching(user, _, _, source).

listing(Spec) :- listing(Spec, []).

listing(Qualified, Options) :-
    '$known_options'(Options, [variable_names(_), source(false), thread(_)], listing/2),
    option(variable_names(Naming), Options, source),
    must_be(oneof([source, generated]), Naming),
    list_spec(Qualified, Naming).

list_spec(Qualified, Naming) :-
    strip_module(Qualified, Module, Spec),
    (   is_list(Spec) -> forall(member(One, Spec), list_spec(Module:One, Naming))
    ;   indicator(Spec, Name, Arity),
        (   \+ \+ programs_predicate(Module, Name, Arity) -> list_matching(Module, Name, Arity, Naming)
        ;   print_message(warning, format('the program has no predicate ~q to list', [Spec]))
        )
    ).

indicator(Spec, Name, Arity) :-
    (   var(Spec) -> true
    ;   Spec = Name/Arity -> true
    ;   Spec = Name//Shown -> ( var(Shown) -> true ; Arity is Shown + 2 )
    ;   atom(Spec) -> Name = Spec
    ;   compound(Spec), Spec \= [_|_] -> functor(Spec, Name, Arity)
    ;   type_error(predicate_indicator, Spec)
    ).

list_matching(Module, Name, Arity, Naming) :-
    findall(Name/Arity, programs_predicate(Module, Name, Arity), Found),
    sort(Found, Indicators),
    maplist(list_predicate(Module, Naming), Indicators).

programs_predicate(Module, Name, Arity) :-
    current_predicate(Module:(Name/Arity)),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, interpreted).

list_predicate(Module, Naming, Name/Arity) :-
    functor(Head, Name, Arity),
    findall(Text, declaration(Module:Head, Name/Arity, Text), Declarations),
    forall(member(Text, Declarations), format(':- ~a.~n', [Text])),
    ( Declarations == [] -> true ; nl ),
    (   predicate_property(Module:Head, tabled), '$tabling':declaration(Module, Head, Spec)
    ->  write(':- table '), portray_clause(Spec), nl
    ;   true
    ),
    '$clause_references'(Module:Head, References),
    forall(( member(Reference, References), '$listed_clause'(Reference, Clause, Written) ),
           (   ( Naming == source -> Names = Written ; Names = [] ),
               ( Clause = (_ :- _) -> portray(Clause, Names, []) ; portray((Clause :- true), Names, []) )
           )),
    nl.

declaration(Head, Indicator, Text) :-
    member(Property-Form,
           [ (dynamic)-'dynamic ~q', (multifile)-'multifile ~q', transparent-'module_transparent ~q', det-'det(~q)' ]),
    predicate_property(Head, Property),
    format(atom(Text), Form, [Indicator]).
declaration(Head, _, Text) :-
    predicate_property(Head, meta_predicate(Spec)),
    format(atom(Text), 'meta_predicate ~q', [Spec]).

portray_clause(Clause) :- portray(Clause, [], [numbervars(true)]).

portray_clause(Stream, Clause) :-
    with_output_to(atom(Text), portray_clause(Clause)),
    write(Stream, Text).

portray_clause(Stream, Clause, Options) :-
    Passed = [module(_), max_depth(_), portray(_), quoted(_), numbervars(_), spacing(_), ignore_ops(_), cycles(_)],
    '$known_options'(Options, [variable_names(_)|Passed], portray_clause/3),
    option(variable_names(Names), Options, []),
    findall(Option, ( member(Option, Passed), option(Option, Options) ), Given),
    with_output_to(atom(Text), portray(Clause, Names, [numbervars(true)|Given])),
    write(Stream, Text).

portray(Clause, Names, Options) :-
    copy_term_nat(Clause-Names, Plain-Given),
    with_output_to(atom(Text), layout(Plain, Given, Options)),
    sub_atom(Text, _, 1, 0, Last),
    ( sub_atom('+-*/\\^<>=~:.?@#&$', _, _, _, Last) -> Stop = ' .' ; Stop = '.' ),
    format('~a~a~n', [Text, Stop]).

layout(Clause, Given, Options) :-
    (   acyclic_term(Clause)
    ->  variable_names(Clause, Given, Made), append(Given, Made, Names),
        clause_layout(Clause, [quoted(true), spacing(next_argument), variable_names(Names)|Options])
    ;   write_term(Clause, [quoted(true), numbervars(true)|Options])
    ).

% A, B, ... in order of appearance, and `_` for a variable that appears once. A name that is given,
% or that a '$VAR'/1 term is written as, is passed over.
variable_names(Term, Given, Names) :-
    term_variables(Term, Vars),
    copy_term(Vars-Term, Marks-Copy),
    mark_repeats([Copy], _, Numbered),
    findall(Name-taken, ( member(Name = _, Given) ; member(N, Numbered), letters(N, Name) ), Pairs),
    sort(Pairs, Distinct), list_to_assoc(Distinct, Taken),
    foldl(variable_name(Taken), Vars, Marks, Names, 0, _).

% Binds each variable to seen(Token, Again), and Again once the variable is met a second time.
mark_repeats([], _, []).
mark_repeats([Term|Terms], Token, Numbered) :-
    (   var(Term) -> Term = seen(Token, _), Pending = Terms, Numbered = Rest
    ;   Term = seen(Other, Again), Other == Token -> Again = true, Pending = Terms, Numbered = Rest
    ;   Term = '$VAR'(N), integer(N) -> Pending = Terms, Numbered = [N|Rest]
    ;   Term =.. [_|Arguments], append(Arguments, Terms, Pending), Numbered = Rest
    ),
    mark_repeats(Pending, Token, Rest).

variable_name(Taken, Var, seen(_, Again), Name = Var, N0, N) :-
    (   var(Again) -> Name = '_', N = N0
    ;   between(N0, inf, Free), letters(Free, Name), \+ get_assoc(Name, Taken, _) -> N is Free + 1
    ).

letters(N, Name) :- with_output_to(atom(Name), write('$VAR'(N))).

clause_layout(Clause, Options) :-
    (   var(Clause) -> term(Clause, 1200, Options)
    ;   Clause = (Head :- Body), Body == true -> operand(Head, 1199, Options)
    ;   Clause =.. [Neck, Head, Body], ( Neck == (:-) ; Neck == (-->) )
    ->  operand(Head, 1199, Options), format(' ~a', [Neck]), new_line(4), body(Body, 4, Options)
    ;   Clause = (:- Body) -> write(':- '), body(Body, 3, Options)
    ;   term(Clause, 1200, Options)
    ).

body(Body, Column, Options) :-
    (   nonvar(Body), Body = (First, Rest)
    ->  goal(First, Column, Options), write(','), new_line(Column), body(Rest, Column, Options)
    ;   goal(Body, Column, Options)
    ).

goal(Goal, Column, Options) :-
    (   var(Goal) -> term(Goal, 999, Options)
    ;   Goal = (_, _)
    ->  write('( '), Inner is Column + 2, body(Goal, Inner, Options), close_at(Column)
    ;   branching(Goal, _, _, _, _)
    ->  write('(   '), branches(Goal, 1100, Column, Options), close_at(Column)
    ;   Goal = (\+ Negated) -> write('\\+ '), Inner is Column + 3, goal(Negated, Inner, Options)
    ;   operand(Goal, 999, Options)
    ).

branching((Left ; Right), 1100, ';   ', Left, Right).
branching((Left -> Right), 1050, '->  ', Left, Right).
branching((Left *-> Right), 1050, '*-> ', Left, Right).

% Lines up the branches that need no parentheses of their own at this priority.
branches(Goal, Limit, Column, Options) :-
    (   nonvar(Goal), branching(Goal, Priority, Mark, Left, Right), Priority =< Limit
    ->  Below is Priority - 1,
        branches(Left, Below, Column, Options),
        new_line(Column), write(Mark),
        branches(Right, Priority, Column, Options)
    ;   Inner is Column + 4, body(Goal, Inner, Options)
    ).

close_at(Column) :- new_line(Column), write(')').

new_line(Column) :- nl, tab(Column).

operand(Term, Priority, Options) :-
    (   atom(Term), current_op(_, _, Term) -> format('(~q)', [Term])
    ;   term(Term, Priority, Options)
    ).

term(Term, Priority, Options) :-
    write_term(Term, [priority(Priority)|Options]).
