% Tables with ground keys that change in place. Backtracking undoes a change.
%
% A table is ht(Size, Assoc), so each operation takes logarithmic time.

:- module(hashtable,
          [ ht_new/1, ht_is_hashtable/1, ht_size/2, ht_get/3, ht_put/3, ht_put/5, ht_put_new/3,
            ht_update/4, ht_del/3, ht_gen/3, ht_keys/2, ht_pairs/2
          ]).

ht_new(Table) :- empty_assoc(Empty), duplicate_term(ht(0, Empty), Table).

ht_is_hashtable(Table) :- nonvar(Table), Table = ht(Size, _), integer(Size).

contents(Table, Size, Assoc) :-
    (   ht_is_hashtable(Table) -> Table = ht(Size, Assoc)
    ;   must_be(nonvar, Table), type_error(hashtable, Table)
    ).

must_be_key(Key) :- ( var(Key) -> instantiation_error(Key) ; true ).

store(Table, Size, Assoc) :- Count is Size, setarg(1, Table, Count), setarg(2, Table, Assoc).

ht_size(Table, Size) :- contents(Table, Count, _), Size = Count.

ht_get(Table, Key, Value) :-
    contents(Table, _, Assoc),
    must_be_key(Key),
    get_assoc(Key, Assoc, Value).

ht_put(Table, Key, Value) :- ht_put(Table, Key, Value, _, _).

ht_put(Table, Key, Value, IfNew, Old) :-
    contents(Table, Size, Assoc0),
    ( ht_get(Table, Key, Found) -> Old = Found, Added = 0 ; Old = IfNew, Added = 1 ),
    put_assoc(Key, Assoc0, Value, Assoc),
    store(Table, Size + Added, Assoc).

ht_put_new(Table, Key, Value) :- \+ ht_get(Table, Key, _), ht_put(Table, Key, Value).

ht_update(Table, Key, Old, New) :- ht_get(Table, Key, Old), ht_put(Table, Key, New).

ht_del(Table, Key, Value) :-
    contents(Table, Size, Assoc0),
    must_be_key(Key),
    del_assoc(Key, Assoc0, Value, Assoc),
    store(Table, Size - 1, Assoc).

ht_gen(Table, Key, Value) :- contents(Table, _, Assoc), gen_assoc(Key, Assoc, Value).

ht_keys(Table, Keys) :- contents(Table, _, Assoc), assoc_to_keys(Assoc, Keys).

ht_pairs(Table, Pairs) :-
    (   var(Table) -> must_be(list(pair), Pairs), ht_new(Table), maplist(put_pair(Table), Pairs)
    ;   contents(Table, _, Assoc), assoc_to_list(Assoc, Pairs)
    ).

put_pair(Table, Key-Value) :- ht_put(Table, Key, Value).
