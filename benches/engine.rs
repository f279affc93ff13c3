//! Criterion benchmarks of the engine, in process: `cargo bench --bench engine`.
//!
//! The groups `off`, `on` and `textbook` run the same programs with no occurs check, with the
//! engine's, and with a full scan at every binding. `machine` measures starting, loading and
//! copying, `host` what crosses between Rust and Prolog, and `terms` comparing and writing owned terms.

use std::io;
use std::path::Path;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use herbrand::{Builder, Machine, OccursCheck, Term};

/// Programs under `benches/programs`, each with an N at which the textbook check is bearable.
const PROGRAMS: [(&str, i64); 8] = [
    ("other/differentiate", 2),
    ("other/grammar", 5),
    ("other/meta_calls", 50),
    ("other/sieve", 3000),
    ("occurs/meta_parser", 2000),
    ("occurs/prepend_open", 2000),
    ("occurs/search_tree", 2000),
    ("occurs/type_inference", 1000),
];

fn quiet() -> Builder {
    Machine::builder().output(io::sink())
}

fn load(builder: Builder, program: &str) -> Machine {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut machine = builder.build().unwrap();
    machine.consult_file(folder.join(program).with_extension("pl")).unwrap();
    machine
}

fn occurs_check(criterion: &mut Criterion) {
    for (name, check, textbook) in [
        ("off", OccursCheck::False, false),
        ("on", OccursCheck::True, false),
        ("textbook", OccursCheck::True, true),
    ] {
        let mut group = criterion.benchmark_group(name);
        for (program, size) in PROGRAMS {
            // Some programs change the database, so each run has a machine of its own.
            group.bench_function(BenchmarkId::new(program, size), |bencher| {
                bencher.iter_batched_ref(
                    || load(quiet().occurs_check(check).textbook_check(textbook), program),
                    |machine| machine.query("run(N)").bind("N", size).first().unwrap().unwrap(),
                    BatchSize::PerIteration,
                );
            });
        }
        group.finish();
    }
}

fn machine(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("machine");
    group.bench_function("start", |bencher| bencher.iter(|| quiet().build().unwrap()));
    let facts: String =
        (0..1000).map(|i| format!("fact(k{i}, {i}, 'name {i}', [a, f({i})]).\n")).collect();
    group.bench_function("consult_1000_facts", |bencher| {
        bencher.iter_batched_ref(
            || quiet().build().unwrap(),
            |machine| machine.consult_text(&facts).unwrap(),
            BatchSize::PerIteration,
        );
    });
    let rules: String = (0..5000).map(rule).collect();
    let loaded = || {
        let mut machine = quiet().build().unwrap();
        machine.consult_text(&rules).unwrap();
        machine
    };
    group.bench_function("load_5000_clauses", |bencher| bencher.iter(loaded));
    let snapshot = loaded().snapshot().unwrap();
    group.bench_function("copy_5000_clauses", |bencher| {
        bencher.iter(|| snapshot.builder().output(io::sink()).build().unwrap())
    });
    group.finish();
}

/// One of 500 predicates with ten clauses each, of which half are facts.
fn rule(number: usize) -> String {
    let name = number / 10;
    match number % 2 {
        0 => format!("allows{name}(user{number}, read, [doc, {number}]).\n"),
        _ => format!("allows{name}(U, A, D) :- role(U, r{number}), may(A, D, L), L > {number}.\n"),
    }
}

fn host(criterion: &mut Criterion) {
    const FACTS: i64 = 1_000_000;
    let mut group = criterion.benchmark_group("host");
    let program = "
        age(ann, 31).
        calls(0) :- !.
        calls(N) :- decrement(N, M), calls(M).
        fill(N) :- between(1, N, I), J is I + 1, assertz(edge(I, J)), fail.
        fill(_).";
    let loaded = || {
        let mut machine = quiet().build().unwrap();
        machine.define("decrement", 2, |call| call.unify(1, call.get::<i64>(0)? - 1)).unwrap();
        machine.consult_text(program).unwrap();
        machine
    };
    let mut machine = loaded();
    group.bench_function("small_query", |bencher| {
        bencher.iter(|| machine.query("age(P, Age)").bind("P", "ann").first().unwrap().unwrap())
    });
    group.bench_function("1000_rust_calls", |bencher| {
        bencher.iter(|| machine.query("calls(1000)").first().unwrap().unwrap())
    });
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.bench_function("million_facts_by_assertz", |bencher| {
        let fill =
            |machine: &mut Machine| machine.query("fill(N)").bind("N", FACTS).first().unwrap();
        bencher.iter_batched_ref(loaded, fill, BatchSize::PerIteration);
    });
    group.bench_function("million_facts_as_rows", |bencher| {
        let rows = || (1..=FACTS).map(|from| [from, from + 1]);
        let fill = |machine: &mut Machine| machine.assert_facts("edge", rows()).unwrap();
        bencher.iter_batched_ref(loaded, fill, BatchSize::PerIteration);
    });
    group.bench_function("million_facts_as_terms", |bencher| {
        let edges = || (1..=FACTS).map(|from| Term::compound("edge", [from, from + 1]));
        let fill = |machine: &mut Machine| machine.assert_all(edges()).unwrap();
        bencher.iter_batched_ref(loaded, fill, BatchSize::PerIteration);
    });
    group.finish();
}

fn terms(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("terms");
    let small = || "point(3, [a, 'B'])".parse::<Term>().unwrap();
    // Shared parts have a walk remember where it has been.
    let shared = || Term::list(vec![small(); 1000]);
    for (name, [left, right]) in [("small", [small(), small()]), ("shared", [shared(), shared()])] {
        group.bench_function(BenchmarkId::new("equal", name), |bencher| {
            bencher.iter(|| left == right)
        });
        group.bench_function(BenchmarkId::new("display", name), |bencher| {
            bencher.iter(|| left.to_string())
        });
    }
    group.finish();
}

fn settings() -> Criterion {
    let criterion = Criterion::default().sample_size(20);
    criterion.warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2))
}

criterion_group!(name = benches; config = settings(); targets = occurs_check, machine, host, terms);
criterion_main!(benches);
