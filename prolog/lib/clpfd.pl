% Constraints over the integers. The solver is in src/libraries/fd/.

:- module(clpfd,
          [ op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
            op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\),
            op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, #<), op(700, xfx, #>),
            op(700, xfx, #=<), op(700, xfx, #>=), op(700, xfx, in), op(700, xfx, ins),
            op(700, xfx, in_set), op(450, xfx, ..),
            (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2,
            (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#<==>)/2, (#==>)/2, (#<==)/2, zcompare/3,
            all_different/1, all_distinct/1, sum/3, scalar_product/4, element/3, tuples_in/2,
            global_cardinality/2, global_cardinality/3, circuit/1, cumulative/1, cumulative/2,
            serialized/2, disjoint2/1, lex_chain/1, chain/2, automaton/3, automaton/8, transpose/2,
            label/1, indomain/1, labeling/2,
            fd_var/1, fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, fd_degree/2,
            (in_set)/2, fd_set/2, list_to_fdset/2, fdset_to_list/2, range_to_fdset/2,
            fdset_to_range/2, fdset_member/2, is_fdset/1, empty_fdset/1, empty_interval/2,
            fdset_interval/3, fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2,
            fdset_parts/4, fdset_union/2, fdset_union/3, fdset_intersection/3, fdset_subtract/3,
            fdset_complement/2, fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2,
            fdset_intersect/2, fdset_subset/2, fdset_eq/2
          ]).
:- also_named(clp/clpfd).
:- import_only.

X #= Y :- '$fd_equal'(X, Y).
X #\= Y :- '$fd_unequal'(X, Y).
X #=< Y :- '$fd_at_most'(X, Y).
X #>= Y :- '$fd_at_least'(X, Y).
X #< Y :- '$fd_less'(X, Y).
X #> Y :- '$fd_greater'(X, Y).

X in Domain :- '$fd_in'(X, Domain).
Xs ins Domain :- '$fd_ins'(Xs, Domain).

fd_var(X) :- '$fd_var'(X).
fd_inf(X, Low) :- '$fd_inf'(X, Low).
fd_sup(X, High) :- '$fd_sup'(X, High).
fd_size(X, Size) :- '$fd_size'(X, Size).
fd_dom(X, Domain) :- '$fd_dom'(X, Domain).
fd_degree(X, Degree) :- '$fd_degree'(X, Degree).

% The attribute is the solver's state of a variable, or a list: the pairs X-Y whose order the
% variable is, or [] and then the backlog of propagation that has paused for the machine to poll.
attr_unify_hook(Attribute, Other) :-
    (   Attribute = [[]|Backlog] -> resume(Backlog)
    ;   Attribute = [_|_] -> bound_order(Attribute, Other)
    ;   '$fd_bound'(Attribute, Other)
    ).

resume([]).
resume([First|Rest]) :- '$fd_resume'([First|Rest], Backlog), resume(Backlog).

:- include(clpfd/reification).
:- include(clpfd/globals).
:- include(clpfd/labeling).
:- include(clpfd/residuals).
:- include(clpfd/sets).
