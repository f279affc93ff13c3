% What the generated programs call.

:- module(support, [value/1, opened/0, closed/0, call_back/1, endless/0, new_key/1, pairs/2,
                    abolish_at_times/0]).
:- meta_predicate(call_back(0)).
:- meta_predicate(pairs(2, -)).

value(0).
value(1).
value(2).
value(3).

opened :- flag(open, Count, Count + 1).
closed :- flag(open, Count, Count - 1).

call_back(Goal) :- call(Goal).

endless :- endless.

new_key(Key) :- flag(key, Key, Key + 1).

% Abolishing at every chance would make nested tables take exponential time.
abolish_at_times :-
    flag(chances, Count, Count + 1),
    ( memberchk(Count, [0, 2, 5, 11, 30]) -> abolish_all_tables ; true ).

% The answers of a predicate, with bit 4 * X + Y for each pair. Every setup has had its cleanup.
pairs(Predicate, Bits) :-
    flag(chances, _, 0),
    flag(open, Before, Before),
    findall(Bit, ( call(Predicate, X, Y), Bit is 1 << (4 * X + Y) ), All),
    flag(open, After, After),
    ( Before == 0, After == 0 -> true ; throw(cleanups(Before, After)) ),
    sort(All, Distinct),
    sum_list(Distinct, Bits).
