//! Generated deterministic loops run in flat memory, with the same work in every round.
//!
//! A loop hands one atom from step to step, so whatever a step leaves behind adds up.
//! `HERBRAND_SEEDS=N` runs N loops.

use fastrand::Rng;
use herbrand::{Machine, OccursCheck};

use crate::support::seeds;
use crate::{load, prove};

const DEFAULT_SEEDS: u64 = 12;
const SUPPORT: &str = include_str!("loops.pl");

/// Each takes the atom `IN` to `OUT`, in round `N`. `T` and `U` are its own variables.
const STEPS: &[&str] = &[
    "OUT = IN",
    "keep(IN, OUT)",
    "keep(OUT, IN)",
    "T = f(OUT), keep(T, f(IN))",
    "keep(T, OUT), T = IN",
    "shape(node(IN, N), OUT)",
    "rate(0.5, _), OUT = IN",
    "T is 10^20, rate(T, _), OUT = IN",
    "weight(0.5, _), OUT = IN",
    "parity(N, T), !, atom(T), OUT = IN",
    "functor(T, f, 2), arg(1, T, IN), arg(1, T, OUT)",
    "T =.. [g, IN, N], T =.. [_, OUT|_]",
    "copy_term(f(IN, _), f(OUT, _))",
    "T = f(old), setarg(1, T, IN), arg(1, T, OUT)",
    "b_setval(held, IN), b_getval(held, OUT)",
    "nb_setval(kept, f(IN)), nb_getval(kept, f(OUT))",
    "append([IN], [N], [OUT|_])",
    "reverse([N, IN], [OUT|_])",
    "nth1(2, [a, IN, b], OUT)",
    "nth0(0, [IN, b], OUT)",
    "last([N, IN], OUT)",
    "memberchk(k-OUT, [j-1, k-IN, l-2])",
    "selectchk(a, [a, IN], [OUT])",
    "length(T, 2), T = [IN|_], T = [OUT|_]",
    "msort([IN, N], [_, OUT])",
    "keysort([2-x, 1-IN], [_-OUT|_])",
    "predsort(compare, [IN, N], [_, OUT])",
    "list_to_set([IN, IN], [OUT])",
    "maplist(keep, [IN, a], [OUT, _])",
    "maplist([X, X]>>true, [IN], [OUT])",
    "include(atom, [N, IN], [OUT])",
    "numlist(1, 3, T), foldl(add, T, N, _), sum_list(T, _), OUT = IN",
    "pairs_keys_values([IN-1], [OUT], _)",
    "list_to_assoc([a-1], T), put_assoc(N, T, IN, U), get_assoc(N, U, OUT)",
    "ord_union([IN], [IN], [OUT])",
    "between(1, 1, _), OUT = IN",
    "findall(IN, member(_, [1, 2]), [OUT|_])",
    "setof(T, member(T, [IN, IN]), [OUT])",
    "aggregate_all(count, between(1, 3, _), _), OUT = IN",
    "atom_codes(IN, T), atom_codes(OUT, T)",
    "atom_string(IN, T), string_concat(T, T, U), string_length(U, _), atom_string(OUT, T)",
    "atom_concat(IN, x, T), sub_atom(T, 0, _, 1, OUT)",
    "atomic_list_concat([IN, N], -, T), atomic_list_concat([OUT, _], -, T)",
    "format(atom(OUT), '~w', [IN])",
    "term_to_atom(f(IN), T), term_to_atom(f(OUT), T)",
    "phrase(greeting(OUT), [hello, IN])",
    "T is N * 1.5 + 2^70, T > 0, OUT = IN",
    "freeze(T, OUT = IN), T = go",
    "dif(T, N), T = IN, OUT = T",
    "when(ground(T-U), keep(T, OUT)), U = 1, T = IN",
    "retract(counter(T)), U is T + 1, assertz(counter(U)), OUT = IN",
    "T is N mod 200, retract(entry(T, _)), asserta(entry(T, IN)), entry(T, OUT)",
    "retract(entry(7, _)), assertz(entry(7, IN)), entry(7, OUT)",
    "assertz((scratch(T) :- T = IN)), scratch(OUT), retractall(scratch(_))",
    "assertz(scratch(IN), T), clause(scratch(OUT), true, T), erase(T)",
    "recordz(key, IN, T), recorded(key, OUT), erase(T)",
    "flag(turns, T, T + 1), OUT = IN",
];

/// Each runs `FIRST` or `SECOND`, which both take `IN` to `OUT`.
const CONSTRUCTS: &[&str] = &[
    "( N mod 2 =:= 0 -> FIRST ; SECOND )",
    "( N > 0 -> FIRST ; OUT = IN )",
    "( N < 0 -> FIRST ; N mod 3 =:= 0 -> OUT = IN ; SECOND )",
    "( FIRST -> true ; SECOND )",
    "( member(T, [1, 2, 3]), T > 1 -> FIRST ; SECOND )",
    "( keep(N, _) *-> FIRST ; SECOND )",
    "( N < 0, FIRST ; SECOND )",
    "( FIRST ; SECOND ), !",
    "\\+ \\+ ( FIRST ), SECOND",
    "forall(member(_, [1, 2]), ( FIRST )), SECOND",
    "once(( FIRST ; SECOND ))",
    "ignore(( FIRST ))",
    "T = ( FIRST ), call(T)",
    "catch(( FIRST ), _, fail)",
    "catch(( FIRST, throw(ball(N)) ), ball(_), ( SECOND ))",
    "setup_call_cleanup(true, ( FIRST ), true)",
    "findall(OUT, ( FIRST ), [OUT])",
];

struct Generator {
    rng: Rng,
    variables: usize,
}

impl Generator {
    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    fn steps(&mut self, input: &str, output: &str, depth: u32) -> String {
        if self.rng.bool() {
            return self.step(input, output, depth);
        }
        let middle = self.variable();
        format!("{}, {}", self.step(input, &middle, depth), self.steps(&middle, output, depth))
    }

    fn step(&mut self, input: &str, output: &str, depth: u32) -> String {
        let templates = if depth > 0 && self.rng.bool() { CONSTRUCTS } else { STEPS };
        let template = templates[self.rng.usize(..templates.len())];
        let own = [self.variable(), self.variable()];
        let fill = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            let filled = match word {
                "IN" => input.to_owned(),
                "OUT" => output.to_owned(),
                "T" => own[0].clone(),
                "U" => own[1].clone(),
                "FIRST" | "SECOND" => self.steps(input, output, depth - 1),
                _ => word.to_owned(),
            };
            filled + &piece[word.len()..]
        };
        template.split_inclusive(|c: char| !c.is_alphanumeric()).map(fill).collect()
    }
}

fn generated_loop(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), variables: 0 };
    let round = generator.steps("A", "B", 2);
    let next = "observe(N), M is N - 1, loop(M, B)";
    let clauses = match generator.rng.u32(..3) {
        0 => format!("loop(0, start) :- !.\nloop(N, A) :- {round}, {next}."),
        1 => format!("loop(N, A) :- ( N =:= 0 -> A == start ; {round}, {next} )."),
        _ => format!(
            "loop(N, A) :- N > 0, !, round(N, A, B), {next}.\nloop(0, start).\n\
             round(N, A, B) :- {round}."
        ),
    };
    if generator.rng.u32(..4) == 0 { format!(":- dynamic(loop/2).\n{clauses}") } else { clauses }
}

#[test]
fn deterministic_loops_stay_flat() {
    for seed in seeds(DEFAULT_SEEDS) {
        let program = generated_loop(seed);
        let check = if seed % 4 == 0 { OccursCheck::True } else { OccursCheck::False };
        let builder = Machine::builder().occurs_check(check).gc_stress(false);
        let mut machine = load(builder, &format!("{SUPPORT}\n{program}")).0;
        match machine.query("is_flat(loop)").first() {
            Ok(Some(_)) => {}
            Ok(None) => panic!("seed {seed} failed:\n{program}"),
            Err(error) => panic!("seed {seed}: {error}\n{program}"),
        }
    }
}

#[test]
fn the_gauges_notice_a_loop_that_is_not_flat() {
    for (round, gauge) in [
        ("B = f(A)", "globalused"),
        ("member(B, [A, A])", "_"),
        ("assertz(scratch(A)), B = A", "program_space"),
        ("K is (3000 - N) // 50, forall(between(1, K, I), keep(I, _)), B = A", "inferences"),
    ] {
        let program = format!(
            "{SUPPORT}
             loop(0, _) :- !.
             loop(N, A) :- {round}, observe(N), M is N - 1, loop(M, B)."
        );
        let mut machine = load(Machine::builder().gc_stress(false), &program).0;
        prove(&mut machine, &format!("catch((is_flat(loop), fail), grows({gauge}, _), true)"));
    }
}
