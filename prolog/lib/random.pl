% Pseudo-random numbers and choices. set_random(seed(N)) makes them repeatable.

:- module(random,
          [ random/1, random/3, random_between/3, random_integer/3, maybe/0, maybe/1, maybe/2,
            random_member/2, random_select/3, random_permutation/2, randseq/3, randset/3,
            random_numlist/4, random_subseq/3, random_perm2/4, getrand/1, setrand/1
          ]).
:- autoload_from(random_numlist/4).

% The state is a seed, from which the generator starts afresh.
getrand(State) :- Seed is random(1 << 60), setrand(Seed), State = Seed.

setrand(State) :-
    must_be(ground, State),
    ( integer(State) -> Seed = State ; term_hash(State, Seed) ),
    set_random(seed(Seed)).

random(X) :- X is random_float.

random(Low, High, X) :-
    (   integer(Low), integer(High) -> random_integer(Low, High, X)
    ;   must_be(number, Low), must_be(number, High), X is Low + (High - Low) * random_float
    ).

random_integer(Low, High, X) :-
    must_be(integer, Low),
    must_be(integer, High),
    Low < High,
    X is Low + random(High - Low).

random_between(Low, High, X) :-
    must_be(integer, High), End is High + 1, random_integer(Low, End, X).

maybe :- maybe(1, 2).
maybe(Probability) :- must_be(between(0.0, 1.0), Probability), random_float < Probability.
maybe(K, N) :- must_be(positive_integer, N), must_be(between(0, N), K), random(N) < K.

random_member(X, List) :- random_index(List, Index), nth0(Index, List, X).

random_select(X, List, Rest) :-
    ( is_list(Rest) -> random_index([_|Rest], Index) ; random_index(List, Index) ),
    nth0(Index, List, X, Rest).

random_numlist(Probability, Low, High, List) :-
    must_be(integer, High),
    findall(N, ( between(Low, High, N), maybe(Probability) ), List).

random_subseq(List, Chosen, Rest) :-
    (   is_list(List) -> partition(heads, List, Some, Others), Chosen = Some, Rest = Others
    ;   must_be(list, Chosen), must_be(list, Rest), shuffle_together(Chosen, Rest, List)
    ).

heads(_) :- maybe.

shuffle_together(Xs, Ys, List) :-
    length(Xs, Count), length(Ys, Others), Total is Count + Others,
    randset(Count, Total, Places),
    interleave(Places, 1, Xs, Ys, List).

interleave([], _, [], Ys, Ys).
interleave([Place|Places], Here, [X|Xs], Ys, [Z|Zs]) :-
    Next is Here + 1,
    (   Place =:= Here -> Z = X, interleave(Places, Next, Xs, Ys, Zs)
    ;   Ys = [Z|More], interleave([Place|Places], Next, [X|Xs], More, Zs)
    ).

random_perm2(A, B, X, Y) :- ( maybe -> X-Y = A-B ; X-Y = B-A ).

random_index(List, Index) :-
    must_be(list, List), length(List, Length), random_integer(0, Length, Index).

random_permutation(Xs, Ys) :-
    (   is_list(Xs) -> shuffle(Xs, Ys)
    ;   is_list(Ys) -> shuffle(Ys, Xs)
    ;   must_be(list, Xs)
    ).

shuffle(List, Shuffled) :-
    map_list_to_pairs(random_key, List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

random_key(_, Key) :- Key is random_float.

randseq(K, N, List) :- randset(K, N, Set), shuffle(Set, List).

% Floyd's sampling, which takes K steps however large N is.
randset(K, N, Set) :-
    must_be(nonneg, K),
    must_be(integer, N),
    K =< N,
    First is N - K + 1,
    empty_assoc(None),
    sample(First, N, None, Chosen),
    assoc_to_keys(Chosen, Set).

sample(Top, N, Chosen, Chosen) :- Top > N, !.
sample(Top, N, Chosen0, Chosen) :-
    Drawn is 1 + random(Top),
    ( get_assoc(Drawn, Chosen0, _) -> New = Top ; New = Drawn ),
    put_assoc(New, Chosen0, [], Chosen1),
    Next is Top + 1,
    sample(Next, N, Chosen1, Chosen).
