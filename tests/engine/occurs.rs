//! The occurs check: sound everywhere, the same as the textbook's, and linear on large terms.

use std::fmt::Write;

use herbrand::{Builder, Machine, OccursCheck};

use crate::{load, prove};

fn checking(check: OccursCheck) -> Builder {
    Machine::builder().occurs_check(check)
}

const HELPERS: &str = "
    :- dynamic(stored/2).
    :- dynamic(ruled/2).
    same(X, X).
    wraps(X, f(X)).
    deep(g(X), [h(X)|_]).
    commits(X, X) :- !.
    commits(_, _) :- fail.
    passes(X, Out) :- Out = f(X).
    stored(X, f(X)).
    ruled(X, Y) :- same(X, f(Y)).
    long(0, Tail, Tail) :- !.
    long(N, Tail, [N|List]) :- N > 0, M is N - 1, long(M, Tail, List).
    % A check of a term this large brings in the ranks. Until then, checks only scan.
    start_ranking(List) :- length(List, 3000), same(box(_), box(List)).
";

/// Each would make a cyclic term.
const CYCLES: &[&str] = &[
    "X = f(X)",
    "f(X) = X",
    "f(X, Y) = f([Y], g(X))",
    "X = [1.5, \"text\", X]",
    "same(X, f(X))",
    "wraps(X, X)",
    "deep(g(X), X)",
    "deep(X, [h(X)])",
    "commits(X, f(X))",
    "passes(X, X)",
    "( X = f(X) -> true ; fail )",
    "long(500, X, List), X = List",
    "long(500, X, List), same(box(_), box(List)), X = f(List)",
    "stored(X, X)",
    "clause(stored(X, X), true)",
    "clause(ruled(X, _), X)",
    "retract(stored(X, X))",
    "arg(1, f(g(X)), X)",
    "X =.. [f, X]",
    "f(X) =.. X",
    "copy_term(p(Y, Y), p(X, f(X)))",
    "findall(p(Y, Y), true, [p(X, f(X))])",
    "findall(a, true, X, X)",
    "bagof(Y, Y = f(X), [X])",
    "sort([f(X)], X)",
    "msort([X], X)",
    "keysort([a-X], X)",
    "term_variables(X, X)",
    "length([X], 1), append([a], X, X)",
    "call(=, X, f(X))",
    "catch(throw(p(Y, Y)), p(X, f(X)), true)",
    "put_attr(X, freeze, true), X = f(X)",
    "freeze(Y, X = f(X)), Y = 1",
    "b_setval(key, f(X)), b_getval(key, X)",
    "put_attr(Y, freeze, f(X)), get_attr(Y, freeze, X)",
    "term_to_atom(p(X, f(X)), 'p(A, A)')",
    "strip_module(m:f(X), _, X)",
];

/// Runs `check` on each cyclic goal, compiled as `goal` and interpreted, with ranks and without.
fn for_each_cycle(mode: OccursCheck, check: impl Fn(&str) -> String) {
    for goal in CYCLES {
        let program = format!("{HELPERS}\ngoal :- {goal}.");
        for call in ["goal", goal] {
            for start in ["true", "start_ranking(Ranked)"] {
                let goal = format!("{start}, {}", check(&format!("({call})")));
                prove(&mut load(checking(mode), &program).0, &goal);
            }
        }
    }
}

#[test]
fn without_the_check_each_cycle_is_made() {
    // A cyclic list is no list, and `=..` wants one.
    for_each_cycle(OccursCheck::False, |goal| {
        format!("catch({goal}, error(type_error(_, _), _), true)")
    });
}

#[test]
fn with_the_check_each_cycle_fails() {
    for_each_cycle(OccursCheck::True, |goal| format!("\\+ catch({goal}, p(_, _), fail)"));
}

#[test]
fn in_error_mode_each_cycle_throws_the_variable_and_its_term() {
    for_each_cycle(OccursCheck::Error, |goal| {
        format!("catch(({goal}, fail), error(occurs_check(V, T), _), true), var(V), sub_var(V, T)")
    });
}

#[test]
fn the_flag_changes_within_a_clause() {
    let program = "goal :- set_prolog_flag(occurs_check, true), X \\= f(X),
                           set_prolog_flag(occurs_check, false), Y = f(Y), cyclic_term(Y),
                           set_prolog_flag(occurs_check, true), Z = g(Y), Z = g(f(f(_))).";
    prove(&mut load(Machine::builder(), program).0, "goal");
}

const VARS: usize = 7;

struct Generator(fastrand::Rng);

impl Generator {
    fn var(&mut self) -> String {
        format!("V{}", self.0.usize(..VARS))
    }

    fn term(&mut self, depth: usize) -> String {
        match self.0.usize(..if depth == 0 { 5 } else { 10 }) {
            0..3 => self.var(),
            3 => "_".to_owned(),
            4 if self.0.bool() => format!("H{}", self.0.usize(..2)),
            4 => "a".to_owned(),
            5 | 6 => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
            7 => format!("g({})", self.term(depth - 1)),
            _ => format!("f({}, {})", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    fn goals(&mut self, count: usize, depth: usize) -> String {
        (0..count).map(|_| self.goal(depth)).collect::<Vec<_>>().join(",\n")
    }

    fn goal(&mut self, depth: usize) -> String {
        let (var, other, term, second) = (self.var(), self.var(), self.term(2), self.term(2));
        let (size, local) = (self.0.choice([3, 12, 40, 150]).unwrap(), self.0.u32(..));
        let holder = self.0.usize(..2);
        let test = match self.0.usize(..if depth == 0 { 20 } else { 26 }) {
            0..3 => format!("{var} = {term}"),
            3 => format!("{term} = {second}"),
            4..7 => format!("long({size}, {term}, L{local}), same({var}, f({other}, L{local}))"),
            7 => format!("long({size}, {term}, {var})"),
            8 | 9 => format!("same(box(_), box([{var}, {term}, {second}, V0, V1, V2, V3]))"),
            10 => format!("{var} \\= {term}"),
            11 | 12 => format!("p({var}, {term}, O{local}), same({other}, O{local})"),
            13 => format!("clause(stored({var}, {term}), true)"),
            14 => format!("arg(1, f({term}), {var})"),
            15 => format!("setarg(1, H{holder}, {term})"),
            16 => "garbage_collect".to_owned(),
            17 => format!("unify_with_occurs_check({var}, {term})"),
            18 => {
                format!("findall({term}, member(_, [1, 2]), S{local}, {var}), {other} = S{local}")
            }
            19 => {
                let mode = self.0.choice(["true", "true", "true", "error", "false"]).unwrap();
                format!("set_prolog_flag(occurs_check, {mode})")
            }
            20 | 21 => return format!("( {}, fail ; true )", self.goals(4, depth - 1)),
            22 => return format!("catch(( {}, throw(out) ), out, true)", self.goals(3, depth - 1)),
            23 => return format!("( member(_, [1, 2]), {} -> true )", self.goals(3, depth - 1)),
            24 => return format!("( {} ; write(again) )", self.goals(2, depth - 1)),
            _ => {
                return format!(
                    "( p({var}, {term}, O{local}), same({other}, [O{local}]) ; write(none) )"
                );
            }
        };
        // The compiled form and the interpreted one take different routes to a binding.
        if self.0.bool() {
            format!("( {test} -> write(y) ; write(n) )")
        } else {
            format!("catch(( {test} -> write(y) ; write(n) ), error(_, _), write(e))")
        }
    }

    fn program(&mut self) -> String {
        let mut program = HELPERS.to_owned();
        for _ in 0..3 {
            let [first, second, output, inner] = [1, 2, 2, 1].map(|depth| self.term(depth));
            writeln!(
                program,
                "p({first}, {second}, {output}) :- long(20, {inner}, {}).",
                self.var()
            )
            .unwrap();
        }
        let vars: Vec<_> = (0..VARS).map(|index| format!("V{index}")).collect();
        let state = format!("[{}]", vars.join(", "));
        let goals = self.goals(14, 2);
        writeln!(
            program,
            "run :- H0 = h(a), H1 = h(b), {goals}, ( acyclic_term({state}) -> nl ; writeln(cyclic) ).
             main :- catch(forall(limit(12, run), true), error(occurs_check(_, _), _), write(thrown))."
        )
        .unwrap();
        program
    }
}

#[test]
fn ranks_agree_with_the_textbook_check() {
    let seeds = std::env::var("HERBRAND_SEEDS").map_or(100, |count| count.parse().unwrap());
    let (mut refusals, mut unrefused_cycles) = (0, 0);
    for seed in 0..seeds {
        let program = Generator(fastrand::Rng::with_seed(seed)).program();
        let mut run = |builder: Builder, goal: &str| {
            let (mut machine, output) = load(builder, &program);
            prove(&mut machine, goal);
            let counters = machine.query("statistics(occurs_cycles_refused, N)").first();
            refusals += counters.unwrap().unwrap().get::<i64>("N").unwrap();
            output.take()
        };
        let check = || checking(OccursCheck::True);
        let expected = run(check().textbook_check(true), "main");
        for goal in ["main", "start_ranking(_), main"] {
            assert_eq!(run(check(), goal), expected, "seed {seed}: {goal}\n{program}");
        }
        let stressed = run(check().gc_stress(true), "start_ranking(_), main");
        assert_eq!(stressed, expected, "seed {seed}\n{program}");
        if !program.contains("setarg") && !program.contains("occurs_check, false") {
            unrefused_cycles += expected.matches("cyclic").count();
        }
    }
    assert!(refusals > seeds as i64, "the programs hardly try to make cycles");
    assert_eq!(unrefused_cycles, 0);
}

fn cells_visited(builder: Builder, program: &str, n: usize) -> i64 {
    let goal = format!("run({n}), statistics(occurs_cells_visited, Cells)");
    load(builder, program).0.query(&goal).first().unwrap().unwrap().get("Cells").unwrap()
}

#[test]
fn ten_times_the_work_costs_about_ten_times_the_visits() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs/occurs");
    let files: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    for file in files {
        let program = std::fs::read_to_string(&file).unwrap();
        let [small, large] =
            [2_000, 20_000].map(|n| cells_visited(checking(OccursCheck::True), &program, n));
        assert!(large <= 12 * small + 20_000, "{file:?}: {small}, then {large}");
    }
}

#[test]
fn the_textbook_check_is_quadratic_where_ranks_are_not() {
    let program = include_str!("../../benches/programs/occurs/thread_state.pl");
    let [small, large] = [100, 1_000]
        .map(|n| cells_visited(checking(OccursCheck::True).textbook_check(true), program, n));
    assert!(large > 50 * small, "{small}, then {large}");
}

#[test]
fn the_explicit_check_is_linear_on_shared_terms_with_the_flag_off() {
    let program = include_str!("../../benches/programs/occurs/doubling_chains.pl").replace(
        "p(Xs, Ys, Xn) = p(Fs, Gs, Yn)",
        "unify_with_occurs_check(p(Xs, Ys, Xn), p(Fs, Gs, Yn))",
    );
    let [small, large] = [2_000, 20_000].map(|n| cells_visited(Machine::builder(), &program, n));
    assert!(small > 2_000 && large < 12 * small, "{small}, then {large}");
}

#[test]
fn a_disequality_that_only_a_cycle_could_break_holds_in_every_mode() {
    for check in [OccursCheck::True, OccursCheck::Error] {
        prove(&mut load(checking(check), "").0, "dif(A, B), A = f(B), copy_term(A, _, [])");
    }
}

#[test]
fn idle_ranks_are_forgotten_and_made_again() {
    let program = format!(
        "{HELPERS}
         visits(Goal, Cells) :-
             statistics(occurs_cells_visited, Before), Goal,
             statistics(occurs_cells_visited, After), Cells is After - Before.
         main :-
             start_ranking(List), last(List, Last),
             visits(same(box(_), box(List)), Few), Few < 100,
             forall(between(1, 1000000, _), true),
             visits(same(box(_), box(List)), Many), Many > 3000,
             \\+ Last = f(List)."
    );
    prove(&mut load(checking(OccursCheck::True), &program).0, "main");
}
