% The solver of library(clpq) and library(clpr). The Domain, `clpq` or `clpr`, only decides which kind
% of number enters it: the arithmetic of floats then allows for rounding.
%
% A constraint becomes a polynomial (clpqr/polynomials.pl). A linear one goes into the tableau
% (clpqr/simplex.pl), and any other waits for its variables.
%
% A program's variable has the attribute variable(Domain, Token, Column). The global variable
% '$clpqr' holds state(Token, LastId). A copy of a variable has another Token, by which it is known.

:- module('clpqr/solver', []).

% One step of solving has an agenda(Domain, State, Touched, Fixed): the columns that may have left
% their bounds, and those that have come to have one value.
new_agenda(Domain, agenda(Domain, State, [], [])) :-
    (   nb_current('$clpqr', Held), Held \== [] -> State = Held
    ;   State = state(_, 0), b_setval('$clpqr', State)
    ).

% Hooks run only now, when the tableau is in order.
finish(Agenda) :- repair(Agenda), Agenda = agenda(Domain, _, _, Fixed), bind_fixed(Fixed, Domain).

bind_fixed([], _).
bind_fixed([Var-Value|Fixed], Domain) :-
    ( var(Var) -> outward(Domain, Value, Number), Var = Number ; true ),
    bind_fixed(Fixed, Domain).

outward(clpq, Value, Value).
outward(clpr, Value, Float) :- Float is float(Value) + 0.0.

% solve(+Goal, +Domain): Goal is one of the library's that may have to wait.
solve({Constraints}, Domain) :- must_be_finite(Constraints), constrain(Constraints, Domain).
solve(inf(Expression, Value, Terms, Vertex), Domain) :-
    extremum(Domain, Expression, 1, Value, Terms, Vertex, inf(Expression, Value, Terms, Vertex)).
solve(sup(Expression, Value, Terms, Vertex), Domain) :-
    extremum(Domain, Expression, -1, Value, Terms, Vertex, sup(Expression, Value, Terms, Vertex)).
solve(minimize(Expression), Domain) :- attain(Domain, Expression, minimize(Expression)).
solve(maximize(Expression), Domain) :- attain(Domain, -Expression, maximize(Expression)).

must_be_finite(Term) :- ( acyclic_term(Term) -> true ; type_error(acyclic_term, Term) ).

constrain(Constraint, Domain) :-
    (   var(Constraint) -> throw(error(instantiation_error, {}/1))
    ;   Constraint = (A, B) -> constrain(A, Domain), constrain(B, Domain)
    ;   Constraint = (A ; B) -> ( constrain(A, Domain) ; constrain(B, Domain) )
    ;   relation(Constraint, Relation, Expression)
    ->  polynomial(Domain, Expression, Constant, Monomials), post(Monomials, Constant, Relation, Domain)
    ;   refuse(Domain, constraint, Constraint)
    ).

% Expression stands in Relation to 0.
relation(A = B, =, A - B).
relation(A =:= B, =, A - B).
relation(A =\= B, =\=, A - B).
relation(A >= B, >=, A - B).
relation(A > B, >, A - B).
relation(A =< B, >=, B - A).
relation(<=(A, B), >=, B - A).
relation(A < B, >, B - A).

refuse(Domain, What, Culprit) :-
    atomic_list_concat([Domain, What], '_', Type),
    advice(What, Advice),
    throw(error(type_error(Type, Culprit), context({}/1, Advice))).

advice(constraint, 'a constraint compares two expressions with =, =\\=, <, =<, > or >=').
advice(expression, 'an expression has numbers and variables, with +, -, *, /, ^, abs, min, max, sin, cos and tan').

post(Monomials, Constant, Relation, Domain) :-
    (   Monomials == [] -> holds(Relation, Constant)
    ;   Relation == (=), Monomials = [Var-Factor], var(Var), \+ get_attr(Var, '$clpqr/solver', _)
    ->  root(Constant, Factor, Value), outward(Domain, Value, Number), Var = Number
    ;   new_agenda(Domain, Agenda), post(Monomials, Constant, Relation, Domain, Agenda)
    ).

post(Monomials, Constant, Relation, Domain, Agenda) :-
    Agenda = agenda(_, state(Token, _), _, _), standing(Monomials, Token, Standing),
    (   Standing == other, first_copy(Monomials, Agenda, _)
    ->  statement(Monomials, Constant, Relation, Statement), adopt_copies(Statement, Agenda), constrain(Statement, Domain)
    ;   Standing == linear
    ->  column_terms(Monomials, Agenda, Terms), add_constraint(Relation, Constant, Terms, Agenda), finish(Agenda)
    ;   Relation == (=), Monomials = [product(Factors)-Factor], root(Constant, Factor, Value),
        isolation(Factors, Domain, Value, Argument, Solutions)
    ->  member(Solution, Solutions), constrain(Argument = Solution, Domain)
    ;   statement(Monomials, Constant, Relation, Statement), wait(Domain, Statement, {Statement})
    ).

% Standing is `linear` if the monomials are variables and none is a copy.
standing([], _, linear).
standing([Monomial-_|Monomials], Token, Standing) :-
    (   nonvar(Monomial) -> Standing = other
    ;   get_attr(Monomial, '$clpqr/solver', Attribute), arg(2, Attribute, Own), Own \== Token -> Standing = other
    ;   standing(Monomials, Token, Standing)
    ).

is_linear([]).
is_linear([Monomial-_|Monomials]) :- var(Monomial), is_linear(Monomials).

column_terms([], _, []).
column_terms([Var-Factor|Monomials], Agenda, [t(Id, Factor, Column)|Terms]) :-
    column_of(Agenda, Var, Column), arg(1, Column, Id), column_terms(Monomials, Agenda, Terms).

column_of(Agenda, Var, Column) :-
    Agenda = agenda(Domain, state(Token, _), _, _),
    (   get_attr(Var, '$clpqr/solver', Attribute)
    ->  Attribute = variable(Own, _, Column), ( Own == Domain -> true ; refuse_mixture(Var) )
    ;   new_column(Agenda, named(Var), Column), put_attr(Var, '$clpqr/solver', variable(Domain, Token, Column))
    ).

refuse_mixture(Var) :-
    throw(error(permission_error(constrain, variable, Var),
            context({}/1, 'one variable cannot be both clpq''s and clpr''s'))).

% Has Goal solved again when a variable of Term is bound.
wait(Domain, Term, Goal) :-
    new_agenda(Domain, Agenda), term_variables(Term, Vars), maplist(wait_on(Agenda, waiting(_, Goal)), Vars).

wait_on(Agenda, Waiting, Var) :-
    column_of(Agenda, Var, Column), arg(10, Column, Others), '$assign'(10, Column, [Waiting|Others]).

resume([], _).
resume([waiting(Done, Goal)|Earlier], Domain) :-
    resume(Earlier, Domain), ( var(Done) -> Done = true, solve(Goal, Domain) ; true ).

attr_unify_hook(variable(Domain, Token, Column), Value) :-
    new_agenda(Domain, Agenda), Agenda = agenda(_, state(Current, _), _, _),
    (   ( var(Value) ; rational(Value) ; Domain == clpr, float(Value) ) -> true
    ;   Domain == clpq -> throw(error(type_error(rational, Value), context(_, 'the variable is constrained by clpq')))
    ;   throw(error(type_error(real, Value), context(_, 'the variable is constrained by clpr')))
    ),
    (   Token \== Current -> post_copy(Domain, Token, Column)
    ;   nonvar(Value), arg(2, Column, row(Constant, []))
    ->  order(Constant, Value, =), '$assign'(8, Column, slack), arg(10, Column, Waiting), resume(Waiting, Domain)
    ;   var(Value), \+ get_attr(Value, '$clpqr/solver', _)
    ->  put_attr(Value, '$clpqr/solver', variable(Domain, Token, Column))
    ;   '$assign'(8, Column, slack),
        adopt_copies(Value, Agenda),
        polynomial(Domain, -Value, Constant, Monomials), column_terms(Monomials, Agenda, Terms),
        arg(1, Column, Id), add_constraint(=, Constant, [t(Id, 1, Column)|Terms], Agenda), finish(Agenda),
        arg(10, Column, Waiting), resume(Waiting, Domain)
    ).

% copy_term/2 and findall/3 copy a part of the tableau, with numbers that other columns have too.
% So a copy's constraints are posted afresh when it is first used.
adopt_copies(Term, Agenda) :-
    (   first_copy(Term, Agenda, variable(Domain, Token, Column))
    ->  post_copy(Domain, Token, Column), adopt_copies(Term, Agenda)
    ;   true
    ).

first_copy(Term, agenda(_, state(Current, _), _, _), Attribute) :-
    term_variables(Term, Vars), copy_among(Vars, Current, Attribute).

copy_among([Var|Vars], Current, Attribute) :-
    (   get_attr(Var, '$clpqr/solver', Held), arg(2, Held, Token), Token \== Current -> Attribute = Held
    ;   copy_among(Vars, Current, Attribute)
    ).

post_copy(Domain, Token, Column) :- release(Domain, Token, Column, Goals), solve_all(Goals, Domain).

solve_all([], _).
solve_all([Goal|Goals], Domain) :- solve(Goal, Domain), solve_all(Goals, Domain).

entailed(Domain, Constraints) :-
    must_be_finite(Constraints), negation(Constraints, Domain, Negation), \+ constrain(Negation, Domain).

negation(Constraint, Domain, Negation) :-
    (   var(Constraint) -> throw(error(instantiation_error, entailed/1))
    ;   Constraint = (A, B) -> Negation = (NotA ; NotB), negation(A, Domain, NotA), negation(B, Domain, NotB)
    ;   Constraint = (A ; B) -> Negation = (NotA, NotB), negation(A, Domain, NotA), negation(B, Domain, NotB)
    ;   relation(Constraint, Relation, Expression) -> opposite(Relation, Opposite), Negation =.. [Opposite, Expression, 0]
    ;   refuse(Domain, constraint, Constraint)
    ).

opposite(=, =\=).
opposite(=\=, =).
opposite(>=, <).
opposite(>, =<).

% Optimisation.

% Column is a new one that is equal to Expression, or `none` if that is not linear.
objective(Expression, Agenda, Column) :-
    must_be_finite(Expression),
    arg(1, Agenda, Domain), polynomial(Domain, Expression, Constant, Monomials),
    ( is_linear(Monomials) -> column_terms(Monomials, Agenda, Terms), new_row(Constant, Terms, slack, Agenda, Column)
    ; Column = none ).

% The agenda for work on the variables of Term.
agenda_for(Domain, Term, Agenda) :- new_agenda(Domain, Agenda), adopt_copies(Term, Agenda).

extremum(Domain, Expression, Sign, Value, Terms, Vertex, Goal) :-
    must_be(list, Terms), agenda_for(Domain, Expression-Terms, Agenda),
    findall(Outcome,
            (   maplist(objective_in(Agenda), [Sign * Expression|Terms], Columns), Columns = [Column|Others],
                (   member(Each, Columns), Each == none -> Outcome = waits
                ;   minimise(Column, Agenda), arg(5, Column, Least), Signed is Sign * Least,
                    maplist(arg(5), Others, Values), maplist(outward(Domain), [Signed|Values], Outcome)
                )
            ),
            [Found]),
    ( Found == waits -> wait(Domain, Expression-Terms, Goal) ; Found = [Value|Vertex] ).

objective_in(Agenda, Expression, Column) :- objective(Expression, Agenda, Column).

attain(Domain, Expression, Goal) :-
    agenda_for(Domain, Expression, Agenda), objective(Expression, Agenda, Column),
    (   Column == none -> wait(Domain, Expression, Goal)
    ;   minimise(Column, Agenda), arg(5, Column, Least), fix(Column, Least, Agenda), finish(Agenda)
    ).

% Branch and bound, depth first.
integer_infimum(Domain, Integers, Expression, Tolerance, Infimum, Vertex) :-
    must_be(list, Integers), agenda_for(Domain, Expression-Integers, Agenda),
    Best = best(none),
    \+ (   maplist(linear_objective(Agenda), [+Expression|Integers], [Column|Columns]),
           branch(Column, Columns, Tolerance, Best, Agenda), fail
       ),
    Best = best([Least|Values]), outward(Domain, Least, Infimum), Vertex = Values.

linear_objective(Agenda, Expression, Column) :-
    ( var(Expression) -> column_of(Agenda, Expression, Column) ; objective(Expression, Agenda, Column) ),
    ( Column == none -> throw(error(instantiation_error, context(bb_inf/3, 'the expressions must be linear'))) ; true ).

branch(Objective, Integers, Tolerance, Best, Agenda) :-
    minimise(Objective, Agenda), arg(5, Objective, Least),
    \+ ( arg(1, Best, [Bound|_]), \+ order(Least, Bound, <) ),
    (   member(Column, Integers), arg(5, Column, Value), abs(Value - round(Value)) > Tolerance
    ->  Below is floor(Value), Above is Below + 1,
        (   Value - Below < Above - Value -> Choices = [at_most(Below), at_least(Above)]
        ;   Choices = [at_least(Above), at_most(Below)]
        )
    ;   maplist(arg(5), Integers, Values), \+ \+ reaches(Integers, Values, Objective, Least, Agenda)
    ->  maplist(rounded, Values, Vertex), nb_setarg(1, Best, [Least|Vertex]), Choices = []
    ;   % The point lies on a strict bound.
        member(Column, Integers), \+ arg(2, Column, row(_, []))
    ->  arg(5, Column, Value), At is round(Value), Below is At - 1, Above is At + 1,
        Choices = [exactly(At), at_most(Below), at_least(Above)]
    ),
    member(Choice, Choices), narrow(Choice, Column, Agenda), finish_branch(Agenda),
    branch(Objective, Integers, Tolerance, Best, Agenda).

rounded(Value, Integer) :- Integer is round(Value).

reaches(Integers, Values, Objective, Least, Agenda) :-
    maplist(fix_in(Agenda), Integers, Values), finish_branch(Agenda),
    minimise(Objective, Agenda), arg(5, Objective, Reached), order(Reached, Least, =).

fix_in(Agenda, Column, Value) :- fix(Column, Value, Agenda).

narrow(exactly(Value), Column, Agenda) :- fix(Column, Value, Agenda).
narrow(at_least(Value), Column, Agenda) :- add_bound(lower, bound(Value, >=), Column, Agenda).
narrow(at_most(Value), Column, Agenda) :- add_bound(upper, bound(Value, >=), Column, Agenda).

finish_branch(Agenda) :- finish(Agenda), '$assign'(4, Agenda, []).

:- include(clpqr/polynomials).
:- include(clpqr/simplex).
:- include(clpqr/projection).
