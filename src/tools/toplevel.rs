//! The loop that reads queries and shows their answers, at the prompt or from a pipe.

use std::io::IsTerminal;
use std::ops::ControlFlow::{self, Break, Continue};

use super::prompt::{Prompt, interrupts};
use super::{status, terminal};
use crate::api::console::{Answer, Console, Fault, Kept, Length, Message, Outcome, words};
use crate::kernel::syntax::chars;

type Result<T> = std::result::Result<T, Fault>;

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
    console: &'a mut Console,
    /// `None` when standard input is not a terminal.
    prompt: Option<Prompt>,
    /// The last query's answer, if that was shortened.
    shortened: Option<Kept>,
}

/// Answers queries to the end of a pipe, or breaks with the exit status.
pub(super) fn run(console: &mut Console) -> ControlFlow<i32> {
    let mut toplevel = Toplevel { console, prompt: None, shortened: None };
    if std::io::stdin().is_terminal() {
        toplevel.prompt = Prompt::new(toplevel.console);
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
        toplevel.console.close_query();
        result.map_or_else(|error| toplevel.report(error), Continue)?;
    }
}

impl Toplevel<'_> {
    fn read_query(&mut self) -> Result<Option<String>> {
        if let Some(prompt) = &mut self.prompt {
            // The user has seen them, so they do not change the status of `halt`.
            self.console.forget_load_errors();
            return prompt.read_query(self.console);
        }
        let text = self.console.read_clause()?;
        let is_query = words(&text).next().is_some_and(|word| word != "end_of_file");
        Ok(is_query.then_some(text))
    }

    /// Reports a failure of the loop's own reading or writing.
    fn report(&mut self, fault: Fault) -> ControlFlow<i32> {
        let message = self.console.describe_fault(fault).map_or_else(Break, Continue)?;
        self.console.report(interruption().unwrap_or(message));
        Continue(())
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.console.write(text)
    }

    fn answer_query(&mut self, text: &str) -> Result<()> {
        if let Some(kept) = self.shortened.take()
            && matches!(text, "w" | "w.")
        {
            let whole = self.console.whole_answer(&kept)?;
            return self.write(&format!("{}{}", whole.text, full_stop(&whole)));
        }
        if !self.console.open_query(text)? {
            return Ok(());
        }
        let shown = self.show_answers();
        self.console.remember_query(text);
        shown
    }

    fn show_answers(&mut self) -> Result<()> {
        let mut is_asking = self.prompt.is_some();
        loop {
            let outcome = interrupts::next_answer(self.console);
            self.console.note_outcome(&outcome);
            if let Outcome::Halted(status) = outcome {
                return Err(Fault::halt(status));
            } else if let Some(message) = interruption() {
                self.console.emit(&message);
                return Ok(());
            }
            self.start_line()?;
            let message = match outcome {
                Outcome::Solved { more } => match self.show_answer(more, &mut is_asking)? {
                    Continue(()) => continue,
                    Break(()) => return Ok(()),
                },
                Outcome::Failed => return self.write("false.\n"),
                Outcome::Threw(ball) => self.console.diagnose_uncaught(&ball),
                Outcome::Halted(_) | Outcome::Stopped(_) => Message::warning("execution aborted"),
            };
            self.console.emit(&message);
            return Ok(());
        }
    }

    /// Ends the line that the program has left open.
    fn start_line(&mut self) -> Result<()> {
        let mut is_open = self.console.is_mid_line();
        if self.prompt.is_some() && std::io::stdout().is_terminal() {
            self.console.flush()?;
            is_open = terminal::is_mid_line();
        }
        if is_open { self.write("\n") } else { Ok(()) }
    }

    /// Continues if the next answer is wanted.
    fn show_answer(&mut self, more: bool, is_asking: &mut bool) -> Result<ControlFlow<()>> {
        let mut length = if self.prompt.is_some() { Length::Shortened } else { Length::Whole };
        loop {
            let shown = self.console.answer(length)?;
            self.write(&shown.text)?;
            if !more {
                self.write(full_stop(&shown))?;
                if shown.is_shortened {
                    self.shortened = Some(self.console.keep_answer());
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
        self.console.flush()?;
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
