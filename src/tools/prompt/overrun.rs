//! Getting back from the line editor what it has read beyond the Enter that ends an entry.
//!
//! The editor reads whatever has arrived into a buffer of its own. So that Enter does not end the
//! editing: it has the terminal report the end of input as soon as nothing more is waiting, and
//! until then each key goes to the [typeahead].

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, Movement,
    RepeatCount,
};

use crate::system::syntax::ReadOptions;
use crate::tools::terminal::{Patience, end_input_when_idle};
use crate::tools::typeahead;

#[derive(Clone)]
pub(super) struct Overrun {
    options: ReadOptions,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    entry: Option<String>,
    /// The last key was a carriage return, so a line feed belongs to it.
    follows_return: bool,
}

impl Overrun {
    pub(super) fn new(options: ReadOptions) -> Self {
        Self { options, state: Arc::default() }
    }

    /// The entry that was accepted before the editor met the end of its input.
    pub(super) fn take_entry(&self) -> Option<String> {
        self.state().entry.take()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for Overrun {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, at: &EventContext) -> Option<Cmd> {
        let (key, mut state) = (*event.get(0)?, self.state());
        let is_return = key == KeyEvent(KeyCode::Enter, Modifiers::NONE);
        let is_enter = is_return || key == KeyEvent::ctrl('J');
        let follows_return = std::mem::replace(&mut state.follows_return, is_return);
        if state.entry.is_none() {
            let is_accepted = is_enter
                && super::is_complete(at.line(), &self.options)
                && end_input_when_idle(Patience::None).is_ok();
            state.entry = is_accepted.then(|| at.line().to_owned());
            return is_accepted.then_some(Cmd::Move(Movement::EndOfBuffer));
        }
        // A long paste arrives in pieces.
        let _ = end_input_when_idle(Patience::Moment);
        typeahead::with(|ahead| match key {
            _ if is_enter && (is_return || !follows_return) => ahead.push('\n'),
            _ if key == KeyEvent::ctrl('C') => ahead.clear(),
            _ if key == KeyEvent::ctrl('D') => ahead.push(typeahead::END),
            KeyEvent(KeyCode::Backspace, _) => ahead.erase_last(),
            KeyEvent(KeyCode::Tab, _) => ahead.push('\t'),
            KeyEvent(KeyCode::Char(character), Modifiers::NONE) => ahead.push(character),
            _ => {}
        });
        Some(Cmd::Noop)
    }
}
