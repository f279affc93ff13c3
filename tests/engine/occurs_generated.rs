//! Generated programs must do the same under the occurs check as under the textbook's, whatever
//! its budgets: the same output, the same number of calls and the same number of refusals.

use std::fmt::Write;

use herbrand::{Builder, OccursCheck};

use crate::occurs::{HELPERS, checking};
use crate::support::seeds;
use crate::switches::OF_THE_CHECK;
use crate::{load, prove};

const VARS: usize = 7;

const MORE_HELPERS: &str = "
    :- dynamic(seen/1).
    :- dynamic(wide/3).
    :- length(Vars, 40), Vars = [X, Y|_], assertz(wide(X, f(Y, Vars), g(Vars))).
    % Binds the variables of a list to terms that hold other ones, some far before them.
    weave([], _, _).
    weave([I-J|Links], Term, Log) :-
        arg(I, Term, X), arg(J, Term, Y),
        ( X = n(_, Y) -> Log = [y|Rest] ; Log = [n|Rest] ),
        weave(Links, Term, Rest).
    % The open end of a list, or of the last arguments of a term.
    end(Term, End) :- end(400, Term, End).
    end(Steps, Term, End) :-
        (   Steps > 0, compound(Term)
        ->  functor(Term, _, Last), arg(Last, Term, Next), Left is Steps - 1, end(Left, Next, End)
        ;   End = Term
        ).
    queue(0, _, []) :- !.
    queue(N, Front-Back0, [Empty|Log]) :-
        ( \\+ ( Back0 = [x|Further], Front = Further ) -> Back0 = [N, _|Back] ; Back0 = Back ),
        ( \\+ Front = Back -> Empty = n ; Empty = y ),
        ( N mod 3 =:= 0 -> Next = [N|Front] ; Front = [_|Next] ),
        M is N - 1,
        queue(M, Next-Back, Log).
    % Binds a variable that is ranked, upon which the machine starts to defer checks.
    hurry :- long(12, End, List), same(box(_), box(List)), same(End, [_, _, _]), same(_, List).
    % Fails, but only at the end of a list.
    knot :- long(12, End, List), same(End, f(List)).
    spin(Term) :- nonvar(Term), Term = g(Inner), !, spin(Inner).
    spin(_).
    % The second clause suspends, with a term of its own that each answer is unified into.
    :- table(reach/3).
    reach(0, X, f(X)).
    reach(N, X, Y) :-
        long(12, Z, List), reach(M, X, Z), M < 2, N is M + 1, ( X = List -> Y = a ; Y = List ).
    tabled(N, X, Y) :- term_attvars(X-Y, []), reach(N, X, Y).
    % What can be printed of an outcome, whatever the names of its variables.
    show(Log) :- \\+ \\+ ( copy_term_nat(Log, Copy), numbervars(Copy), print(Copy) ).
";

struct Generator {
    rng: fastrand::Rng,
    /// The variables that take the outcomes of goals, to be printed at the end.
    outcomes: usize,
    /// One goal in so many has an effect. Checks can be deferred only between those.
    quietness: usize,
    /// May the program turn the check off, and so make cyclic terms?
    is_lax: bool,
    /// Few programs have constraints, whose library takes long to load.
    has_constraints: bool,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (quietness, is_lax) = (rng.choice([2, 8, 50]).unwrap(), rng.u8(..4) == 0);
        Self { rng, outcomes: 0, quietness, is_lax, has_constraints: seed % 4 == 3 }
    }

    fn var(&mut self) -> String {
        format!("V{}", self.rng.usize(..VARS))
    }

    fn term(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 5 } else { 10 }) {
            0..3 => self.var(),
            3 => "_".to_owned(),
            4 if self.rng.bool() => format!("H{}", self.rng.usize(..2)),
            4 => "a".to_owned(),
            5 | 6 => format!("[{}|{}]", self.term(depth - 1), self.term(depth - 1)),
            7 => format!("g({})", self.term(depth - 1)),
            _ => format!("f({}, {})", self.term(depth - 1), self.term(depth - 1)),
        }
    }

    fn goals(&mut self, count: usize, depth: usize) -> String {
        (0..count).map(|_| self.goal(depth)).collect::<Vec<_>>().join(",\n")
    }

    fn outcome(&mut self) -> String {
        self.outcomes += 1;
        format!("R{}", self.outcomes)
    }

    /// A goal that binds variables, and may fail.
    fn binding(&mut self) -> String {
        let (var, other, term, second) = (self.var(), self.var(), self.term(2), self.term(2));
        let (size, new) =
            (self.rng.choice([3, 12, 40, 150]).unwrap(), format!("L{}", self.rng.u32(..)));
        match self.rng.usize(..34) {
            0..3 => format!("{var} = {term}"),
            3 => format!("{term} = {second}"),
            4..7 => format!("long({size}, {term}, {new}), same({var}, f({other}, {new}))"),
            7 => format!("long({size}, {term}, {var})"),
            8 | 9 => format!("same(box(_), box([{var}, {term}, {second}, V0, V1, V2, V3]))"),
            10 => format!("{var} \\= {term}"),
            11 | 12 => format!("p({var}, {term}, {new}), same({other}, {new})"),
            13 => format!("clause(stored({var}, {term}), true)"),
            14 => format!("arg(1, f({term}), {var})"),
            15 => format!("unify_with_occurs_check({var}, {term})"),
            16 => format!("findall({term}, member(_, [1, 2]), {new}, {var}), {other} = {new}"),
            17 => format!("findall(a, between(1, {size}, _), {var}, {term})"),
            18 => format!("wide({term}, {var}, {})", self.term(1)),
            19 => format!("length({new}, {size}), {new} = [{term}|_], {var} = {new}"),
            20 => format!("copy_term(f({term}, {second}), f({var}, {other}))"),
            21 => format!("{new} =.. [f, {term}, {second}], {var} = {new}"),
            22..25 => format!("end({other}, {new}), {new} = {}", self.term(1)),
            25..28 => format!(
                "end({var}, {new}), ( {new} = f({var}) ; {new} = [_, a|_] ), {new} \\= {var}"
            ),
            28 => format!("long({size}, {new}, {var}), queue(9, {var}-{new}, {})", self.outcome()),
            29 | 30 => {
                let mut link = |_| format!("{}-{}", self.rng.usize(1..=12), self.rng.usize(1..=12));
                let links = (0..16).map(&mut link).collect::<Vec<_>>().join(", ");
                let nodes = format!("t({var}, {other}{})", ", _".repeat(10));
                format!("weave([{links}], {nodes}, {})", self.outcome())
            }
            31 => format!("dif({var}, {term})"),
            32 => format!("freeze({var}, {other} = {term})"),
            // With no check, this would never end.
            _ if self.is_lax => format!("?=({var}, {term})"),
            _ => format!("same({new}, g(g({var}))), same({var}, g({new})), spin({var})"),
        }
    }

    /// A goal that makes a fact which the check has relied on untrue, or that must be taken back.
    fn trap(&mut self) -> String {
        let (var, term, outcome) = (self.var(), self.term(1), self.outcome());
        let (end, list) = (format!("{outcome}_end"), format!("{outcome}_list"));
        let long = format!("long({}, {end}, {list})", self.rng.choice([3, 12, 40]).unwrap());
        let knot = "( knot -> X = tied ; X is random(99) )".replace('X', &end);
        match self.rng.usize(..if self.has_constraints { 12 } else { 8 }) {
            0 => format!(
                "{long}, \\+ \\+ ( {end} = [a|{var}], {var} \\= {list} ), {var} = g({list})"
            ),
            1 => format!(
                "{long}, {end} = [a|{var}], {var} \\= {list}, setarg(2, {list}, [_]), {var} = {list}"
            ),
            2 => format!("wide(_, {var}, g([_, f({var}, {term})|_]))"),
            3 => "hurry, \\+ knot".to_owned(),
            4 => format!("hurry, {list} is random(99), {knot}, {outcome} = {list}-{end}"),
            5 => format!("findall({end}, ( hurry, ( {end} = first ; {knot} ) ), {outcome})"),
            6 => format!(
                "findall({list}, ( hurry, findall({end}, ( true ; {knot} ), {list}) ), {outcome})"
            ),
            8 | 9 => {
                format!("{outcome} in 1..4, hurry, ( knot -> {outcome} #> 3 ; {outcome} #< 2 )")
            }
            10 | 11 => format!(
                "{outcome} in 1..3, {outcome} #\\= {end}, hurry,
                 freeze({outcome}, ( {outcome} = 1 -> knot ; {var} = {term} )), label([{outcome}])"
            ),
            _ => format!("catch(( hurry, {knot}, {outcome} is {end} ), _, {outcome} = caught)"),
        }
    }

    fn effect(&mut self) -> String {
        let (var, term, holder) = (self.var(), self.term(2), self.rng.usize(..2));
        match self.rng.usize(..13) {
            0..3 => format!("( var({var}) -> write(v) ; write(b) )"),
            3 | 4 => format!("setarg(1, H{holder}, {term})"),
            5 => "garbage_collect".to_owned(),
            6 => format!("( var({var}) -> assertz(seen(v)) ; ignore(retract(seen(_))) )"),
            7 => format!("b_setval(key, {term}), b_getval(key, {var})"),
            8 => {
                format!("call_with_inference_limit(( {} ), 20, {})", self.binding(), self.outcome())
            }
            9 | 10 if !self.is_lax => {
                let (found, sorted) = (self.outcome(), self.outcome());
                format!("findall(N, tabled(N, {var}, {term}), {found}_), msort({found}_, {sorted})")
            }
            _ => {
                let modes = ["true", "true", "error", if self.is_lax { "false" } else { "true" }];
                format!("set_prolog_flag(occurs_check, {})", self.rng.choice(modes).unwrap())
            }
        }
    }

    fn goal(&mut self, depth: usize) -> String {
        let outcome = self.outcome();
        if depth > 0 && self.rng.usize(..4) == 0 {
            let (goals, var) = (self.goals(3, depth - 1), self.var());
            return match self.rng.usize(..8) {
                0 => format!("( {goals}, fail ; true )"),
                1 => format!("\\+ \\+ ( {goals} )"),
                2 => format!(
                    "catch(( {goals}, ( var({var}) -> throw(out) ; true ) ), out, {outcome} = out)"
                ),
                3 => format!("( member(_, [1, 2]), {goals} -> true )"),
                4 => format!("( {goals} ; {outcome} = again )"),
                5 => format!(
                    "findall(N, ( member(_, [1, 2]), {goals}, var({var}), N is random(9) ), {outcome})"
                ),
                6 => format!("call_cleanup(( {goals} ), ( var({var}) -> {outcome} = v ; true ))"),
                _ => format!(
                    "( p({var}, {}, {outcome}_), same({}, [{outcome}_]) ; true )",
                    self.term(2),
                    self.var()
                ),
            };
        }
        let test = match self.rng.usize(..8) {
            _ if self.rng.usize(..self.quietness) == 0 => self.effect(),
            0 | 1 => self.trap(),
            2 => format!("hurry, {}", self.binding()),
            _ => self.binding(),
        };
        let goal = format!("( {test} -> {outcome} = y ; {outcome} = n )");
        // The compiled form and the interpreted one take different routes to a binding.
        if self.rng.bool() { goal } else { format!("catch({goal}, error(_, _), {outcome} = e)") }
    }

    fn program(&mut self) -> String {
        let mut program = format!(":- style_check(-singleton).\n{HELPERS}{MORE_HELPERS}");
        if self.has_constraints {
            program += ":- use_module(library(clpfd)).\n";
        }
        for _ in 0..3 {
            let [first, second, output, inner] = [1, 2, 2, 1].map(|depth| self.term(depth));
            let var = self.var();
            writeln!(program, "p({first}, {second}, {output}) :- long(20, {inner}, {var}).")
                .unwrap();
        }
        let goals = self.goals(14, 2);
        let names = |letter, last| {
            (0..=last).map(|index| format!("{letter}{index}")).collect::<Vec<_>>().join(", ")
        };
        let (state, outcomes) = (names('V', VARS - 1), names('R', self.outcomes));
        writeln!(
            program,
            "run :- H0 = h(a), H1 = h(b), {goals}, show([{outcomes}]),
                    ( acyclic_term([{state}]) -> nl ; writeln(cyclic) ).
             main :-
                 set_random(seed(1)), statistics(inferences, Before), statistics(occurs_cycles_refused, Earlier),
                 catch(forall(limit(6, run), true), error(occurs_check(_, _), _), write(thrown)),
                 statistics(inferences, After), Calls is After - Before,
                 statistics(occurs_cycles_refused, All), Refused is All - Earlier,
                 findall(X, seen(X), Seen),
                 print(Calls-Refused-Seen)."
        )
        .unwrap();
        program
    }
}

#[test]
fn checks_agree_with_the_textbook() {
    const COUNTERS: [&str; 4] = ["cycles_refused", "checks_deferred", "replays", "shortcuts"];
    let seeds = seeds(25);
    let mut totals = [0; COUNTERS.len()];
    for seed in seeds.clone() {
        let mut generator = Generator::new(seed);
        let program = generator.program();
        let mut run = |builder: Builder, goal: &str| {
            let (mut machine, output) = load(builder, &program);
            prove(&mut machine, goal);
            for (total, name) in totals.iter_mut().zip(COUNTERS) {
                let answer = machine.query(&format!("statistics(occurs_{name}, N)")).first();
                *total += answer.unwrap().unwrap().get::<i64>("N").unwrap();
            }
            output.take()
        };
        let check = || checking(OccursCheck::True);
        let small = |variant| check().small_check_budgets(4 * seed + variant);
        let expected = run(check().textbook_check(true), "main");
        let runs = [
            (check(), "main"),
            (check(), "start_ranking(_), main"),
            (small(0), "main"),
            (
                small(1).without_optimisation(OF_THE_CHECK[seed as usize % OF_THE_CHECK.len()]),
                "main",
            ),
            (small(1), "main"),
            (small(2), "start_ranking(_), main"),
            (small(3).gc_stress(true), "main"),
        ];
        for (variant, (builder, goal)) in runs.into_iter().enumerate() {
            assert_eq!(run(builder, goal), expected, "seed {seed}, run {variant}\n{program}");
        }
        assert!(generator.is_lax || !expected.contains("cyclic"), "seed {seed}\n{program}");
    }
    assert!(
        totals.iter().all(|&total| total > seeds.clone().count() as i64),
        "{COUNTERS:?} are only {totals:?}"
    );
}
