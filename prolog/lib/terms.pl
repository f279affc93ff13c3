% Comparing, measuring and mapping terms.

:- module(terms,
          [ subsumes_chk/2, subsumes/2, variant/2, term_size/2, same_functor/2, mapargs/3,
            mapsubterms/3, same_functor/3, same_functor/4, functor/4, mapsubterms_var/3,
            foldsubterms/4, foldsubterms/5, term_subsumer/3, term_factorized/3, term_singletons/2,
            nonground/2, is_most_general_term/1, numbervars/4, copy_term/4, copy_term_nat/4,
            term_hash/4, variant_hash/2
          ]).
:- autoload_from(same_functor/3).

:- meta_predicate(mapargs(2, ?, ?)).
:- meta_predicate(mapsubterms(2, ?, ?)).
:- meta_predicate(mapsubterms_var(2, ?, ?)).
:- meta_predicate(foldsubterms(3, ?, ?, ?)).
:- meta_predicate(foldsubterms(4, ?, ?, ?, ?)).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

variant(X, Y) :- X =@= Y.

% A compound counts one cell for its name and one for each argument. Each is emptied once counted,
% in a copy, so that the walk ends on shared and cyclic terms.
term_size(Term, Size) :-
    findall(Cells, ( copy_term_nat(Term, Copy), cells([Copy], _, 0, Cells) ), [Size]).

cells([], _, Size, Size).
cells([Term|Terms], Mark, Size0, Size) :-
    (   compound(Term), arg(1, Term, First), First \== counted(Mark)
    ->  Term =.. [_|Arguments],
        functor(Term, _, Arity),
        setarg(1, Term, counted(Mark)),
        Size1 is Size0 + Arity + 1,
        include(compound, Arguments, Compounds),
        append(Compounds, Terms, Pending),
        cells(Pending, Mark, Size1, Size)
    ;   cells(Terms, Mark, Size0, Size)
    ).

same_functor(X, Y) :- same_functor(X, Y, _, _).

same_functor(X, Y, Arity) :- same_functor(X, Y, _, Arity).

same_functor(X, Y, Name, Arity) :-
    (   nonvar(X) -> functor(X, Name, Arity), functor(Y, Name, Arity)
    ;   functor(Y, Name, Arity), functor(X, Name, Arity)
    ).

functor(Term, Name, Arity, Type) :-
    functor(Term, Name, Arity),
    (   compound(Term) -> ( Type == callable -> true ; Type = compound )
    ;   atom(Term) -> ( ( Type == callable ; Type == atomic ) -> true ; Type = atom )
    ;   Type = atomic
    ).

mapargs(Goal, Term0, Term) :-
    same_functor(Term0, Term),
    Term0 =.. [_|Arguments0],
    Term =.. [_|Arguments],
    maplist(Goal, Arguments0, Arguments).

mapsubterms(Goal, Term0, Term) :- foldsubterms(mapped(Goal), Term0, Term, [], _).

mapsubterms_var(Goal, Term0, Term) :-
    must_be(acyclic, Term0),
    rewrite(mapped(Goal), Term0, Term, [], _).

mapped(Goal, Term0, Term, State, State) :- call(Goal, Term0, Term).

foldsubterms(Goal, Term, State0, State) :- foldsubterms(visited(Goal), Term, _, State0, State).

visited(Goal, Term, Term, State0, State) :- call(Goal, Term, State0, State).

foldsubterms(Goal, Term0, Term, State0, State) :-
    must_be(acyclic, Term0),
    rewrite(if_bound(Goal), Term0, Term, State0, State).

if_bound(Goal, Term0, Term, State0, State) :- nonvar(Term0), call(Goal, Term0, Term, State0, State).

rewrite(Goal, Term0, Term, State0, State) :-
    (   call(Goal, Term0, New, State0, State1) -> Term = New, State = State1
    ;   compound(Term0)
    ->  same_functor(Term0, Term),
        Term0 =.. [_|Arguments0],
        Term =.. [_|Arguments],
        foldl(rewrite(Goal), Arguments0, Arguments, State0, State)
    ;   Term = Term0, State = State0
    ).

% The same pair of differing subterms always gives way to the same variable.
term_subsumer(X, Y, General) :-
    must_be(acyclic, X),
    empty_assoc(None),
    generalised(X, Y, Found, None, _),
    General = Found.

generalised(X, Y, General, Pairs0, Pairs) :-
    (   X == Y -> General = X, Pairs = Pairs0
    ;   compound(X), compound(Y), same_functor(X, Y)
    ->  X =.. [Name|Xs], Y =.. [_|Ys],
        foldl(generalised, Xs, Ys, Arguments, Pairs0, Pairs),
        General =.. [Name|Arguments]
    ;   get_assoc(X-Y, Pairs0, General) -> Pairs = Pairs0
    ;   put_assoc(X-Y, Pairs0, General, Pairs)
    ).

term_factorized(Term, Skeleton, Substitution) :-
    empty_assoc(None),
    count_compounds(Term, None, Counts),
    assoc_to_list(Counts, Pairs),
    convlist(definition(Counts), Pairs, Substitution),
    factored(Counts, Term, Skeleton).

% Each compound has seen(Times, Variable). The walk does not enter one twice, so it ends on a cycle.
count_compounds(Term, Counts0, Counts) :-
    (   \+ compound(Term) -> Counts = Counts0
    ;   get_assoc(Term, Counts0, _) -> put_assoc(Term, Counts0, seen(often, _), Counts)
    ;   put_assoc(Term, Counts0, seen(once, _), Counts1),
        Term =.. [_|Arguments],
        foldl(count_compounds, Arguments, Counts1, Counts)
    ).

definition(Counts, Term-seen(often, Variable), Variable = Value) :-
    mapargs(factored(Counts), Term, Value).

factored(Counts, Term, Skeleton) :-
    (   \+ compound(Term) -> Skeleton = Term
    ;   get_assoc(Term, Counts, seen(often, Variable)) -> Skeleton = Variable
    ;   mapargs(factored(Counts), Term, Skeleton)
    ).

% In a copy, each variable becomes a mark that a second visit binds.
term_singletons(Term, Singletons) :-
    must_be(acyclic, Term),
    term_variables(Term, Variables),
    copy_term_nat(Variables-Term, Marks-Copy),
    mark_variables(_, Copy),
    foldl(if_single, Variables, Marks, Found, []),
    Singletons = Found.

mark_variables(Key, Term) :-
    (   var(Term) -> Term = mark(Key, _)
    ;   Term = mark(Other, Again), Other == Key -> Again = true
    ;   Term =.. [_|Arguments], maplist(mark_variables(Key), Arguments)
    ).

if_single(Variable, mark(_, Again)) --> ( { var(Again) } -> [Variable] ; [] ).

nonground(Term, Variable) :- term_variables(Term, [Variable|_]).

is_most_general_term(Term) :-
    (   is_list(Term) -> Arguments = Term ; callable(Term), Term \= [_|_], Term =.. [_|Arguments] ),
    term_variables(Arguments, Variables),
    Variables == Arguments,
    term_attvars(Variables, []).

numbervars(Term, Start, End, Options) :-
    '$known_options'(Options, [functor_name(_), attvar(_), singletons(_)], numbervars/4),
    must_be(integer, Start),
    option(functor_name(Name), Options, '$VAR'),
    option(attvar(Attributed), Options, error),
    must_be(oneof([error, skip, bind]), Attributed),
    (   Attributed == error, term_attvars(Term, [_|_]) -> type_error(free_of_attvar, Term)
    ;   option(singletons(true), Options), acyclic_term(Term)
    ->  term_singletons(Term, Singletons), Blank =.. [Name, '_'], maplist(=(Blank), Singletons)
    ;   true
    ),
    term_variables(Term, All),
    ( Attributed == skip -> exclude(attvar, All, Variables) ; Variables = All ),
    foldl(number_variable(Name), Variables, Start, End).

number_variable(Name, Variable, Number, Next) :-
    Numbered =.. [Name, Number],
    Variable = Numbered,
    Next is Number + 1.

copy_term(Renamed0, Term0, Renamed, Term) :- copy_some(copy_term, Renamed0, Term0, Renamed, Term).

copy_term_nat(Renamed0, Term0, Renamed, Term) :-
    copy_some(copy_term_nat, Renamed0, Term0, Renamed, Term).

copy_some(Copy, Renamed0, Term0, Renamed, Term) :-
    term_variables(Renamed0, Own),
    term_variables(Own-Term0, All),
    append(Own, Shared, All),
    call(Copy, copy(Shared, Renamed0, Term0), copy(Shared, Renamed, Term)).

term_hash(Term, Depth, Range, Hash) :-
    must_be(integer, Depth),
    must_be(positive_integer, Range),
    ( Depth < 0 -> Top = Term ; top_of(Depth, Term, Top) ),
    ( ground(Top) -> term_hash(Top, Whole), Hash is Whole mod Range ; true ).

top_of(Depth, Term, Top) :-
    (   Depth =:= 0 -> Top = []
    ;   compound(Term) -> Below is Depth - 1, mapargs(top_of(Below), Term, Top)
    ;   Top = Term
    ).

variant_hash(Term, Hash) :- copy_term_nat(Term, Copy), numbervars(Copy), term_hash(Copy, Hash).
