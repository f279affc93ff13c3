//! Consulting, including, conditional text, expansion and modules.

use crate::support::{Folder, run_program};

#[test]
fn consulting_again_replaces_a_files_clauses() {
    let folder = Folder::with(&[("p.pl", ":- dynamic(d/1).\nd(1).\np(1).\ngone.\n")]);
    let goal = "p(1), assertz(d(kept)), tell('p.pl'), write(':- dynamic(d/1). d(2). p(2).'), told, [p], \
                findall(X, (p(X) ; d(X)), All), write(All), \\+ current_predicate(gone/0)";
    folder.run(&["p.pl", "-g", goal]).prints("[2,2,kept]");
}

#[test]
fn make_reloads_only_what_has_changed() {
    let files = [
        ("a.pl", ":- write(a). :- include(part)."),
        ("b.pl", ":- write(b)."),
        ("part.pl", "p(1)."),
    ];
    let folder = Folder::with(&files);
    let part = std::fs::File::options().write(true).open(folder.path("part.pl")).unwrap();
    part.set_modified(std::time::UNIX_EPOCH).unwrap();
    let goal = "make, tell('part.pl'), write('p(2).'), told, make, make, forall(p(X), write(X))";
    assert_eq!(folder.run(&["a", "b", "-g", goal]).reports(0, "% reloaded a.pl\n").stdout, "aba2");
}

#[test]
fn paths_are_relative_to_the_loading_file() {
    let folder = Folder::with(&[
        (
            "app/main.pl",
            "p(1).\n:- include('parts/one').\np(3).\n:- [parts/two].\n:- ensure_loaded('parts/two.pl').",
        ),
        ("app/parts/one.pl", "p(2)."),
        ("app/parts/two.pl", ":- consult(three)."),
        ("app/parts/three.pl", ":- write(three)."),
        ("three.pl", ":- write(wrong)."),
    ]);
    folder.run(&["app/main", "-g", "forall(p(X), write(X))"]).prints("three123");
}

#[test]
fn files_that_load_each_other_end() {
    let folder =
        Folder::with(&[("a.pl", ":- ensure_loaded(b).\na."), ("b.pl", ":- ensure_loaded(a).\nb.")]);
    folder.run(&["a", "-g", "a, b"]).prints("");
    run_program(":- include(p).", "true").reports(2, "already being loaded");
}

#[test]
fn initialization_waits_for_the_end_of_the_file() {
    run_program(":- initialization(p).\n:- write(1).\np :- write(2).", "write(3)").prints("123");
}

#[test]
fn conditional_text_nests_and_skips_bad_syntax() {
    let program = "
        :- if(fail).  p(1).  not prolog at all.  :- if(true).  p(2).  :- else.  p(3).  :- endif.
        :- elif(true).  p(4).  :- if(fail).  p(5).  :- else.  p(6).  :- endif.
        :- elif(true).  p(7).
        :- else.  p(8).
        :- endif.  p(9).";
    run_program(program, "forall(p(X), write(X))").prints("469");
}

#[test]
fn term_expansion_gives_clauses_rules_and_directives() {
    let program = "
        term_expansion(twice(X), [p(X), p(X), (:- write(X))]).
        term_expansion(word(W), (w --> [W])).
        term_expansion(nothing, []).
        twice(a).  word(hi).  nothing.";
    let goal = "forall(p(X), write(X)), phrase(w, [hi]), \\+ current_predicate(nothing/0)";
    run_program(program, goal).prints("aaa");
}

#[test]
fn phrase_wants_lists() {
    for goal in ["phrase([a], [a|b])", "phrase([], x)", "phrase([], [], [a,b|c])"] {
        run_program("", &format!("catch(({goal}, fail), error(type_error(list, _), _), true)"))
            .prints("");
    }
}

fn modules() -> Folder {
    Folder::with(&[
        (
            "one.pl",
            ":- module(one, [one/1, twice/1, op(700, xfx, ===>)]).\n:- meta_predicate(twice(0)).\n\
             :- op(700, xfx, private).\none(X ===> X) :- helper(X).\nhelper(1).\ntwice(G) :- G, G.",
        ),
        ("two.pl", ":- module(two, [two/1, other/0]).\ntwo(X) :- helper(X).\nhelper(2).\nother."),
        ("both.pl", ":- module(both, []).\n:- reexport(one).\n:- reexport(two, [two/1])."),
        ("main.pl", ":- use_module(one).\n:- use_module(two, [two/1]).\nhelper(X) :- write(X)."),
    ])
}

#[test]
fn modules_keep_their_private_predicates_and_operators() {
    let goal = "one(A ===> _), two(B), twice(helper(A-B)), two:helper(C), write(C), \\+ current_op(_, _, private)";
    modules().run(&["main", "-g", goal]).prints("1-21-22");
    modules().run(&["main", "-g", "other"]).reports(2, "`two` defines it, so import it");
    modules()
        .run(&["two", "-g", "helper(_)"])
        .reports(2, "`two` defines it, but does not export it");
}

#[test]
fn a_module_can_export_what_it_imports() {
    modules().run(&["both", "-g", "one(_), two(2), \\+ catch(other, _, fail)"]).prints("");
    modules()
        .run(&["-g", "load_files(two, [if(not_loaded), imports([other/0])]), other"])
        .prints("");
}

#[test]
fn a_program_may_replace_what_iso_does_not_define() {
    let program = "append(_, _, mine).\nstring(mine).\nforall(_, _) :- write(mine).\n\
                   test :- append([], [], X), string(X), forall(fail, fail), append([[a], [b]], Y), write(Y).";
    run_program(program, "test").prints("mine[a,b]");
}

#[test]
fn other_systems_directives_do_not_break_a_load() {
    let program = "
        :- module(old).
        :- use_module(library(lists)), ensure_loaded(library(apply)), use_module(library(main)).
        :- style_check(-singleton), style_check(-discontiguous), style_check(-no_effect).
        :- mode p(+).  :- mode(q(-)).  :- public p/1.  :- public(q/1).
        p(X).  q(1).  p(2).";
    run_program(program, "old:q(1)").prints("");
    let folder = Folder::with(&[("a.pl", ":- style_check(-singleton).\na(X)."), ("b.pl", "b(Y).")]);
    assert!(!folder.run(&["a", "b"]).reports(0, "`Y`").stderr.contains("`X`"));
}

#[test]
fn the_goals_of_at_halt_run_however_the_program_ends() {
    let program =
        ":- at_halt(write(c)), at_halt(write(d)).\nmain :- at_halt(write(b)), at_halt(write(a)).";
    run_program(program, "main").prints("abcd");
    assert_eq!(
        run_program(program, "at_halt(fail), halt(3)").reports(3, "`fail` failed").stdout,
        "cd"
    );
    assert_eq!(run_program(program, "throw(x)").reports(2, "unhandled").stdout, "cd");
}
