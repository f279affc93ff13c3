% Domains as values. A set is a domain in the form that fd_dom/2 gives; the empty one is 1..0.

X in_set Set :- X in Set.

fd_set(X, Set) :- fd_dom(X, Set).

range_to_fdset(Domain, Set) :- set_of(X, X in Domain, Set).

% The values that Goal leaves to X, which is new.
set_of(X, Goal, Set) :- ( call(Goal) -> fd_dom(X, Set) ; Set = 1..0 ).

fdset_to_range(Set, Domain) :- range_to_fdset(Set, Domain).

list_to_fdset(List, Set) :- must_be(list(integer), List), fdset_union(List, Set).

fdset_to_list(Set, List) :- findall(X, fdset_member(X, Set), List).

fdset_member(X, Set) :- X in Set, indomain(X).

is_fdset(Set) :- ground(Set), catch(range_to_fdset(Set, Set), error(domain_error(_, _), _), fail).

empty_fdset(1..0).

empty_interval(Low, High) :- ( Low == sup -> true ; High == inf -> true ; \+ _ in Low..High ).

fdset_interval(Low..High, Low, High) :- \+ empty_interval(Low, High).

fdset_singleton(N..N, N) :- must_be(integer, N).

fdset_min(Set, Low) :- X in Set, fd_inf(X, Low).

fdset_max(Set, High) :- X in Set, fd_sup(X, High).

fdset_size(Set, Size) :- ( X in Set -> fd_size(X, Size) ; Size = 0 ).

fdset_parts(Set, Low, High, Rest) :-
    (   var(Set) -> fdset_union(Low..High, Rest, Set), fdset_parts(Set, Low, High, Rest)
    ;   first_span(Set, Span),
        fdset_interval(Span, Low, High),
        fdset_subtract(Set, Span, Rest)
    ).

first_span(Set, Span) :-
    ( Set = Left \/ _ -> first_span(Left, Span) ; integer(Set) -> Span = Set..Set ; Span = Set ).

fdset_union(Sets, Union) :- proper(Sets), union_of(Sets, 1..0, All), range_to_fdset(All, Union).

union_of([], Domain, Domain).
union_of([Part|Parts], Domain0, Domain) :- union_of(Parts, Domain0 \/ Part, Domain).

fdset_union(A, B, Union) :- range_to_fdset(A \/ B, Union).

fdset_intersection(A, B, Both) :- set_of(X, ( X in A, X in B ), Both).

fdset_subtract(A, B, Rest) :- set_of(X, ( X in A, #\ X in B ), Rest).

fdset_complement(Set, Others) :- fdset_subtract(inf..sup, Set, Others).

fdset_add_element(Set, N, Larger) :- must_be(integer, N), fdset_union(Set, N, Larger).

fdset_del_element(Set, N, Smaller) :- must_be(integer, N), fdset_subtract(Set, N, Smaller).

fdset_disjoint(A, B) :- fdset_intersection(A, B, 1..0).

fdset_intersect(A, B) :- \+ fdset_disjoint(A, B).

fdset_subset(A, B) :- fdset_subtract(A, B, 1..0).

fdset_eq(A, B) :- range_to_fdset(A, Set), range_to_fdset(B, Set).
