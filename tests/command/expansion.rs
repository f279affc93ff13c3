//! The hooks that rewrite a program as it loads, and loading it again.

use crate::support::{Folder, run_program};

#[test]
fn goals_are_expanded_wherever_they_are_called() {
    let program = "
        goal_expansion(say(X), tell_of(X)).
        goal_expansion(tell_of(X), write(X)).
        goal_expansion(pick(X), member(X-_, [1-a, 2-b])).
        goal_expansion(twice(X), ( twice(X), twice(X) )).
        twice(X) :- write(X).
        :- say(0).
        a :- say(1), ( fail ; say(2) ), \\+ \\+ say(3), forall(true, say(4)), catch(say(5), _, true).
        b --> { user:say(6), maplist(say, [7, 8]) }.
        c(Goal, Data) :- twice(9), Goal, Data = say(x), bagof(X, pick(X), All), write(All).";
    let goal = "a, phrase(b, []), c(true, say(x)), expand_goal((say(a), b), G), G == (write(a), b)";
    run_program(program, goal).prints("01234567899[1,2]");
    Folder::with(&[("p.pl", program)]).pipe(&["p.pl"], "say(hi).").prints("0hi\ntrue.\n");
}

#[test]
fn an_expansion_that_goes_wrong_costs_one_clause() {
    let program = "goal_expansion(f(X), f(Y)) :- Y is X + 1.\ngoal_expansion(g, _) :- throw(oops).\na :- f(0).\nb :- g.\nc.";
    run_program(program, "c").reports(2, "not enough expansion depth").reports(2, "oops");
}

#[test]
fn hooks_are_multifile_and_each_module_has_its_own() {
    let folder = Folder::with(&[
        (
            "a.pl",
            "user:term_expansion(one(a), one(b)).\nportray(a) :- write(first).\nsystem:goal_expansion(hi, write(hi)).",
        ),
        (
            "b.pl",
            "term_expansion(two(c), two(d)).\none(a).\ntwo(c).\nportray(b) :- write(second).\n:- hi.",
        ),
        ("m.pl", ":- module(m, [m/1]).\nterm_expansion(m(_), P, m(inner), P).\nm(x).\n:- hi."),
        (
            "n.pl",
            "n(X) :- m(X).\nuser:term_expansion(named(_), names(Ns)) :- prolog_load_context(variable_names, Ns).\nnamed(f(Abc, Abc)).",
        ),
    ]);
    let goal =
        "one(X), two(Y), n(Z), names([Name = _]), write([X, Y, Z, Name]), print(a), print(b)";
    folder.run(&["a", "b", "m", "n", "-g", goal]).prints("hihi[b,d,inner,Abc]firstsecond");
}

#[test]
fn an_expansion_may_add_clauses_of_its_own() {
    let program = "
        goal_expansion(memo(X), seen(X)) :- source_location(_, Line), compile_aux_clauses([seen(Line)]).
        p(X) :- memo(X).
        p(X) :- memo(X).";
    run_program(program, "findall(X, p(X), Xs), write(Xs)").prints("[3,4,3,4]");
}

#[test]
fn reloading_keeps_the_order_of_clauses() {
    let folder = Folder::with(&[
        ("a.pl", ":- multifile p/1.\np(a1).\n:- ensure_loaded(b).\np(a2)."),
        ("b.pl", ":- multifile p/1.\np(b)."),
        ("c.pl", ":- multifile p/1.\np(c)."),
    ]);
    let order = |goal: &str| folder.run(&["a", "c", "-g", goal, "-g", "forall(p(X), write(X))"]);
    for goal in ["[a]", "[b]", "[c]", "[b, a, c, a]", "p(_), [a], fail ; true"] {
        order(goal).prints("a1ba2c");
    }
    order("tell('b.pl'), write('p(b1). p(b2).'), told, [b]").prints("a1b1b2a2c");
}

#[test]
fn text_can_be_loaded_from_a_stream() {
    let goal = "forall(member(Text, ['p(1).', 'p(2).']), ( open_string(Text, S), load_files(text, [stream(S)]) )), \
                load_files(absent, [if(exists)]), forall(p(X), write(X))";
    run_program("", goal).prints("2");
}

#[test]
fn a_file_can_be_unloaded() {
    let folder = Folder::with(&[
        ("a.pl", ":- multifile p/1.\np(a).\nown.\n:- include(part)."),
        ("part.pl", "p(part)."),
        ("b.pl", ":- multifile p/1.\np(b)."),
        ("m.pl", ":- module(m, [m/0]).\nm."),
    ]);
    let goal = "source_file(own, File), source_file(File), unload_file(a), \\+ source_file(File), \
                \\+ catch(own, _, fail), forall(p(X), write(X)), ensure_loaded(a), own, \
                delete_file('m.pl'), unload_file(m), \\+ catch(m, _, fail), \\+ current_module(m), unload_file(absent)";
    folder.run(&["a", "b", "m", "-g", goal]).prints("b");
    run_program(":- unload_file(p).", "true").reports(2, "no permission to unload");
}

#[test]
fn check_lists_undefined_calls_with_their_places() {
    let program = "parent(a, b).\nup(X) :-\n    parnet(X, _).\nall(L) :- findall(X, parnet(X, _), L), maplist(shwo, L).\n\
                   :- dynamic known/0.\nfine(G) :- known, call(G), last([1], _), m:absent.\n";
    let run = run_program(program, "check");
    for part in [
        "parnet/2 is called, but",
        "p.pl:3:5",
        "did you mean `parent/2`?",
        "all/1 at p.pl:4",
        "shwo/1",
        "m:absent/0",
    ] {
        run.reports(0, part);
    }
    assert_eq!(run.stderr.matches("warning:").count(), 3, "{run:#?}");
    let closures = r"
        :- meta_predicate twice(0).
        twice(G) :- G, G.
        w --> [].
        f(_, _).
        a :- phrase(([x], w, {true}, !, [], \+ w, call(w), gone1), _), twice(gone2).
        b :- maplist([X]>>f(X), [], _), maplist(_/[Y]>>gone3(Y), []).
        c :- maplist(\A^B^f(A, B), [], _), maplist(\C^gone4(C), []).";
    let messages = run_program(closures, "check").stderr;
    let named =
        messages.lines().filter_map(|line| line.strip_prefix("warning: ")?.split(' ').next());
    assert_eq!(named.collect::<Vec<_>>(), ["gone1/2", "gone2/0", "gone3/1", "gone4/1"]);
    run_program("a :- a.", "check").reports(0, "no undefined predicate");
}

#[test]
fn each_term_of_an_expansion_goes_on_to_the_next_hook() {
    let program = ":- module(m, []).\nuser:term_expansion(p(1), [p(a), p(b)]).\n\
                   term_expansion(all, [p(1), p(2)]).\nall.\np(1).";
    run_program(program, "forall(m:p(X), write(X))").prints("ab2ab");
}

#[test]
fn the_options_of_load_files_take_effect() {
    let folder = Folder::with(&[
        ("m.pl", ":- module(m, [p/1]).\np(m).\n:- write(loaded)."),
        ("rival.pl", ":- module(m, [p/1]).\np(rival)."),
        ("plain.pl", "q(\"text\")."),
    ]);
    folder.write("latin.pl", b"r('\xe9').");
    let run = |goal| folder.run(&["-g", goal]);
    run("load_files(m, [if(changed)]), load_files(m, [if(changed), silent(true)])")
        .prints("loaded");
    run("load_files(m, [module(n), imports([])]), n:p(m), \\+ current_module(m), \\+ catch(p(_), _, fail)").prints("loaded");
    run(
        "load_files(plain, [module(n), dialect(swi)]), n:q(X), string(X), \\+ catch(q(_), _, fail)",
    )
    .prints("");
    run("outer:load_files(m, [reexport(true)]), module_property(outer, exports([p/1]))")
        .prints("loaded");
    run("[m], load_files(rival, [redefine_module(true)]), forall(p(X), write(X))")
        .prints("loadedrival");
    run("[m], load_files(rival, [])").reports(2, "no permission to redefine the module");
    run("load_files(latin, [encoding(iso_latin_1)]), r(X), atom_codes(X, [233])").prints("");
    run("load_files('ri*.pl', [expand(true)]), p(rival)").prints("");
    run("open_string(':- module(s, [s/0]). s.', In), load_files(s, [stream(In)]), s").prints("");
    run("load_files(plain, [must_be_module(true)])").reports(2, "expected a `:- module(");
    run("load_files(plain, [sandboxed(true)])").reports(2, "`sandboxed(true)`");
    run("load_files(plain, [colour(red)]), q(_)")
        .reports(0, "does not have the option `colour(red)`");
}

#[test]
fn a_module_keeps_its_syntax_for_later_reading_and_writing() {
    let program =
        ":- module(m, []).\n:- op(700, xfx, likes).\n:- set_prolog_flag(double_quotes, atom).";
    let goal = "term_string(T, 'a likes \"b\"', [module(m)]), writeq(T), write_term(T, [module(m)]), \
                current_op(700, xfx, m:likes), \\+ current_op(_, _, likes)";
    run_program(program, goal).prints("likes(a,b)a likes b");
}

#[test]
fn imports_in_a_cycle_clash_only_if_they_differ() {
    let folder = Folder::with(&[
        ("a.pl", ":- module(a, [p/1]).\n:- use_module(c).\np(a)."),
        ("b.pl", ":- module(b, [p/1]).\np(b)."),
        ("c.pl", ":- module(c, []).\n:- use_module(a).\n:- use_module(b)."),
        ("d.pl", ":- module(d, [p/1]).\n:- use_module(e).\n:- reexport(b)."),
        ("e.pl", ":- module(e, []).\n:- use_module(d)."),
    ]);
    folder.run(&["a", "-g", "true"]).reports(2, "p/1 is already imported");
    folder.run(&["-g", "use_module(d, []), e:p(b)"]).prints("");
}

#[test]
fn an_iso_predicate_can_be_redefined_for_one_module() {
    let program = ":- module(m, []).\n:- redefine_system_predicate(write(_)).\nwrite(X) :- put_char(X), put_char(X).\n\
                   p :- write(a).";
    run_program(program, "m:p, write(b)").prints("aab");
    run_program("", "redefine_system_predicate((_, _))").reports(2, "no permission");
}

#[test]
fn the_hooks_of_system_come_last_and_see_the_start_of_a_file() {
    let hooks = "system:term_expansion(begin_of_file, [begin_of_file, p(first)]).\n\
                 system:term_expansion(p(half), p(Read)) :- prolog_load_context(term, Read).\n\
                 term_expansion(p(raw), p(half)).";
    let folder = Folder::with(&[("hooks.pl", hooks), ("p.pl", "p(raw).")]);
    let goal = "forall(p(X), writeln(X)), \\+ current_predicate(begin_of_file/0)";
    folder.run(&["--dialect=swi", "hooks", "p", "-g", goal]).prints("first\np(raw)\n");
    folder.run(&["hooks", "p", "-g", goal]).prints("p(raw)\n");
}

#[test]
fn a_program_may_word_its_own_errors() {
    let program = "prolog:error_message(no_rule(X)) --> ['no rule for ~w'-[X]].";
    run_program(program, "print_message(error, error(no_rule(a), _))")
        .reports(0, "error: no rule for a");
}

#[test]
fn a_closure_whose_goal_expands_to_several_gets_a_predicate() {
    let program = "goal_expansion(scaled(K, X, Y), ( Z is K * X, Y is Z + 1 )).\n\
                   p(K, Ys) :- maplist(scaled(K), [1, 2], Ys).\np(_, last).";
    run_program(program, "forall(p(10, Ys), write(Ys))").prints("[11,21]last");
}

#[test]
fn expansion_keeps_the_module_of_a_goal() {
    let program = "goal_expansion(zz, true).\nm:foo(1).\nm:goal_expansion(own, foo(_)).";
    Folder::with(&[("p.pl", program)])
        .pipe(&["p.pl"], "m:foo(X).\nm:own.\n")
        .prints("X = 1.\ntrue.\n");
    let goal = "expand_goal(user:m:own, A), m:expand_goal(own, B), expand_term(user:m:foo(2), C), \
                expand_term(V, W), V == W, numbervars(A-B), print([A, B, C])";
    run_program(program, goal).prints("[m:foo(A),foo(B),m:foo(2)]");
}
