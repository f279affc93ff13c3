% The trace of constraints and rules. The global variable '$chr_active' lists the active constraints,
% innermost first.

% skipping(Depth): nothing is shown until the constraint at that depth exits or fails.
:- dynamic tracing/0, skipping/1, leashed_ports/1.

chr_trace :- chr_notrace, assertz(tracing), set_tracing(on).

chr_notrace :- retractall(tracing), retractall(skipping(_)), set_tracing(off).

set_tracing(Value) :- ( nb_current('$chr_stores', stores(Shared, _)) -> nb_setarg(4, Shared, Value) ; true ).

is_traced(Store) :- arg(1, Store, Shared), arg(4, Shared, on).

chr_leash(Spec) :-
    must_be(nonvar, Spec),
    leash_alias(full, All),
    (   leash_alias(Spec, Ports) -> true
    ;   is_list(Spec) -> maplist(must_be(oneof(All)), Spec), Ports = Spec
    ;   throw(error(domain_error(chr_leash, Spec),
                context(chr_leash/1, 'give a list of ports, or one of none, default and full')))
    ),
    retractall(leashed_ports(_)), assertz(leashed_ports(Ports)).

leash_alias(none, []).
leash_alias(off, []).
leash_alias(default, [call, exit, fail, wake, apply]).
leash_alias(full, [call, exit, fail, redo, wake, insert, remove, try, apply]).
leash_alias(all, Ports) :- leash_alias(full, Ports).

% Runs Goal, which tries the rules for a suspension, between its ports.
traced(Entry, Suspension, Goal) :-
    ( Entry == call -> port(insert, Suspension) ; true ),
    active(Outer),
    b_setval('$chr_active', [Suspension|Outer]),
    (   port(Entry, Suspension), call_cleanup(Goal, Finished = true),
        ( Finished == true -> ! ; ( true ; port(redo, Suspension), fail ) ),
        port(exit, Suspension)
    ;   port(fail, Suspension), fail
    ),
    b_setval('$chr_active', Outer).

active(Suspensions) :- ( nb_current('$chr_active', Held) -> Suspensions = Held ; Suspensions = [] ).

trace_rule(Rule) :-
    port(try, Rule), port(apply, Rule),
    Rule = rule(_, _, Removed, _, _),
    maplist(port(remove), Removed).

port(Port, Subject) :-
    active(Active), length(Active, Depth),
    ( memberchk(Port, [exit, fail]), skipping(From), Depth =< From -> retractall(skipping(_)) ; true ),
    (   tracing, \+ skipping(_)
    ->  show_port(Port, Depth, Subject),
        ( stops_at(Port) -> ask(Port, Depth, Subject) ; nl(user_error) )
    ;   true
    ).

stops_at(Port) :-
    '$has_keyboard',
    ( leashed_ports(Ports) -> true ; leash_alias(default, Ports) ),
    memberchk(Port, Ports).

show_port(Port, Depth, Subject) :-
    sub_atom(Port, 0, 1, _, First), sub_atom(Port, 1, _, 0, Rest), upcase_atom(First, Capital),
    flush_output(user_output),
    format(user_error, 'CHR: (~d) ~a~a: ~@', [Depth, Capital, Rest, '$chr':show(Subject)]).

show(susp(_, Id, Constraint, _, _)) :- show_term(Constraint), format(' # <~d>', [Id]).
show(rule(Name, Kept, Removed, Guard, Body)) :-
    ( Name = named(Label) -> show_term(Label), write(' @ ') ; true ),
    (   Removed == [] -> show_heads(Kept), write(' ==> ')
    ;   ( Kept == [] -> true ; show_heads(Kept), write(' \\ ') ), show_heads(Removed), write(' <=> ')
    ),
    ( Guard == true -> true ; show_term(Guard), write(' | ') ),
    show_term(Body).

show_heads([Head|Heads]) :- show(Head), ( Heads == [] -> true ; write(', '), show_heads(Heads) ).

show_term(Term) :- write_term(Term, [quoted(true), portray(true), numbervars(true), max_depth(10)]).

ask(Port, Depth, Subject) :-
    write(user_error, ' ? '), get_single_char(Code),
    ( Code >= 0, char_code(Key, Code), command(Key, Command) -> true ; Code < 0 -> Command = nodebug ; Command = help ),
    format(user_error, '~a~n', [Command]),
    (   Command == creep -> true
    ;   Command == skip -> ( memberchk(Port, [exit, fail]) -> true ; assertz(skipping(Depth)) )
    ;   Command == nodebug -> chr_notrace
    ;   Command == abort -> chr_notrace, abort
    ;   Command == fail -> fail
    ;   inform(Command), show_port(Port, Depth, Subject), ask(Port, Depth, Subject)
    ).

command(Key, creep) :- memberchk(Key, [c, ' ', '\r', '\n']).
command(s, skip).
command(g, ancestors).
command(n, nodebug).
command(a, abort).
command(f, fail).

inform(help) :- format(user_error, 'c or Enter: creep, s: skip, g: ancestors, n: nodebug, f: fail, a: abort~n', []).
inform(ancestors) :-
    active(Innermost), reverse(Innermost, Active),
    forall(nth1(Depth, Active, Suspension), format(user_error, '     (~d) ~@~n', [Depth, '$chr':show(Suspension)])).
