//! How each unification algorithm grows on the doubling chains. Reading is not timed.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use herbrand::DoublingChains;

const LINEAR: &[usize] = &[4, 8, 12, 16, 100, 1_000, 10_000, 100_000];
const EXPONENTIAL: &[usize] = &[4, 8, 12, 16];

fn doubling_chains(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("doubling chains");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    for (name, sizes) in [
        ("trail", LINEAR),
        ("robinson", EXPONENTIAL),
        ("triangular", EXPONENTIAL),
        ("rules", EXPONENTIAL),
        ("multiequations", LINEAR),
        ("union-find", LINEAR),
    ] {
        for &n in sizes {
            let chains = std::cell::LazyCell::new(|| DoublingChains::new(n));
            group.bench_function(BenchmarkId::new(name, n), |bencher| {
                let chains = &*chains;
                bencher.iter(|| chains.solve(name).expect("it stays within the work limit"));
            });
        }
    }
    group.finish();
}

criterion_group!(benches, doubling_chains);
criterion_main!(benches);
