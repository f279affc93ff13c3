//! `library(explain)`: search trees, proofs and the causes of failure.

mod inside;
mod last_query;
mod libraries;

use std::fs;

use insta::assert_snapshot;

use crate::support::{Folder, project, run, run_program};

const PROGRAM: &str = include_str!("explain.pl");

fn example(name: &str) -> String {
    fs::read_to_string(project(&format!("prolog/examples/{name}.pl"))).unwrap()
}

/// What `goal` prints. It must succeed, with nothing to report.
fn printed(program: &str, goal: &str) -> String {
    let run = run_program(program, goal);
    assert!(run.status == 0 && run.stderr.is_empty(), "{run:#?}");
    run.stdout
}

/// Each query, followed by what it prints.
fn transcript(program: &str, options: &[&str], queries: &[&str]) -> String {
    let input = queries.iter().map(|query| {
        let quoted = query.replace('\\', "\\\\").replace('\'', "''");
        format!("format('~n?- ~a.~n', ['{quoted}']), {query}, fail.\n")
    });
    let folder = Folder::with(&[("p.pl", program)]);
    let run = folder.pipe(&[&["p.pl"], options].concat(), &input.collect::<String>());
    assert_eq!(run.stderr, "");
    run.stdout.replace("false.\n", "")
}

fn asking(queries: &[&str]) -> String {
    transcript(PROGRAM, &[], queries)
}

#[test]
fn family_relations() {
    assert_snapshot!(transcript(
        &example("family"),
        &[],
        &[
            "sld_tree(grandparent(rhea, X))",
            "why(ancestor(gaia, athena))",
            "why_not(grandparent(zeus, X))",
            "why_not(ancestor(zeus, aers))",
            "why_not(sibling(zeus, X))",
            "why_not(sibling(zeus, zeus))",
        ]
    ));
}

#[test]
fn append() {
    assert_snapshot!(asking(&[
        "sld_tree(app(X, Y, [a, b]))",
        "sld_tree(app([a], [b], [a, c]), [clashes(true)])",
        "why(app([a], Y, Z))",
        "why_not(app([a], [b], [a, c]))",
    ]));
}

#[test]
fn cut() {
    assert_snapshot!(asking(&[
        "sld_tree(max(3, 1, M))",
        "sld_tree((first(X) ; member(X, [c, d]), ! ; X = e))",
        "why_not(likes(john, beer))",
        "why_not((colour(C), C == blue))",
        "why_not((edge(X, _), !, X == b))",
    ]));
}

#[test]
fn negation_and_conditions() {
    assert_snapshot!(asking(&[
        "sld_tree(sink(X))",
        "sld_tree(sign(-1, S))",
        "sld_tree((edge(X, _) *-> true ; X = none))",
        "why((sink(X), sign(0, S)))",
        "why_not(sink(b))",
        "why_not(source(X))",
        "why_not(forall(edge(_, X), sink(X)))",
    ]));
}

#[test]
fn left_recursion() {
    assert_snapshot!(asking(&[
        "sld_tree(path(a, W))",
        "sld_tree(\\+ path(c, a), [depth(2)])",
        "sld_tree(path(a, W), [nodes(3)])",
        "why_not(path(a, d), [steps(100)])",
    ]));
}

const SELF_APPLICATION: [&str; 2] = [
    "sld_tree(type([], lam(x, app(var(x), var(x))), T))",
    "why(type([], lam(x, app(var(x), var(x))), T))",
];

#[test]
fn type_checker_with_the_check_off() {
    assert_snapshot!(transcript(&example("type_checker"), &[], &SELF_APPLICATION));
}

#[test]
fn type_checker_with_the_check_on() {
    let options = ["--occurs-check=true"];
    assert_snapshot!(transcript(&example("type_checker"), &options, &SELF_APPLICATION));
}

#[test]
fn grammar_rules() {
    assert_snapshot!(asking(&[
        "sld_tree(phrase(sentence, [the, dog|T]))",
        "why(phrase(noun(N), [cat]))",
        "why_not(phrase(sentence, [the, dgo, sleeps]))",
    ]));
}

#[test]
fn constraints_and_exceptions() {
    assert_snapshot!(asking(&[
        "sld_tree((dif(X, a), dif(X, Z), edge(X, _)))",
        "why_not((dif(X, a), edge(X, b)))",
        "sld_tree(catch((edge(X, _), throw(found(X))), found(Y), true))",
        "sld_tree((edge(X, _), egde(X, Y)))",
        "why_not(fact(a, F))",
    ]));
}

#[test]
fn causes_and_near_misses() {
    assert_snapshot!(asking(&[
        "why_not(fact(3, 5))",
        "why_not(fact(1 - 1, F))",
        "why_not(likes(\"mary\", wine))",
        "why_not(edge(b, a))",
        "why_not(maplist(edge, [a, c], L))",
        "numlist(1, 500, Start), append(Start, [0], L), why_not(positive(L))",
    ]));
}

#[test]
fn names_come_from_modules_clauses_and_directives() {
    let folder = Folder::with(&[
        (
            "m.pl",
            ":- module(m, [outer/1]).\n:- op(200, xfy, +++).\n\
                  outer(Pair) :- inner(Pair).\ninner(Left +++ Left).",
        ),
        (
            "p.pl",
            ":- use_module(m).\nmain :- sld_tree(outer(Mine)), var(Mine).\n\
                  :- why(outer(Early)), var(Early).",
        ),
    ]);
    for dialect in ["--dialect=iso", "--dialect=swi"] {
        let text = folder.run(&["p.pl", dialect, "-g", "main"]).stdout;
        assert!(text.contains("answer 1: Early = +++(Left₁, Left₁)"), "{text}");
        assert!(text.contains("clause 1 (m.pl:4)  {Mine = +++(Left₂, Left₂)}"), "{text}");
    }
}

#[test]
fn a_matching_rule_keeps_the_names_of_its_body() {
    let folder = Folder::with(&[("p.pl", "half([Whole], Part), Whole > 0 => Part is Whole // 2.")]);
    let text = folder.run(&["p.pl", "--dialect=swi", "-g", "why_not(half([4], 1))"]).stdout;
    assert!(text.contains("with Part = 1, Whole = 4"), "{text}");
}

#[test]
fn large_and_cyclic_terms_have_names() {
    let goal = "length(L, 1000), X = f(X), sld_tree((length(L, Length), Y = X))";
    let text = printed("", goal);
    assert!(text.contains("success: Length = 1000, Y = f(Y), X = f(Y)"), "{text}");
}

#[test]
fn a_tabled_call_is_one_step() {
    let program = ":- table path/2.\npath(X, Y) :- path(X, Z), edge(Z, Y).\n\
                   path(X, Y) :- edge(X, Y).\nedge(a, b).";
    let text = printed(program, "sld_tree(path(a, W))");
    assert_eq!(text, "path(a, W)\n↓ tabled  {W = b}\n✓ success: W = b\n\n1 answer.\n");
}

#[test]
fn a_clash_has_the_words_of_the_workbench() {
    for (left, right) in [("f(a, g(X))", "f(a, h(1, 2))"), ("[a]", "[]"), ("X", "f(X)")] {
        let verdict = run(&["unify", &format!("{left} = {right}")]).stdout;
        let reason = verdict.lines().next().unwrap().strip_prefix("not unifiable: ").unwrap();
        let goal = format!(
            "set_prolog_flag(occurs_check, true), sld_tree({left} = {right}, [clashes(true), width(200)])"
        );
        assert!(printed("", &goal).contains(reason), "{reason}");
    }
}

#[test]
fn text_fits_the_width_and_keeps_every_answer() {
    let text = printed(PROGRAM, "sld_tree(bits([A, B, C, D, E]), [width(24), nodes(500)])");
    assert!(text.lines().all(|line| line.chars().count() <= 24), "{text}");
    assert!(text.contains("see [1]") && text.contains("\n[1] "), "{text}");
    assert_eq!(text.matches('✓').count(), 32);
}

#[test]
fn the_defaults_end_an_infinite_tree() {
    assert!(printed(PROGRAM, "sld_tree(count(0))").contains("cut short at depth 40"));
    assert!(printed(PROGRAM, "sld_tree(repeat)").contains("stopped at 200 nodes"));
    assert!(printed(PROGRAM, "why(app(X, Y, Z))").contains("There may be more answers"));
}

#[test]
fn the_report_on_a_large_search_fits_a_screen() {
    let facts: String = (0..300).map(|n| format!("link({n}, {}).\n", n + 1)).collect();
    let rules: String =
        (0..40).map(|n| format!("goal :- link({n}, X), reach(X, nowhere).\n")).collect();
    let program =
        format!("{facts}{rules}reach(X, X).\nreach(X, Z) :- X < 50, link(X, Y), reach(Y, Z).");
    let text = printed(&program, "why_not(goal)");
    assert!(text.lines().count() <= 24 && text.contains("50 < 50 fails"), "{text}");
}

#[test]
fn effects_happen_once_and_nothing_is_bound() {
    for explainer in ["sld_tree", "why", "why_not"] {
        let goal = format!(
            "{explainer}((edge(X, _), assertz(seen(X)), X = c)), var(X), findall(Y, seen(Y), [a, b])"
        );
        printed(PROGRAM, &goal);
    }
}

#[test]
fn why_explains_the_last_query() {
    let folder = Folder::with(&[("p.pl", PROGRAM)]);
    let input =
        "why.\nedge(a, Next).\nwhy.\nwhy.\n?- sink(b).\nwhy.\nsld_tree(edge(c, Y)).\nwhy.\n";
    assert_snapshot!(folder.pipe(&["p.pl"], input).stdout);
    assert!(printed("", "help").contains("why."));
}

#[test]
fn a_program_keeps_its_own_why() {
    run_program("why(X) :- write(X).\nwhy :- write(!).", "why(not), why").prints("not!");
    assert!(printed("why(me).", "why_not(why(you))").contains("you clashes with me"));
}

#[test]
fn program_text_stays_text_in_pictures() {
    let folder = Folder::with(&[("p.pl", r#"p('</text><a>&lt;"\\')."#)]);
    folder.run(&["p.pl", "-g", "sld_tree(p(X), [svg('t.svg'), dot('t.dot')])"]).prints("");
    let [svg, dot] = ["t.svg", "t.dot"].map(|name| fs::read_to_string(folder.path(name)).unwrap());
    assert!(
        svg.contains(r#"X = '&lt;/text&gt;&lt;a&gt;&amp;lt;&quot;\\'"#) && !svg.contains("<a>"),
        "{svg}"
    );
    assert!(dot.contains(r#"X = '</text><a>&amp;lt;\"\\\\'"#), "{dot}");
}

/// The left, top, right and bottom of each line of text.
fn text_boxes(svg: &str) -> Vec<[f64; 4]> {
    let text_box = |line: &str| {
        let parts: Vec<_> = line.strip_prefix("<text ")?.split('"').collect();
        let (x, y) = (parts[1].parse::<f64>().ok()?, parts[3].parse::<f64>().ok()?);
        let size = if parts[5] == "text" { 13.0 } else { 11.0 };
        let length = parts[6].chars().count() - "></text>".len();
        Some([x, y - size, x + 0.6 * size * length as f64, y + 2.0])
    };
    svg.lines().filter_map(text_box).collect()
}

#[test]
fn no_texts_overlap_in_a_picture() {
    let folder = Folder::with(&[("p.pl", &example("family"))]);
    for goal in ["sld_tree(ancestor(zeus, X)", "sld_tree(ancestor(X, Y)", "why(sibling(zeus, X)"] {
        folder.run(&["p.pl", "-g", &format!("{goal}, [svg('t.svg')])")]).prints("");
        let boxes = text_boxes(&fs::read_to_string(folder.path("t.svg")).unwrap());
        assert!(boxes.len() > 30);
        for (index, a) in boxes.iter().enumerate() {
            let overlaps = |b: &&[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
            assert_eq!(boxes[..index].iter().find(overlaps), None, "{a:?} in {goal}");
        }
    }
}

#[test]
fn bad_arguments_are_errors() {
    for (goal, error) in [
        ("sld_tree(_)", "instantiation_error"),
        ("why(3)", "type_error(callable,3)"),
        ("why_not((true, 1))", "type_error(callable,(true,1))"),
        ("sld_tree(true, depth(1))", "type_error(list,depth(1))"),
        ("sld_tree(true, [depth(1)|_])", "instantiation_error"),
        ("sld_tree(true, [depth(-1)])", "domain_error(explain_option,depth(-1))"),
        ("why(true, [colour(red)])", "domain_error(explain_option,colour(red))"),
        ("why(true, [svg('no/such.svg')])", "existence_error(source_sink,'no/such.svg')"),
    ] {
        run_program("", &format!("catch({goal}, error(E, _), writeq(E))")).prints(error);
    }
}

#[test]
fn finite_domains_show_at_the_leaves() {
    let program = ":- use_module(library(clpfd)).\nsmall(X) :- X in 1..3, X #> 1.";
    let text = printed(program, "sld_tree((small(N), (true ; N #> 7)))");
    assert!(text.contains("✓ success: N in 2..3\n"), "{text}");
    assert!(text.contains("✗ failure: the constraints are N in 2..3\n"), "{text}");
}

#[test]
fn a_callers_variable_and_a_clauses_are_named_apart() {
    let text = printed("mid(Y) :- X = 5, low(X, Y).\nlow(6, _).", "why_not(mid(X))");
    assert!(text.contains("low(5, X) fails") && text.contains("with X₁ = 5"), "{text}");
}

#[test]
fn a_failure_after_once_mentions_the_answers_given_up() {
    let program = "a(X) :- once(member(X, [1, 2])), X > 1.\nb(X) :- once(X = 1), X > 1.";
    assert!(printed(program, "why_not(a(_))").contains("kept only the first answer"));
    assert!(!printed(program, "why_not(b(_))").contains("kept only the first answer"));
}

#[test]
fn a_set_without_answers_names_its_goal_and_its_slip() {
    let program = "likes(mary, wine).\nfans(L) :- setof(X, likes(X, wien), L).";
    let text = printed(program, "why_not(fans(_), [width(200)])");
    assert!(text.contains("likes(X, wien) has no answer"), "{text}");
    assert!(text.contains("wien is spelt almost like wine"), "{text}");
}

#[test]
fn why_keeps_to_the_prompts_module_and_passes_over_housekeeping() {
    let folder = Folder::with(&[("m.pl", ":- module(m, []).\nhidden(1).")]);
    let run =
        folder.pipe(&["m.pl"], "module(m).\ntime(hidden(3)).\nmake.\nlisting(hidden).\nwhy.\n");
    assert!(run.stdout.contains("hidden(3) fails: no clause matches"), "{run:#?}");
}

#[test]
fn a_query_that_only_starts_like_housekeeping_is_explained() {
    let folder = Folder::with(&[("p.pl", "edge(a).")]);
    for (query, explained) in [
        ("[H|T] = []", "[H|T]=[] fails"),
        ("listing(edge), edge(c)", "edge(c) fails"),
        ("[p]", "edge(b) fails"),
    ] {
        let run = folder.pipe(&["p.pl"], &format!("edge(b).\n{query}.\nwhy.\n"));
        assert!(run.stdout.replace(" = ", "=").contains(explained), "{run:#?}");
    }
}
