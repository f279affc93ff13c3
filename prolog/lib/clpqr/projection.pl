% The constraints on chosen variables, the targets. All of this changes the tableau, and so runs
% where that is undone or thrown away.
%
% An inequality is ge(Terms, Constant, Relation): the sum stands in that Relation to 0.

attribute_goals(Var) -->
    (   { get_attr(Var, '$clpqr/solver', variable(Domain, Token, Column)) }
    ->  { release(Domain, Token, Column, Goals) }, braced(Goals)
    ;   []
    ).

% Takes the attributes off all that a column is connected with, and gives the goals that restore them.
release(Domain, Token, Column, Goals) :-
    connected(Domain, Token, Column, Columns), include(is_named, Columns, Targets),
    project(Domain, Token, Columns, Targets, keep, Goals), detach(Token, Columns).

is_named(Column) :- arg(8, Column, named(_)).

detach(Token, Columns) :- maplist(detach_column(Token), Columns).

detach_column(Token, column(_, _, _, _, _, _, _, Role, Handle, _)) :-
    del_attr(Handle, '$clpqr/solver'),
    (   Role = named(Var), get_attr(Var, '$clpqr/solver', variable(_, Own, _)), Own == Token
    ->  del_attr(Var, '$clpqr/solver')
    ;   true
    ).

connected(Domain, Token, Term, Columns) :-
    term_attvars(Term, Vars), convlist(handled_column(Domain, Token), Vars, Found), sort(1, @<, Found, Columns).

handled_column(Domain, Token, Var, Column) :- get_attr(Var, '$clpqr/solver', handle(Domain, Own, Column)), Own == Token.

% Constraints share one pair of braces.
braced(Goals) -->
    { partition(is_braced, Goals, Braced, Others), maplist(arg(1), Braced, Constraints) },
    ( { Constraints == [] } -> [] ; { comma_list(All, Constraints) }, [{All}] ),
    foldl(one_goal, Others).

is_braced({_}).

one_goal(Goal) --> [Goal].

% An answer speaks of the query's variables, and of those that other libraries' goals mention.
system:'$answer_hook'('$clpqr/solver').

answer_goals(Variables) -->
    { term_attvars(Variables, Attributed), foldl(foreign_parts, Attributed, Parts, []),
        term_variables(Variables-Parts, Vars) },
    foldl(projected_answer(Vars), Vars).

foreign_parts(Var) --> { '$get_attrs'(Var, Attributes) }, foreign_parts(Attributes, Var).

foreign_parts([], _) --> [].
foreign_parts(att(Module, Value, More), Var) -->
    ( { Module == '$clpqr/solver' } -> [] ; [Var-Value] ), foreign_parts(More, Var).

projected_answer(Vars, Var) -->
    (   { get_attr(Var, '$clpqr/solver', variable(Domain, Token, _)) }
    ->  { convlist(own_column(Domain, Token), Vars, Targets), connected(Domain, Token, Targets, Columns),
          project(Domain, Token, Columns, Targets, prune, Goals), detach(Token, Columns)
        },
        braced(Goals)
    ;   []
    ).

own_column(Domain, Token, Var, Column) :- get_attr(Var, '$clpqr/solver', variable(Domain, Own, Column)), Own == Token.

dump(Domain, Vars, Names, Constraints) :-
    must_be(list, Vars), maplist(must_be(var), Vars),
    (   same_length(Vars, Names) -> true
    ;   length(Vars, Count), throw(error(domain_error(length(Count), Names),
                context(dump/3, 'each variable needs one name')))
    ),
    findall(Plain,
            once(( agenda_for(Domain, Vars, Agenda), Agenda = agenda(_, state(Token, _), _, _),
                   term_variables(Vars, Distinct), maplist(column_of(Agenda), Distinct, Targets),
                   connected(Domain, Token, Targets, Columns), project(Domain, Token, Columns, Targets, prune, Goals),
                   include(is_braced, Goals, Braced), maplist(arg(1), Braced, Found), copy_term_nat(Vars-Found, Plain)
                )),
            [Copies-Dumped]),
    foldl(give_name, Copies, Names, [], Pairs), pairs_keys_values(Pairs, Keys, Values), Keys = Values,
    Constraints = Dumped.

% A variable that is listed twice takes its first name.
give_name(Copy, Name, Pairs, More) :- ( member(Key-_, Pairs), Key == Copy -> More = Pairs ; More = [Copy-Name|Pairs] ).

% project(+Domain, +Token, +Columns, +Targets, +Redundant, -Goals): Redundant is `keep` or `prune`.
% A variable that a waiting goal needs becomes a target too.
project(Domain, Token, Columns, Wanted, Redundant, Goals) :-
    foldl(waiting_goals, Columns, Waiting, []),
    term_variables(Waiting, Needed), convlist(own_column(Domain, Token), Needed, Extra),
    append(Wanted, Extra, Chosen), maplist(original, Chosen, All), maplist(relink, Columns),
    empty_assoc(Empty), foldl(rank_target, All, 0-Empty-Targets, Count-Ranks0-[]),
    new_agenda(Domain, Agenda),
    maplist(make_parameter(Ranks0, Agenda), Targets),
    foldl(inequalities, Columns, Inequalities0, []),
    include(is_disequation, Columns, Nonzero), include(matters(Ranks0, Inequalities0), Nonzero, Disequations),
    foldl(rank_row, Disequations, Count-Ranks0, _-Ranks),
    eliminate(Inequalities0, Ranks, Redundant, Agenda, Inequalities),
    convlist(equation(Domain, Ranks), Targets, Equations),
    maplist(inequality_statement(Domain, Ranks), Inequalities, Keyed), keysort(Keyed, Sorted), pairs_values(Sorted, Bounds),
    maplist(disequation(Domain, Ranks), Disequations, Differences),
    append([Equations, Bounds, Differences, Waiting], Goals).

% Copying may make two terms of one column. That of its handle is the one to change.
original(Column, Original) :- arg(9, Column, Handle), get_attr(Handle, '$clpqr/solver', handle(_, _, Original)).

relink(Column) :- ( arg(2, Column, row(_, Terms)) -> maplist(relink_term, Terms) ; true ).

relink_term(Term) :- arg(3, Term, Column), original(Column, Original), '$assign'(3, Term, Original).

waiting_goals(Column) --> { arg(10, Column, Newest), reverse(Newest, Waiting) }, foldl(waiting_goal, Waiting).

waiting_goal(waiting(Done, Goal)) --> ( { var(Done) } -> { Done = true }, [Goal] ; [] ).

% Ranks leads from the Id of each column that is kept to Rank-Name.
rank_target(Column, Count0-Ranks0-Targets0, Count-Ranks-Targets) :-
    rank_column(Column, Count0-Ranks0, Count-Ranks),
    ( Count =:= Count0 -> Targets0 = Targets ; Targets0 = [Column|Targets] ).

rank_column(Column, Count0-Ranks0, Count-Ranks) :-
    arg(1, Column, Id),
    (   get_assoc(Id, Ranks0, _) -> Count = Count0, Ranks = Ranks0
    ;   Count is Count0 + 1, ignore(arg(8, Column, named(Name))), put_assoc(Id, Ranks0, Count-Name, Ranks)
    ).

rank_row(Column, State0, State) :-
    arg(2, Column, row(_, Terms)), maplist(arg(3), Terms, Columns), foldl(rank_column, Columns, State0, State).

% Takes a target out of the basis, unless the targets before it determine it.
make_parameter(Ranks, Agenda, Column) :-
    Column = column(Id, Row, _, _, Real, Delta, _, _, _, _), get_assoc(Id, Ranks, Rank-_),
    (   Row = row(_, Terms),
        (   member(Term, Terms), is_hidden(Ranks, Term)
        ;   member(Term, Terms), arg(1, Term, Other), get_assoc(Other, Ranks, Later-_), Later > Rank
        )
    ->  pivot(Column, Term, Real, Delta, Agenda)
    ;   true
    ).

is_hidden(Ranks, t(Id, _, _)) :- \+ get_assoc(Id, Ranks, _).

inequalities(Column) -->
    { Column = column(Id, Row, Lower, Upper, _, _, _, _, _, _),
      ( Row = row(Constant, Terms) -> true ; Constant = 0, Terms = [t(Id, 1, Column)] )
    },
    inequality(Lower, 1, Constant, Terms), inequality(Upper, -1, Constant, Terms).

inequality(none, _, _, _) --> [].
inequality(bound(Value, Relation), Sign, Constant, Terms) -->
    { scale(Terms, Sign, none, Signed, []), plus_product(Constant, -1, Value, Difference), Offset is Sign * Difference },
    [ge(Signed, Offset, Relation)].

is_disequation(column(_, row(_, [_|_]), _, _, _, _, _, nonzero, _, _)).

% A hidden column that no inequality limits can always make a disequation hold.
matters(Ranks, Inequalities, Column) :-
    arg(2, Column, row(_, Terms)),
    forall(( member(Term, Terms), is_hidden(Ranks, Term), arg(1, Term, Id) ),
           ( member(ge(Others, _, _), Inequalities), memberchk(t(Id, _, _), Others) )).

% Fourier-Motzkin elimination of the hidden columns, the one that adds the fewest inequalities first.
eliminate(Inequalities0, Ranks, Redundant, Agenda, Inequalities) :-
    findall(Id-Sign,
            ( member(ge(Terms, _, _), Inequalities0), member(Term, Terms), is_hidden(Ranks, Term),
              Term = t(Id, Factor, _), Sign is truncate(sign(Factor))
            ),
            Uses),
    (   Uses == []
    ->  ( Redundant == prune -> irredundant(Inequalities0, Agenda, Inequalities) ; Inequalities = Inequalities0 )
    ;   keysort(Uses, Sorted), group_pairs_by_key(Sorted, Groups), maplist(growth, Groups, Costs),
        min_member(Growth-Id, Costs),
        partition(sign_of(Id), Inequalities0, Negative, Unaffected, Positive),
        foldl(combinations(Id, Negative), Positive, Combined, Unaffected),
        ( Growth > 0 -> irredundant(Combined, Agenda, Fewer) ; Fewer = Combined ),
        eliminate(Fewer, Ranks, Redundant, Agenda, Inequalities)
    ).

growth(Id-Signs, Growth-Id) :-
    length(Signs, Count), sum_list(Signs, Excess), Positive is (Count + Excess) // 2,
    Growth is Positive * (Count - Positive) - Count.

sign_of(Id, ge(Terms, _, _), Order) :-
    coefficient(Terms, Id, Factor), ( Factor < 0 -> Order = (<) ; Factor > 0 -> Order = (>) ; Order = (=) ).

combinations(Id, Negative, Positive) --> foldl(combination(Id, Positive), Negative).

combination(Id, ge(Terms1, Constant1, Relation1), ge(Terms2, Constant2, Relation2)) -->
    { coefficient(Terms1, Id, A), coefficient(Terms2, Id, B), root(A, B, Scale),
      without(Terms1, Id, Rest1), without(Terms2, Id, Rest2), add_scaled(Rest1, Scale, Rest2, none, Terms),
      plus_product(Constant1, Scale, Constant2, Constant), ( Relation1 == (>) -> Relation = (>) ; Relation = Relation2 )
    },
    ( { Terms == [] } -> [] ; [ge(Terms, Constant, Relation)] ).

% Drops each inequality that the remaining ones imply. They are tried on new columns, which have no
% other constraints.
irredundant(Inequalities, Agenda, Kept) :-
    findall(Flags,
            ( empty_assoc(Empty), foldl(on_new_columns(Agenda), Inequalities, Fresh, Empty, _),
                needed(Fresh, Agenda, Flags) ),
            Found),
    ( Found = [Flags] -> foldl(if_needed, Flags, Inequalities, Kept, []) ; Kept = Inequalities ).

on_new_columns(Agenda, ge(Terms0, Constant, Relation), ge(Terms, Constant, Relation), Known0, Known) :-
    foldl(on_new_column(Agenda), Terms0, Terms, Known0, Known).

on_new_column(Agenda, t(Old, Factor, _), t(Id, Factor, Column), Known0, Known) :-
    ( get_assoc(Old, Known0, Column) -> Known = Known0 ; new_column(Agenda, slack, Column),
        put_assoc(Old, Known0, Column, Known) ),
    arg(1, Column, Id).

if_needed(Flag, Inequality) --> ( { Flag == needed } -> [Inequality] ; [] ).

% Each half is judged with the other posted, so an inequality is posted a logarithmic number of times.
needed([], _, []).
needed([First|Others], Agenda, Flags) :-
    (   Others == []
    ->  First = ge(Terms, Constant, Relation), scale(Terms, -1, none, Negated, []), Offset is -Constant,
        ( Relation == (>) -> Opposite = (>=) ; Opposite = (>) ),
        ( \+ assume(Agenda, ge(Negated, Offset, Opposite)) -> Flags = [implied] ; Flags = [needed] )
    ;   length([First|Others], Count), Half is Count // 2, length(Front, Half), append(Front, Back, [First|Others]),
        findall(Own, ( maplist(assume(Agenda), Back), needed(Front, Agenda, Own) ), [FrontFlags]),
        foldl(if_needed, FrontFlags, Front, Kept, []), maplist(assume(Agenda), Kept),
        needed(Back, Agenda, BackFlags), append(FrontFlags, BackFlags, Flags)
    ).

assume(Agenda, ge(Terms, Constant, Relation)) :-
    '$assign'(3, Agenda, []), add_constraint(Relation, Constant, Terms, Agenda), repair(Agenda).

% Terms as monomials on the targets' names, in the order of the targets.
named_terms(Domain, Ranks, Terms, Order, Monomials) :-
    maplist(named_term(Domain, Ranks), Terms, Keyed), keysort(Keyed, Sorted), pairs_keys_values(Sorted, Order, Monomials).

named_term(Domain, Ranks, t(Id, Factor, _), Rank-(product([Name])-Number)) :-
    get_assoc(Id, Ranks, Rank-Name), outward(Domain, Factor, Number).

equation(Domain, Ranks, Column, {Name = Expression}) :-
    Column = column(Id, row(Constant, Terms), _, _, _, _, _, _, _, _), get_assoc(Id, Ranks, _-Name),
    named_terms(Domain, Ranks, Terms, _, Monomials), outward(Domain, Constant, Number),
    expression(Monomials, Number, Expression).

% Bounds on one variable come first, and a lower before an upper.
inequality_statement(Domain, Ranks, ge(Terms, Constant, Relation), key(Length, Order, Side)-{Statement}) :-
    named_terms(Domain, Ranks, Terms, Order, Monomials), length(Order, Length),
    Monomials = [_-First|_], Side is -sign(First), statement(Monomials, Constant, Relation, Statement).

disequation(Domain, Ranks, Column, {Statement}) :-
    arg(2, Column, row(Constant, Terms)), named_terms(Domain, Ranks, Terms, _, Monomials),
    statement(Monomials, Constant, =\=, Statement).
