% Size: 10
% Fused runs: held out
% Counts and studies the simply typed lambda terms of each size up to N. Types are inferred while
% the terms are built, so that a term with no type is dropped early.
:- module(lambda_terms, [run/1, typed_term/3, normal_form/3, type_of/2]).

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).

:- meta_predicate count(0, -), sequence(+, +, 2).

run(N) :-
    Small is max(1, N - 2),
    Tiny is max(1, N - 3),
    sequence('closed terms', Small, closed_count),
    sequence('typed terms', Small, typed_count),
    sequence('typed normal forms', Small, normal_count),
    Natural is N + 5,
    sequence('typed terms, by natural size', Natural, natural_count),
    Linear is N + 2,
    sequence('linear terms', Linear, linear_count),
    sequence('typed combinator trees', Tiny, combinator_count),
    popular_types(Tiny),
    inhabitants(N),
    check_reduction(Tiny),
    check_translation(Tiny),
    check_ranking(Tiny).

sequence(Title, Largest, Counter) :-
    numlist(1, Largest, Sizes),
    maplist(Counter, Sizes, Counts),
    format('~w: ~w~n', [Title, Counts]).

count(Goal, Count) :-
    State = count(0),
    (   call(Goal),
        arg(1, State, Old),
        plus(Old, 1, New),
        nb_setarg(1, State, New),
        fail
    ;   arg(1, State, Count)
    ).

closed_count(Size, Count) :- count(closed_term(Size, _), Count).
typed_count(Size, Count) :- count(typed_term(Size, _, _), Count).
normal_count(Size, Count) :- count(normal_form(Size, _, _), Count).
natural_count(Size, Count) :- count(natural(_, _, [], Size, 0), Count).
linear_count(Size, Count) :- count(linear(_, _, [], Size, 0), Count).
combinator_count(Size, Count) :- count(( tree(T, Size, 0), tree_type(T, _) ), Count).

% Generators. A term is v(Index), l(Body) or a(Function, Argument), with de Bruijn indices.

spend(Before, After) :- Before > 0, plus(After, 1, Before).

closed_term(Size, Term) :- term(Term, 0, Size, 0).

term(v(I), Depth) --> { Top is Depth - 1, between(0, Top, I) }.
term(l(Body), Depth) --> spend, { succ(Depth, Deeper) }, term(Body, Deeper).
term(a(F, X), Depth) --> spend, term(F, Depth), term(X, Depth).

typed_term(Size, Term, Type) :- typed(Term, Type, [], Size, 0).

typed(v(I), Type, Context) --> { variable(I, Context, Type) }.
typed(l(Body), (A->B), Context) --> spend, typed(Body, B, [A|Context]).
typed(a(F, X), B, Context) --> spend, typed(F, (A->B), Context), typed(X, A, Context).

variable(I, Context, Type) :-
    nth0(I, Context, Declared),
    unify_with_occurs_check(Declared, Type).

normal_form(Size, Term, Type) :- normal(Term, Type, [], Size, 0).

normal(l(Body), (A->B), Context) --> spend, normal(Body, B, [A|Context]).
normal(Term, Type, Context) --> neutral(Term, Type, Context).

neutral(v(I), Type, Context) --> { variable(I, Context, Type) }.
neutral(a(F, X), B, Context) --> spend, neutral(F, (A->B), Context), normal(X, A, Context).

% Here an index costs as much as it is large.
natural(v(I), Type, Context) --> index(I, Context, Type).
natural(l(Body), (A->B), Context) --> spend, natural(Body, B, [A|Context]).
natural(a(F, X), B, Context) -->
    spend, spend, natural(F, (A->B), Context), natural(X, A, Context).

index(0, [Declared|_], Type) --> { unify_with_occurs_check(Declared, Type) }.
index(s(I), [_|Context], Type) --> spend, index(I, Context, Type).

% Each binder has a mark, which its one use sets.
linear(X, Type, Context) -->
    { member(binder(X, Declared, Mark), Context),
      var(Mark),
      Mark = used,
      unify_with_occurs_check(Declared, Type) }.
linear(l(X, Body), (A->B), Context) -->
    spend, linear(Body, B, [binder(X, A, Mark)|Context]), { nonvar(Mark) }.
linear(a(F, X), B, Context) --> spend, spend, linear(F, (A->B), Context), linear(X, A, Context).

tree(s) --> [].
tree(k) --> [].
tree(F*X) --> spend, tree(F), tree(X).

tree_type(s, ((A->B->C)->(A->B)->A->C)).
tree_type(k, (A->_->A)).
tree_type(i, (A->A)).
tree_type(F*X, Result) :-
    tree_type(F, Function),
    tree_type(X, Argument),
    unify_with_occurs_check(Function, (Argument->Result)).

type_of(Term, Type) :- type_of(Term, [], Type).

type_of(v(I), Context, Type) :- variable(I, Context, Type).
type_of(l(Body), Context, (A->B)) :- type_of(Body, [A|Context], B).
type_of(a(F, X), Context, B) :- type_of(F, Context, (A->B)), type_of(X, Context, A).

% Which types have the most terms?

popular_types(Size) :-
    findall(Type, ( typed_term(Size, _, Type), numbervars(Type, 0, _) ), Types),
    empty_assoc(Empty),
    foldl(tally, Types, Empty, Tallies),
    assoc_to_list(Tallies, Pairs),
    length(Pairs, Distinct),
    format('~d types at size ~d~n', [Distinct, Size]),
    findall(Count-Text, ( member(Type-Count, Pairs), type_text(Type, Text) ), ByCount),
    sort(0, @>=, ByCount, Ranking),
    forall(( nth1(Place, Ranking, Count-Text), Place =< 4 ),
           format('~t~d~8|  ~w~n', [Count, Text])).

tally(Key, Before, After) :-
    ( get_assoc(Key, Before, Old) -> New is Old + 1 ; New = 1 ),
    put_assoc(Key, Before, New, After).

type_text(Type, Text) :- phrase(type_codes(Type), Codes), atom_codes(Text, Codes).

type_codes('$VAR'(I)) --> { Code is 0'a + I }, [Code].
type_codes(o) --> "o".
type_codes((A->B)) -->
    ( { A = (_->_) } -> "(", type_codes(A), ")" ; type_codes(A) ),
    " -> ",
    type_codes(B).

% The generator also runs backwards, from a type to its terms.

inhabitants(Largest) :-
    forall(member(Type, [((o->o)->o->o), (o->o->o), ((o->o->o)->o->o), (((o->o)->o)->o)]),
           ( aggregate_all(count, ( between(1, Largest, S), S < 8, normal_form(S, _, Type) ), Count),
             type_text(Type, Text),
             format('~w has ~d~n', [Text, Count]) )).

% Reduction keeps a term's type.

check_reduction(Size) :-
    aggregate_all(r(count, max(Steps), sum(Steps)),
                  ( typed_term(Size, Term, Type),
                    normalise(Term, Normal, 0, Steps),
                    type_of(Normal, General),
                    subsumes_term(General, Type) ),
                  r(Count, Longest, Total)),
    format('~d terms keep their types, in ~d steps and at most ~d~n', [Count, Total, Longest]).

normalise(Term, Normal) -->
    head_normal(Term, Head),
    normalise_inside(Head, Normal).

normalise_inside(v(I), v(I)) --> [].
normalise_inside(l(Body), l(Normal)) --> normalise(Body, Normal).
normalise_inside(a(F, X), a(G, Y)) --> normalise_inside(F, G), normalise(X, Y).

head_normal(a(F, X), Result) --> !,
    head_normal(F, G),
    (   { G = l(Body) }
    ->  succ, { substitute(Body, 0, X, Reduct) }, head_normal(Reduct, Result)
    ;   { Result = a(G, X) }
    ).
head_normal(Term, Term) --> [].

substitute(v(I), Depth, Value, Result) :-
    compare(Order, I, Depth),
    substitute_index(Order, I, Value, Result).
substitute(l(Body), Depth, Value, l(Result)) :-
    Deeper is Depth + 1,
    substitute(Body, Deeper, Value, Result).
substitute(a(F, X), Depth, Value, a(G, Y)) :-
    substitute(F, Depth, Value, G),
    substitute(X, Depth, Value, Y).

substitute_index(<, I, _, v(I)).
substitute_index(=, I, Value, Result) :- lift(Value, I, 0, Result).
substitute_index(>, I, _, v(J)) :- J is I - 1.

lift(v(I), By, Depth, v(J)) :- ( I >= Depth -> J is I + By ; J = I ).
lift(l(Body), By, Depth, l(Result)) :- Deeper is Depth + 1, lift(Body, By, Deeper, Result).
lift(a(F, X), By, Depth, a(G, Y)) :- lift(F, By, Depth, G), lift(X, By, Depth, Y).

% Translation to combinators keeps it too.

check_translation(Size) :-
    aggregate_all(r(count, max(Leaves)),
                  ( typed_term(Size, Term, Type),
                    combinators(Term, [], Tree),
                    tree_type(Tree, Other),
                    Other =@= Type,
                    leaves(Tree, Leaves) ),
                  r(Count, Most)),
    format('~d translations have the same type, with at most ~d combinators~n', [Count, Most]).

combinators(v(I), Names, x(Name)) :- nth0(I, Names, Name).
combinators(a(F, X), Names, G*Y) :- combinators(F, Names, G), combinators(X, Names, Y).
combinators(l(Body), Names, Tree) :-
    length(Names, Name),
    combinators(Body, [Name|Names], Open),
    abstract(x(Name), Open, Tree).

abstract(X, X, i) :- !.
abstract(X, Tree, k*Tree) :- \+ mentions(Tree, X), !.
abstract(X, F*Y, s*G*Z) :- abstract(X, F, G), abstract(X, Y, Z).

mentions(X, X) :- !.
mentions(Term, X) :- Term = F*Y, member(Part, [F, Y]), mentions(Part, X), !.

leaves(Tree, Count) :-
    (   functor(Tree, _, 0)
    ->  Count = 1
    ;   Tree =.. [_|Parts], maplist(leaves, Parts, Counts), sum_list(Counts, Count)
    ).

% Every term has a number, from which it can be rebuilt.

check_ranking(Size) :-
    aggregate_all(r(count, max(Rank)),
                  ( normal_form(Size, Term, _), rank(Term, Rank), unrank(Rank, Copy), Copy == Term ),
                  r(Count, Greatest)),
    format('~d normal forms are rebuilt from numbers up to ~d~n', [Count, Greatest]).

rank(v(I), Rank) :- Rank is 3 * I.
rank(l(Body), Rank) :- rank(Body, R), Rank is 3 * R + 1.
rank(a(F, X), Rank) :- rank(F, A), rank(X, B), interleave(A, B, R), Rank is 3 * R + 2.

unrank(Rank, Term) :- divmod(Rank, 3, Rest, Kind), unrank(Kind, Rest, Term).

unrank(0, I, v(I)).
unrank(1, R, l(Body)) :- unrank(R, Body).
unrank(2, R, a(F, X)) :- separate(R, A, B), unrank(A, F), unrank(B, X).

interleave(0, 0, 0) :- !.
interleave(A, B, R) :- Half is A >> 1, interleave(B, Half, Rest), R is Rest << 1 \/ (A /\ 1).

separate(0, 0, 0) :- !.
separate(R, A, B) :- Rest is R >> 1, separate(Rest, B, Half), A is Half << 1 \/ (R /\ 1).
