//! What must hold for any program: nothing panics, the machine still works afterwards, and
//! collecting at every chance changes no answer.

use std::io::Cursor;
use std::time::Duration;

use herbrand::{Dialect, Error, Machine, Term};

use super::generator::Case;

const INFERENCES: u64 = 1500;
const ANSWERS: usize = 4;

/// Tells how many answers were compared.
pub fn check(case: &Case) -> usize {
    if !case.is_repeatable {
        // With large terms, collecting at every chance leaves little time for anything else.
        run(case, case.queries.len() < 6);
        return 0;
    }
    let [plain, collecting] = [false, true].map(|gc_stress| run(case, gc_stress));
    let pairs = plain.iter().zip(&collecting);
    for ((query, plain), (_, collecting)) in pairs.clone() {
        assert!(plain.is_variant(collecting), "{query}.\ngives {plain}\nor {collecting}");
    }
    pairs.count()
}

/// How each query answers and ends, until one is short of time or memory.
fn run(case: &Case, gc_stress: bool) -> Vec<(&str, Term)> {
    // Writing a term with shared parts may have no other end than a full stream.
    let full_soon = || Cursor::new(vec![0; 1 << 18].into_boxed_slice());
    let is_brief = gc_stress || case.is_repeatable || case.is_survey;
    let mut machine = Machine::builder()
        .gc_stress(gc_stress)
        .dialect(if case.is_swi { Dialect::Swi } else { Dialect::Iso })
        .memory_limit(if case.is_repeatable { 16 << 20 } else { 1 << 20 })
        .inference_limit(if is_brief { INFERENCES } else { 100 * INFERENCES })
        .time_limit(Duration::from_millis(if case.is_repeatable { 2000 } else { 300 }))
        .file_access(false)
        .input(&b"f(X, Y, X). 'a b'. 1 2.\nline\n"[..])
        .output(full_soon())
        .error_output(full_soon())
        .build()
        .unwrap();
    if let Err(Error::Load { messages, .. }) = machine.consult_text(&case.program) {
        assert!(messages.iter().all(|text| !text.contains("syntax error")), "{messages:?}");
    }
    let (mut seen, mut is_comparable) = (Vec::new(), true);
    for query in &case.queries {
        for item in machine.query(query).answers().take(ANSWERS) {
            let term = match item {
                Ok(answer) => Term::list(answer.iter().map(|(_, value)| value)),
                Err(Error::Exception { ball, message, .. }) => {
                    is_comparable &= !message.contains("out of memory");
                    Term::compound("throw", [ball])
                }
                Err(error) => {
                    is_comparable &= !matches!(error, Error::TimeLimit);
                    Term::atom(error.to_string())
                }
            };
            seen.extend(is_comparable.then_some((query.as_str(), term)));
        }
        is_comparable &= still_works(&mut machine, query);
    }
    seen
}

/// Gives `false` if the program has filled the memory or the streams, or turned the tracer on.
fn still_works(machine: &mut Machine, last_query: &str) -> bool {
    let goal: Term =
        "findall(X, (atom_length(abc, N), X is N * 2 ; X = f), [6, f])".parse().unwrap();
    match machine.query("Goal").bind("Goal", goal).first() {
        Ok(Some(_)) => true,
        Err(Error::Io(_) | Error::TimeLimit | Error::Interrupted) => false,
        Err(Error::Exception { ball, .. }) if ball.to_string().contains("resource_error") => false,
        outcome => panic!("after {last_query}.\na plain goal gives {outcome:?}"),
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { program, queries, is_swi, is_repeatable, .. } = self;
        writeln!(out, "% swi: {is_swi}, repeatable: {is_repeatable}{program}")?;
        queries.iter().try_for_each(|query| writeln!(out, "?- {query}."))
    }
}
