//! The engine through its Rust API: the occurs check, the compiler's choices, and survival.

mod bounds;
mod check_errors;
mod compiler;
mod database;
mod fuzzing;
mod grid;
mod guide;
mod invisible;
mod loops;
mod occurs;
mod occurs_generated;
#[path = "../support/mod.rs"]
mod support;
mod survival;
mod switches;

use herbrand::{Builder, Machine, SharedBuffer};

/// A machine with a program loaded, and the buffer that gets its output.
fn load(builder: Builder, program: &str) -> (Machine, SharedBuffer) {
    let output = SharedBuffer::default();
    let builder = builder.output(output.clone()).error_output(std::io::sink());
    let mut machine = builder.build().unwrap();
    machine.consult_text(program).unwrap_or_else(|error| panic!("{error}\n{program}"));
    (machine, output)
}

#[track_caller]
fn prove(machine: &mut Machine, goal: &str) {
    match machine.query(&format!("\\+ \\+ ({goal})")).first() {
        Ok(Some(_)) => {}
        Ok(None) => panic!("failed: {goal}"),
        Err(error) => panic!("{error}: {goal}"),
    }
}
