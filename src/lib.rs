//! Herbrand.

mod arith;
mod builtins;
mod compile;
mod database;
mod machine;
mod stream;
mod syntax;
mod term;
mod unify;

#[cfg(fuzzing)]
pub use syntax::invariants::check_reader;

/// The `herbrand` command. Returns its exit status.
#[doc(hidden)]
pub fn run_command_line() -> i32 {
    use machine::Outcome;
    let mut m = machine::Engine::new(machine::DEFAULT_MEMORY_LIMIT, builtins::TABLES).unwrap();
    let mut args = std::env::args().skip(1);
    let (mut files, mut goals) = (Vec::new(), Vec::new());
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "-g" => goals.extend(args.next()),
            "--occurs-check=true" => m.store.occurs_check = unify::OccursCheck::True,
            "--occurs-check=error" => m.store.occurs_check = unify::OccursCheck::Error,
            "--occurs-check=false" => {}
            "--dialect=swi" => m.set_dialect(machine::flags::Dialect::Swi),
            _ => files.push(format!("consult('{arg}')")),
        }
    }
    let mut status = 0;
    for text in files.iter().chain(&goals) {
        let options = m.read_options();
        let read =
            syntax::read_whole_term(text, &mut m.store.heap, &mut m.atoms, &m.operators, &options);
        status = match m.solve_once(read.unwrap().term) {
            Outcome::Solved { .. } => continue,
            Outcome::Halted(status) => status,
            Outcome::Threw(ball) => {
                let ball = m.store.heap.load(&ball).unwrap();
                m.report(machine::Message::new(machine::Severity::Error, m.show(ball)));
                2
            }
            _ => 1,
        };
        break;
    }
    let _ = m.streams.flush_all();
    status
}
