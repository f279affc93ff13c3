% Substitutions as lists of Var = Term. The work is done on copies, so no variable of the input is
% bound and no goal that waits on one is woken.

:- module(unification,
          [ mgu/3, apply_substitution/3, compose_substitutions/3, more_general/2,
            why_not_unifiable/3, skolemize/2
          ]).

mgu(Left, Right, Unifier) :-
    copy_problem(Left, Right, Vars, Values, LeftCopy, RightCopy),
    unify_with_occurs_check(LeftCopy, RightCopy),
    restore_variables(Vars, Values),
    % The bindings are listed in the order in which unification makes them.
    unifiable(Left, Right, Newest),
    reverse(Newest, Oldest),
    term_variables(Oldest, Ordered),
    replace(Vars, Values, Ordered, OrderedValues),
    bindings(Ordered, OrderedValues, Bindings, []),
    Unifier = Bindings.

copy_problem(Left, Right, Vars, Copies, LeftCopy, RightCopy) :-
    must_be(acyclic, Left),
    must_be(acyclic, Right),
    term_variables(Left-Right, Vars),
    copy_term_nat(Vars-Left-Right, Copies-LeftCopy-RightCopy).

% Each copy that is still unbound becomes the last of the variables that it stands for.
restore_variables(Vars, Copies) :-
    reverse(Vars, LastVars),
    reverse(Copies, LastCopies),
    copy_term(LastCopies, Marks),
    maplist(restore_variable, LastVars, LastCopies, Marks).

restore_variable(Var, Copy, Mark) :- ( var(Mark) -> Mark = restored, Copy = Var ; true ).

% Leaves out each X = X.
bindings([], [], Bindings, Bindings).
bindings([Var|Vars], [Value|Values], Bindings0, Bindings) :-
    ( Var == Value -> Bindings0 = Bindings1 ; Bindings0 = [Var = Value|Bindings1] ),
    bindings(Vars, Values, Bindings1, Bindings).

% Takes a substitution apart, if it is one.
substitution(Substitution, Vars, Values) :-
    must_be(list, Substitution),
    maplist(binding, Substitution, Vars, Values),
    term_variables(Vars, Distinct),
    ( Distinct == Vars -> true ; domain_error(substitution, Substitution) ).

binding(Binding, Var, Value) :-
    (   var(Binding) -> instantiation_error(Binding)
    ;   Binding = (Var = Value) -> must_be(var, Var)
    ;   type_error(binding, Binding)
    ).

% Puts the Values for the distinct Vars, all at once. Shared subterms stay shared.
replace(Vars, Values, Term, Result) :-
    term_variables(Vars-Term, All),
    copy_term_nat(All-Term, Copies-Copy),
    append(Vars, Others, All),
    append(Values, Others, Copies),
    Result = Copy.

apply_substitution(Substitution, Term, Result) :-
    substitution(Substitution, Vars, Values),
    replace(Vars, Values, Term, Result).

compose_substitutions(First, Second, Composition) :-
    substitution(First, FirstVars, _),
    substitution(Second, SecondVars, _),
    term_variables(FirstVars-SecondVars, Vars),
    apply_substitution(First, Vars, Between),
    apply_substitution(Second, Between, Values),
    bindings(Vars, Values, Bindings, []),
    Composition = Bindings.

more_general(General, Specific) :-
    (   equations(General), equations(Specific)
    ->  term_variables(General-Specific, Vars),
        apply_substitution(General, Vars, GeneralValues),
        apply_substitution(Specific, Vars, SpecificValues),
        has_instance(GeneralValues, SpecificValues)
    ;   has_instance(General, Specific)
    ).

equations(List) :- is_list(List), maplist(subsumes_term(_ = _), List).

has_instance(General, Specific) :-
    copy_term_nat(General, Pattern),
    copy_term_nat(Specific, Subject),
    subsumes_term(Pattern, Subject).

why_not_unifiable(Left, Right, Reason) :-
    copy_problem(Left, Right, Vars, Values, LeftCopy, RightCopy),
    \+ unify_with_occurs_check(LeftCopy, RightCopy),
    first_obstacle([unify(LeftCopy, RightCopy, [])], Obstacle),
    restore_variables(Vars, Values),
    Reason = Obstacle.

% Unifies from left to right until that fails. Two terms that have been unified are made to share
% their arguments, so that no shared subterm is walked twice.
first_obstacle([Task|Tasks], Obstacle) :- obstacle(Task, Tasks, Obstacle).

obstacle(share(S, T, Index), Tasks, Obstacle) :-
    arg(Index, S, Argument),
    ( compound(Argument) -> setarg(Index, T, Argument) ; true ),
    first_obstacle(Tasks, Obstacle).
obstacle(unify(S, T, Above), Tasks, Obstacle) :-
    (   same_term(S, T) -> first_obstacle(Tasks, Obstacle)
    ;   compound(S), compound(T), functor(S, Name, Arity), functor(T, Name, Arity)
    ->  argument_tasks(Arity, S, T, Above, Tasks, Tasks1),
        first_obstacle(Tasks1, Obstacle)
    ;   unify_with_occurs_check(S, T) -> first_obstacle(Tasks, Obstacle)
    ;   var(S) -> Obstacle = cycle(S, T)
    ;   var(T) -> Obstacle = cycle(T, S)
    ;   reverse(Above, Path), Obstacle = clash(S, T, Path)
    ).

argument_tasks(0, _, _, _, Tasks, Tasks) :- !.
argument_tasks(Index, S, T, Above, Later, Tasks) :-
    arg(Index, S, A),
    arg(Index, T, B),
    Before is Index - 1,
    argument_tasks(Before, S, T, Above, [unify(A, B, [Index|Above]), share(S, T, Index)|Later], Tasks).

% Free variables count as universally quantified around the whole formula.
skolemize(Formula, Skolemized) :-
    must_be(nonvar, Formula),
    must_be(acyclic, Formula),
    findall(Name, ( sub_term(Sub, Formula), callable(Sub), functor(Sub, Name, _) ), Names),
    sort(Names, Taken),
    free_occurrences([], Formula, Occurrences, []),
    term_variables(Occurrences, Free),
    skolemize(scope(Free, [], Taken), positive, Formula, Result),
    Skolemized = Result.

free_occurrences(Bound, Formula, Free0, Free) :-
    (   quantified(Formula, _, Vars, Body, _, _, _)
    ->  append(Vars, Bound, Inner),
        free_occurrences(Inner, Body, Free0, Free)
    ;   connective(Formula, Parts, _) -> foldl(free_occurrences(Bound), Parts, Free0, Free)
    ;   term_variables(Formula, Vars),
        exclude(among(Bound), Vars, Unbound),
        append(Unbound, Free, Free0)
    ).

among(List, X) :- member(Y, List), X == Y, !.

% A scope holds the universal variables, outermost first; what stands for each bound variable,
% innermost first; and the names that the formula uses.
skolemize(Scope, Polarity, Formula, Result) :-
    (   quantified(Formula, Kind, Vars, Body, Kept, KeptVars, KeptBody)
    ->  (   acts_universally(Kind, Polarity)
        ->  foldl(universal, Vars, KeptVars, Scope, Inner),
            Result = Kept,
            skolemize(Inner, Polarity, Body, KeptBody)
        ;   foldl(existential, Vars, Scope, Inner),
            skolemize(Inner, Polarity, Body, Result)
        )
    ;   connective(Formula, Parts, Signs), Signs \== both
    ->  functor(Formula, Name, _),
        maplist(polarity(Polarity), Signs, Polarities),
        maplist(skolemize(Scope), Polarities, Parts, Results),
        Result =.. [Name|Results]
    ;   has_quantifier(Formula)
    ->  expansion(Formula, Expanded),
        skolemize(Scope, Polarity, Expanded, Result)
    ;   Scope = scope(_, Meanings, _),
        instantiate(Meanings, Formula, Result)
    ).

acts_universally(universal, positive).
acts_universally(existential, negative).

polarity(Outer, Sign, Inner) :- ( Outer == Sign -> Inner = positive ; Inner = negative ).

% A variable that is quantified again is renamed, or it would capture a Skolem term's argument.
universal(Var, Name, scope(Outer, Meanings, Taken), scope(Inner, [Var-Name|Meanings], Taken)) :-
    ( among(Outer, Var) -> true ; Name = Var ),
    append(Outer, [Name], Inner).

existential(Var, scope(Outer, Meanings, Taken), scope(Outer, [Var-Skolem|Meanings], Taken)) :-
    once(( repeat, gensym(sk, Name), \+ memberchk(Name, Taken) )),
    Skolem =.. [Name|Outer].

instantiate(Meanings, Term, Result) :-
    (   compound(Term) -> mapargs(instantiate(Meanings), Term, Result)
    ;   member(Var-Meaning, Meanings), Var == Term -> Result = Meaning
    ;   Result = Term
    ).

has_quantifier(Formula) :-
    (   quantified(Formula, _, _, _, _, _, _) -> true
    ;   connective(Formula, Parts, _), member(Part, Parts), has_quantifier(Part) -> true
    ).

% quantified(+Formula, -Kind, -Vars, -Body, -Like, -LikeVars, -LikeBody): Like is a formula with
% the same spelling, whose variables and body are yet to be given.
quantified(Formula, Kind, Vars, Body, Like, LikeVars, LikeBody) :-
    compound(Formula),
    (   Formula = Binder^Body -> var(Binder), Kind = existential, Like = LikeBinder^LikeBody
    ;   Formula =.. [Name|Arguments],
        quantifier(Name, Kind),
        (   Arguments = [Binder, Body] -> Like =.. [Name, LikeBinder, LikeBody]
        ;   Arguments = [Scoped], nonvar(Scoped), Scoped = Binder:Body,
            Like =.. [Name, LikeBinder:LikeBody]
        )
    ),
    (   is_list(Binder) -> Vars = Binder, LikeVars = LikeBinder
    ;   Vars = [Binder], LikeVars = [LikeBinder]
    ),
    maplist(must_be_bindable, Vars).

must_be_bindable(Var) :- ( ( var(Var) ; atom(Var) ) -> true ; type_error(variable, Var) ).

quantifier(all, universal).
quantifier(forall, universal).
quantifier(for_all, universal).
quantifier(exists, existential).
quantifier(exist, existential).
quantifier(ex, existential).
quantifier(some, existential).

% Signs says which parts keep the polarity of the whole, or is `both` if each part has both.
connective(Formula, Parts, Signs) :-
    compound(Formula),
    Formula =.. [Name|Parts],
    (   Parts = [_, _, _|_]
    ->  memberchk(Name, [and, or]), findall(positive, member(_, Parts), Signs)
    ;   spellings(Parts, Signs, Names), memberchk(Name, Names) -> true
    ).

spellings([_], [negative], [not, neg, ~, \+, -]).
spellings([_, _], [positive, positive], [and, ',', &, /\, or, ;, '|', \/, v, #]).
spellings([_, _], [negative, positive], [implies, imp, =>, ==>, ->, -->]).
spellings([_, _], [positive, negative], [:-, <=, <-]).
spellings([_, _], both, [iff, equiv, <=>, <->, xor]).

expansion(iff(A, B), and(implies(A, B), implies(B, A))).
expansion(equiv(A, B), and(implies(A, B), implies(B, A))).
expansion(<=>(A, B), (=>(A, B), =>(B, A))).
expansion(<->(A, B), ((A -> B), (B -> A))).
expansion(xor(A, B), and(or(A, B), not(and(A, B)))).
