% Requests that tune other systems. The machine manages these things itself, so they do nothing.

:- module(tuning,
          [ set_prolog_stack/2, trim_stacks/0, trim_heap/0, garbage_collect_atoms/0,
            garbage_collect_clauses/0, set_prolog_gc_thread/1, index/1, hash/1, predicate_options/3
          ]).

set_prolog_stack(_, _).
trim_stacks.
trim_heap.
garbage_collect_atoms.
garbage_collect_clauses.
set_prolog_gc_thread(_).
index(_).
hash(_).
predicate_options(_, _, _).
