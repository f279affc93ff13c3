% Looks for the slip behind a failure: one small change that would have made a goal match.

% near_misses(+Sections, -Hints): the deepest first, since that is the likeliest cause.
near_misses(Sections, Hints) :-
    reverse(Sections, Deepest),
    findall(M:Goal, ( member(Section, Deepest), failed_goal(Section, M, Goal) ), Failed),
    findall(Hint,
            limit(2,
                  distinct(Slip,
                           ( distinct(M:Goal, member(M:Goal, Failed)),
                             near_miss(M, Goal, Slip, Hint) ))), Found),
    (   member(section(_, _, _, [attempt(_, _, _, _, parsed(_, Misread))|_], _, _), Deepest)
    ->  Slips = Misread
    ;   Found == [],
        (   early_negation(Deepest, Hint)
        ;   member(section(M, Goal, Names, [], _, _), Deepest), transposition(M, Goal, Names, Hint)
        )
    ->  Slips = [Hint]
    ;   Slips = Found
    ),
    maplist(atom_concat('Near miss: '), Slips, Hints).

failed_goal(section(M, Goal, _, Attempts, _, _), M, Goal) :-
    Attempts \= [attempt(where(query, _, _), _, _, _, _)].
failed_goal(section(_, _, _, Attempts, _, _), M, Goal) :-
    member(attempt(where(_, _, state(_, _, M, Goal)-_), _, _, _, _), Attempts).

% near_miss(+Module, +Goal, -Slip, -Hint): Slip is the same for hints that say the same.
near_miss(M, Goal, Key, Hint) :-
    goal_kind(Goal, M, Kind),
    (   ( Kind = program(Home, Head) ; Kind = tabled(Home, Head) )
    ->  once(missed_clause(Home, Head, Slip, Place))
    ;   once(( compared(Goal, S, T), only_slip(S, T, Slip) )), Place = ''
    ),
    ( Slip = slip(kinds(One, Other), _, _) -> msort([One, Other], Key) ; copy_term(Slip, Key) ),
    slip_words(Slip, Place, Hint).
near_miss(M, Goal, namesake(Other), Hint) :-
    goal_kind(Goal, M, program(Home, Head)),
    Head =.. [Name|Arguments],
    functor(Head, _, Arity),
    current_predicate(Home:(Other/Arity)),
    are_spelt_alike(Name, Other),
    Twin =.. [Other|Arguments],
    '$stored_clauses'(Home, Twin, all, [clause(_, Origin, Stray, _)]),
    \+ \+ unifies(Twin, Stray),
    clause_place(Origin, Place),
    words('the clause at ~w defines ~q, which is spelt almost like ~q.',
          [Place, Other/Arity, Name/Arity], Hint).

% The variable belongs to the caller, so it is not one that stands for "any".
early_negation(Sections, Hint) :-
    member(section(_, _, _, Attempts, _, _), Sections),
    member(attempt(where(Ref, _, state(Head, _, _, Goal)-_), _, _, _, holds(_, _)), Attempts),
    term_variables(Goal, Unbound),
    member(Variable, Unbound),
    occurrences_of_var(Variable, Head, Count),
    ( Ref == query -> occurrences_of_var(Variable, Goal, Inside), Count > Inside ; Count > 0 ),
    atomic_list_concat([ 'the negation was called with an unbound variable,',
                         'so it asked whether any value at all makes its goal hold.',
                         'If a later goal binds the variable, call that first.'
                       ], ' ', Hint).

compared(S = T, S, T).
compared(S == T, S, T).
compared(member(S, List), S, T) :- is_list(List), member(T, List).
compared(memberchk(S, List), S, T) :- is_list(List), member(T, List).

% The unifications with which a body starts count with its head, as a grammar rule's terminals must.
missed_clause(Home, Goal, Slip, Place) :-
    '$stored_clauses'(Home, Goal, all, Clauses),
    member(clause(Number, Origin, Head, Body), Clauses),
    conjuncts(Body, Goals),
    unify_leading(Goals),
    only_slip(Goal, Head, Slip),
    \+ is_coincidence(Slip, Clauses),
    functor(Goal, Name, Arity),
    ( clause_place(Origin, Line) -> true ; Line = asserted ),
    words(' in clause ~d of ~q (~w)', [Number, Name/Arity, Line], Place).

unify_leading(Goals) :-
    ( Goals = [S = T|Later], var(S), unify_with_occurs_check(S, T) -> unify_leading(Later) ; true ).

% Two names that the predicate uses freely are two names.
is_coincidence(slip(spelling, Given, Wanted), Clauses) :-
    \+ \+ mentioning(Given, Clauses),
    findall(x, limit(2, mentioning(Wanted, Clauses)), [_, _]).

mentioning(Atom, Clauses) :-
    member(clause(_, _, Head, _), Clauses),
    '$tree_size_at_most'(Head, 10000),
    once(( sub_term(Part, Head), Part == Atom )).

% only_slip(+S, +T, -Slip): they would unify, but for slip(Kind, Left, Right).
only_slip(S, T, Slip) :- forgive(S, T, Slip), nonvar(Slip).

% Only a mix-up of the kinds of text may come more than once.
forgive(S, T, Slip) :-
    (   unify_with_occurs_check(S, T) -> true
    ;   nonvar(S), nonvar(T),
        (   slip(S, T, Kind)
        ->  ( var(Slip) -> Slip = slip(Kind, S, T) ; Kind = kinds(_, _), arg(1, Slip, Kind) )
        ;   compound(S), compound(T), S =.. [Name|Lefts], T =.. [Name|Rights],
            maplist(forgive_argument(Slip), Lefts, Rights)
        )
    ).

forgive_argument(Slip, S, T) :- forgive(S, T, Slip).

slip(S, T, Slip) :-
    spelled(S, Left, One),
    spelled(T, Right, Other),
    (   Left \== Right -> One == Other, Slip = kinds(Left, Right)
    ;   are_spelt_alike(One, Other), ( atomic(S) -> Slip = spelling ; Slip = text(One, Other) )
    ).
slip(S, T, kinds('a character code', 'a character')) :- is_code_of(S, T).
slip(S, T, kinds('a character', 'a character code')) :- is_code_of(T, S).
slip(S, T, kinds(Left, 'a list of words')) :- starts_with_word(S, T, Left).
slip(S, T, kinds('a list of words', Right)) :- starts_with_word(T, S, Right).
slip(S, T, kinds(Left, Right)) :-
    number(S),
    number(T),
    S =:= T,
    maplist(number_kind, [S, T], [Left, Right]).
slip(S, T, unevaluated) :- ( evaluates_to(S, T) ; evaluates_to(T, S) ).
slip(S, T, name) :-
    compound(S), compound(T), S =.. [Left|Arguments], T =.. [Right|Others],
    are_spelt_alike(Left, Right), unify_with_occurs_check(Arguments, Others).
slip(S, T, arity) :-
    compound(S),
    compound(T),
    functor(S, Name, Left),
    functor(T, Name, Right),
    Left =\= Right.
slip(S, T, brackets) :- ( S == [T] ; T == [S] ), S \== [], T \== [].

% Names such as node1 and node2 are meant to differ.
are_spelt_alike(One, Other) :-
    '$spelt_alike'(One, Other),
    \+ ( without_digits(One, Letters), without_digits(Other, Letters) ).

% spelled(+Term, -Kind, ?Text)
spelled(Term, Kind, Text) :-
    (   Term == [] -> fail
    ;   atom(Term) -> Kind = 'an atom'
    ;   number(Term) -> Kind = 'a number'
    ;   string(Term) -> Kind = 'a string'
    ;   is_list(Term), maplist(is_printable_code, Term) -> Kind = 'a list of codes'
    ;   is_list(Term), maplist(is_char, Term) -> Kind = 'a list of characters'
    ),
    (   atom(Term) -> Text = Term
    ;   is_list(Term) -> words('~s', [Term], Text)
    ;   words('~w', [Term], Text)
    ).

is_printable_code(Code) :- integer(Code), Code >= 32, Code < 0xD800.
is_char(Char) :- atom(Char), atom_length(Char, 1).
is_code_of(Code, Char) :- integer(Code), is_char(Char), char_code(Char, Code).

starts_with_word(Term, [Word|_], Kind) :-
    atom(Word), atom_length(Word, Length), Length > 1,
    \+ atom(Term),
    ( Term = [_|_] -> known_elements(Term, Known) ; Known = Term ),
    spelled(Known, Kind, Text),
    sub_atom(Text, 0, _, _, Word).

known_elements(List, Known) :-
    (   nonvar(List), List = [First|Tail] -> Known = [First|Rest], known_elements(Tail, Rest)
    ;   Known = []
    ).

number_kind(Number, Kind) :- ( integer(Number) -> Kind = 'an integer' ; Kind = 'a float' ).

evaluates_to(Expression, Number) :-
    number(Number), compound(Expression), Expression \= [_|_], ground(Expression),
    \+ ( sub_term(Power, Expression),
         ( Power = _^_ ; Power = _**_ ; Power = _<<_ ),
         arg(2, Power, Exponent),
         \+ ( number(Exponent), Exponent < 1000 ) ),
    value(Expression, Value),
    Value =:= Number.

slip_words(slip(Kind, S, T), Place, Text) :-
    '$name_variables'(S-T, [], Names, _),
    maplist(term_words(Names), [S, T], [Left, Right]),
    slip_words(Kind, Left, Right, Place, Text).

slip_words(spelling, Left, Right, Place, Text) :-
    words('~w is spelt almost like ~w~w.', [Left, Right, Place], Text).
slip_words(text(One, Other), _, _, Place, Text) :-
    words('"~w" is spelt almost like "~w"~w.', [One, Other, Place], Text).
slip_words(name, Left, Right, Place, Text) :- slip_words(spelling, Left, Right, Place, Text).
slip_words(kinds(One, Other), Left, Right, Place, Text) :-
    (   memberchk('a list of codes', [One, Other]),
        \+ memberchk('a number', [One, Other]),
        current_prolog_flag(double_quotes, codes)
    ->  Advice = ' Text in double quotes is a list of codes, and in single quotes an atom.'
    ;   Advice = ''
    ),
    words('~w is ~w, but ~w~w is ~w.~w', [Left, One, Right, Place, Other, Advice], Text).
slip_words(unevaluated, Left, Right, Place, Text) :-
    words('~w has the same value as ~w~w, but unification does no arithmetic: use is/2.',
          [Left, Right, Place], Text).
slip_words(arity, Left, Right, Place, Text) :-
    words('~w has the name of ~w~w, but another number of arguments.', [Left, Right, Place], Text).
slip_words(brackets, Left, Right, Place, Text) :-
    words('~w and ~w~w differ only by a list\'s brackets.', [Left, Right, Place], Text).

transposition(Home, Goal, Names, Hint) :-
    Goal =.. [Name|Arguments],
    length(Arguments, Arity),
    Arity =< 8,
    '$stored_clauses'(Home, Goal, all, Clauses),
    append(Before, [A|Rest], Arguments),
    append(Between, [B|After], Rest),
    nonvar(A), nonvar(B),
    append([Before, [B|Between], [A|After]], Swapped),
    Other =.. [Name|Swapped],
    member(clause(Number, Origin, Head, true), Clauses),
    \+ \+ unifies(Other, Head),
    goal_words(Names, Other, Words),
    clause_words(Number, Origin, Clause),
    words('with two arguments swapped, ~w matches ~w.', [Words, Clause], Hint).
