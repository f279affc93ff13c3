% The driver of conformance_syntax.rs. For each row it runs the goals in the file setupN, then reads
% and runs the query in inputN, and prints one line: the query's output, its status and its
% bindings, with tabs between them.

run_rows(Count) :-
    operators(Standard),
    Last is Count - 1,
    forall(between(0, Last, Row), ( run_row(Row), restore(Standard) )).

run_row(Row) :-
    with_file(setup, Row, run_setup),
    with_file(input, Row, run_query).

with_file(Prefix, Row, Action) :-
    atomic_list_concat([Prefix, Row], File),
    open(File, read, In),
    call(Action, In),
    close(In).

run_setup(In) :-
    read(In, Goal),
    (   Goal == end_of_file
    ->  true
    ;   catch(Goal, error(_, _), true),
        run_setup(In)
    ).

run_query(In) :-
    catch(read_term(In, Query, [variable_names(Bindings)]), error(syntax_error(_), _), Rejected = true),
    (   Rejected == true
    ->  rejection(In, Status),
        Bindings = []
    ;   catch(( Query -> Status = succeeds ; Status = fails ), error(Status, _), true)
    ),
    format('\t~q\t', [Status]),
    forall(member(Name = Value, Bindings), format('~a = ~q, ', [Name, Value])),
    nl.

% The clause `unread.` follows each input. A reader that took it was waiting for more.
rejection(In, Status) :-
    catch(read(In, Next), error(syntax_error(_), _), true),
    (   Next == end_of_file
    ->  Status = waits
    ;   Status = syntax_err
    ).

operators(Sorted) :-
    findall(op(Priority, Type, Name), current_op(Priority, Type, Name), Operators),
    sort(Operators, Sorted).

restore(Standard) :-
    set_prolog_flag(double_quotes, codes),
    operators(Current),
    (   Current == Standard
    ->  true
    ;   ord_subtract(Current, Standard, Added),
        ord_subtract(Standard, Current, Removed),
        forall(member(op(_, Type, Name), Added), op(0, Type, Name)),
        maplist(call, Removed)
    ).
