% Collecting a file's declarations and rules, and finding their faults.

% collected(File, Module, Place, Item), where Item is one of
%   constraint(Name, Arity, Arguments)   each argument is Mode-Type
%   type(Type, Body)
%   option(Name, Value)
%   rule(Name, Heads, Guard, Body, History, VariableNames)
% A head is head(Constraint, Fate, Role): it is `kept` or `removed`, and `active` or `passive`.
:- dynamic collected/4, numbers_used/1.

system:'$term_hook'(Module, Term, []) :-
    (   Term == end_of_file -> prolog_load_context(source, File), finish_file(File), fail
    ;   Term = (:- Directive), nonvar(Directive), Directive = set_prolog_flag(_, _) -> create_flag, fail
    ;   is_chr_term(Term), prolog_load_context(source, File), uses_chr(File, Module)
    ->  '$source_place'(Place),
        reporting(forall(item(Term, Module, Item), assertz(collected(File, Module, Place, Item))))
    ).

create_flag :- create_prolog_flag(chr_toplevel_show_store, true, [keep(true)]).

is_chr_term((_ @ _)).
is_chr_term((_ pragma _)).
is_chr_term((_ <=> _)).
is_chr_term((_ ==> _)).
is_chr_term((handler _)).
is_chr_term((constraints _)).
is_chr_term((:- Directive)) :-
    nonvar(Directive),
    memberchk(Directive, [(chr_constraint _), (constraints _), (handler _), (chr_type _), chr_option(_, _)]).

% Another module may have facts for (<=>)/2 of its own.
uses_chr(File, Module) :-
    ( collected(File, Module, _, _) -> true ; '$predicates'(Module, find_chr_constraint, _, [_|_]) ).

reporting(Goal) :- catch(Goal, '$chr_fault'(Text), '$report_load_error'(Text)).

% The variables of the term being loaded get their names.
fault(Format, Terms) :- variable_names(Names), fault(Names, Format, Terms).

fault(Names, Format, Terms) :-
    term_variables(Terms, Vars), maplist(nameless, Vars, Blanks), append(Names, Blanks, All),
    maplist(term_text(All), Terms, Texts), format(atom(Text), Format, Texts),
    throw('$chr_fault'(Text)).

nameless(Var, '_' = Var).

term_text(Names, Term, Text) :- format(atom(Text), '~W', [Term, [quoted(true), variable_names(Names), max_depth(12)]]).

variable_names(Names) :- ( prolog_load_context(variable_names, Held) -> Names = Held ; Names = [] ).

item((:- Directive), _, Item) :- !, declaration(Directive, Item).
item((handler _), _, _) :- !, fail.
item((constraints Specs), _, Item) :- !, declaration((chr_constraint Specs), Item).
item(Term, Module, rule(Name, Heads, Guard, Body, History, Names)) :-
    ( Term = (Label @ Unnamed) -> Name = named(Label) ; Name = unnamed, Unnamed = Term ),
    ( nonvar(Unnamed), Unnamed = (Rule pragma Given) -> conjuncts(Given, Pragmas) ; Rule = Unnamed, Pragmas = [] ),
    sides(Rule, Kept, Removed, Right),
    maplist(head(kept), Kept, KeptHeads, KeptIds), maplist(head(removed), Removed, RemovedHeads, RemovedIds),
    append(KeptHeads, RemovedHeads, Heads), append(KeptIds, RemovedIds, Ids),
    maplist(pragma(Ids, History), Pragmas),
    maplist(default_role, Heads), ignore(History = history),
    ( nonvar(Right), Right = '|'(Test, Goal) -> true ; Test = true, Goal = Right ),
    maplist(must_be_goal, [Test, Goal]),
    expand_goal(Module:Test, Guard), expand_goal(Module:Goal, Body),
    variable_names(Names).

conjuncts(Term, List) :- conjuncts(Term, List, []).

conjuncts(Term) --> ( { nonvar(Term), Term = (A, B) } -> conjuncts(A), conjuncts(B) ; [Term] ).

sides(Rule, Kept, Removed, Right) :-
    (   nonvar(Rule), Rule = (Left <=> Right)
    ->  (   nonvar(Left), Left = (Stay \ Go) -> conjuncts(Stay, Kept), conjuncts(Go, Removed)
        ;   Kept = [], conjuncts(Left, Removed)
        )
    ;   nonvar(Rule), Rule = (Left ==> Right)
    ->  (   nonvar(Left), Left = (_ \ _) -> fault('a rule with `==>` removes no head: write `<=>`, or a comma for `\\`', [])
        ;   conjuncts(Left, Kept), Removed = []
        )
    ;   fault('expected a rule with `<=>` or `==>`, but found `~w`', [Rule])
    ).

head(Fate, Term, head(Constraint, Fate, Role), Id-Role) :-
    ( nonvar(Term), Term = Constraint # Id -> true ; Constraint = Term ),
    ( callable(Constraint) -> true ; fault('the head of a rule must be a constraint, but this one has `~w`',
            [Constraint]) ),
    (   var(Id) -> true
    ;   Id == passive -> Role = passive
    ;   fault('expected a variable or `passive` after `#`, but found `~w`', [Id])
    ).

default_role(head(_, _, Role)) :- ignore(Role = active).

pragma(Ids, History, Pragma) :-
    (   Pragma == no_history -> History = no_history
    ;   nonvar(Pragma), memberchk(Pragma, [already_in_heads, already_in_head(_)]) -> true
    ;   nonvar(Pragma), Pragma = passive(Id) -> make_passive(Ids, Id)
    ;   nonvar(Pragma), Pragma = mpassive(List), is_list(List) -> maplist(make_passive(Ids), List)
    ;   fault('there is no pragma `~w`: there are passive/1, mpassive/1 and no_history', [Pragma])
    ).

make_passive(Ids, Id) :-
    (   member(Own-Role, Ids), Own == Id -> Role = passive
    ;   fault('no head of this rule is marked `# ~w`', [Id])
    ).

must_be_goal(Goal) :-
    (   var(Goal) -> true
    ;   control(Goal, Parts, _, _) -> maplist(must_be_goal, Parts)
    ;   callable(Goal) -> true
    ;   fault('expected a goal, but found `~w`', [Goal])
    ).

% control(?Goal, ?Parts, ?Like, ?ItsParts)
control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control((A *-> B), [A, B], (C *-> D), [C, D]).
control(\+ A, [A], \+ C, [C]).

declaration((constraints Specs), Item) :- declaration((chr_constraint Specs), Item).
declaration((chr_constraint Specs), Item) :-
    ( is_list(Specs) -> List = Specs ; conjuncts(Specs, List) ),
    member(Spec, List),
    constraint_spec(Spec, Item).
declaration((chr_type Definition), type(Type, Body)) :-
    (   nonvar(Definition), Definition = (Type ---> Choices) -> alternatives(Choices, List, []), Body = constructors(List)
    ;   nonvar(Definition), Definition = (Type == Other) -> List = [Other], Body = alias(Other)
    ;   atom(Definition) -> Type = Definition, List = [], Body = alias(any)
    ;   fault('expected `Type ---> Constructors` or `Type == Other`, but found `~w`', [Definition])
    ),
    (   callable(Type), Type =.. [_|Parameters], term_variables(Type-Body, Vars), Vars == Parameters,
        maplist(nonvar, List)
    ->  true
    ;   fault('the parameters of `~w` must be distinct variables, and its definition may have no others', [Type])
    ).
declaration(chr_option(Name, Value), option(Name, Value)) :-
    (   atom(Name), option_values(Name, Values)
    ->  (   atom(Value), memberchk(Value, Values) -> true
        ;   fault('the option `~w` takes one of ~w, not `~w`', [Name, Values, Value])
        )
    ;   atom(Name), hint(Name) -> true
    ;   fault('there is no option `~w`: there are check_guard_bindings, debug and optimize', [Name])
    ).

alternatives(Term) --> ( { nonvar(Term), Term = (A ; B) } -> alternatives(A), alternatives(B) ; [Term] ).

option_values(check_guard_bindings, [on, off]).
option_values(debug, [on, off]).
option_values(optimize, [full, off, experimental]).

% These tell SWI-Prolog's compiler how to optimise or what to report, and change no meaning.
hint(Name) :-
    memberchk(Name, [ mode, type_declaration, type_definition, line_numbers, verbosity, store, reorder_heads,
                      guard_simplification, occurrence_subsumption, late_allocation, storage_analysis, reduced_indexing
                    ]).

constraint_spec(Spec, constraint(Name, Arity, Arguments)) :-
    (   nonvar(Spec), Spec = Name/Arity, atom(Name), integer(Arity), Arity >= 0, Arity =< 200
    ->  length(Arguments, Arity), maplist(=((?)-any), Arguments)
    ;   callable(Spec), ground(Spec), Spec =.. [Name|Given], maplist(argument_spec, Given, Arguments)
    ->  length(Given, Arity)
    ;   fault('expected Name/Arity, or modes and types as in `name(+int, ?)`, but found `~w`', [Spec])
    ).

argument_spec(Spec, Mode-Type) :-
    ( Spec =.. [Mode, Type] -> true ; Mode = Spec, Type = any ),
    memberchk(Mode, [+, -, ?]).

% The end of a file.

finish_file(File) :-
    findall(Module-(Place-Item), retract(collected(File, Module, Place, Item)), Pairs),
    keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Modules),
    forall(member(Module-Items, Modules), call_cleanup(finish_module(File, Module, Items), '$blame_place'([]))).

finish_module(File, Module, Items) :-
    ( retract(numbers_used(Last)) -> true ; Last = 0 ),
    Program is Last + 1, aggregate_all(count, member(_-constraint(_, _, _), Items), Count),
    Used is Program + Count, assertz(numbers_used(Used)),
    forall(member(_-type(Type, Body), Items), '$chr/types':define(Program, Type, Body)),
    sound_items(Items, type(_, _), sound_type(Program), Types),
    '$chr/types':forget(Program),
    forall(member(_-type(Type, Body), Types), '$chr/types':define(Program, Type, Body)),
    sound_items(Items, constraint(_, _, _), sound_constraint(File, Module, Program, Items), Constraints),
    findall(Name/Arity-Arguments, member(_-constraint(Name, Arity, Arguments), Constraints), Signatures),
    list_to_assoc(Signatures, Declared),
    sound_items(Items, rule(_, _, _, _, _, _), sound_rule(Program, Declared), Rules),
    findall(Name-Value, member(_-option(Name, Value), Items), Options),
    create_flag,
    ( nb_current('$chr_stores', _) -> true ; nb_setval('$chr_stores', []) ),
    compile_program(Program, Module, File, Options, Constraints, Rules).

% The items of one shape that pass a check. The fault of each other one is reported at its place.
sound_items(Items, Shape, Check, Sound) :-
    findall(Place-Shape,
            ( member(Place-Shape, Items), '$blame_place'(Place),
              reporting(( call(Check, Place-Shape), Passed = true )), Passed == true
            ),
            Sound).

sound_type(Program, _-type(Type, Body)) :-
    (   Body = alias(Other) -> Used = [Other]
    ;   Body = constructors(List), findall(Part, ( member(Each, List), Each =.. [_|Parts], member(Part, Parts) ), Used)
    ),
    maplist(must_be_known_type(Program), Used),
    ( '$chr/types':unaliased(Program, Type, _) -> true ; fault([], 'the type `~w` is an alias of itself', [Type]) ).

must_be_known_type(Program, Type) :-
    (   '$chr/types':unknown_part(Program, Type, Part)
    ->  fault([], 'there is no type `~w`: define it with `:- chr_type`, or use int, float, number, natural, list(T) or any', [Part])
    ;   true
    ).

sound_constraint(File, Module, Program, Items, Place-constraint(Name, Arity, Arguments)) :-
    functor(Head, Name, Arity),
    (   memberchk(First-constraint(Name, Arity, Earlier), Items), First-Earlier \== Place-Arguments
    ->  fault([], 'the constraint ~w is declared twice', [Name/Arity])
    ;   '$predicates'(Module, Name, Arity, [_]), source_file(Module:Head, File)
    ->  fault([], '~w is declared as a constraint, so it cannot also have clauses', [Name/Arity])
    ;   forall(member(_-Type, Arguments), must_be_known_type(Program, Type))
    ).

sound_rule(Program, Declared, _-rule(_, Heads, _, Body, _, Names)) :-
    maplist(arg(1), Heads, Constraints),
    (   member(Constraint, Constraints), \+ signature(Declared, Constraint, _)
    ->  functor(Constraint, Name, Arity),
        (   gen_assoc(Name/Other, Declared, _)
        ->  fault(Names, 'the head `~w` is not a declared constraint, though ~w is one', [Constraint, Name/Other])
        ;   fault(Names, 'the head `~w` is not a declared constraint: add `:- chr_constraint ~w.`',
                [Constraint, Name/Arity])
        )
    ;   conjuncts(Body, Goals), append(Constraints, Goals, All),
        foldl(typed_arguments(Declared), All, Pairs, []),
        '$chr/types':fault(Program, Pairs, Fault)
    ->  (   Fault = clash(Var, One, Another) -> fault(Names, '`~w` cannot be both of type `~w` and of type `~w`',
                [Var, One, Another])
        ;   Fault = misfit(Term, Type), fault(Names, '`~w` is not of type `~w`', [Term, Type])
        )
    ;   true
    ).

signature(Declared, Goal, Value) :- callable(Goal), functor(Goal, Name, Arity), get_assoc(Name/Arity, Declared, Value).

typed_arguments(Declared, Goal) -->
    (   { signature(Declared, Goal, Specs), Goal =.. [_|Arguments] } -> foldl(typed_argument, Arguments, Specs)
    ;   []
    ).

typed_argument(Argument, _-Type) --> ( { Type == any } -> [] ; [Argument-Type] ).
