% The parts of the database's predicates that backtrack.

:- meta_predicate(retractall(:)).
:- meta_predicate(current_predicate(:)).
:- meta_predicate(current_predicate(?, :)).
:- meta_predicate(predicate_property(:, ?)).
:- meta_predicate(wam_listing(:)).

retractall(Head) :- ( '$retract_small_facts'(Head) -> true ; retract((Head :- _)), fail ; true ).

current_predicate(Qualified) :-
    '$in_module'(Qualified, Module0, Spec),
    (   var(Spec) -> Spec = Name/Arity, Module = Module0
    ;   Spec = Named//Shown, ( var(Shown) ; integer(Shown) ) -> '$in_module'(Module0:Named, Module, Name),
        ( var(Shown) -> true ; Arity is Shown + 2 )
    ;   Spec = Named/Arity, '$in_module'(Module0:Named, Module, Name),
        ( var(Name) ; atom(Name) ),
        ( var(Arity) ; integer(Arity) ) -> true
    ;   throw(error(type_error(predicate_indicator, Spec), current_predicate/1))
    ),
    ( var(Module) -> current_module(Module) ; true ),
    '$predicates'(Module, Name, Arity, Indicators),
    '$one_of'(Indicators, Name/Arity),
    ( Spec = _//Shown -> Arity >= 2, Shown is Arity - 2 ; true ).

% As strip_module/3, but the module may be unbound.
'$in_module'(Qualified, Module, Term) :-
    strip_module(Qualified, Known, Rest),
    (   nonvar(Rest), Rest = Unknown:Inner, var(Unknown) -> Module = Unknown, Term = Inner
    ;   Module = Known, Term = Rest
    ).

current_predicate(Name, Qualified) :-
    '$in_module'(Qualified, Module, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Module:(Name/Arity)),
    functor(Head, Name, Arity).

current_module(Module) :-
    '$modules'(Modules),
    ( atom(Module) -> once('$one_of'(Modules, Module)) ; '$one_of'(Modules, Module) ).

predicate_property(Qualified, Property) :-
    '$in_module'(Qualified, Module, Head),
    ( nonvar(Head), nonvar(Module) -> true ; current_predicate(_, Module:Head) ),
    '$predicate_properties'(Module:Head, Property, Properties),
    '$one_of'(Properties, Property).

wam_listing(Qualified) :-
    strip_module(Qualified, Module0, Spec),
    (   atom(Spec) -> findall(Spec/Arity, current_predicate(Module0:(Spec/Arity)), Found),
        ( Found == [] -> Indicators = [Spec/0] ; Indicators = Found ),
        Module = Module0
    ;   nonvar(Spec), Spec = Named/Arity
    ->  strip_module(Module0:Named, Module, Name), Indicators = [Name/Arity]
    ;   Module = Module0, Indicators = [Spec]
    ),
    forall('$one_of'(Indicators, Indicator), ( '$wam_listing'(Module, Indicator, Text), write(Text) )).
