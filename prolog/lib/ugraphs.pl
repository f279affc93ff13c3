% Directed graphs, as lists of Vertex-Neighbours. The vertices and each Neighbours are ordered sets.

:- module(ugraphs,
          [ vertices_edges_to_ugraph/3, vertices/2, edges/2, neighbours/3, neighbors/3,
            add_vertices/3, del_vertices/3, add_edges/3, del_edges/3,
            transpose_ugraph/2, complement/2, compose/3, ugraph_union/3, connect_ugraph/3,
            reachable/3, transitive_closure/2, top_sort/2, top_sort/3
          ]).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    must_be(list, Vertices),
    must_be(list(pair), Edges),
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Sources, Targets),
    append([Vertices, Sources, Targets], All),
    sort(All, Set),
    rows(Set, Sorted, Graph).

rows([], _, []).
rows([Vertex|Vertices], Edges, [Vertex-Targets|Rows]) :-
    '$same_key'(Edges, Vertex, Targets, Rest),
    rows(Vertices, Rest, Rows).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- must_be(list, Graph), foldl(row_edges, Graph, Edges, []).

row_edges(Source-Targets, Edges, Tail) :- foldl(edge(Source), Targets, Edges, Tail).

edge(Source, Target, [Source-Target|Edges], Edges).

neighbours(Vertex, [Source-Targets|Rows], Neighbours) :-
    ( Source == Vertex -> Neighbours = Targets ; neighbours(Vertex, Rows, Neighbours) ).

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

add_vertices(Graph0, Vertices, Graph) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph0, Added, Graph).

add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Gone),
    convlist(row_without(Gone), Graph0, Graph).

row_without(Gone, Source-Targets0, Source-Targets) :-
    \+ ord_memberchk(Source, Gone),
    ord_subtract(Targets0, Gone, Targets).

del_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Removed),
    list_to_assoc(Removed, Index),
    maplist(row_less(Index), Graph0, Graph).

row_less(Index, Source-Targets0, Source-Targets) :-
    targets(Index, Source, Gone),
    ord_subtract(Targets0, Gone, Targets).

targets(Index, Vertex, Targets) :-
    ( get_assoc(Vertex, Index, Found) -> Targets = Found ; Targets = [] ).

ugraph_union(Graph1, Graph2, Graph) :-
    append([Graph1, Graph2], Rows),
    keysort(Rows, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(united_row, Groups, Graph).

united_row(Source-Sets, Source-Targets) :- ord_union(Sets, Targets).

transpose_ugraph(Graph, Transposed) :-
    edges(Graph, Edges),
    vertices(Graph, Vertices),
    transpose_pairs(Edges, Reversed),
    vertices_edges_to_ugraph(Vertices, Reversed, Transposed).

complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(other_row(Vertices), Graph, Complement).

other_row(Vertices, Source-Targets, Source-Others) :-
    ord_add_element(Targets, Source, Excluded),
    ord_subtract(Vertices, Excluded, Others).

compose(First, Second, Composition) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Whole),
    list_to_assoc(Second, Index),
    maplist(next_row(Index), Whole, Composition).

next_row(Index, Source-Middles, Source-Targets) :-
    maplist(targets(Index), Middles, Sets),
    ord_union(Sets, Targets).

connect_ugraph([], 0, []).
connect_ugraph([First-Targets|Rows], Start, [Start-Vertices, First-Targets|Rows]) :-
    vertices([First-Targets|Rows], Vertices),
    must_be(nonvar, First),
    ( number(First) -> Start is First - 1 ; Start = 0 ).

reachable(Vertex, Graph, Vertices) :-
    list_to_assoc(Graph, Index),
    get_assoc(Vertex, Index, _),
    reached([Vertex], Index, Vertices).

reached(Starts, Index, Vertices) :-
    empty_assoc(None),
    visit(Starts, Index, None, Seen),
    assoc_to_keys(Seen, Vertices).

visit([], _, Seen, Seen).
visit([Vertex|Vertices], Index, Seen0, Seen) :-
    (   get_assoc(Vertex, Seen0, _) -> visit(Vertices, Index, Seen0, Seen)
    ;   put_assoc(Vertex, Seen0, [], Seen1),
        targets(Index, Vertex, Targets),
        append(Targets, Vertices, Pending),
        visit(Pending, Index, Seen1, Seen)
    ).

transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Index),
    maplist(closed_row(Index), Graph, Closure).

closed_row(Index, Source-Targets, Source-Reached) :- reached(Targets, Index, Reached).

top_sort(Graph, Sorted) :- top_sort(Graph, [], Sorted).

% Each vertex has waiting(Count, Targets), where Count is that of its edges from vertices not yet
% placed. A cycle keeps some from ever being placed.
top_sort(Graph, Tail, Sorted) :-
    transpose_ugraph(Graph, Transposed),
    maplist(waiting, Graph, Transposed, Pairs),
    list_to_assoc(Pairs, Index),
    convlist(source, Transposed, Ready),
    place(Ready, Index, Placed),
    same_length(Placed, Graph),
    append(Placed, Tail, Sorted).

waiting(Vertex-Targets, _-Sources, Vertex-waiting(Count, Targets)) :- length(Sources, Count).

source(Vertex-[], Vertex).

place([], _, []).
place([Vertex|Ready0], Index, [Vertex|Placed]) :-
    get_assoc(Vertex, Index, waiting(_, Targets)),
    foldl(release(Index), Targets, Ready0, Ready),
    place(Ready, Index, Placed).

release(Index, Vertex, Ready0, Ready) :-
    get_assoc(Vertex, Index, Waiting),
    arg(1, Waiting, Count),
    Left is Count - 1,
    setarg(1, Waiting, Left),
    ( Left =:= 0 -> Ready = [Vertex|Ready0] ; Ready = Ready0 ).
