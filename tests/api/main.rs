//! The Rust API, as a program that embeds the engine uses it.

mod answers;
mod copies;
mod diagnostics;
mod explain;
mod explanations;
mod facts;
mod files;
mod limits;
mod machines;
#[cfg(feature = "serde")]
mod mapping;
mod pausing;
mod predicates;
mod programs;
mod queries;
mod solutions;
mod teaching;
mod terms;

use herbrand::{Builder, Error, Machine, SharedBuffer};

fn machine(program: &str) -> Machine {
    let mut machine = Machine::new().unwrap();
    machine.consult_text(program).unwrap();
    machine
}

fn capturing(builder: Builder) -> (Machine, SharedBuffer) {
    let output = SharedBuffer::default();
    (builder.output(output.clone()).build().unwrap(), output)
}

/// Every answer as text, then the ball of an exception or the text of any other error.
fn answers(machine: &mut Machine, goal: &str) -> Vec<String> {
    let text = |item: Result<herbrand::Answer, Error>| match item {
        Ok(answer) => answer.to_string(),
        Err(Error::Exception { ball, .. }) => format!("throws {ball}"),
        Err(error) => error.to_string(),
    };
    machine.query(goal).answers().map(text).collect()
}
