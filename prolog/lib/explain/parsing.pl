% Why a grammar does not describe a list: how far it read, and what it would have accepted there.
%
% The parse is rehearsed with its end left open, under an observer that notes what fails at the
% furthest position. A position counts the elements read.
%
%   reader(Suffixes, Run, Furthest, Findings)   Suffixes has the input from each position on
%   at(Position, Taken)                         the state; Taken is `any` if a variable took the last element
%
% A finding is expected(Ref, What), refused(Ref, Goal), or complete if the whole grammar ended there.

% parsing_cause(+Failure, +Site, -Cause): for a call of phrase/2,3, or of a nonterminal from outside
% the grammar, on a proper list.
parsing_cause(Failure, site(Goal, M, _, context(Run, Reach, _, Use)), parsed(Sentences, Hints)) :-
    (   phrase_lists(Goal, Input, End) -> Failure \= step(_, _), arg(1, Goal, Grammar)
    ;   Failure = call(Home, Head, _), Reach \= inside(_), nonterminal(Goal, Grammar, Input, End),
        ( var(End) ; End == [] ),
        is_list(Input),
        '$stored_clauses'(Home, Head, 1, [clause(_, Origin, _, _)]),
        is_grammar_rule(ref(_, _, _, Origin))
    ),
    is_list(Input),
    \+ ( arg(1, Use, Caller), is_grammar_rule(Caller) ),
    !,
    suffixes(Input, Lists),
    Suffixes =.. [suffixes|Lists],
    arg(6, Run, settings(_, _, Most, _)),
    new_run(failure, rehearsal, [steps(Most)], Own),
    Reader = reader(Suffixes, Own, 0, []),
    catch(rehearsal(\+ parse(Grammar, M, Input, End, Reader)), error(_, _), fail),
    Reader = reader(_, _, Furthest, Findings),
    Findings \== [],
    reverse(Findings, Ordered),
    findall(Texts-Slips, once(parse_words(Grammar, Input, End, Furthest, Ordered, Texts, Slips)), [Sentences-Hints]).

suffixes(List, [List|Suffixes]) :- ( List = [_|Rest] -> suffixes(Rest, Suffixes) ; Suffixes = [] ).

parse(Qualified, M0, Input, End, Reader) :-
    strip_module(M0:Qualified, M, Grammar),
    '$grammar_body'(Grammar, Start, Rest, Goal),
    Start = Input,
    '$interpreter':solve(Goal, M, '$explain':read_in(Reader, query), at(0, given), _),
    (   Rest = End -> true
    ;   position(Reader, Rest, Position), note_finding(Reader, Position, complete), fail
    ).

position(reader(Suffixes, _, _, _), List, Position) :-
    '$skip_list'(Left, List, Tail),
    Tail == [],
    functor(Suffixes, _, Count),
    Index is Count - Left,
    Index > 0,
    arg(Index, Suffixes, Suffix),
    ( same_term(Suffix, List) -> true ; Suffix == List ),
    Position is Index - 1.

note_finding(Reader, Position, Finding0) :-
    Reader = reader(_, _, Furthest, Known),
    (   Position < Furthest -> true
    ;   abridged_finding(Finding0, Finding),
        (   Position > Furthest -> nb_setarg(3, Reader, Position), nb_setarg(4, Reader, [Finding])
        ;   ( member(Other, Known), Other =@= Finding ; length(Known, 24) ) -> true
        ;   nb_setarg(4, Reader, [Finding|Known])
        )
    ).

abridged_finding(complete, complete).
abridged_finding(expected(Ref, What), expected(Ref, Copy)) :- abridged_copy(What, Copy).
abridged_finding(refused(Ref, Goal), refused(Ref, Copy)) :- abridged_copy(Goal, Copy).

% The observer of the goals of one rule.
read_in(Reader, Ref, Event, At0, At) :-
    (   Event = goal(Kind, Site), Kind \= if(_, _, _, _), Kind \= call(_, _)
    ->  count_reading(Reader), read_goal(Kind, Site, Reader, Ref, At0, At)
    ;   '$interpreter':pass(Event, '$explain':read_in(Reader, Ref), At0, At)
    ).

count_reading(reader(_, Run, _, _)) :-
    tally(1, Run),
    ( Run = run(Steps, _, _, _, _, settings(_, _, Most, _)), Steps > Most -> throw('$stop'(steps)) ; true ).

read_goal(Kind, Site, Reader, Ref, At0, At) :-
    At0 = at(Here, Taken),
    Site = site(Goal, _, _),
    (   Goal = (List = Wanted), position(Reader, List, Position), Position >= Here
    ->  read_terminals(List, Wanted, Position, Reader, Ref, At0, At)
    ;   nonterminal(Goal, Nonterminal, List, Rest), position(Reader, List, Position), Position >= Here,
        ( List \== [] ; var(Rest) ; Rest == [] )
    ->  read_nonterminal(Kind, Site, Nonterminal, Reader, Ref, at(Position, Taken), Inside),
        % Only a goal that has met no terminal may have read without the state showing it.
        (   arg(1, Inside, Position), position(Reader, Rest, Next), Next =\= Position -> At = at(Next, given)
        ;   At = Inside
        )
    ;   rehearse_goal(Reader, goal(Kind, Site), none, _) *-> At = At0
    ;   ( Taken == any -> Position is Here - 1 ; Position = Here ),
        note_finding(Reader, Position, refused(Ref, Goal)),
        fail
    ).

read_terminals(List, Wanted, Position, Reader, Ref, At0, At) :-
    (   nonvar(Wanted), Wanted = [Terminal|More]
    ->  ( ground(Terminal) -> Taken = given ; Taken = any ),
        (   List = [Terminal|Rest]
        *-> Next is Position + 1, read_terminals(Rest, More, Next, Reader, Ref, at(Next, Taken), At)
        ;   note_finding(Reader, Position, expected(Ref, terminal(Terminal))), fail
        )
    ;   List = Wanted *-> At = At0
    ;   Wanted == [], note_finding(Reader, Position, expected(Ref, end)), fail
    ).

% A nonterminal is itself what was expected, if there is no rule to look into.
read_nonterminal(Kind, Site, Nonterminal, Reader, Ref, At0, At) :-
    (   Kind = program(Home, Head), '$stored_clauses'(Home, Head, matching, Clauses),
        has_fitting_head(Head, Clauses)
    ->  '$interpreter':resolve(Clauses, Head, Home, '$explain':enter_rule(Reader, Home), _, At0, At)
    ;   Kind = meta(_, _)
    ->  '$interpreter':run(Kind, Site, '$explain':read_in(Reader, Ref), At0, At)
    ;   Kind = tabled(Home, Head)
    ->  read_table(Home, Head, Reader, At0), rehearse_goal(Reader, goal(Kind, Site), At0, At)
    ;   rehearse_goal(Reader, goal(Kind, Site), At0, At) *-> true
    ;   arg(1, At0, Position), note_finding(Reader, Position, expected(Ref, nonterminal(Nonterminal))), fail
    ).

has_fitting_head(Goal, Clauses) :- member(clause(_, _, Head, _), Clauses), \+ \+ unifies(Goal, Head), !.

enter_rule(Reader, Home, head(Goal, clause(Number, Origin, Goal, _), _, Inner), At, At) :-
    functor(Goal, Name, Arity),
    Inner = '$explain':read_in(Reader, ref(Home, Name/Arity, Number, Origin)).

% The rules of each tabled call are read once, for what they expect.
read_table(Home, Head, Reader, At) :-
    variant_number(parsed(Home:Head), Number),
    (   explored(Number) -> true
    ;   assertz(explored(Number)),
        forall('$interpreter':resolve(Head, Home, '$explain':enter_rule(Reader, Home), _, At, _), true)
    ).

% The observer of a goal that reads nothing.
rehearse_goal(Reader, Event, State, State) :-
    (   Event = goal(Kind, site(Goal, M, _)), callee(Kind, _), Kind \= lambda(_),
        \+ ( Kind = meta(_, _), \+ has_effect(step(library), M, Goal) )
    ->  rehearse_step(Kind, M, Goal)
    ;   count_reading(Reader), '$interpreter':pass(Event, '$explain':rehearse_goal(Reader), State, _)
    ).

parse_words(Grammar, Input, End, Position, Findings, [Progress|Reasons], Hints) :-
    length(Read, Position),
    append(Read, Unread, Input),
    element_noun(Input, Noun),
    '$name_variables'(Grammar-Input-End-Findings, [], Names, _),
    (   memberchk(complete, Findings)
    ->  completion_words(Names, Grammar, Noun, Read, Unread, End, Progress)
    ;   progress_words(Names, Noun, Read, Unread, Progress)
    ),
    findall(Text, limit(3, ( member(refused(Ref, Goal), Findings), refusal_sentence(Ref, Goal, Text) )), Refusals),
    findall(Ref-What, member(expected(Ref, What), Findings), Expected),
    (   Expected == [] -> Reasons = Refusals
    ;   expectation_words(Noun, Expected, Expectation), append(Refusals, [Expectation], Reasons)
    ),
    findall(Hint, limit(1, misread(Unread, Findings, Hint)), Hints).

element_noun(Input, Noun) :-
    (   Input = [_, _|_], ( maplist(is_character_code, Input) ; maplist(is_char, Input) ) -> Noun = character
    ;   maplist(atom, Input) -> Noun = word
    ;   Noun = element
    ).

is_character_code(Code) :-
    integer(Code),
    (   Code < 127 -> ( Code >= 32 -> true ; memberchk(Code, [9, 10, 13]) )
    ;   is_printable_code(Code), code_type(Code, alpha)
    ).

progress_words(Names, Noun, Read, Unread, Text) :-
    length(Read, Count),
    counted(Count, Noun, Counted),
    read_words(Names, Noun, Read, Shown),
    (   Unread = [Next|_]
    ->  element_words(Names, Noun, Next, Found),
        Number is Count + 1,
        (   Count =:= 0 -> words('The grammar stops at ~w 1, ~w.', [Noun, Found], Text)
        ;   words('The grammar reads ~w, ~w, and stops at ~w ~D, ~w.', [Counted, Shown, Noun, Number, Found], Text)
        )
    ;   Count =:= 0 -> Text = 'The grammar does not describe the empty list.'
    ;   words('The grammar reads ~w, ~w, and stops at the end of the input.', [Counted, Shown], Text)
    ).

completion_words(Names, Grammar, Noun, Read, Unread, End, Text) :-
    length(Read, Count),
    counted(Count, Noun, Counted),
    strip_module(Grammar, _, Plain),
    goal_words(Names, Plain, Whole),
    read_words(Names, Noun, Read, Shown),
    elements_words(Names, Noun, Unread, Left),
    ( End == [] -> Instead = '' ; elements_words(Names, Noun, End, Wanted), words(', not ~w', [Wanted], Instead) ),
    words('~w covers the first ~w, ~w, but ~w is left over~w.', [Whole, Counted, Shown, Left, Instead], Text).

% The last few.
read_words(Names, Noun, Read, Text) :-
    ( Noun == character -> Most = 30 ; Most = 10 ),
    (   length(Last, Most), append([_|_], Last, Read)
    ->  elements_words(Names, Noun, Last, Shown), words('ending in ~w', [Shown], Text)
    ;   elements_words(Names, Noun, Read, Text)
    ).

elements_words(Names, Noun, Elements, Text) :-
    (   Noun == character, catch(text_to_string(Elements, String), error(_, _), fail) -> term_words([], String, Text)
    ;   term_words(Names, Elements, Text)
    ).

element_words(Names, Noun, Element, Text) :-
    (   Noun == character, ( is_character_code(Element) ; is_char(Element) )
    ->  elements_words(Names, Noun, [Element], Text)
    ;   term_words(Names, Element, Text)
    ).

refusal_sentence(Ref, Goal, Sentence) :-
    '$name_variables'(Goal, [], Names, _),
    goal_words(Names, Goal, Words),
    rule_words(Ref, Rule),
    words('There, ~w fails~w', [Words, Rule], Start),
    cause_sentence(Start, step(built_in, silent, none), Goal, Names, Sentence).

% What is expected, grouped by the nonterminal that expects it.
expectation_words(Noun, Expected, Text) :-
    findall(Indicator, ( member(Ref-_, Expected), rule_key(Ref, Indicator) ), All),
    list_to_set(All, Indicators),
    maplist(expected_by(Noun, Expected), Indicators, Groups),
    atomic_list_concat(Groups, ', or ', Alternatives),
    words('It expects ~w.', [Alternatives], Text).

rule_key(query, query).
rule_key(ref(Home, Indicator, _, _), Home:Indicator).

expected_by(Noun, Expected, Key, Text) :-
    findall(Words, ( member(Ref-What, Expected), rule_key(Ref, Key), expected_words(Noun, What, Words) ), All),
    list_to_set(All, Distinct),
    (   append(Others, [Last], Distinct), Others \== []
    ->  abridged(=, Others, 10, Earlier), words('~w or ~w', [Earlier, Last], Alternatives)
    ;   Distinct = [Alternatives]
    ),
    once(( member(First-_, Expected), rule_key(First, Key) )),
    rule_words(First, Rule),
    atom_concat(Alternatives, Rule, Text).

expected_words(_, end, 'the end of the input').
expected_words(Noun, terminal(Terminal), Text) :-
    ( var(Terminal) -> words('one more ~w', [Noun], Text) ; element_words([], Noun, Terminal, Text) ).
expected_words(_, nonterminal(Nonterminal), Text) :-
    goal_words([], Nonterminal, Words),
    words('what ~w describes', [Words], Text).

rule_words(query, '').
rule_words(Ref, Text) :-
    Ref = ref(_, _, _, Origin),
    predicate_words(Ref, Predicate),
    ( clause_place(Origin, Place) -> true ; Place = asserted ),
    words(' in ~w (~w)', [Predicate, Place], Text).

misread(Unread, Findings, Hint) :-
    Unread = [Found|_],
    (   member(expected(Ref, terminal(Terminal)), Findings),
        ( only_slip(Found, Terminal, Slip) ; only_slip(Unread, [Terminal|_], Slip) ),
        rule_words(Ref, Place),
        slip_words(Slip, Place, Hint)
    ;   member(refused(ref(Home, _, _, _), Goal), Findings), near_miss(Home, Goal, _, Hint)
    ).
