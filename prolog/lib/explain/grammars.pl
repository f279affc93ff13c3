% The proof of a grammar as a parse tree, in which each nonterminal has the words that it covers.
%
% A goal *reads* if its last two arguments are suffixes of the input. The terminals of a rule are the
% parts of its input that none of its goals reads, so the equations that stand for them are left out.

is_grammar_rule(ref(_, _, _, Origin)) :- '$clause_spelling'(Origin, Neck, _, _), Neck == (-->).

% parse_trees(+Proofs, -Trees): puts '$covers'(Nonterminal, Words) and '$terminals'(Words) in place of goals.
parse_trees(Proofs, Trees) :- maplist(parse_tree, Proofs, Trees).

parse_tree(Proof, Tree) :-
    (   Proof = by(Goal, Ref, Variables, Proofs)
    ->  (   is_grammar_rule(Ref), covering(Goal, Start, End, Shown)
        ->  rule_parts(Proofs, Start, End, Parts)
        ;   atom(Ref), phrase_lists(Goal, Start, End), words_between(Start, End, _)
        ->  Shown = Goal, rule_parts(Proofs, Start, End, Parts)
        ;   Shown = Goal, parse_trees(Proofs, Parts)
        ),
        ( Parts = [given('$terminals'(_), _)] -> Trees = [] ; Trees = Parts ),
        Tree = by(Shown, Ref, Variables, Trees)
    ;   Tree = Proof
    ).

phrase_lists(phrase(_, Start), Start, []).
phrase_lists(phrase(_, Start, End), Start, End).

covering(Goal, Start, End, '$covers'(Nonterminal, Words)) :-
    nonterminal(Goal, Nonterminal, Start, End),
    words_between(Start, End, Words).

nonterminal(Goal, Nonterminal, Start, End) :-
    compound(Goal),
    Goal =.. [Name|Arguments],
    once(append(Own, [Start, End], Arguments)),
    Nonterminal =.. [Name|Own].

% words_between(+Start, +End, -Words): End is a suffix of Start, and Words come before it.
words_between(Start, End, Words) :-
    '$skip_list'(Long, Start, Tail),
    ( var(Tail) ; Tail == [] ),
    '$skip_list'(Short, End, _),
    Count is Long - Short,
    Count >= 0,
    length(Words, Count),
    append(Words, Rest, Start),
    Rest == End,
    !.

rule_parts(Proofs, Start, End, Parts) :- rule_parts(Proofs, Start, Start, End, Parts).

% Unread is the suffix of Input that the parts so far have left.
rule_parts([], _, _, _, []).
rule_parts([Proof|Proofs], Input, Unread, End, Parts0) :-
    (   Proof = given(Left = _, _), words_between(Input, Left, _)
    ->  ( member(Later, Proofs), reads(Later, Unread, Next, _) -> true ; Next = End ),
        (   words_between(Unread, Next, Words), Words \== [] -> Parts0 = [given('$terminals'(Words), terminals)|Parts]
        ;   Parts0 = Parts
        )
    ;   reads(Proof, Unread, _, Next)
    ->  parse_tree(Proof, Tree),
        Tree =.. [Kind, Goal|Rest],
        ( Goal \= '$covers'(_, _), covering(Goal, _, _, Shown) -> true ; Shown = Goal ),
        Part =.. [Kind, Shown|Rest],
        Parts0 = [Part|Parts]
    ;   Next = Unread, parse_tree(Proof, Tree), Parts0 = [Tree|Parts]
    ),
    rule_parts(Proofs, Input, Next, End, Parts).

% The empty list is a suffix of every input, so there only a grammar rule counts.
reads(Proof, Unread, Start, End) :-
    compound(Proof),
    arg(1, Proof, Goal),
    Goal \= (_ = _),
    nonterminal(Goal, _, Start, End),
    ( Start == [] -> arg(2, Proof, Ref), is_grammar_rule(Ref) ; true ),
    words_between(Unread, Start, _),
    words_between(Start, End, _).
