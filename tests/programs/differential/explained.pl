% Compares what library(explain) draws for a generated query with what the engine does.

% Prints `same` and the number of answers, for each query that ends soon enough.
compare_all :- forall(query(Id, Goal), compare_query(Id, Goal)).

compare_query(Id, Goal) :-
    call_with_inference_limit(observe(answers_of(Goal, Answers), Effects, Facts), 400, Result),
    (   Result == inference_limit_exceeded -> true
    ;   forall(member(Explainer-Mark, [sld_tree-'✓ success: ', why-'✓ answer ']),
               (   drawn_answers(Explainer, Mark, Goal, Effects, Facts, Drawn),
                   maplist(agrees, Answers, Drawn)
               ->  length(Answers, Count), writeln(same(Count))
               ;   writeq(differs(Id, Explainer, Goal, Answers)), nl
               ))
    ).

% The answers that come before an exception count.
answers_of(Goal, Answers) :-
    findall(Goal, catch(Goal, Ball, ( Ball == inference_limit_exceeded, throw(Ball) )), Answers).

observe(Goal, Output, Facts) :-
    retractall(fact(_)),
    assertz(fact(a)), assertz(fact(1)), assertz(fact(f(_))),
    with_output_to(atom(Output), Goal),
    findall(X, fact(X), Facts).

% The program's own output comes first, on one line.
drawn_answers(Explainer, Mark, Goal, Effects, Facts, Texts) :-
    Options = [variable_names(['Answer' = Answer]), depth(100000), nodes(100000), width(100000)],
    observe(call(Explainer, (Goal, Answer = Goal), Options), Output, Left),
    Left =@= Facts,
    atomic_list_concat([First|Lines], '\n', Output),
    ( Effects == '' -> true ; First == Effects ),
    findall(Text, ( member(Line, [First|Lines]), after(Mark, Line, Rest), after('Answer = ', Rest, Text) ), Texts).

after(Mark, Line, Rest) :- once(sub_atom(Line, _, _, Length, Mark)), sub_atom(Line, _, Length, 0, Rest).

% The equations of cyclic terms may follow the value. A very long one is not shown whole.
agrees(_, Text) :- sub_atom(Text, _, _, _, '...'), !.
agrees(Answer, Text) :-
    atom_codes(Text, Codes),
    phrase(without_subscripts(Codes), Plain),
    format(atom(Source), 'Answer = ~s', [Plain]),
    term_to_atom(Equations, Source),
    call(Equations),
    ( Equations = (Drawn = _) -> true ; Equations = (Drawn = _, _) ),
    Drawn =@= Answer.

without_subscripts([]) --> [].
without_subscripts([Code|Codes]) -->
    ( { between(0x2080, 0x2089, Code) } -> { Digit is Code - 0x2080 + 0'0 }, [0'_, Digit] ; [Code] ),
    without_subscripts(Codes).
