% Constraints on many variables: checking their arguments, and stating them for the kernel.

proper(List) :- ( is_list(List) -> true ; must_be(list, List) ).

% A list of integers and variables.
integers(List) :- proper(List), all_integers(List).

all_integers([]).
all_integers([X|Xs]) :-
    ( var(X) -> true ; integer(X) -> true ; type_error(integer, X) ),
    all_integers(Xs).

all_different(Xs) :- integers(Xs), '$fd_post'(all_different, [], Xs).

all_distinct(Xs) :- integers(Xs), '$fd_post'(all_distinct, [], Xs).

sum(Xs, Relation, Value) :- integers(Xs), total(Xs, 0, Sum), related(Relation, Sum, Value).

total([], Sum, Sum).
total([X|Xs], Sum0, Sum) :- total(Xs, Sum0 + X, Sum).

scalar_product(Factors, Xs, Relation, Value) :-
    must_be(list(integer), Factors),
    integers(Xs),
    products(Factors, Xs, 0, Sum),
    related(Relation, Sum, Value).

products([], [], Sum, Sum).
products([Factor|Factors], [X|Xs], Sum0, Sum) :- products(Factors, Xs, Sum0 + Factor * X, Sum).

related(Relation, X, Y) :-
    (   var(Relation) -> instantiation_error(Relation)
    ;   comparison(Comparison, Relation, X, Y) -> call(Comparison)
    ;   domain_error(scalar_product_relation, Relation)
    ).

chain(Xs, Relation) :-
    integers(Xs),
    (   var(Relation) -> instantiation_error(Relation)
    ;   Relation \== (#\=), comparison(_, Relation, _, _) -> neighbours(Xs, related(Relation))
    ;   domain_error(chain_relation, Relation)
    ).

neighbours([], _).
neighbours([X|Xs], Goal) :- ( Xs = [Y|_] -> call(Goal, X, Y), neighbours(Xs, Goal) ; true ).

lex_chain(Lists) :- proper(Lists), maplist(integers, Lists), neighbours(Lists, no_later).

no_later(Xs, Ys) :- no_later(Xs, Ys, 1).

% The first items may be equal just if the rest are in order.
no_later([], [], 1).
no_later([X|Xs], [Y|Ys], Truth) :- no_later(Xs, Ys, Rest), Truth #<==> X #< Y + Rest.

element(Index, Xs, X) :-
    integers(Xs),
    integers([Index, X]),
    length(Xs, Length),
    Index in 1..Length,
    '$fd_post'(element, [], [Index, X|Xs]).

tuples_in(Tuples, Relation) :-
    proper(Tuples),
    maplist(integers, Tuples),
    must_be(list(list(integer)), Relation),
    maplist(row, Relation, Rows),
    tuples(Tuples, Rows, _).

row(Values, Row) :- Row =.. [row|Values].

% Tuples of one length share their list of rows.
tuples([], _, _).
tuples([Tuple|Tuples], Rows, Previous) :-
    length(Tuple, Length),
    (   nonvar(Previous), Previous = Length-Fitting -> true
    ;   include(has_arity(Length), Rows, Fitting)
    ),
    '$fd_post'(tuples_in, Fitting, Tuple),
    tuples(Tuples, Rows, Length-Fitting).

has_arity(Arity, Row) :- functor(Row, _, Arity).

global_cardinality(Xs, Pairs) :- global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    integers(Xs),
    proper(Pairs),
    maplist(key_and_count, Pairs, Keys, _),
    sort(1, @<, Pairs, Sorted),
    ( same_length(Pairs, Sorted) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    proper(Options),
    pairs_keys_values(Sorted, Ascending, Counts),
    union_of(Keys, 1..0, Domain),
    Xs ins Domain,
    append(Counts, Xs, Operands),
    '$fd_post'(global_cardinality, Ascending, Operands),
    length(Xs, Length),
    sum(Counts, #=, Length),
    maplist(cardinality_option(Xs, Keys), Options).

key_and_count(Pair, Key, Count) :-
    (   var(Pair) -> instantiation_error(Pair)
    ;   Pair = Key-Count -> must_be(integer, Key), integers([Count])
    ;   domain_error(gcc_pair, Pair)
    ).

cardinality_option(Xs, Keys, Option) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = consistency(_) -> true
    ;   Option = cost(Cost, Matrix)
    ->  must_be(list(list(integer)), Matrix),
        maplist(cost(Keys), Xs, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   domain_error(global_cardinality_option, Option)
    ).

cost(Keys, X, Prices, Cost) :- transpose([Keys, Prices], Rows), tuples_in([[X, Cost]], Rows).

circuit(Xs) :-
    integers(Xs),
    length(Xs, Length),
    Xs ins 1..Length,
    '$fd_post'(circuit, [], Xs).

cumulative(Tasks) :- cumulative(Tasks, []).

cumulative(Tasks, Options) :-
    proper(Tasks),
    proper(Options),
    (   Options == [] -> Limit = 1
    ;   Options = [Option], Option = limit(Limit) -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    tasks(Tasks, Operands),
    '$fd_post'(cumulative, Limit, Operands).

tasks([], []).
tasks([Task|Tasks], [Start, Duration, End, Use|Operands]) :-
    (   var(Task) -> instantiation_error(Task)
    ;   Task = task(Start, Duration, End, Use, _) -> integers([Start, Duration, End, Use])
    ;   type_error(task, Task)
    ),
    Duration #> 0, Use #>= 0, Start + Duration #= End,
    tasks(Tasks, Operands).

serialized(Starts, Durations) :-
    integers(Starts),
    must_be(list(nonneg), Durations),
    pairs_keys_values(Tasks, Starts, Durations),
    each_pair(Tasks, one_after_other).

one_after_other(S-D, T-E) :- '$fd_post'(apart, [], [S, D, T, T, E, S]).

disjoint2(Rectangles) :-
    proper(Rectangles),
    maplist(rectangle, Rectangles, Sides),
    each_pair(Sides, side_by_side).

rectangle(Rectangle, Sides) :-
    (   var(Rectangle) -> instantiation_error(Rectangle)
    ;   Rectangle =.. [_|Sides], Sides = [_, _, _, _] -> Sides ins inf..sup
    ;   type_error(rectangle, Rectangle)
    ).

side_by_side([X, W, Y, H], [X2, W2, Y2, H2]) :-
    '$fd_post'(apart, [], [X, W, X2, X2, W2, X, Y, H, Y2, Y2, H2, Y]).

each_pair([], _).
each_pair([X|Xs], Goal) :- maplist(call(Goal, X), Xs), each_pair(Xs, Goal).

automaton(Xs, Nodes, Arcs) :- automaton(Xs, _, Xs, Nodes, Arcs, [], [], _).

% A step is a row of a table: the number of a node, a symbol and the number of the next node.
% With counters, the row also numbers its arc, which picks their next values.
automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    integers(Signature),
    maplist(proper, [Nodes, Arcs, Counters, Initials]),
    maplist(arc(Counters), Arcs, Moves, Updates),
    findall(Node,
            ( member([From, _, To], Moves), member(Node, [From, To]) ; end(_, Nodes, Node) ),
            Named),
    sort(Named, Distinct),
    foldl(numbered, Distinct, Numbered, 0, _),
    list_to_assoc(Numbered, Numbers),
    maplist(move_row(Numbers), Moves, Rows),
    steps(Signature, First, Last, Steps),
    end_state(source, Nodes, Numbers, First),
    end_state(sink, Nodes, Numbers, Last),
    (   Counters == [] -> Finals = [], tuples_in(Steps, Rows)
    ;   foldl(numbered_row, Rows, ArcRows, 1, _),
        maplist(taken, Steps, Choices, ArcSteps),
        tuples_in(ArcSteps, ArcRows),
        ( var(Sequence) -> Sequence = Signature ; proper(Sequence) ),
        foldl(count(Template-Counters-Updates), Sequence, Choices, Initials, Finals)
    ).

arc(Counters, Arc, [From, Symbol, To], Update) :-
    (   var(Arc) -> instantiation_error(Arc)
    ;   Arc = arc(From, Symbol, To) -> Update = Counters
    ;   Arc = arc(From, Symbol, To, Update) -> proper(Update)
    ;   domain_error(automaton_arc, Arc)
    ).

end(Kind, Nodes, Node) :-
    member(End, Nodes),
    (   var(End) -> instantiation_error(End)
    ;   End =.. [Name, Node], memberchk(Name, [source, sink]) -> Kind = Name
    ;   domain_error(automaton_node, End)
    ).

end_state(Kind, Nodes, Numbers, State) :-
    findall(Number, ( end(Kind, Nodes, Node), get_assoc(Node, Numbers, Number) ), States),
    union_of(States, 1..0, Domain),
    State in Domain.

numbered(Node, Node-Number, Number, Next) :- Next is Number + 1.

numbered_row(Row, [Number|Row], Number, Next) :- Next is Number + 1.

taken(Step, Arc, [Arc|Step]).

move_row(Numbers, [From, Symbol, To], [Before, Symbol, After]) :-
    get_assoc(From, Numbers, Before),
    get_assoc(To, Numbers, After).

steps([], State, State, []).
steps([Symbol|Symbols], State, Last, [[State, Symbol, Next]|Steps]) :-
    steps(Symbols, Next, Last, Steps).

count(Schema, Item, Arc, Before, After) :-
    Schema = Template-Counters-_,
    term_variables(Template-Counters, Own),
    term_variables(Own-Schema, All),
    append(Own, Shared, All),
    copy_term_nat(Shared-Schema, Shared-(Item-Before-Updates)),
    transpose(Updates, Columns),
    maplist(counter(Arc), Columns, After).

counter(Arc, Expressions, Value) :- maplist(#=, Values, Expressions), element(Arc, Values, Value).

transpose(Rows, Columns) :- '$lists':transpose(Rows, Columns).
