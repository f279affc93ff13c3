% Building goals and taking them apart.

:- module(prolog_code,
          [ comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2, head_name_arity/3,
            most_general_goal/2, extend_goal/3, is_control_goal/1, is_predicate_indicator/1
          ]).

comma_list(Term, List) :- chain(',', Term, List).

semicolon_list(Term, List) :- chain(;, Term, List).

chain(Name, Term, List) :-
    (   var(Term), is_list(List) -> List = [First|Rest], joined(Rest, First, Name, Term)
    ;   must_be(acyclic, Term), links(Name, Term, List, [])
    ).

joined([], Last, _, Last).
joined([Next|Rest], First, Name, Term) :-
    Term =.. [Name, First, More],
    joined(Rest, Next, Name, More).

links(Name, Term, List, Tail) :-
    (   compound(Term), Term =.. [Name, A, B]
    ->  links(Name, A, List, Middle), links(Name, B, Middle, Tail)
    ;   List = [Term|Tail]
    ).

mkconj(A, B, Both) :- ( A == true -> Both = B ; B == true -> Both = A ; prefixed(',', A, B, Both) ).

mkdisj(A, B, Either) :-
    ( is_false(A) -> Either = B ; is_false(B) -> Either = A ; prefixed(;, A, B, Either) ).

is_false(Goal) :- ( Goal == fail -> true ; Goal == false ).

prefixed(Name, A, B, Term) :-
    must_be(acyclic, A),
    links(Name, A, [First|Rest], [B]),
    joined(Rest, First, Name, Term).

pi_head(Indicator, Head) :-
    (   ( nonvar(Indicator), Indicator = Module:Plain ; nonvar(Head), Head = Module:Inner )
    ->  Indicator = Module:Plain, Head = Module:Inner, pi_head(Plain, Inner)
    ;   nonvar(Indicator), Indicator = Name//Shown
    ->  (   var(Head) -> Arity is Shown + 2, functor(Head, Name, Arity)
        ;   functor(Head, Name, Arity), Shown is Arity - 2
        )
    ;   Indicator = Name/Arity -> functor(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

head_name_arity(Head, Name, Arity) :-
    (   ( nonvar(Head), Head = Module:Inner ; nonvar(Name), Name = Module:Plain )
    ->  Head = Module:Inner, Name = Module:Plain, head_name_arity(Inner, Plain, Arity)
    ;   functor(Head, Name, Arity)
    ).

most_general_goal(Goal, General) :-
    must_be(callable, Goal),
    pi_head(Indicator, Goal),
    pi_head(Indicator, General).

extend_goal(Goal, Extra, Extended) :-
    (   var(Goal) -> Extended =.. [call, Goal|Extra]
    ;   Goal = Module:Plain -> Extended = Module:Inner, extend_goal(Plain, Extra, Inner)
    ;   Goal =.. Parts, append(Parts, Extra, All), Extended =.. All
    ).

is_control_goal(Goal) :-
    nonvar(Goal),
    memberchk(Goal, [(_, _), (_ ; _), (_ -> _), '|'(_, _), (_ *-> _), \+ _]).

is_predicate_indicator(Term) :-
    nonvar(Term),
    (   Term = Module:Plain -> atom(Module), is_predicate_indicator(Plain)
    ;   ( Term = Name/Arity -> true ; Term = Name//Arity ), atom(Name), is_of_type(nonneg, Arity)
    ).
