% The interpreter that the tracer, the depth limit, proofs and search trees share. It alone runs the
% control constructs, and it tells an observer of each step. It is internal, and exports nothing.
%
% An observer is a closure, called as call(Observer, Event, State0, State). The state is the
% observer's own, and is passed along the goals as a grammar's list is. An observer may fail, which
% prunes the search there. One that has nothing to add hands the event to pass/4.
%
%   goal(Kind, Site)                    A goal is due. The observer runs it, with run/5.
%   head(Goal, Clause, Others, Inner)   resolve/7 tries a clause. The observer unifies its head with
%                                       Goal, and binds Inner to the observer of its body.
%   closure(Goal, Module, Extra)        A meta-predicate calls one of its arguments. Goal includes the
%                                       Extra arguments. The observer runs it, with solve/5.
%   cut(Site)                           A cut is about to prune.
%   disjunction(Site)                   A disjunction starts.
%   branch(Number, Count)               One of its Count branches starts.
%   caught(Site, Inner)                 catch/3 has taken a ball. Inner is to observe the recovery.
%
% A site is site(Goal, Module, Path). The path leads from the goal up to the body that it is in, and
% has the argument taken at each control construct. These are the kinds of goal:
%
%   program(Home, Head)                 A predicate of the program, and the goal as that receives it.
%   tabled(Home, Head)                  The same, with a table.
%   if(Answers, If, Else, Verdict)      The condition of an if-then-else; see decide/8.
%   not(Body), call(Module, Body), catch(Body, Catcher, Recovery)
%   meta(Callee, Declaration)           A predicate of the system that calls some of its arguments.
%   lambda(Declaration)                 The same, but that call is all that it does.
%   deferred(Callee, Declaration)       The same, but it keeps or measures the goal, so it runs whole.
%   step(Callee)                        Any other: `built_in`, `library`, `host`, `constraint`,
%                                       `transparent` (by module_transparent/1) or `unknown`.
%
% A cut's level is always an argument and never part of a term, so that a continuation renews it.

:- module(interpreter, []).

:- include(interpreter/kinds).
:- include(interpreter/closures).
:- include(interpreter/clauses).

% solve(+Goal, +Module, +Observer)//: as call/1.
solve(Goal, M, Observer) -->
    (   { as_body(Goal, Body) } -> solve_body(Body, M, [], Observer)
    ;   call(Observer, goal(step(built_in), site(call(Goal), M, [])))
    ).

% The same for a term that is a body already. A cut in it goes no further.
solve_body(Body, M, Path, Observer, S0, S) :-
    '$level'(Level),
    body(Body, M, Level, Path, Observer, S0, S).

body(Body, M, Level, Path, Observer, S0, S) :-
    '$goal_kind'(Body, M, Kind),
    body(Kind, Body, M, Level, Path, Observer, S0, S).

body(true, _, _, _, _, _, S, S) :- !.
body(and(A, B), _, M, Level, Path, Observer, S0, S) :- !,
    body(A, M, Level, [1|Path], Observer, S0, S1),
    body(B, M, Level, [2|Path], Observer, S1, S).
body(or(A, B), Goal, M, Level, Path, Observer, S0, S) :- !,
    call(Observer, disjunction(site(Goal, M, Path)), S0, S1),
    branches(A, B, Path, 1, Count, Branches),
    one_of(Branches, branch(Number, Body, Inner), _),
    call(Observer, branch(Number, Count), S1, S2),
    body(Body, M, Level, Inner, Observer, S2, S).
body(if(Answers, If, Then, Else), Goal, M, Level, Path, Observer, S0, S) :- !,
    call(Observer, goal(if(Answers, If, Else, Verdict), site(Goal, M, Path)), S0, S1),
    (   Verdict == false -> Else = else(Body), body(Body, M, Level, [2|Path], Observer, S1, S)
    ;   arrow_path(Else, Path, Arrow), body(Then, M, Level, [2|Arrow], Observer, S1, S)
    ).
body(cut, _, M, Level, Path, Observer, S0, S) :- !,
    call(Observer, cut(site(!, M, Path)), S0, S),
    '$cut_to'(Level).
body(in(M, Body), _, _, Level, Path, Observer, S0, S) :- !,
    body(Body, M, Level, [2|Path], Observer, S0, S).
body(system(Callee, Home, Declaration), Goal, M, _, Path, Observer, S0, S) :- !,
    system_kind(Goal, M, Callee, Home, Declaration, Kind),
    call(Observer, goal(Kind, site(Goal, M, Path)), S0, S).
body(program(Home, Head), Goal, M, _, Path, Observer, S0, S) :- '$constraint_hook'(Home, Head), !,
    call(Observer, goal(step(constraint), site(Goal, M, Path)), S0, S).
body(Kind, Goal, M, _, Path, Observer, S0, S) :- call(Observer, goal(Kind, site(Goal, M, Path)), S0, S).

branches(A, B, Path, Number, Count, [branch(Number, A, [1|Path])|Branches]) :-
    Next is Number + 1,
    (   '$control'(B, or(C, D)) -> branches(C, D, [2|Path], Next, Count, Branches)
    ;   Branches = [branch(Next, B, [2|Path])], Count = Next
    ).

% one_of(+List, -Element, -Later): leaves no choice point at the last.
one_of([First|Rest], Element, Later) :-
    (   Rest == [] -> Element = First, Later = []
    ;   ( Element = First, Later = Rest ; one_of(Rest, Element, Later) )
    ).

arrow_path(none, Path, Path).
arrow_path(else(_), Path, [1|Path]).

% pass(+Event, +Observer)//: lets the event take its course, with the same observer inside.
pass(goal(Kind, Site), Observer) --> run(Kind, Site, Observer).
pass(head(Goal, clause(_, _, Goal, _), _, Observer), Observer) --> [].
pass(closure(Goal, M, _), Observer) --> solve(Goal, M, Observer).
pass(cut(_), _) --> [].
pass(disjunction(_), _) --> [].
pass(branch(_, _), _) --> [].
pass(caught(_, Observer), Observer) --> [].

% run(+Kind, +Site, +Observer)//: runs a goal, with an observer for what happens inside it.
run(program(Home, Head), _, Observer, S0, S) :-
    '$level'(Level),
    '$rule'(Home:Head, Body),
    body(Body, Home, Level, [], Observer, S0, S).
run(tabled(_, _), site(Goal, M, _), _, S, S) :- call(M:Goal).
run(if(Answers, If, Else, Verdict), site(_, M, Path), Observer, S0, S) :-
    arrow_path(Else, Path, Arrow),
    (   Else == none -> condition(Answers, If, M, [1|Arrow], Observer, Verdict, S0, S)
    ;   decide(Answers, If, M, [1|Arrow], Observer, Verdict, S0, S)
    ).
run(not(Body), site(_, M, _), Observer, S, S) :- \+ solve_body(Body, M, [], Observer, S, _).
run(call(M, Body), _, Observer, S0, S) :- solve_body(Body, M, [], Observer, S0, S).
run(catch(Body, Catcher, Recovery), Site, Observer, S0, S) :-
    Site = site(_, M, _),
    catch(solve_body(Body, M, [], Observer, S0, S), Catcher,
          recover(Catcher, Recovery, Site, Observer, S0, S)).
run(meta(_, Declaration), Site, Observer, S0, S) :- run_meta(Declaration, Site, Observer, none, S0, S).
run(lambda(Declaration), Site, Observer, S0, S) :- run_meta(Declaration, Site, Observer, none, S0, S).
run(deferred(_, _), site(Goal, M, _), _, S, S) :- call(M:Goal).
run(step(_), site(Goal, M, _), _, S, S) :- call(M:Goal).

% decide(+Answers, +If, +Module, +Path, +Observer, -Verdict)//: gives the `first` answer of If, or `each`.
% Verdict is `false` if it has none, `committed` if others may have been given up, and otherwise `true`.
decide(Answers, If, M, Path, Observer, Verdict, S0, S) :-
    (   condition(Answers, If, M, Path, Observer, Found, S0, S1) *-> Verdict = Found, S = S1
    ;   Verdict = false, S = S0
    ).

condition(first, If, M, Path, Observer, Verdict, S0, S) :-
    '$level'(Before),
    body(If, M, Before, Path, Observer, S0, S),
    '$level'(After),
    !,
    ( Before == After -> Verdict = true ; Verdict = committed ).
condition(each, If, M, Path, Observer, true, S0, S) :- solve_body(If, M, Path, Observer, S0, S).

% An observer throws '$stop'(Reason) to get out, and the program cannot catch that.
recover(Ball, Recovery, Site, Observer, S0, S) :-
    (   nonvar(Ball), Ball = '$stop'(_) -> throw(Ball)
    ;   call(Observer, caught(Site, Inner), S0, S1),
        Site = site(_, M, _),
        solve(Recovery, M, Inner, S1, S)
    ).
