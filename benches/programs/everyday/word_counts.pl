% Size: 100000
% Counts the words of a text that is not all ASCII, in facts keyed by strings, and ranks them.
:- dynamic(count/2).

word(I, Word) :-
    A is I * I mod 7, B is I * 13 mod 2003 mod (I mod 50 * 40 + 1),
    nth0(A, ['Stra\xdf\e', 'Caf\xe9\', house, 'TREE', river, 'Stone', field], Stem),
    atomic_list_concat([Stem, B], Word).

tally(Word) :-
    string_lower(Word, Key),
    ( retract(count(Key, Old)) -> New is Old + 1 ; New = 1 ),
    assertz(count(Key, New)).

by_count(Order, C1-W1, C2-W2) :- compare(Order, C2-W1, C1-W2).

run(N) :-
    findall(Word, ( between(1, N, I), word(I, Word) ), Words), atomic_list_concat(Words, ' ', Text),
    split_string(Text, " ", "", Parts), maplist(tally, Parts),
    findall(Count-Word, count(Word, Count), Pairs), predsort(by_count, Pairs, [Top-_|Rest]),
    length(Rest, Others), write(Top-Others), nl.
