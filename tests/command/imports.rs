//! What importing gives a module, and what it protects.

use crate::support::{Folder, run_program};

#[test]
fn an_assertion_does_not_replace_an_import() {
    let refused = "catch(( Goal, fail ), error(permission_error(modify, static_procedure, member/2), _), true)";
    let goal = format!(
        "forall(member(Goal, [assertz(member(a, b)), asserta(member(a, b)), retractall(member(_, _))]), {refused}), \
         current_predicate(member/2), current_predicate(append/Arity), Arity == 3, listing"
    );
    run_program(":- use_module(library(lists)).\nmine.", &goal).prints("mine.\n\n");
    run_program("", "\\+ current_predicate(member/2), assertz(member(a, b)), member(a, b)")
        .prints("");
    let program = ":- use_module(library(lists)).\n:- dynamic last/2.\nsum_list(a, b).";
    run_program(program, "assertz(last(a, b)), last(a, b), sum_list(a, b)").prints("");
}

#[test]
fn a_rare_export_leaves_its_name_to_the_program() {
    let program = ":- use_module(library(backcomp)), use_module(library(quintus)), use_module(library(random)).";
    run_program(
        program,
        "assertz(feature(a, b)), assertz(setrand(1)), retractall(otherwise), \
                          feature(a, b), setrand(1), \\+ otherwise",
    )
    .prints("");
    run_program(program, "\\+ current_predicate(concat/3), concat(a, b, ab), otherwise").prints("");
    run_program(program, "assertz(random_member(a, b))").reports(2, "random_member/2");
}

#[test]
fn constraints_come_only_with_their_import() {
    const ADVICE: &str = "add the line `:- use_module(library(clpfd)).`";
    for body in
        ["X #= 1", "X in 1..2", "[X] ins 0..9", "#\\ X #< 1", "label([X])", "sum([X], #=, 1)"]
    {
        let program = format!("p(X) :- {body}.");
        run_program(&program, "p(_)").reports(2, ADVICE);
        run_program(&format!(":- use_module(library(clpfd)).\n{program}"), "p(1)").prints("");
    }
    run_program("", "X #= 1").reports(2, ADVICE);
    let own = "in(a, b).\nlabel(X) :- X \\== in, X \\== ins.";
    run_program(own, "label(a), assertz(sum(1, 2, 3)), writeq(in(a, b))").prints("in(a,b)");
    for library in ["clpfd", "clpz", "clp/clpfd"] {
        let folder = Folder::with(&[("p.pl", &format!(":- use_module(library({library}))."))]);
        folder.pipe(&["p.pl"], "X #= 1 + 2.").prints("X = 3.\n");
    }
}

fn shapes() -> Folder {
    Folder::with(&[
        (
            "shapes.pl",
            ":- module(shapes, [area/2, twice/1, word//0, op(700, xfx, ~~)]).\n:- meta_predicate twice(0).\n\
                       area(square(S), A) :- A is S * S.\ntwice(G) :- G, G.\nword --> [w].",
        ),
        (
            "listed.pl",
            ":- module(listed, [go/0]).\n:- use_module(shapes, [area/2 as size, twice/1 as again, word//0 as w]).\n\
                       :- use_module(library(lists), [append/3 as join, length/2 as count]).\narea(_, own).\nsay :- write(x).\n\
                       go :- size(square(2), 4), area(_, own), again(say), phrase(w, [w]), join([a], [b], L), count(L, 2).",
        ),
        ("except.pl", ":- use_module(shapes, except([area/2 as size, word//0])).\na ~~ b."),
        ("again.pl", ":- module(again, []).\n:- reexport(shapes, except([area/2 as size]))."),
    ])
}

#[test]
fn an_import_may_be_renamed() {
    shapes().run(&["listed", "-g", "go, [listed], go"]).prints("xxxx");
    let goal = "size(square(3), 9), twice(true), \\+ current_predicate(area/2), _ = (a ~~ b)";
    shapes().run(&["except", "-g", goal, "-g", "\\+ current_predicate(word/2)"]).prints("");
    shapes().run(&["again", "-g", goal]).prints("");
}

#[test]
fn a_librarys_helpers_cannot_be_imported() {
    for import in ["portray/3", "portray/3 as p"] {
        let program = format!(":- use_module(library(listing), [{import}, listing/1]).");
        let goal = "current_predicate(listing/1), \\+ current_predicate(portray/3), \\+ current_predicate(p/3)";
        run_program(&program, goal).reports(0, "the library has no portray/3");
    }
}

#[test]
fn an_export_that_is_not_defined_is_reported() {
    let program = ":- module(m, [colour/1, size/1, d/0, late/0]).\ncolor(red).\nsize(1, 2).\n:- dynamic d/0.\n:- initialization(assertz(late)).";
    let run = run_program(program, "true");
    run.reports(0, "exports colour/1, which is not defined").reports(0, "p.pl:1:15");
    run.reports(0, "did you mean `color/1`?").reports(0, "did you mean `size/2`?");
    assert_eq!(run.stderr.matches("warning:").count(), 2, "{run:#?}");
}

#[test]
fn modules_can_be_used_at_run_time() {
    let folder = Folder::with(&[
        (
            "m.pl",
            ":- module(m, [a/1]).\n:- op(700, xfx, user:(===>)).\n:- export(b/0).\na(M) :- context_module(M).\nb.\nhidden.",
        ),
        ("user.pl", ":- use_module(m).\n:- import(m:hidden/0)."),
    ]);
    let goal = "a(m), b, hidden, module_property(m, exports([a/1, b/0])), module_property(m, file(_)), \
                add_import_module(n, m, start), @(hidden, n), _ = (a ===> b), \\+ catch(add_import_module(m, n, end), _, fail)";
    folder.run(&["user.pl", "-g", goal]).prints("");
    folder.pipe(&["m"], "module(m).\nhidden.\n").prints("true.\ntrue.\n");
}

#[test]
fn aliases_follow_the_search_path() {
    let folder = Folder::with(&[
        (
            "main.pl",
            "file_search_path(app, src).\nfile_search_path(parts, app(parts)).\nlibrary_directory(lib).\n\
                     :- ensure_loaded(parts(one)), use_module(library(two)), use_module(library('lists.pl')).",
        ),
        ("src/parts/one.pl", "one."),
        ("lib/two.prolog", ":- module(two, [two/0]).\ntwo."),
    ]);
    let goal = "one, two, exists_source(library(lists)), \\+ exists_source(library(absent)), \\+ exists_source(parts(absent))";
    folder.run(&["main", "-g", goal]).prints("");
    run_program(":- consult(nowhere(x)).", "true").reports(2, "nowhere(x)");
}
