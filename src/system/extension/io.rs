//! What a library may read and write. The streams count their own memory.

use super::Context;
use crate::kernel::term::{Cell, Result};
use crate::kernel::vm::Parts;
use crate::system::builtins::text::Form;
use crate::system::message::Message;
use crate::system::stream::{Content, Input, Port, Streams};
use crate::system::syntax::{ReadTerm, read_whole_term};

impl Context<'_> {
    pub(crate) fn streams_mut(&mut self) -> &mut Streams {
        &mut self.engine.streams
    }

    /// Lends a text stream to `read`, which must not use it in another way meanwhile. If no input
    /// is ready, all that it has taken is put back.
    pub(crate) fn with_input<T>(
        &mut self,
        stream: Cell,
        read: impl FnOnce(&mut Self, &mut Input) -> Result<T>,
    ) -> Result<T> {
        let id = self.engine.input_arg(Some(stream), Content::Text)?;
        let mut input = std::mem::replace(self.engine.streams.input(id)?, Input::standard());
        let outcome = input.atomically(|input| read(self, input));
        self.engine.streams[id].port = Port::Input(input);
        outcome
    }

    pub(crate) fn make_text(&mut self, form: Form, text: &str) -> Result<Cell> {
        self.engine.make_text(form, text)
    }

    /// Writes a message about the program being loaded, and counts it if it is an error.
    pub(crate) fn report(&mut self, message: Message) {
        self.engine.report(message);
    }

    /// Writes a message without counting it.
    pub(crate) fn emit(&mut self, message: &Message) {
        self.engine.emit(message);
    }

    /// Writes to `user_error`, below any unfinished output on the same screen.
    pub(crate) fn write_on_new_line(&mut self, text: &str) {
        self.engine.write_on_new_line(text);
    }

    /// Reads a text that holds one term, as the program would be read.
    pub(crate) fn read_program_term(&mut self, text: &str) -> Option<ReadTerm> {
        let options = self.program_read_options();
        let Parts { heap, atoms, .. } = self.engine.vm.parts();
        heap.ensure_room(0).ok()?;
        read_whole_term(text, heap, atoms, &self.engine.operators, &options).ok()
    }

    /// The message for the ball last thrown, with the clauses that were running then.
    pub(crate) fn describe_thrown(&mut self, ball: crate::kernel::term::Cell) -> Message {
        self.engine.describe_thrown(ball)
    }
}
