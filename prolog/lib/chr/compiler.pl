% From rules to clauses.
%
% An occurrence is a head that a new or woken constraint, the active one, may fill. The occurrences
% of a kind are tried from the first rule to the last, and in one rule the removed heads come first.
% Each becomes a predicate that ends by calling the next, with one loop for each of the other heads,
% its partners. After the arguments of the active constraint they all take
%
%   State        the variable that removing it binds
%   Suspension   unbound until it is stored, which waits until something could look for it
%   Store
%
% While it is compiled, a kind is symbol(Name/Arity, Kind, Slot, Specs, Keys, Lifetime). Keys is an
% open list of what it is indexed on. Lifetime is `transient` if no other constraint can meet it.

compile_program(Program, Module, File, Options, Constraints, Rules) :-
    reverse(Options, Latest),
    ( memberchk(debug-Debug, Latest) -> true ; memberchk(optimize-Level, Latest), Level \== off -> Debug = off
    ; Debug = on ),
    ( memberchk(check_guard_bindings-Guards, Latest) -> true ; Guards = on ),
    foldl(rule_occurrences, Rules, Nested, 1, _), append(Nested, Pairs),
    keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Grouped), list_to_assoc(Grouped, Occurrences),
    list_to_set(Constraints, Distinct),
    foldl(symbol(Program, Occurrences, Debug), Distinct, Symbols, 2, _),
    map_list_to_pairs(arg(1), Symbols, Named), list_to_assoc(Named, Table),
    Unit = unit(Program, Module, Table, Debug, Guards),
    maplist(compile_kind(Unit, Occurrences), Distinct, Symbols),
    maplist(symbol_table, Symbols, Tables),
    Empty =.. [store, []|Tables],
    assertz(program(Program, Module, File, Empty)).

% An occurrence is at(Place, Number, Position, Rule), with its own copy of the rule.
rule_occurrences(Place-Rule, Pairs, Number, Next) :-
    Next is Number + 1,
    arg(2, Rule, Heads),
    findall(Name/Arity-at(Place, Number, Position, Rule),
            ( member(Fate, [removed, kept]), nth1(Position, Heads, head(Constraint, Fate, active)),
              functor(Constraint, Name, Arity)
            ),
            Pairs).

occurrences(Table, Indicator, Occurrences) :-
    ( get_assoc(Indicator, Table, Found) -> Occurrences = Found ; Occurrences = [] ).

% Modes are trusted only when debugging is off.
symbol(Program, Table, Debug, _-constraint(Name, Arity, Declared), symbol(Name/Arity, Kind, Slot, Specs, _, Lifetime),
        Slot, Next) :-
    ( Debug == off -> Specs = Declared ; findall((?)-Type, member(_-Type, Declared), Specs) ),
    Next is Slot + 1, Kind is Program + Slot - 1,
    occurrences(Table, Name/Arity, Occurrences),
    ( is_always_removed(Occurrences) -> Lifetime = transient ; Lifetime = lasting ).

symbol_table(symbol(_, _, _, _, Keys, _), Table) :- once(length(Keys, _)), empty_table(Keys, Table).

% Some rule removes every such constraint, before any body or other goal has run.
is_always_removed([Occurrence|Later]) :-
    parts(Occurrence, head(Constraint, removed, _), Partners, Guard),
    is_test(Guard, Constraint-Partners),
    (   Partners == [], Guard == true, Constraint =.. [_|Arguments], term_variables(Arguments, Vars), Vars == Arguments
    ->  true
    ;   is_always_removed(Later)
    ).

parts(at(_, _, Position, rule(_, Heads, Guard, _, _, _)), Active, Partners, Guard) :-
    nth1(Position, Heads, Active, Partners).

% Leaves out the occurrences that can never apply: those with a transient partner, and those that
% ask for just what the one before has failed to find, as the second of `c(X) \ c(X)` does.
useful([], _, []).
useful([Occurrence|Occurrences], Table, Useful) :-
    parts(Occurrence, head(Constraint, Fate, _), Partners, Guard),
    (   member(head(Partner, _, _), Partners), signature(Table, Partner, symbol(_, _, _, _, _, transient))
    ->  useful(Occurrences, Table, Useful)
    ;   Fate == removed, is_test(Guard, Constraint-Partners), Occurrences = [Next|Later],
        parts(Next, head(Constraint2, _, _), Partners2, Guard2),
        maplist(arg(1), Partners, Sought), maplist(arg(1), Partners2, Sought2),
        Constraint-Sought-Guard =@= Constraint2-Sought2-Guard2
    ->  useful([Occurrence|Later], Table, Useful)
    ;   Useful = [Occurrence|Rest], useful(Occurrences, Table, Rest)
    ).

% A test binds no variable of the heads, and neither sees nor changes anything else.
is_test(Goal, Heads) :-
    nonvar(Goal),
    (   control(Goal, Parts, _, _) -> forall(member(Part, Parts), is_test(Part, Heads))
    ;   Goal = (Result is _) -> ( var(Result) -> term_variables(Heads, Vars), \+ is_among(Vars, Result) ; true )
    ;   functor(Goal, Name, Arity), tests(Arity, Names), memberchk(Name, Names)
    ).

tests(0, [true, fail, false]).
tests(1, [var, nonvar, atom, number, integer, float, atomic, compound, callable, is_list, ground]).
tests(2, [==, \==, @<, @>, @=<, @>=, <, >, =<, >=, =:=, =\=]).

is_among([Term|Terms], Sought) :- ( Term == Sought -> true ; is_among(Terms, Sought) ).

% The predicates of one kind.

compile_kind(Unit, AllOccurrences, Place-_, Symbol) :-
    Unit = unit(Program, Module, Table, _, _), Symbol = symbol(Indicator, Kind, Slot, _, _, _),
    occurrences(AllOccurrences, Indicator, Own), useful(Own, Table, Occurrences),
    maplist(occurrence_name(Indicator), Occurrences, Names),
    generated_name('storing ~q', [Indicator], Last), generated_name('resuming ~q', [Indicator], Resume),
    append(Names, [Last], [First|Nexts]),
    add_clauses(Module, Place, entry_clauses(Unit, Symbol, First, Last, Resume)),
    maplist(compile_occurrence(Unit, Symbol), Occurrences, Names, Nexts),
    Indicator = Name/Arity, functor(Head, Name, Arity),
    assertz(kind(Kind, Program, Slot, Head, Module:Resume)).

% These names are what a backtrace shows.
generated_name(Format, Arguments, Name) :- format(atom(Name), Format, Arguments).

occurrence_name(Indicator, at(_, Number, Position, Rule), Name) :-
    (   arg(1, Rule, named(Label)), ground(Label)
    ->  generated_name('~q as head ~d of rule ~d (~w)', [Indicator, Position, Number, Label], Name)
    ;   generated_name('~q as head ~d of rule ~d', [Indicator, Position, Number], Name)
    ).

add_clauses(Module, Place, Grammar) :-
    '$blame_place'(Place),
    call(Grammar, Clauses, []),
    forall(member(Head-Goals, Clauses),
           ( conjunction(Goals, Body), catch('$add_source_clause'(Module, (Head :- Body)), Ball, '$report_caught'(Ball)) )).

conjunction(Goals, Body) :- exclude(==(true), Goals, Needed), ( Needed == [] -> Body = true ; comma_list(Body, Needed) ).

% An active constraint is active(Symbol, Constraint, State, Suspension, Store).
new_active(Symbol, active(Symbol, Constraint, _, _, _)) :- arg(1, Symbol, Name/Arity), functor(Constraint, Name, Arity).

active_arguments(active(_, Constraint, State, Suspension, Store), All) :-
    Constraint =.. [_|Arguments], append(Arguments, [State, Suspension, Store], All).

active_goal(Name, Active, Goal) :- active_arguments(Active, Arguments), Goal =.. [Name|Arguments].

% Calls a constraint where the store is at hand.
posting_goal(Constraint, Store, Goal) :-
    Constraint =.. [Name|Arguments], length(Arguments, Arity),
    generated_name('posting ~q', [Name/Arity], Posting),
    append(Arguments, [Store], All), Goal =.. [Posting|All].

entry_clauses(unit(Program, Module, _, Debug, _), Symbol, First, Last, Resume) -->
    { new_active(Symbol, Active), Active = active(_, Constraint, State, Suspension, Store),
      posting_goal(Constraint, Store, Post), active_goal(First, Active, Try), active_goal(Last, Active, Stay),
      Resumed =.. [Resume, Constraint, State, Suspension, Store],
      insertion(Active, Insert), ensure_stored(Active, Ensure),
      (   Debug == on
      ->  Constraint =.. [_|Arguments], Symbol = symbol(Indicator, _, _, Specs, _, _),
          maplist(type_check(Program, Indicator), Arguments, Specs, Types),
          if_traced(Store, ( Insert, ( var(State) -> '$chr':traced(call, Suspension, Module:Try) ; true ) ), Try, Start)
      ;   Types = [], Start = Try
      ),
      append(Types, [Start], Posting)
    },
    [Constraint-['$chr':store(Program, Store), Post], Post-Posting, Resumed-[Try], Stay-[Ensure]].

type_check(Program, Indicator, Argument, _-Type, Check) :-
    ( Type == any -> Check = true ; Check = '$chr/types':check(Argument, Type, Program, Indicator) ).

if_traced(Store, Then, Else, ( arg(1, Store, Shared), arg(4, Shared, Tracing), ( Tracing == on -> Then ; Else ) )).

insertion(active(symbol(_, Kind, Slot, Specs, _, _), Constraint, State, Suspension, Store), Goal) :-
    Constraint =.. [_|Arguments],
    foldl(watched, Arguments, Specs, Some, []),
    ( Some \== [], Some == Arguments -> Watched = Term ; Watched = Some ),
    Goal = ( Term = Constraint, '$chr':insert(Store, Slot, Kind, Term, Watched, State, Suspension) ).

watched(Argument, Mode-_) --> ( { Mode == (+) } -> [] ; [Argument] ).

ensure_stored(Active, ( var(Suspension) -> Insert ; true )) :- arg(4, Active, Suspension), insertion(Active, Insert).

% The predicates of one occurrence. Each head is filled by filler(Pattern, Fate, State, Suspension).

compile_occurrence(Unit, Symbol, Occurrence, Name, Next) :-
    arg(2, Unit, Module), arg(1, Occurrence, Place),
    add_clauses(Module, Place, occurrence_clauses(Unit, Symbol, Occurrence, Name, Next)).

occurrence_clauses(Unit, Symbol, at(_, Number, Position, Rule), Name, NextName) -->
    { Rule = rule(_, Heads, Guard, _, _, _),
      new_active(Symbol, Active), Active = active(_, Constraint, State, Suspension, _),
      maplist(filler, Heads, Fillers),
      nth1(Position, Fillers, Own, Partners), Own = filler(Pattern, _, State, Suspension),
      active_goal(Name, Active, Head), active_goal(NextName, Active, Next), active_arguments(Active, Environment),
      ( is_test(Guard, Heads) -> Purity = test ; Purity = goal ),
      match_arguments(Pattern, Constraint, [], Known, Tests, []),
      Job = job(Unit, Active, Name, Number, Rule, Fillers, Purity)
    },
    [Head-Goals],
    (   { Purity == test, memberchk(head(_, removed, _), Heads) }
    ->  { Goals = [Search] }, search(Partners, Tests, Known, [Own], Environment, [], Next, Job, Search)
    ;   { ensure_stored(Active, Ensure), if_then_else(Tests, ( Ensure, ( var(State) -> Search ; true ) ), Next, Goal),
            Goals = [Goal] },
        search(Partners, [], Known, [Own], Environment, [], Next, Job, Search)
    ).

filler(head(Pattern, Fate, _), filler(Pattern, Fate, _, _)).

if_then_else(Tests, Then, Else, Goal) :-
    conjunction(Tests, If), ( If == true -> Goal = Then ; Goal = ( If -> Then ; Else ) ).

% Matching binds the pattern's new variables now, to the parts of the term that they will name.
match_arguments(Pattern, Term, Known0, Known) -->
    { Pattern =.. [_|Patterns], Term =.. [_|Terms] },
    match_each(Patterns, Terms, Known0, Known).

match_each([], [], Known, Known) --> [].
match_each([Pattern|Patterns], [Term|Terms], Known0, Known) -->
    (   { var(Pattern), \+ is_among(Known0, Pattern) } -> { Pattern = Term, Known1 = [Term|Known0] }
    ;   { compound(Pattern) }
    ->  { functor(Pattern, Name, Arity), functor(Shape, Name, Arity) },
        [nonvar(Term), Term = Shape], match_arguments(Pattern, Shape, Known0, Known1)
    ;   { Known1 = Known0 }, [Term == Pattern]
    ),
    match_each(Patterns, Terms, Known1, Known).

% search(+Partners, +Tests, +Known, +Found, +Environment, +Loops, +Else, +Job, -Goal)//
%
% Goal makes the Tests of the head found last, then looks for the remaining Partners and applies
% the rule. Environment is what a loop must be passed. Loops holds loop(Filler, Again) for each
% enclosing loop, outermost first, where Again goes on with its next candidate.
search([], Tests, _, _, _, Loops, Else, Job, Goal) -->
    { conditions(Job, Conditions), append(Tests, Conditions, All),
      application(Job, Loops, Else, Then), if_then_else(All, Then, Else, Goal)
    }.
search([First|Others], Tests, Known0, Found, Environment0, Loops0, Else, Job, Goal) -->
    { Job = job(unit(_, _, Table, _, _), Active, Name, _, _, _, _), arg(5, Active, Store),
      next_partner([First|Others], Known0, Partner, Partners), Partner = filler(Pattern, _, State, Suspension),
      signature(Table, Pattern, Symbol), lookup(Symbol, Pattern, Known0, Store, Candidates, Lookup),
      length(Found, Depth), generated_name('~a, partner ~d', [Name, Depth], LoopName),
      extended(Environment0, Known0, Environment),
      maplist(loop_goal(LoopName, Environment), [Candidates, [], [Suspension|Rest], Rest, Live],
          [Enter, End, Step, Again, Skip]),
      if_then_else(Tests, ( Lookup, Enter ), Else, Goal),
      functor(Pattern, Functor, Arity), functor(Term, Functor, Arity),
      foldl(distinct_from(Partner), Found, OwnTests, Matching),
      match_arguments(Pattern, Term, Known0, Known, Matching, []),
      append(Environment, [Rest, State, Suspension], Inner), append(Loops0, [loop(Partner, Again)], Loops)
    },
    [ End-[Else],
      Step-[Suspension = susp(State, _, Stored, _, _),
          ( var(State) -> Stored = Term, Try ; '$chr':past_removed(Rest, Live), Skip )]
    ],
    search(Partners, OwnTests, Known, [Partner|Found], Inner, Loops, Again, Job, Try).

loop_goal(Name, Environment, Candidates, Goal) :- Goal =.. [Name, Candidates|Environment].

extended(Environment0, Known, Environment) :- term_variables(Environment0-Known, Environment).

% The first partner that shares a variable with the heads found so far, or else the first.
next_partner(Fillers, Known, Partner, Others) :-
    (   select(Partner, Fillers, Others), arg(1, Partner, Pattern), mentions(Pattern, Known) -> true
    ;   Fillers = [Partner|Others]
    ).

mentions(Term, Known) :- term_variables(Term, Vars), member(Var, Vars), is_among(Known, Var), !.

distinct_from(filler(Pattern, _, State, _), filler(Other, _, OtherState, _)) -->
    ( { functor(Pattern, Name, Arity), functor(Other, Name, Arity) } -> [State \== OtherState] ; [] ).

lookup(symbol(_, Kind, Slot, _, Keys, _), Pattern, Known, Store, Candidates, ( arg(Slot, Store, Table), Goal )) :-
    known_parts(Pattern, Known, Parts),
    (   Parts == [] -> Goal = ( Table = table(_-Candidates, _, _) )
    ;   pairs_keys_values(Parts, Paths, Values),
        once(nth1(Number, Keys, Paths)), nth1(Number, Indexes, Index),
        Goal = ( Table = table(_, _, Indexes), '$chr':candidates(Values, Index, Kind, Store, Candidates) )
    ).

% The arguments whose values are known before the search, each as Path-Value, and the known parts
% of the other arguments.
known_parts(Pattern, Known, Parts) :- Pattern =.. [_|Arguments], known_parts(Arguments, 1, Known, Parts, []).

known_parts([], _, _) --> [].
known_parts([Argument|Arguments], Position, Known) -->
    (   { term_variables(Argument, Vars), maplist(is_among(Known), Vars) } -> [Position-Argument]
    ;   { compound(Argument), mentions(Argument, Known) }
    ->  { known_parts(Argument, Known, Inner) }, foldl(part_below(Position), Inner)
    ;   []
    ),
    { Next is Position + 1 },
    known_parts(Arguments, Next, Known).

part_below(Position, Path-Value) --> [(Position-Path)-Value].

% What must hold once all the heads have matched.
conditions(job(Unit, Active, _, Number, rule(_, Heads, Guard, _, History, _), Fillers, Purity), Conditions) :-
    Active = active(_, _, _, Suspension, Store), maplist(arg(4), Fillers, Suspensions),
    (   ( History == no_history ; memberchk(head(_, removed, _), Heads) ) -> IsNew = true
    ;   Purity == test, \+ memberchk(head(_, _, passive), Heads) -> IsNew = '$chr':is_new(Number, Suspension, Suspensions)
    ;   IsNew = '$chr':is_new(Number, Suspensions)
    ),
    (   Purity == test -> Conditions = [Guard, IsNew]
    ;   arg(5, Unit, off) -> Conditions = [IsNew, Guard]
    ;   Conditions = [IsNew, '$chr':enter_guard(Store, Outer), Guard, '$chr':leave_guard(Store, Outer)]
    ).

% Applies the rule. Then an active constraint that is still there goes on with its search.
application(job(Unit, Active, _, _, rule(Name, Heads, Guard, Body, _, _), Fillers, _), Loops, Else, Goal) :-
    Unit = unit(_, _, Table, Debug, _), Active = active(_, _, State, Suspension, Store),
    partition(is_kept, Fillers, Kept, Removed),
    (   Debug == on
    ->  maplist(arg(4), Kept, Stay), maplist(arg(4), Removed, Go),
        if_traced(Store, ( nonvar(Suspension) -> '$chr':trace_rule(rule(Name, Stay, Go, Guard, Body)) ; true ), true, Trace)
    ;   Trace = true
    ),
    maplist(removal, Removed, Removals),
    with_store(Table, Store, Body, Run),
    (   member(filler(_, _, Own, _), Removed), Own == State -> Last = [Run]
    ;   ( is_test(Body, Heads) -> Ensure = true ; ensure_stored(Active, Ensure) ),
        resumption(Loops, Else, Resume),
        Last = [Ensure, Run, ( var(State) -> Resume ; true )]
    ),
    append([Trace|Removals], Last, Goals), conjunction(Goals, Goal).

is_kept(filler(_, kept, _, _)).

removal(filler(_, _, State, _), State = removed).

% Goes on in the outermost loop whose partner is gone, or else in the innermost.
resumption([], Innermost, Innermost).
resumption([loop(filler(_, Fate, State, _), Again)|Loops], Innermost, Goal) :-
    (   ( Fate == removed ; Loops == [] ) -> Goal = Again
    ;   Goal = ( var(State) -> Inner ; Again ), resumption(Loops, Innermost, Inner)
    ).

% The constraints of a body need not look for the store.
with_store(Table, Store, Goal, New) :-
    (   nonvar(Goal), control(Goal, Parts, New, NewParts) -> maplist(with_store(Table, Store), Parts, NewParts)
    ;   signature(Table, Goal, _) -> posting_goal(Goal, Store, New)
    ;   New = Goal
    ).
