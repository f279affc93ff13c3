% The names that variables have in the source, and the places of clauses and goals.
%
% A clause is remembered as ref(Home, Name/Arity, Number, Origin).

% typed_names(+Asker, +Goal, -Names): finds the text in which Goal was written. That is the running
% query, the directive being loaded, or a clause.
typed_names(Asker, Goal, Names) :-
    (   ground(Goal) -> Names = []
    ;   calling_text(Asker, Text, Names),
        acyclic_term(Text),
        member(Likeness, [same, instance, any]),
        sub_term(Call, Text),
        explains(Call, Asker, Qualified),
        strip_module(Qualified, _, Written),
        subsumes_term(Written, Goal),
        is_like(Likeness, Written, Goal)
    ->  Written = Goal,
        follow_equations([Text])
    ;   Names = []
    ).

% A text may ask for several explanations. The closest is the one.
is_like(same, Written, Goal) :- copy_term_nat(Goal, Plain), Written =@= Plain.
is_like(instance, Written, _) :- nonvar(Written).
is_like(any, _, _).

calling_text(_, Text, Names) :- member(Which, [directive, query]), '$typed_term'(Which, Text, Names).
calling_text(Asker, Body, Names) :-
    current_predicate(_, M:Head),
    \+ predicate_property(M:Head, number_of_rules(0)),
    '$stored_clauses'(M, Head, all, Clauses),
    member(Clause, Clauses),
    Clause = clause(_, _, _, Body),
    '$tree_size_at_most'(Body, 100000),
    \+ \+ ( sub_term(Call, Body), explains(Call, Asker, _) ),
    clause_spellings(Clause, Variables, Spellings),
    namings(Spellings, Variables, '', Names).

% In `G = p(X), why(G)`, this names X.
follow_equations([]).
follow_equations([Goal|Goals]) :-
    (   nonvar(Goal), ( Goal = (?- Inner) ; Goal = (:- Inner) ) -> follow_equations([Inner|Goals])
    ;   joins(Goal, A, B) -> follow_equations([A, B|Goals])
    ;   nonvar(Goal), Goal = (Value = Written), subsumes_term(Written, Value)
    ->  Written = Value, follow_equations(Goals)
    ;   follow_equations(Goals)
    ).

% clause_spellings(+Clause, -Variables, -Spellings): each variable of a clause that has not been used
% is written(Name), `anonymous`, or invented(Name) if the source does not have it.
clause_spellings(clause(_, Origin, Head, Body), Variables, Spellings) :-
    term_variables(Head-Body, Variables),
    (   Variables == [] -> Spellings = []
    ;   '$clause_spelling'(Origin, Neck, Words, _),
        '$tree_size_at_most'(Head-Body, 1000000),
        copy_term(Variables-Head-Body, Spellings-HeadCopy-BodyCopy),
        spell(Neck, HeadCopy, BodyCopy, Words),
        exclude(==(anonymous), Spellings, Named),
        sort(Named, Distinct),
        same_length(Named, Distinct)
    ->  true
    ;   foldl(letter, Variables, Spellings, 0, _)
    ).

% Binds each variable to its spelling. The occurrences in a term come in the order of its Words.
% Of a `=>` rule, only what follows the cut is as it was written.
spell(Neck, Head, Body, Words) :-
    (   Neck == ('=>'), conjuncts(Body, Goals), once(( append(_, [Cut|Written], Goals), Cut == ! ))
    ->  occurrences(Written, Occurrences, []),
        same_length(Occurrences, Last),
        append(_, Last, Words),
        maplist(spelling, Last, Occurrences),
        term_variables(Head-Body, Others),
        maplist(=(anonymous), Others)
    ;   ( Neck == (-->) -> spell_lists(Head, Body, Words) ; true ),
        occurrences(Head-Body, Occurrences, []),
        maplist(spelling, Words, Occurrences)
    ).

spelling(Word, Spelling) :- ( Word == '_' -> Spelling = anonymous ; Spelling = written(Word) ).

letter(_, invented(Name), Index, Next) :-
    words('~W', ['$VAR'(Index), [numbervars(true)]], Name),
    Next is Index + 1.

occurrences(Term) -->
    (   { var(Term) } -> [Term]
    ;   { compound(Term) } -> { Term =.. [_|Arguments] }, foldl(occurrences, Arguments)
    ;   []
    ).

% The lists that a grammar rule passes along are S0, S1 and so on to S, unless it uses those names.
spell_lists(Head, Body, Words) :-
    member(Letter, ['S', 'L', 'T', 'List']),
    \+ ( member(Word, Words), without_digits(Word, Letter) ),
    !,
    last_two(Head, Start, End),
    spell_list(Start, Letter, 0, Next),
    End = invented(Letter),
    spell_lists(Body, Letter, Next, _).

spell_lists(Goal, Letter, N0, N) :-
    (   joins(Goal, A, B) -> spell_lists(A, Letter, N0, N1), spell_lists(B, Letter, N1, N)
    ;   nonvar(Goal), ( Goal = (\+ Inner) ; Goal = _:Inner ) -> spell_lists(Inner, Letter, N0, N)
    ;   last_two(Goal, Before, After), nonvar(Before), Before = invented(_)
    ->  spell_list(After, Letter, N0, N)
    ;   N = N0
    ).

spell_list(List, Letter, N0, N) :-
    (   var(List) -> atomic_list_concat([Letter, N0], Name), List = invented(Name), N is N0 + 1
    ;   List = [_|Tail] -> spell_list(Tail, Letter, N0, N)
    ;   N = N0
    ).

last_two(Goal, Before, Last) :-
    compound(Goal),
    Goal =.. [_|Arguments],
    once(append(_, [Before, Last], Arguments)).

without_digits(Name, Letters) :-
    atom_chars(Name, Chars),
    exclude(is_digit_char, Chars, Others),
    atom_chars(Letters0, Others),
    Letters = Letters0.

is_digit_char(Char) :- Char @>= '0', Char @=< '9'.

% namings(+Spellings, +Variables, +Suffix, -Names)
namings([], [], _, []).
namings([Spelling|Spellings], [Variable|Variables], Suffix, Names0) :-
    (   Spelling == anonymous -> Names0 = Names
    ;   arg(1, Spelling, Word), atom_concat(Word, Suffix, Name), Names0 = [Name = Variable|Names]
    ),
    namings(Spellings, Variables, Suffix, Names).

% renaming(+Spellings, +Variables, +Names0-Count0, -Names-Count): adds the variables of one more use
% of a clause. Its number is a subscript, since the source may have both N and N1.
renaming(Spellings, Variables, Names0-Count0, Names-Count) :-
    Next is Count0 + 1,
    subscript(Next, Suffix),
    namings(Spellings, Variables, Suffix, New),
    ( New == [] -> Count = Count0 ; Count = Next ),
    append(Names0, New, Names).

subscript(Number, Suffix) :-
    number_codes(Number, Digits),
    findall(Code, ( member(Digit, Digits), Code is 0x2080 + Digit - 0'0 ), Codes),
    atom_codes(Suffix, Codes).

% A new copy of the clause, unless it has been retracted or has moved.
remembered_clause(ref(Home, Name/Arity, Number, Origin), Clause) :-
    functor(Head, Name, Arity),
    Clause = clause(Number, Origin, _, _),
    '$stored_clauses'(Home, Head, Number, [Clause]).

remembered_spellings(Ref, Variables, Spellings) :-
    (   remembered_clause(Ref, Clause),
        clause_spellings(Clause, _, Spellings),
        same_length(Variables, Spellings)
    ->  true
    ;   findall(anonymous, member(_, Variables), Spellings)
    ).

% The names that the variables of a clause have in the source.
clause_names(Clause, Names) :- clause_spellings(Clause, Variables, Spellings), namings(Spellings, Variables, '', Names).

% FILE:LINE. Fails for an asserted clause.
clause_place(Origin, Place) :- '$clause_place'(Origin, File, Line), words('~w:~d', [File, Line], Place).

% goal_place(+Ref, +Path, -Place): Path has the argument taken at each control construct, last first.
goal_place(Ref, Path, Place) :-
    Ref = ref(_, _, _, Origin),
    '$clause_place'(Origin, File, First),
    (   remembered_clause(Ref, clause(_, _, _, Body)),
        '$clause_spelling'(Origin, _, _, Lines),
        goal_count(Body, Count),
        length(Lines, Count)
    ->  goal_index(Body, Path, Index), nth0(Index, Lines, Below)
    ;   Below = 0
    ),
    Line is First + Below,
    words('~w:~d', [File, Line], Place).

goal_count(Body, Count) :- simple_goals(Body, Goals), length(Goals, Count).

% The position of a goal among the simple goals of its body, from 0.
goal_index(Body, Path, Index) :- reverse(Path, Way), goals_before(Way, Body, Index).

goals_before(Way, Body, Count) :-
    (   Way = [Side|Further], joins(Body, A, B)
    ->  (   Side == 1 -> goals_before(Further, A, Count)
        ;   goal_count(A, Left), goals_before(Further, B, Right), Count is Left + Right
        )
    ;   Count = 0
    ).
