//! Whatever the operators, what `writeq/1` and `write_canonical/1` print reads back the same.

use dashu_int::IBig;
use fastrand::Rng;

use super::*;
use crate::kernel::term::Number;

/// Names that are operators, that glue to their neighbours, or that need quotes.
const NAMES: &[&str] = &[
    "a", "e", "b1", "x", "-", "-", "+", "*", "/", "=", r"\+", ":-", ",", "|", ";", "!", ".", "..",
    "[]", "{}", "", "A", "a b", "'", "\n", "é", "→", "mod", "dynamic", "xor", ":", "^", "#", "/*",
];

fn random_name(rng: &mut Rng) -> &'static str {
    NAMES[rng.usize(..NAMES.len())]
}

fn random_term(rng: &mut Rng, fixture: &mut Fixture, variables: &[Cell], depth: u32) -> Cell {
    let name = fixture.atoms.intern(random_name(rng));
    let heap = &mut fixture.heap;
    match rng.u32(..if depth == 0 { 9 } else { 30 }) {
        0 | 1 => heap.integer(rng.i64(-2..3)),
        2 => heap.number(&Number::from(IBig::from(rng.i128(..) >> rng.u32(..100)))).unwrap(),
        3 => heap.float(
            Some(f64::from_bits(rng.u64(..)))
                .filter(|x| x.is_finite() && rng.bool())
                .unwrap_or(-0.0),
        ),
        4 => variables[rng.usize(..variables.len())],
        5 => heap.string(&format!("{}\"{}", random_name(rng), rng.char(..))).unwrap(),
        6 => fixture.atoms.intern_char(rng.char(..'\u{3100}')).into(),
        7 | 8 => name.into(),
        _ => {
            let arity = [1, 1, 2, 2, 2, 3][rng.usize(..6)];
            let args: Vec<_> =
                (0..arity).map(|_| random_term(rng, fixture, variables, depth - 1)).collect();
            fixture.heap.compound(name, &args).unwrap()
        }
    }
}

#[test]
fn no_jumble_of_tokens_breaks_the_reader() {
    let pieces = "( ) [ ] { } , | . .\n \n a f( X _ 0 0' 1.5 e ' \" ` \\ - + = :- dynamic % /* */ # // “ é \u{a0}";
    let pieces: Vec<_> = pieces.split(' ').chain([" ", " "]).collect();
    let rng = &mut Rng::with_seed(0);
    for _ in 0..3000 {
        let text: String = (0..rng.u32(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        invariants::check_reader(text.as_bytes());
    }
}

#[test]
fn written_terms_read_back() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut fixture = Fixture::with_memory(1 << 24);
        fixture.options = ReadOptions { swi: seed % 4 == 0, ..Fixture::swi().options };
        for _ in 0..rng.u32(..60) {
            let name = fixture.atoms.intern_static(random_name(rng));
            let priority = [0, 1, 200, 200, 201, 700, 999, 1000, 1100, 1200][rng.usize(..10)];
            let specifier = Specifier::ALL[rng.usize(..Specifier::ALL.len())];
            if Operators::check(name, priority, specifier).is_ok()
                && (priority == 0 || !fixture.operators.clashes(name, specifier))
            {
                fixture.operators.set(name, priority, specifier);
            }
        }
        let variables = [fixture.heap.new_var(), fixture.heap.new_var()];
        for _ in 0..100 {
            let term = random_term(rng, &mut fixture, &variables, 3);
            let canonical = fixture.write(term, &WriteOptions::canonical());
            for form in [WriteOptions::writeq(), WriteOptions::canonical()] {
                let text = fixture
                    .write(term, &WriteOptions { spacing: rng.bool(), full_stop: true, ..form });
                assert_eq!(
                    fixture.rewrite(&text, WriteOptions::canonical()),
                    canonical,
                    "seed {seed}: {text}"
                );
            }
        }
    }
}
