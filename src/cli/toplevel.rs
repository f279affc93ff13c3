//! The loop that reads queries and shows their answers, at the prompt or from a pipe.

use std::io::IsTerminal;
use std::ops::ControlFlow::{self, Break, Continue};

use super::answer::{Answer, Length, answer};
use super::prompt::Prompt;
use super::{status, terminal};
use crate::engine::Engine;
use crate::load::words;
use crate::report::Message;
use crate::stream::StreamId;
use crate::syntax::{ReadTerm, chars};
use crate::term::{Attributes, Error, Record, Result, atom};
use crate::vm::Outcome;

const KEYS: &str = "\
; or space  the next answer      a           all the rest
w           this answer in full  Enter or .  stop
";

/// What to do after an answer.
enum Reply {
    Next,
    All,
    Whole,
    Stop,
    Help,
}

struct Toplevel<'a> {
    engine: &'a mut Engine,
    /// `None` when standard input is not a terminal.
    prompt: Option<Prompt>,
    /// The variable names and the template of the last query's answer, if that was shortened.
    shortened: Option<(Vec<String>, Record)>,
}

/// Answers queries to the end of a pipe, or breaks with the exit status.
pub(super) fn run(engine: &mut Engine) -> ControlFlow<i32> {
    let mut toplevel = Toplevel { engine, prompt: None, shortened: None };
    if std::io::stdin().is_terminal() {
        toplevel.prompt = Prompt::new(toplevel.engine);
    }
    loop {
        let text = match toplevel.read_query() {
            Ok(Some(text)) => text,
            Ok(None) if toplevel.prompt.is_some() => return Break(status::SUCCESS),
            Ok(None) => return Continue(()),
            Err(error) => {
                toplevel.report(error)?;
                return Break(status::ERROR);
            }
        };
        let result = toplevel.answer_query(text.trim());
        toplevel.engine.close_query();
        result.map_or_else(|error| toplevel.report(error), Continue)?;
    }
}

impl Toplevel<'_> {
    fn read_query(&mut self) -> Result<Option<String>> {
        if let Some(prompt) = &mut self.prompt {
            // The user has seen them, so they do not change the status of `halt`.
            self.engine.reporter.errors = 0;
            return prompt.read_query(self.engine);
        }
        let text = self.engine.read_typed_clause()?;
        let is_query = words(&text).next().is_some_and(|word| word != "end_of_file");
        Ok(is_query.then_some(text))
    }

    /// Reports a failure of the loop's own reading or writing.
    fn report(&mut self, error: Error) -> ControlFlow<i32> {
        if let Error::Halt(status) = error {
            return Break(status);
        }
        let ball = self.engine.vm.ball(error, None);
        let message = interruption().unwrap_or_else(|| self.engine.describe(ball));
        self.engine.report(message);
        Continue(())
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.engine.streams.write_output(text)
    }

    fn answer_query(&mut self, text: &str) -> Result<()> {
        if let Some((names, template)) = self.shortened.take()
            && matches!(text, "w" | "w.")
        {
            let template = self.engine.heap_mut().load(&template)?;
            let whole = answer(self.engine, &names, template, Length::Whole)?;
            return self.write(&format!("{}{}", whole.text, full_stop(&whole)));
        }
        match self.engine.read_query("<query>", text) {
            Some(query) => self.show_answers(query),
            None => Ok(()),
        }
    }

    fn show_answers(&mut self, query: ReadTerm) -> Result<()> {
        // A query copied from a book often brings its prompt along.
        let prompt = self.engine.atoms_mut().intern_static("?-");
        let [goal] = self.engine.heap().matching(query.term, prompt).unwrap_or([query.term]);
        let goal = self.engine.traced_query(goal);
        let heap = self.engine.heap_mut();
        let variables = heap.list(query.variables.iter().map(|variable| variable.cell))?;
        let names: Vec<_> = query.variables.into_iter().map(|variable| variable.name).collect();
        let [values, pending] = [heap.new_var(), heap.new_var()];
        let template = heap.structure(atom::MINUS, [values, pending]);
        let goal = self.engine.system_term("$query", [goal, variables, values, pending]);
        self.engine.vm.open_query(goal, template);
        let mut is_asking = self.prompt.is_some();
        loop {
            let outcome = self.engine.next_answer();
            if let Outcome::Halted(status) = outcome {
                return Err(Error::Halt(status));
            } else if let Some(message) = interruption() {
                self.engine.emit(&message);
                return Ok(());
            }
            self.start_line()?;
            let message = match outcome {
                Outcome::Solved { more } => match self.show_answer(&names, more, &mut is_asking)? {
                    Continue(()) => continue,
                    Break(()) => return Ok(()),
                },
                Outcome::Failed => return self.write("false.\n"),
                Outcome::Threw(ball) => self.engine.describe_uncaught(&ball),
                Outcome::Halted(_) | Outcome::Stopped(_) => Message::warning("execution aborted"),
            };
            self.engine.emit(&message);
            return Ok(());
        }
    }

    /// Ends the line that the program has left open.
    fn start_line(&mut self) -> Result<()> {
        let mut is_open = self.engine.streams[StreamId::OUTPUT].position().column > 0;
        if self.prompt.is_some() && std::io::stdout().is_terminal() {
            self.engine.streams.flush(StreamId::OUTPUT)?;
            is_open = terminal::is_mid_line();
        }
        if is_open { self.write("\n") } else { Ok(()) }
    }

    /// Continues if the next answer is wanted.
    fn show_answer(
        &mut self,
        names: &[String],
        more: bool,
        is_asking: &mut bool,
    ) -> Result<ControlFlow<()>> {
        let mut length = if self.prompt.is_some() { Length::Shortened } else { Length::Whole };
        loop {
            let template = self.engine.vm.template();
            let shown = answer(self.engine, names, template, length)?;
            self.write(&shown.text)?;
            if !more {
                self.write(full_stop(&shown))?;
                if shown.is_shortened {
                    let record = self.engine.heap_mut().record(template, Attributes::Drop);
                    self.shortened = Some((names.to_vec(), record));
                    self.write("% This answer is shortened; `w.` shows it whole.\n")?;
                }
                return Ok(Break(()));
            }
            self.write(" ")?;
            match if *is_asking { self.ask()? } else { Reply::Next } {
                Reply::Next => {}
                Reply::All => *is_asking = false,
                Reply::Stop => return self.write(".\n").map(Break),
                Reply::Whole => {
                    length = Length::Whole;
                    self.write("\n")?;
                    continue;
                }
                Reply::Help => {
                    self.write(&format!("\n{KEYS}"))?;
                    continue;
                }
            }
            return self.write(";\n").map(Continue);
        }
    }

    fn ask(&mut self) -> Result<Reply> {
        self.engine.streams.flush(StreamId::OUTPUT)?;
        Ok(match terminal::read_key() {
            Some(';' | ' ' | 'n' | '\t') => Reply::Next,
            Some('a') => Reply::All,
            Some('w') => Reply::Whole,
            Some('\n' | '.') => Reply::Stop,
            Some(_) => Reply::Help,
            None => {
                terminal::take_interrupt();
                Reply::Stop
            }
        })
    }
}

fn interruption() -> Option<Message> {
    terminal::take_interrupt().then(|| Message::warning("interrupted; execution aborted"))
}

/// A symbol would run into the full stop.
fn full_stop(answer: &Answer) -> &'static str {
    if answer.text.ends_with(chars::is_symbol) { " .\n" } else { ".\n" }
}
