//! What a terminal shows while a program waits for a line of input.

use std::sync::{Arc, Mutex, PoisonError};

pub(crate) struct Prompts {
    pub(crate) usual: String,
    /// Takes the place of the usual one, once.
    pub(crate) next: Option<String>,
}

/// The machine sets the prompts, and the reader behind `user_input` shows them.
#[derive(Clone)]
pub(crate) struct SharedPrompts(Arc<Mutex<Prompts>>);

impl Default for SharedPrompts {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Prompts { usual: "|: ".to_owned(), next: None })))
    }
}

impl SharedPrompts {
    pub(crate) fn with<T>(&self, action: impl FnOnce(&mut Prompts) -> T) -> T {
        action(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
