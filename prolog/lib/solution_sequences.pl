% Limiting, skipping, ordering and grouping the solutions of a goal.

:- module(solution_sequences,
          [ limit/2, offset/2, call_nth/2, findnsols/4, distinct/1, distinct/2, order_by/2,
            group_by/4, findnsols/5, reduced/1, reduced/3
          ]).
:- autoload_from(findnsols/5).

:- meta_predicate(limit(?, 0)).
:- meta_predicate(offset(?, 0)).
:- meta_predicate(call_nth(0, ?)).
:- meta_predicate(findnsols(+, ?, 0, -)).
:- meta_predicate(findnsols(+, ?, 0, -, ?)).
:- meta_predicate(reduced(0)).
:- meta_predicate(reduced(?, 0, +)).
:- meta_predicate(distinct(0)).
:- meta_predicate(distinct(?, 0)).
:- meta_predicate(order_by(?, 0)).
:- meta_predicate(group_by(?, ?, 0, ?)).

% Numbers the solutions of Goal from 1.
numbered(Goal, Number) :-
    State = count(_),
    nb_setarg(1, State, 0),
    call(Goal),
    arg(1, State, Previous),
    Next is Previous + 1,
    nb_setarg(1, State, Next),
    Number = Next.

limit(Count, Goal) :- ( Count == infinite ; Count == inf ), !, call(Goal).
limit(Count, Goal) :-
    must_be(integer, Count),
    Count > 0,
    numbered(Goal, Number),
    ( Number =:= Count -> ! ; true ).

offset(Count, Goal) :- must_be(not_less_than_zero, Count), numbered(Goal, Number), Number > Count.

call_nth(Goal, Nth) :-
    (   var(Nth) -> numbered(Goal, Nth)
    ;   must_be(not_less_than_zero, Nth), Nth > 0, numbered(Goal, Nth), !
    ).

findnsols(Size, Template, Goal, List) :- findnsols(Size, Template, Goal, List, []).

% The batch is batch(Count, Slots), and survives backtracking.
findnsols(Size, Template, Goal, List, Tail) :-
    must_be(nonneg, Size),
    copy_term(Template-Goal, Answer-Copy),
    Batch = batch(0, slots(_)),
    (   Size > 0,
        call_cleanup(Copy, Finished = true),
        add_answer(Batch, Answer, Added),
        ( Finished == true -> ! ; Added =:= Size )
    ;   true
    ),
    Batch = batch(Count, Slots),
    findall(Each, ( between(1, Count, Slot), arg(Slot, Slots, Each) ), Found, Tail),
    nb_setarg(1, Batch, 0),
    List = Found.

add_answer(Batch, Answer, Count) :-
    Batch = batch(Before, Slots0),
    (   functor(Slots0, _, Before)
    ->  Slots0 =.. Used, length(Spare, Before), append(Used, Spare, Doubled),
        Wider =.. Doubled, nb_setarg(2, Batch, Wider)
    ;   true
    ),
    Count is Before + 1,
    arg(2, Batch, Slots),
    nb_setarg(Count, Slots, Answer),
    nb_setarg(1, Batch, Count).

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :- empty_nb_set(Seen), call(Goal), add_nb_set(Witness, Seen, true).

reduced(Goal) :- distinct(Goal).

reduced(Witness, Goal, Options) :- '$known_options'(Options, [size_limit(_)], reduced/3), distinct(Witness, Goal).

% Stable sorts, from the last key to the first.
order_by(Specs, Goal) :-
    must_be(list, Specs),
    ( Specs == [] -> domain_error(non_empty_list, Specs) ; true ),
    maplist(sort_key, Specs, Orders, Keys),
    term_variables(Goal, Vars),
    Row =.. [row, Vars|Keys],
    findall(Row, Goal, Rows),
    sort_rows(Orders, 2, Rows, Sorted),
    member(Row, Sorted).

sort_key(Spec, Order, Key) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   Spec = asc(Key) -> Order = (@=<)
    ;   Spec = desc(Key) -> Order = (@>=)
    ;   domain_error(order_specifier, Spec)
    ).

sort_rows([], _, Rows, Rows).
sort_rows([Order|Orders], Column, Rows0, Rows) :-
    Next is Column + 1,
    sort_rows(Orders, Next, Rows0, Rows1),
    sort(Column, Order, Rows1, Rows).

group_by(By, Template, Goal, Bag) :-
    term_variables(By-Template, Named),
    term_variables(Named-Goal, All),
    append(Named, Others, All),
    bagof(Template, Others^Goal, Bag).
