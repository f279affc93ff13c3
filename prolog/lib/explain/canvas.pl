% Collects the nodes of a diagram, safe from backtracking, and draws them.

:- dynamic(drawn/2).
:- dynamic(open_canvas/1).

% with_canvas(-Canvas, :Goal): explanations may nest, so each canvas has a key.
with_canvas(canvas(Key, 0), Goal) :-
    ( open_canvas(Outer) -> Key is Outer + 1 ; Key = 0 ),
    setup_call_cleanup(asserta(open_canvas(Key)),
                       once(Goal),
                       ( retractall(drawn(Key, _)), retractall(open_canvas(Key)) )).

% add_node(+Canvas, +Node, -Id): Node is node(Parent, Kind, Step, Unifier, Text, Note). A root has
% the parent 0.
add_node(Canvas, Node, Id) :-
    Canvas = canvas(Key, Count),
    Id is Count + 1,
    nb_setarg(2, Canvas, Id),
    assertz(drawn(Key, Node)).

node_count(canvas(_, Count), Count).

% To the files that Options name, or else as text.
draw(canvas(Key, _), Caption, Options) :-
    findall(Node, drawn(Key, Node), Nodes),
    (   picture(Options, _, _)
    ->  forall(picture(Options, Format, File),
               ( '$draw'(Format, Nodes, Caption, Picture), write_file(File, Picture) ))
    ;   setting(width(Width), Options),
        '$draw'(Width, Nodes, Caption, Text),
        format('~N~w', [Text])
    ).

picture(Options, svg, File) :- member(svg(File), Options).
picture(Options, dot, File) :- member(dot(File), Options).

write_file(File, Text) :-
    text_to_string(File, String),
    atom_string(Name, String),
    setup_call_cleanup(open(Name, write, Stream), write(Stream, Text), close(Stream)).
