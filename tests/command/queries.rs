//! Queries from a standard input that is not a terminal.

use crate::support::{Folder, Run};

fn ask(queries: &str) -> Run {
    Folder::with(&[]).pipe(&[], queries)
}

#[test]
fn every_answer_is_printed() {
    ask("member(X,\n[1,2]). true.\n% comment\nfail.").prints("X = 1 ;\nX = 2.\ntrue.\nfalse.\n");
    ask("X = 1 ; fail.\nwrite(a).\n").prints("X = 1 ;\nfalse.\na\ntrue.\n");
    ask("?- X = 1.").prints("X = 1.\n");
    ask("").prints("");
}

#[test]
fn answers_can_be_pasted_back() {
    let cases = [
        ("X = Y, Y = Z", "X = Y,\nY = Z."),
        ("X = f(Y, _, _A, _Hidden), _Other = 1", "X = f(Y,_B,_A,_Hidden)."),
        ("X = 'a b', Y = '$VAR'(1)", "X = 'a b',\nY = '$VAR'(1)."),
        ("X = (a :- b), Y = (+), Z = @@ ", "X = (a:-b),\nY = (+),\nZ = @@ ."),
        ("X = f(X)", "X = f(X)."),
        ("X = [a|Y], Y = [b|X]", "X = [a|Y],\nY = [b|X]."),
        ("_C = f(_C), X = g(_C)", "X = g(_A),\n_A = f(_A)."),
        ("dif(X, a), Y = f(X)", "Y = f(X),\ndif(X,a)."),
        ("freeze(X, write(X))", "freeze(X,write(X))."),
    ];
    for (query, answer) in cases {
        ask(&format!("{query}.")).prints(&format!("{answer}\n"));
        ask(&format!("\\+ \\+ ({} ).", answer.trim_end_matches('.'))).prints("true.\n");
    }
}

#[test]
fn an_error_ends_only_its_query() {
    let run = ask("a b.\nnope.\nX = 1.\n");
    assert_eq!(run.reports(0, "<query>:1:").reports(0, "nope/0").stdout, "X = 1.\n");
    assert!(!run.stderr.contains('\x1b'));
    assert_eq!(ask("halt(4).\nX = 1.").status, 4);
}

#[test]
fn a_query_reads_the_lines_that_follow_it() {
    ask("read(X).\nf(1).\nget_char(C). \nz\n").prints("X = f(1).\nC = z.\n");
    ask("read(X).").prints("X = end_of_file.\n");
    ask("get_single_char(C).\na").prints("C = 97.\n");
}

#[test]
fn clauses_can_be_typed_in() {
    ask("[user].\np(1).\np(2).\nend_of_file.\np(X).\n").prints("true.\nX = 1 ;\nX = 2.\n");
    ask("[user].\np(1).\np(2 3).").reports(2, "<user 1>:2:");
}

#[test]
fn help_comes_from_the_reference() {
    let run = ask("help(msort). help(append/3). help(apend). apropos(occurs). help.");
    for part in ["msort(", "append(?Front", "did you mean `append`?", "unify_with_occurs", "make."]
    {
        assert!(run.stdout.contains(part), "{part}: {run:#?}");
    }
    assert!(!run.stdout.contains("append(+Lists"));
}

#[test]
fn help_takes_topics_and_groups_of_predicates() {
    for (subject, shown) in [
        ("cut", "commits to the choices"),
        ("tabling", "abolish_all_tables/0"),
        ("lists", "append/3"),
        ("library(lists)", "[Head|Tail]"),
        ("ordered_sets", "ord_union/3"),
        ("sorting", "keysort/2"),
        ("topics", "backtracking"),
        ("tabeling", "`tabling`?"),
    ] {
        let text = ask(&format!("help({subject}).")).stdout;
        assert!(text.contains(shown), "{text}");
    }
}
