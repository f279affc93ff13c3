% Collects the nodes of a diagram, safe from backtracking, and shows an explanation.
%
% An explanation is explanation(Nodes, Caption, Form). Its text is the `outline` of its nodes, or
% prose(Paragraphs). A node is node(Parent, Kind, Step, Unifier, Text, Note, Goal, Origin). Parent is the
% position of an earlier node, or 0; Goal and Origin, that of a clause, may be [].

:- dynamic(drawn/2).
:- dynamic(open_canvas/1).

% with_canvas(-Canvas, :Goal, -Nodes): explanations may nest, so each canvas has a key.
with_canvas(canvas(Key, 0), Goal, Nodes) :-
    ( open_canvas(Outer) -> Key is Outer + 1 ; Key = 0 ),
    setup_call_cleanup(asserta(open_canvas(Key)),
                       once(( Goal, findall(Node, drawn(Key, Node), Nodes) )),
                       ( retractall(drawn(Key, _)), retractall(open_canvas(Key)), forget_derivations )).

% add_node(+Canvas, +Node, -Id): Node has only the first six arguments. Its Text may be about(Text, Goal),
% and its Step or Note placed(Text, Origin).
add_node(Canvas, node(Parent, Kind, Step0, Unifier, Text0, Note0), Id) :-
    Canvas = canvas(Key, Count),
    Id is Count + 1,
    nb_setarg(2, Canvas, Id),
    ( Text0 = about(Text, Term) -> abridged_copy(Term, Goal) ; Text = Text0, Goal = [] ),
    (   Step0 = placed(Step, Origin) -> Note = Note0
    ;   Note0 = placed(Note, Origin) -> Step = Step0
    ;   Step = Step0, Note = Note0, Origin = []
    ),
    assertz(drawn(Key, node(Parent, Kind, Step, Unifier, Text, Note, Goal, Origin))).

node_count(canvas(_, Count), Count).

% To the files that Options name, or else as text.
show(Explanation, Options) :-
    (   picture(Options, _, _)
    ->  Explanation = explanation(Nodes, Caption, _),
        forall(picture(Options, Format, File),
               ( '$draw'(Format, Nodes, Caption, Picture), write_file(File, Picture) ))
    ;   true
    ),
    (   picture(Options, _, _), arg(3, Explanation, outline) -> true
    ;   explanation_text(Explanation, Options, Text), format('~N~w', [Text])
    ).

explanation_text(explanation(Nodes, Caption, outline), Options, Text) :-
    setting(width(Width), Options),
    '$draw'(Width, Nodes, Caption, Text).
explanation_text(explanation(_, _, prose(Paragraphs)), Options, Text) :-
    paragraph_lines(Options, Paragraphs, Lines),
    with_output_to(string(Text), forall(member(Line, Lines), writeln(Line))).

% As explanation/4 gives it.
explanation_data(Explanation, Options, explanation(Data, Caption, Text, Svg)) :-
    Explanation = explanation(Nodes, Caption, _),
    foldl(node_data, Nodes, Data, 1, _),
    explanation_text(Explanation, Options, Text),
    '$draw'(svg, Nodes, Caption, Svg).

node_data(node(Parent, Kind, Step, Unifier, Text, Note, Goal, Origin),
          node(Id, Parent, Kind, Text, Note, Step, Unifier, Goal, Place), Id, Next) :-
    Next is Id + 1,
    ( Origin \== [], '$clause_extent'(Origin, Found) -> Place = Found ; Place = [] ).

% prose(+Paragraphs, -Explanation): a paragraph that is line(Text, Goal, Origin, Role) becomes a
% node. It hangs from the last one that is indented less, or, at the margin, from the last that is `followed`.
% The others make the caption.
prose(Paragraphs, explanation(Nodes, Caption, prose(Paragraphs))) :-
    prose_nodes(Paragraphs, 1, 0, [], Nodes),
    findall(Text, ( member(_-Text, Paragraphs), atom(Text), Text \== '' ), Caption).

prose_nodes([], _, _, _, []).
prose_nodes([Indent-Content|Paragraphs], Id, Followed0, Above0, Nodes0) :-
    (   Content = line(Text, Term, Origin, Role)
    ->  include(is_indented_less(Indent), Above0, Above),
        ( Above = [_-Parent|_] -> true ; Role == start -> Parent = 0 ; Parent = Followed0 ),
        ( Role == remark -> Kind = goals ; Kind = failure ),
        ( ( Role == followed ; Indent =:= 0 ) -> Followed = Id ; Followed = Followed0 ),
        abridged_copy(Term, Goal),
        Nodes0 = [node(Parent, Kind, '', '', Text, '', Goal, Origin)|Nodes],
        Next is Id + 1,
        prose_nodes(Paragraphs, Next, Followed, [Indent-Id|Above], Nodes)
    ;   prose_nodes(Paragraphs, Id, Followed0, Above0, Nodes0)
    ).

is_indented_less(Indent, Other-_) :- Other < Indent.

% Puts sentences in front of the explanation.
preface(Sentences, explanation(Nodes, Caption0, Form0), explanation(Nodes, Caption, Form)) :-
    append(Sentences, Caption0, Caption),
    (   Form0 = prose(Paragraphs0), Sentences \== []
    ->  sentences_paragraphs(Sentences, Opening), append(Opening, [0-''|Paragraphs0], Paragraphs),
        Form = prose(Paragraphs)
    ;   Form = Form0
    ).

sentences_paragraphs(Sentences, Paragraphs) :- findall(0-Sentence, member(Sentence, Sentences), Paragraphs).

picture(Options, svg, File) :- member(svg(File), Options).
picture(Options, dot, File) :- member(dot(File), Options).

write_file(File, Text) :-
    text_to_string(File, String),
    atom_string(Name, String),
    setup_call_cleanup(open(Name, write, Stream), write(Stream, Text), close(Stream)).
