% The hooks that rewrite terms and goals as they load. A file that meets no hook never comes here.

:- module(expansion,
          [ expand_goal/2, expand_term/2, expand_goal/4, expand_term/4,
            '$expand_query'/3, '$expand_source_term'/4
          ]).
:- autoload_from(expand_term/2).

% A meta-argument would lose all but its last module prefix.
:- module_transparent((expand_goal/2, expand_term/2, expand_goal/4, expand_term/4)).

expand_goal(Qualified, Expanded) :-
    context_module(Context), own_module(Qualified, Context, M, Goal),
    body(Goal, M, Result),
    Expanded = Result.

expand_term(Qualified, Expanded) :-
    context_module(Context), own_module(Qualified, Context, M, Term),
    ( '$has_hooks'(M) -> with_hooks(Term, M, Result) ; '$translate'(Term, Result) ),
    Expanded = Result.

% One prefix says whose hooks apply. Any further ones are part of the term.
own_module(Qualified, Context, M, Term) :-
    ( nonvar(Qualified), Qualified = Named:Inner, atom(Named) -> M = Named, Term = Inner ; M = Context, Term = Qualified ).

'$expand_query'(Goal, M, Expanded) :- body(Goal, M, Expanded).

% The reader keeps no layout, so there is none to give.
expand_goal(Goal, _, Expanded, _) :- expand_goal(Goal, Expanded).

expand_term(Term, _, Expanded, _) :- expand_term(Term, Expanded).

% The libraries' hooks come last, and see each clause as the program's own hooks have left it.
'$expand_source_term'(Term, M, Names, Terms) :-
    b_setval('$variable_names', Names),
    b_setval('$source_term', Term),
    with_hooks(Term, M, Expanded),
    (   is_list(Expanded), Expanded \== Term -> Clauses = Expanded ; Clauses = [Expanded] ),
    library_terms(Clauses, M, Terms).

library_terms([], _, []).
library_terms([Clause|Clauses], M, Terms) :-
    (   nonvar(Clause), '$term_hook'(M, Clause, New)
    ->  ( is_list(New) -> append(New, Rest, Terms) ; Terms = [New|Rest] )
    ;   Terms = [Clause|Rest]
    ),
    library_terms(Clauses, M, Rest).

with_hooks(Term, M, Expanded) :-
    '$hooks'(M, term_expansion, Hooks),
    through_hooks(Hooks, Term, Own),
    (   is_list(Own), Own \== Term -> findall(Clause, ( member(Each, Own), clause_of(Each, M, Clause) ), Expanded)
    ;   clause_of(Own, M, Expanded)
    ).

% What the hook of one module gives, a term or a list of them, goes on to the hook of the next.
through_hooks([], Term, Term).
through_hooks([Home:Arity|Hooks], Term, Expanded) :-
    (   nonvar(Term), ask(Arity, Home:term_expansion, Term, New)
    ->  ( Hooks = [Home:_|Later] -> true ; Later = Hooks ),
        (   is_list(New) -> foldl(each_through_hooks(Later), New, Expanded, [])
        ;   through_hooks(Later, New, Expanded)
        )
    ;   through_hooks(Hooks, Term, Expanded)
    ).

each_through_hooks(Hooks, Term, Terms, Rest) :-
    through_hooks(Hooks, Term, New),
    ( is_list(New), New \== Term -> append(New, Rest, Terms) ; Terms = [New|Rest] ).

ask(2, Hook, Term, Expanded) :- call(Hook, Term, Expanded).
ask(4, Hook, Term, Expanded) :- call(Hook, Term, _, Expanded, _).

clause_of(Term, M, Clause) :- '$translate'(Term, Plain), with_goals_expanded(Plain, M, Clause).

with_goals_expanded(Clause, M, New) :-
    (   var(Clause) -> New = Clause
    ;   Clause = (Head :- Body) -> New = (Head :- Expanded), body(Body, M, Expanded)
    ;   Clause = (:- Body) -> New = (:- Expanded), body(Body, M, Expanded)
    ;   Clause = (?- Body) -> New = (?- Expanded), body(Body, M, Expanded)
    ;   Clause = =>(Left, Body), '$is_matching_rule'(M, Clause)
    ->  New = =>(NewLeft, Expanded), body(Body, M, Expanded),
        ( nonvar(Left), Left = (Head, Guard) -> NewLeft = (Head, Test), body(Guard, M, Test) ; NewLeft = Left )
    ;   Clause = Other:Inner, atom(Other) -> New = Other:Rest, with_goals_expanded(Inner, Other, Rest)
    ;   New = Clause
    ).

body(Body, M, Expanded) :-
    (   ( '$hooks'(M, goal_expansion, [_|_]) ; clause('$goal_hook'(_, _, _), _) ), acyclic_term(Body)
    ->  goal(Body, M, [], Expanded)
    ;   Expanded = Body
    ).

% Sources are the goals from whose expansion this one came. None of them is expanded again.
goal(Goal, M, Sources, New) :-
    (   \+ callable(Goal) -> New = Goal
    ;   \+ ( member(Source, Sources), Source == Goal ), rewritten(Goal, M, Next)
    ->  must_come_to_an_end(Sources), goal(Next, M, [Goal|Sources], New)
    ;   Goal = Other:Inner
    ->  ( atom(Other) -> New = Other:Rest, goal(Inner, Other, Sources, Rest) ; New = Goal )
    ;   compound(Goal), declaration(Goal, M, Declaration)
    ->  Goal =.. [Name|Arguments], Declaration =.. [_|Specifiers],
        arguments(Specifiers, Arguments, M, Sources, Expanded),
        Plain =.. [Name|Expanded],
        keeping_branches(Goal, Plain, New)
    ;   New = Goal
    ).

% An if-then that an expansion puts first in a disjunction must not take the rest as its else-branch.
keeping_branches(Goal, Expanded, New) :-
    (   ( Goal = (Old ; _) ; Goal = '|'(Old, _) ), \+ is_if_then(Old),
        Expanded =.. [Name, First, Rest], is_if_then(First)
    ->  New =.. [Name, (First, true), Rest]
    ;   New = Expanded
    ).

is_if_then(Goal) :- nonvar(Goal), ( Goal = (_ -> _) ; Goal = (_ *-> _) ), !.

rewritten(Goal, M, Next) :- programs_rewriting(Goal, M, Next).
rewritten(Goal, M, Next) :- '$goal_hook'(M, Goal, Next).

programs_rewriting(Goal, M, Next) :-
    '$hooks'(M, goal_expansion, Hooks),
    member(Home:Arity, Hooks),
    ask(Arity, Home:goal_expansion, Goal, Next).

must_come_to_an_end(Sources) :-
    length(Sources, Depth),
    ( Depth < 1000 -> true ; throw(error(resource_error(expansion_depth), goal_expansion/2)) ).

declaration((_, _), _, (0, 0)) :- !.
declaration(catch(_, _, _), _, catch(0, ?, 0)) :- !.
declaration(Goal, _, Declaration) :-
    functor(Goal, call, Arity), !,
    functor(Declaration, call, Arity), Extra is Arity - 1, arg(1, Declaration, Extra).
declaration(Goal, M, Declaration) :- '$meta_declaration'(M:Goal, Declaration).

arguments([], [], _, _, []).
arguments([Specifier|Specifiers], [Argument|Arguments], M, Sources, [New|Rest]) :-
    (   Specifier == 0 -> goal(Argument, M, Sources, New)
    ;   Specifier == (^) -> quantified(Argument, M, Sources, New)
    ;   integer(Specifier), closure(Argument, Specifier, M, Sources, Closure) -> New = Closure
    ;   New = Argument
    ),
    arguments(Specifiers, Arguments, M, Sources, Rest).

% The variables that an expansion brings in must not become free variables of bagof/3.
quantified(Goal, M, Sources, New) :-
    (   nonvar(Goal), Goal = Bound^Inner -> New = Bound^Rest, quantified(Inner, M, Sources, Rest)
    ;   goal(Goal, M, Sources, Expanded),
        term_variables(Goal, Old), term_variables(Old-Expanded, All), append(Old, Added, All),
        ( Added == [] -> New = Expanded ; New = Added^Expanded )
    ).

% A closure is rewritten if the goal that it makes expands without binding its arguments.
closure(Closure, Count, M, Sources, New) :-
    callable(Closure), Closure \= _:_,
    length(Extra, Count),
    Closure =.. Parts, append(Parts, Extra, Whole), Goal =.. Whole,
    term_variables(Closure, Own), append(Own, Extra, Variables),
    goal(Goal, M, Sources, Expanded),
    Expanded \== Goal,
    term_variables(Variables, Distinct), Distinct == Variables,
    (   shorter_closure(Expanded, Extra, Own, Shorter) -> New = Shorter
    ;   is_expanded_by_program(Goal, M), auxiliary_closure(Expanded, M, Own, Variables, New)
    ).

% The expansion is what another closure makes.
shorter_closure(Expanded, Extra, Own, New) :-
    callable(Expanded), Expanded =.. Whole,
    same_length(Extra, Last), append([Name|Arguments], Last, Whole), Last == Extra,
    New =.. [Name|Arguments],
    term_variables(Own-New, All), All == Own.

% The libraries' goals work without their expansions, but a program's may have no other meaning.
is_expanded_by_program(Goal, M) :- \+ \+ programs_rewriting(Goal, M, _).

auxiliary_closure(Body, M, Own, Variables, Closure) :-
    prolog_load_context(module, _),
    gensym('__aux_closure_', Name),
    Closure =.. [Name|Own], Head =.. [Name|Variables],
    compile_aux_clauses(M:(Head :- Body)).
