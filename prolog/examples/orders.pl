% Reads orders as JSON, adds up what each customer owes, and writes that as JSON.
%
%     herbrand prolog/examples/orders.pl -g main

:- use_module(library(json)).

orders('[\
    {"customer": "Ada", "paid": false, "items": [{"price": 4, "count": 3}, {"price": 9, "count": 1}]},\
    {"customer": "Kurt", "paid": true, "items": [{"price": 20, "count": 2}]},\
    {"customer": "Ada", "paid": false, "items": [{"price": 5, "count": 2}]},\
    {"customer": "Emmy", "paid": false, "items": [{"price": 7, "count": 1}]}\
]').

% An object is json(Pairs), so a field is found by matching.
field(json(Pairs), Name, Value) :- memberchk(Name=Value, Pairs).

unpaid(Orders, Customer, Amount) :-
    member(Order, Orders),
    field(Order, paid, @(false)),
    field(Order, customer, Customer),
    field(Order, items, Items),
    member(Item, Items),
    field(Item, price, Price),
    field(Item, count, Count),
    Amount is Price * Count.

debts(Orders, json(Debts)) :-
    findall(Customer=Total,
            aggregate(sum(Amount), unpaid(Orders, Customer, Amount), Total),
            Debts).

main :-
    orders(Text),
    atom_json_term(Text, Orders, []),
    debts(Orders, Debts),
    json_write(current_output, Debts),
    nl.
