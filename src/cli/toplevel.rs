//! The loop that reads queries and shows their answers.

use std::ops::ControlFlow::{self, Break, Continue};

use super::answer::{Length, answer};
use super::status;
use crate::machine::{Engine, Message, Outcome, Severity};
use crate::stream::StreamId;
use crate::syntax::{ReadTerm, TokenKind, chars, tokens};
use crate::term::{Error, Result, atom};

/// Where queries come from, and who decides how many answers to show.
pub(super) trait Console {
    /// The text of the next query; `None` at the end of the input.
    fn read_query(&mut self, engine: &mut Engine) -> Result<Option<String>>;
}

/// Standard input when it is not a terminal.
struct Pipe;

impl Console for Pipe {
    fn read_query(&mut self, engine: &mut Engine) -> Result<Option<String>> {
        let text = engine.read_clause_text(StreamId::INPUT)?;
        // What the query reads starts on the next line.
        let input = engine.streams.input(StreamId::INPUT)?;
        while matches!(input.peek_char()?, Some(' ' | '\t' | '\r')) {
            input.get_char()?;
        }
        if input.peek_char()? == Some('\n') {
            input.get_char()?;
        }
        Ok((!text.is_empty()).then_some(text))
    }
}

/// Answers queries to the end of the input, or breaks with the status of `halt/1`.
pub(super) fn run(engine: &mut Engine) -> ControlFlow<i32> {
    let console = &mut Pipe;
    loop {
        let text = match console.read_query(engine) {
            Ok(Some(text)) => text,
            Ok(None) => return Continue(()),
            Err(error) => {
                report(engine, error)?;
                return Break(status::ERROR);
            }
        };
        let is_blank = |kind| matches!(kind, TokenKind::Layout | TokenKind::Comment);
        if tokens(&text, false).all(|token| is_blank(token.kind)) {
            continue;
        }
        let Some(query) = engine.read_query("<query>", text.trim()) else {
            continue;
        };
        let result = show_answers(engine, query);
        let flow = result.map_or_else(|error| report(engine, error), Continue);
        engine.close_query();
        flow?;
    }
}

fn report(engine: &mut Engine, error: Error) -> ControlFlow<i32> {
    if let Error::Halt(status) = error {
        return Break(status);
    }
    let ball = engine.ball(error, None);
    let message = engine.describe(ball);
    engine.emit(&message);
    Continue(())
}

fn show_answers(engine: &mut Engine, query: ReadTerm) -> Result<()> {
    let variables = engine.store.heap.list(query.variables.iter().map(|variable| variable.cell))?;
    let names: Vec<_> = query.variables.into_iter().map(|variable| variable.name).collect();
    let [values, pending] = [(); 2].map(|()| engine.store.heap.new_var());
    let goal = engine.structure("$query", [query.term, variables, values, pending]);
    let template = engine.store.heap.structure(atom::MINUS, [values, pending]);
    engine.open_query(goal, template);
    loop {
        let outcome = engine.next_answer();
        if engine.streams[StreamId::OUTPUT].position().column > 0
            && !matches!(outcome, Outcome::Halted(_))
        {
            engine.streams.write_output("\n")?;
        }
        let message = match outcome {
            Outcome::Solved { more } => {
                let text = answer(engine, &names, engine.template(), Length::Whole)?.text;
                engine.streams.write_output(&text)?;
                if more {
                    engine.streams.write_output(" ;\n")?;
                    continue;
                }
                let stop = if text.ends_with(chars::is_symbol) { " .\n" } else { ".\n" };
                return engine.streams.write_output(stop);
            }
            Outcome::Failed => return engine.streams.write_output("false.\n"),
            Outcome::Halted(status) => return Err(Error::Halt(status)),
            Outcome::Threw(ball) => engine.describe_uncaught(&ball),
            Outcome::Stopped(_) => Message::new(Severity::Warning, "interrupted"),
        };
        engine.emit(&message);
        return Ok(());
    }
}
