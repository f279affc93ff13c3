% Goals, bindings, answers and clauses as text. Every text is an atom.

words(Format, Arguments, Text) :- format(atom(Text), Format, Arguments).

% As an argument, and as a side of an equation.
term_words(Names, Term, Text) :- '$term_label'(Term, Names, 999, Text).
operand_words(Names, Term, Text) :- '$term_label'(Term, Names, 699, Text).

% abridged(:Describe, +Items, +Most, -Text): the first few, with commas.
abridged(Describe, Items, Most, Text) :-
    length(Items, Count),
    (   Count =< Most -> maplist(Describe, Items, Texts)
    ;   Kept is Most - 1,
        length(First, Kept),
        append(First, _, Items),
        maplist(Describe, First, Shown),
        Left is Count - Kept,
        words('… (~D more)', [Left], More),
        append(Shown, [More], Texts)
    ),
    atomic_list_concat(Texts, ', ', Text).

counted(Count, Noun, Text) :-
    ( Count =:= 1 -> words('1 ~w', [Noun], Text) ; words('~D ~ws', [Count, Noun], Text) ).

goals_words(Names, Goals, Text) :- abridged(goal_words(Names), Goals, 8, Text).

body_words(Names, Body, Text) :-
    conjuncts(Body, Goals),
    ( Goals == [] -> Text = true ; goals_words(Names, Goals, Text) ).

% Control constructs and comparisons get the spaces that people give them.
goal_words(Names, Goal, Text) :-
    (   compound(Goal), Goal =.. [Name, Left, Right], current_op(700, xfx, Name)
    ->  maplist(operand_words(Names), [Left, Right], [LeftText, RightText]),
        words('~w ~q ~w', [LeftText, Name, RightText], Text)
    ;   \+ ( compound(Goal), '$tree_size_at_most'(Goal, 400) ) -> term_words(Names, Goal, Text)
    ;   joins(Goal, _, _) -> branches_words(Names, Goal, Inner), words('(~w)', [Inner], Text)
    ;   Goal = (\+ Negated) -> goal_words(Names, Negated, Inner), words('\\+ ~w', [Inner], Text)
    ;   term_words(Names, Goal, Text)
    ).

branches_words(Names, Goal, Text) :-
    (   joins(Goal, A, B), functor(Goal, Name, _), Name \== ','
    ->  (   is_condition(A), \+ is_condition(Goal) -> branches_words(Names, A, Left)
        ;   body_words(Names, A, Left)
        ),
        ( is_condition(Goal) -> body_words(Names, B, Right) ; branches_words(Names, B, Right) ),
        words('~w ~w ~w', [Left, Name, Right], Text)
    ;   body_words(Names, Goal, Text)
    ).

is_condition(Goal) :- nonvar(Goal), ( Goal = (_ -> _) ; Goal = (_ *-> _) ), !.

binding_words(Names, Name = Value, Text) :-
    operand_words(Names, Value, Right),
    words('~w = ~w', [Name, Right], Text).

% Is the variable bound, or known by an older name?
is_binding(Names, Name = Value) :- ( var(Value) -> \+ term_words(Names, Value, Name) ; true ).

% What has become of the variables in Own, in braces; or nothing.
unifier_words(Names, Own, Text) :-
    include(is_binding(Names), Own, Bindings),
    (   Bindings == [] -> Text = ''
    ;   abridged(binding_words(Names), Bindings, 12, Inner), words('{~w}', [Inner], Text)
    ).

% answer_words(+Asked, +Names, +Pending, -Text): the values of the query's variables, the equations
% of the cyclic terms in them, and the pending goals. Names has those of Asked first.
answer_words(Asked, Names0, Pending, Text) :-
    exclude(is_unasked, Asked, Shown),
    '$name_variables'(Shown-Pending, Names0, Names, _),
    include(is_binding(Names), Shown, Bindings),
    ( acyclic_term(Shown-Pending) -> Knots = [] ; include(is_other_knot(Shown, Names), Names, Knots) ),
    append(Bindings, Knots, Equations),
    maplist(binding_words(Names), Equations, Texts),
    (   Pending == [] -> Parts = Texts
    ;   goals_words(Names, Pending, Goals), append(Texts, [Goals], Parts)
    ),
    atomic_list_concat(Parts, ', ', Text).

is_unasked(Name = _) :- sub_atom(Name, 0, 1, _, '_').

% Is this the name by which a cyclic term goes inside other terms?
is_other_knot(Shown, Names, Name = Value) :-
    \+ acyclic_term(Value),
    \+ memberchk(Name = _, Shown),
    words('[~w]', [Name], Inside),
    term_words(Names, [Value], Inside).

% As copy_term/3, with the goals as a program would write them.
constrained_copy(Term, Copy, Pending) :-
    copy_term(Term, Copy, Goals),
    maplist(unqualified, Goals, Pending).

unqualified(Qualified, Goal) :- strip_module(Qualified, _, Goal).

% `Label: Text`, or the label alone.
labelled(Label, Text, Whole) :- ( Text == '' -> Whole = Label ; words('~w: ~w', [Label, Text], Whole) ).

clause_words(Number, Origin, Text) :-
    ( clause_place(Origin, Place) -> true ; Place = asserted ),
    words('clause ~d (~w)', [Number, Place], Text).

clause_label(Number, Origin, placed(Text, Origin)) :- clause_words(Number, Origin, Text).

% Such as `clauses 1-4, 7`.
numbers_words(Numbers, Text) :-
    runs(Numbers, Runs),
    abridged(run_words, Runs, 5, List),
    ( Numbers = [_] -> words('clause ~w', [List], Text) ; words('clauses ~w', [List], Text) ).

runs([], []).
runs([First|Numbers], [First-Last|Runs]) :- run_end(Numbers, First, Last, Rest), runs(Rest, Runs).

run_end(Numbers, Previous, Last, Rest) :-
    (   Numbers = [Next|Later], Next =:= Previous + 1 -> run_end(Later, Next, Last, Rest)
    ;   Last = Previous, Rest = Numbers
    ).

run_words(First-Last, Text) :-
    ( First == Last -> words('~d', [First], Text) ; words('~d-~d', [First, Last], Text) ).

callee_words(Callee, Text) :- ( memberchk(Callee, [built_in, host]) -> Text = 'built-in' ; Text = Callee ).

ball_words(Ball, Text) :-
    (   subsumes_term(error(_, _), Ball)
    ->  '$error_words'(Ball, Cause, Help),
        ( Help == '' -> Whole = Cause ; words('~w; ~w', [Cause, Help], Whole) ),
        atomic_list_concat(Lines, '\n', Whole),
        atomic_list_concat(Lines, ' ', Text)
    ;   '$name_variables'(Ball, [], Names, _), term_words(Names, Ball, Text)
    ).

% Prose for the screen. A paragraph is Indent-Text, and an empty one is a blank line. See also prose/2.
paragraph_lines(Options, Paragraphs, Lines) :-
    setting(width(Width), Options),
    findall(Line,
            ( member(Paragraph, Paragraphs),
              Paragraph = Indent-_,
              paragraph_text(Paragraph, Text),
              Room is Width - Indent,
              ( Text == '' -> Part = '' ; '$wrapped'(Text, Room, Parts), member(Part, Parts) ),
              words('~*c~w', [Indent, 32, Part], Line) ),
            Lines).

paragraph_text(_-Content, Text) :- ( Content = line(Words, _, _, _) -> Text = Words ; Text = Content ).
