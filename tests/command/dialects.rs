//! Syntax beyond the standard: the lenient reading, `expects_dialect/1` and `=>` rules.

use crate::support::{Folder, Run, run, run_program};

fn run_swi(program: &str, goal: &str) -> Run {
    Folder::with(&[("p.pl", program)]).run(&["--dialect=swi", "p.pl", "-g", goal])
}

#[track_caller]
fn warns(run: &Run, times: usize, output: &str) {
    let counts = ["warning:", "not ISO"].map(|word| run.stderr.matches(word).count());
    assert!(run.status == 0 && counts == [times; 2] && run.stdout == output, "{run:#?}");
}

#[test]
fn each_file_gets_one_warning() {
    let folder = Folder::with(&[
        ("a.pl", "p(a->b).\np(a:-b).\np(X) :- X = - .\np('a\tb').\np('a\nb').\n:- [b].\n"),
        ("b.pl", "q(a;b).\nq(c;d).\n"),
    ]);
    let goal = "findall(X, p(X), All), writeq(All)";
    let expected = r"[(a->b),(a:-b),-,'a\tb','a\nb']";
    warns(folder.run(&["a.pl", "-g", goal]).reports(0, "a.pl:1:4"), 2, expected);
    folder.run(&["--dialect=swi", "a.pl", "-g", goal]).prints(expected);
}

#[test]
fn queries_are_lenient_and_read_is_strict() {
    let folder = Folder::with(&[]);
    let session = folder.pipe(&[], "X = f(a->b).\nX = 'a\nb'.\n");
    warns(&session, 1, "X = f((a->b)).\nX = 'a\\nb'.\n");
    let session = folder.pipe(&[], "write('a).\nX = 'b'.\n");
    assert_eq!(session.reports(0, "quote is not closed").stdout, "X = b.\n");
    for text in ["f(a->b).", ":- table p/1.", "a => b."] {
        let goal = "catch(read(_), error(syntax_error(_), _), write(refused))";
        folder.pipe(&["-g", goal], text).prints("refused");
    }
}

#[test]
fn a_missing_quote_is_reported_where_it_is() {
    let run = run_program("a :- write('x), nl.\nb :- write(y'), nl.\nc.\n", "c");
    run.reports(0, "p.pl:1:12").reports(0, "if its closing quote was forgotten");
    run_program("a :- write('x), nl.\nb :- write('y'), nl.\nc.\n", "c").reports(2, "p.pl:1:12");
}

#[test]
fn latent_operators_stay_out_of_sight() {
    let program = "
        table(top).  public(library).  as(1, 2).  =>(a, b).
        :- table(X), write(X).
        :- public p/1.
        p(X) :- X \\== table, X \\== as, X \\== => .";
    let goal = "p(a), public(_), =>(a, b), writeq([table(a), as(a, b), =>(a, b), table - 1]), \
                \\+ ( member(Name, [table, as, =>, :=, public]), current_op(_, _, Name) )";
    let expected = "top[table(a),as(a,b),=>(a,b),table-1]";
    run_program(program, goal).prints(expected);
    run_swi(program, goal).prints(&expected.replace("=>(a,b)", "(a=>b)"));
    run_swi(":- op(700, xfx, =>).\na => b.\nf(c;d) => e.\n", "X => b, f(_) => Y, write(X-Y)")
        .prints("a-e");
}

#[test]
fn a_file_may_expect_a_dialect() {
    let folder = Folder::with(&[
        (
            "a.pl",
            ":- expects_dialect(swi).\na(\"x\", a->b).\n:- [b].\n:- \\+ catch(term_to_atom(_, 'f(a->b)'), _, fail).",
        ),
        ("b.pl", "b(\"x\")."),
        ("c.pl", ":- expects_dialect(swi).\n:- set_prolog_flag(double_quotes, codes).\nc(\"x\")."),
        ("d.pl", ":- expects_dialect(iso).\nd(\"x\")."),
    ]);
    folder
        .run(&["a", "c", "-g", "a(A, _), b(B), c(C), writeq([A, B, C, \"x\"])"])
        .prints("[\"x\",[120],[120],[120]]");
    folder.run(&["--dialect=swi", "d", "-g", "d(D), writeq([D, \"x\"])"]).prints("[[120],\"x\"]");
    run_program(":- expects_dialect(cobol).", "true").reports(0, "no dialect `cobol`");
}

#[test]
fn matching_rules_bind_nothing_and_commit() {
    let program = "
        kind(f(X, X), K) => K = same.
        kind(f(X, _), K), integer(X) => K = number.
        kind(X, K), X = g(_) => K = g.
        kind(1.0, K) => member(K, [float, real]).
        kind(_, K) => K = other.
        only(a) => true.
        size([], N0, N) => N = N0.
        size([_|T], N0, N) => N1 is N0 + 1, size(T, N1, N).";
    let goal = "findall(K, ( member(T, [f(A, A), f(A, _), f(1, 2), g(1), _, 1.0, 1]), kind(T, K) ), Ks), \
                write(Ks), catch(only(_), error(existence_error(matching_rule, only(V)), _), var(V)), \
                numlist(1, 50000, L), size(L, 0, 50000)";
    run_swi(program, goal).prints("[same,other,number,g,other,float,real,other]");
    warns(&run_program(program, "only(a)"), 1, "");
    run_swi(program, "only(b)").reports(2, "no `=>` rule matches `only(b)`");
    for mixed in ["p(a) => true.\np(b).", "p(a).\np(b) => true."] {
        run_swi(mixed, "p(a)").reports(2, "p/1 cannot have both");
    }
}

#[test]
fn a_directive_may_make_an_operator_both_infix_and_postfix() {
    let program = ":- op(200, xf, *).\nr([a*, a * b, a* * b, (a*, b), a * -b]).";
    let goal = "r(R), forall(member(T, R), ( write_canonical(T), write(' ') ))";
    warns(&run_program(program, goal), 1, "*(a) *(a,b) *(*(a),b) ','(*(a),b) *(a,-(b)) ");
    run(&["-g", "op(200, xf, *)"]).reports(2, "no permission to create the operator");
}

#[test]
fn what_is_written_reads_back() {
    let goal = "writeq('it''s'), X is inf, Y is -X, writeq([X, Y, 1-Y]), write(X), \
                forall(member(F, [X, Y, -(X)]), ( term_to_atom(F, A), term_to_atom(G, A), G == F )), \
                number_codes(Y, Codes), number_codes(Z, Codes), Z == Y";
    run_program("", goal).prints("'it''s'[1.0Inf,-1.0Inf,1- -1.0Inf]inf");
    run_swi("", goal).prints(r"'it\'s'[1.0Inf,-1.0Inf,1- -1.0Inf]inf");
    run_program("", "portray_clause(f('$VAR'(0), X, X, '$VAR'(2), Y, Y, _))")
        .prints("f(A, B, B, C, D, D, _).\n");
    run_program("", "portray_clause(user_output, f(X, Y, Y), [variable_names(['A' = X])])")
        .prints("f(A, B, B).\n");
}

#[test]
fn current_predicate_sees_built_ins_only_in_the_swi_dialect() {
    let goal = "findall(A, current_predicate(succ/A), As), write(As), ( current_predicate(succ/2) -> write(y) ; true )";
    run_program("", goal).prints("[]");
    run_swi("", goal).prints("[2]y");
}

#[test]
fn foreign_flags_have_no_value() {
    let goal = "set_prolog_flag(optimise, true), \\+ current_prolog_flag(optimise, _), \\+ current_prolog_flag(windows, true)";
    run(&["-g", goal]).reports(0, "no flag `optimise`, so this is ignored");
    run(&["-g", "set_prolog_flag(optimize, true)"]).reports(2, "expected the name of a flag");
}

#[test]
fn a_rule_may_have_a_partial_list_of_terminals() {
    let goal = "findall(W-R, phrase(word(W), [a, b], R), All), write(All), \
                catch(phrase([a|_], [a]), error(instantiation_error, _), write(!))";
    run_program("word([C|Cs]) --> [C|Cs].", goal).prints("[[a]-[b],[a,b]-[]]!");
}

#[test]
fn the_swi_dialect_may_define_a_latent_operator() {
    run_swi("Name := Value :- nb_setval(Name, Value).\nmain :- x := 1.", "main, nb_getval(x, 1)")
        .prints("");
}

#[test]
fn other_systems_declarations_load() {
    let program = "
        :- module(_, [p:a/1], []).
        :- volatile a/1.  :- module_transparent a/1.  :- thread_local b/1.  :- meta_predicate c.
        :- style_check([-singleton]), set_prolog_flag(debug, false), create_prolog_flag(mine, 1, []).
        :- create_prolog_flag(mine, 2, [keep(true)]).
        :- initialization(write(never), restore).
        :- if(current_prolog_flag(windows, true)).  a(windows).  :- endif.
        a(X).
        :- dynamic a/1.";
    run_program(program, "retract(a(_)), \\+ a(_), \\+ p:b(_), current_prolog_flag(mine, 1)")
        .prints("");
}

#[test]
fn matching_rules_can_be_asserted() {
    let goal = "assertz((s(0, S) => S = zero)), assertz((s(N, S), N > 0 => S = plus), Ref), \
                asserta((s(1, S) => S = one)), var(S), findall(K, ( member(X, [0, 1, 2]), s(X, K) ), Ks), \
                write(Ks), erase(Ref), catch(s(2, _), error(existence_error(matching_rule, _), _), write(none)), \
                catch(assertz(s(3, x)), error(permission_error(mix, _, _), _), write(mixed)), \
                retractall(s(_, _)), assertz(s(3, x)), assertz(s(4, y))";
    run_swi("", goal).prints("[zero,one,plus]nonemixed");
    run_swi(":- dynamic (=>)/2.", "assertz((a => b)), clause(=>(a, b), true)").prints("");
    run_program("", "assertz(=>(a, b)), =>(a, b)").prints("");
}

#[test]
fn the_goals_of_a_matching_rule_are_expanded() {
    let program = "goal_expansion(big(X), X > 9).\np(X, Y), big(X) => big(Y).";
    run_swi(program, "p(10, 11), \\+ p(10, 1)").prints("");
}

#[test]
fn a_catcher_may_ask_for_swi_prologs_form_of_context() {
    let goal = "forall(member(C, [_, _/_, context(_/_, _), context(_:_, _)]), \
                ( catch(atom_length(_, _), error(_, C), true), \\+ \\+ ( numbervars(C), print(C), nl ) ))";
    run_swi("", goal).prints(
        "atom_length/2\natom_length/2\ncontext(atom_length/2,A)\ncontext(system:atom_length/2,A)\n",
    );
}

#[test]
fn flags_that_would_change_the_meaning_are_not_taken_in_silence() {
    run_swi(":- set_prolog_flag(var_prefix, true).", "true")
        .reports(0, "`var_prefix` is always `false`");
    run_swi(":- set_prolog_flag(var_prefix, false), set_prolog_flag(optimise, true).", "true")
        .prints("");
}
