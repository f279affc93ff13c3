load(Text) :- setup_call_cleanup(open('p.pl', write, S), write(S, Text), close(S)), consult(p).

load('p(1). p(2) :- true. p(3) :- p(1).').
predicate_property(p(_), interpreted), predicate_property(p(_), number_of_rules(1)).
\+ predicate_property(atom(_), interpreted), \+ predicate_property(append(_, _, _), interpreted).
dynamic(p/1) raises permission_error(modify, static_procedure, p/1).
abolish(p/1) raises permission_error(modify, static_procedure, p/1).

:- set_prolog_flag(dialect, swi).
load('male(a). male(b). man(X) :- male(X). :- man(_). :- dynamic male/1. male(c).').
retract(male(a)), assertz(male(d)), answers(X, man(X), [b, c, d]).
load('q(1). q(2). r(1). r(2) :- abolish(r/1), garbage_collect. r(3). s(X) :- r(X).').
answers(X, ( q(X), dynamic(q/1), assertz(q(3)) ), [1, 2]), answers(X, q(X), [1, 2, 3, 3]).
answers(X, s(X), [1, 2, 3]).
s(_) raises existence_error(procedure, r/1).
abolish(atom_length/2) raises permission_error(modify, static_procedure, _).
abolish(append/3), append([a], [b], [a, b]).

load(':- thread_local seen/1, other/0. :- autoload(library(lists)). :- autoload(library(apply), [maplist/2]).').
\+ seen(_), predicate_property(other, dynamic).
load(':- initialization(late, program). :- write(early). late :- write(late).') prints earlylate.

load('term_expansion(end_of_file, [last(1), (:- write(end)), end_of_file, last(2)]).') prints end.
answers(X, last(X), [1]).
load('term_expansion(stop, end_of_file). t(1). stop. t(2).'), answers(X, t(X), [1]).

predicate_property(last(_, _), implementation_module(lists)), predicate_property(atom_length(_, _), foreign).
answers(Spec, ( member(G, [call(_, _, _), catch(_, _, _), assertz(_)]), predicate_property(G, meta_predicate(Spec)) ),
        [call(2, ?, ?), catch(0, ?, 0), assertz(:)]).
add_import_module(child, parent, start), answers(M, default_module(child, M), [child, parent, user, system]).
in_temporary_module(M, assertz(inner(1)), ( M:inner(X), current_temporary_module(M) )), X == 1, \+ current_predicate(M:inner/1), \+ current_predicate(inner/1).
in_temporary_module(user, true, true) raises permission_error(create, temporary_module, user).
