% Terms with named fields. `:- record point(x:integer=0, y).` defines the predicates that make,
% read and change a point/2.

:- module(record, [(record)/1, op(1150, fx, record)]).

:- import_only.

:- meta_predicate(record(:)).

record(Qualified) :-
    strip_module(Qualified, Module, Specs),
    comma_list(Specs, List),
    maplist(must_be(compound), List),
    findall(Clause, ( member(Spec, List), clause_for(Spec, Module, List, Clause) ), Clauses),
    compile_aux_clauses(Module:Clauses).

clause_for(Spec, Module, Specs, Clause) :-
    Spec =.. [Name|Declarations],
    maplist(field, Declarations, Written, Defaults),
    maplist(with_record_types(Module, Specs), Written, Fields),
    Default =.. [Name|Defaults],
    (   record_clause(Name, Fields, Default, Clause)
    ;   field_clause(Name, Fields, Clause)
    ).

field(Declaration, Name:Type, Default) :-
    must_be(nonvar, Declaration),
    ( Declaration = (Typed = Default) -> true ; Typed = Declaration ),
    ( subsumes_term(_:_, Typed) -> Typed = Name:Type ; Name = Typed, Type = any ),
    must_be(atom, Name).

% The name of a record is a type, also as that of a list's elements.
with_record_types(Module, Specs, Name:Written, Name:Type) :- record_type(Written, Module, Specs, Type).

record_type(Written, Module, Specs, Type) :-
    (   nonvar(Written), Written = list(Element) -> Type = list(Inner), record_type(Element, Module, Specs, Inner)
    ;   atom(Written), \+ catch(( is_of_type(Written, _) ; true ), error(existence_error(type, _), _), fail),
        atom_concat(is_, Written, Test),
        ( current_predicate(Module:Test/1) ; member(Spec, Specs), functor(Spec, Written, _) )
    ->  Type = record(Written, Module:Test)
    ;   Type = Written
    ).

goal(Parts, Arguments, Goal) :- atomic_list_concat(Parts, Name), Goal =.. [Name|Arguments].

record_clause(Name, _, Default, Head) :- goal([default_, Name], [Default], Head).
record_clause(Name, Fields, _, (Head :- nonvar(Record), Record = Shape, Checks)) :-
    goal([is_, Name], [Record], Head),
    foldl(type_check, Fields, Values, true, Checks),
    Shape =.. [Name|Values].
record_clause(Name, _, Default, (Head :- Set)) :-
    member(Rest, [[], [_]]),
    goal([make_, Name], [Given, Record|Rest], Head),
    goal([set_, Name, '_fields'], [Given, Default, Record|Rest], Set).
record_clause(Name, _, _, (Head :- Set, ( Rest = [Other|_] -> throw(error(Error, _)) ; true ))) :-
    Error = domain_error(field(Name), Other),
    goal([set_, Name, '_fields'], [Given, Record0, Record], Head),
    goal([set_, Name, '_fields'], [Given, Record0, Record, Rest], Set).
record_clause(Name, _, _, Head) :- goal([set_, Name, '_fields'], [[], Record, Record, []], Head).
record_clause(Name, _, _, (Head :- First, Others)) :-
    First = ( One -> Rest = More ; Record1 = Record0, Rest = [Field|More] ),
    goal([set_, Name, '_fields'], [[Field|Fields], Record0, Record, Rest], Head),
    goal([set_, Name, '_field'], [Field, Record0, Record1], One),
    goal([set_, Name, '_fields'], [Fields, Record1, Record, More], Others).

type_check(_:Type, Value, Checks0, Checks) :-
    (   Type == any -> Checks = Checks0
    ;   mkconj(Checks0, ( var(Value) -> true ; error:is_of_type(Type, Value) ), Checks)
    ).

% The kind is chosen first, so that the clauses of each predicate come together.
field_clause(Name, Fields, Clause) :-
    member(Kind, [get, data, set, field, setarg, nb_setarg]),
    nth1(Position, Fields, Field:Type),
    same_length(Fields, Olds),
    nth1(Position, Olds, Old, Others),
    nth1(Position, News, New, Others),
    Record0 =.. [Name|Olds],
    Record =.. [Name|News],
    ( Type == any -> Check = true ; Check = error:must_be(Type, New) ),
    accessor(Kind, Name, field(Field, Position, Check), Record0-Old, Record-New, Clause).

accessor(get, Name, field(Field, _, _), Record-Value, _, Head) :-
    goal([Name, '_', Field], [Record, Value], Head).
accessor(data, Name, field(Field, _, _), Record-Value, _, Head) :-
    goal([Name, '_data'], [Field, Record, Value], Head).
accessor(set, Name, field(Field, _, Check), Record0-_, Record-New, (Head :- Check)) :-
    goal([set_, Field, '_of_', Name], [New, Record0, Record], Head).
accessor(field, Name, field(Field, _, Check), Record0-_, Record-New, (Head :- Check)) :-
    Setting =.. [Field, New],
    goal([set_, Name, '_field'], [Setting, Record0, Record], Head).
accessor(setarg, Name, field(Field, Position, Check), _, _-New, (Head :- Check, Set)) :-
    Set = setarg(Position, Record, New),
    goal([set_, Field, '_of_', Name], [New, Record], Head).
accessor(nb_setarg, Name, field(Field, Position, Check), _, _-New, (Head :- Check, Set)) :-
    Set = nb_setarg(Position, Record, New),
    goal([nb_set_, Field, '_of_', Name], [New, Record], Head).
