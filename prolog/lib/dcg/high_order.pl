% Grammar rules that repeat or choose between other rules.

:- module(high_order, [sequence/4, sequence/5, sequence/7, optional/4, foreach/4, foreach/5]).
:- autoload_from(foreach/4).

:- meta_predicate(sequence(3, ?, ?, ?)).
:- meta_predicate(sequence(3, //, ?, ?, ?)).
:- meta_predicate(sequence(//, 3, //, //, ?, ?, ?)).
:- meta_predicate(optional(//, //, ?, ?)).
:- meta_predicate(foreach(0, //, ?, ?)).
:- meta_predicate(foreach(0, //, //, ?, ?)).

sequence(Element, [X|Xs]) --> call(Element, X), sequence(Element, Xs).
sequence(_, []) --> [].

sequence(Element, Separator, List) --> separated(Element, Separator, List).
sequence(_, _, []) --> [].

% A separator commits to a further element.
separated(Element, Separator, [X|Xs]) -->
    call(Element, X),
    ( phrase(Separator), { Xs = [_|_] } -> separated(Element, Separator, Xs) ; { Xs = [] } ).

sequence(Start, Element, Separator, End, List) -->
    phrase(Start), sequence(Element, Separator, List), phrase(End), !.

optional(Match, Default) --> ( phrase(Match) -> [] ; phrase(Default) ).

foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    { '$aggregate':instances(Generator, Element-Separator, Instances) },
    joined(Instances).

joined([]) --> [].
joined([Element-Separator|Instances]) -->
    phrase(Element),
    ( { Instances == [] } -> [] ; phrase(Separator), joined(Instances) ).
