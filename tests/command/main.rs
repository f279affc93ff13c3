//! The `herbrand` command as its users meet it: options, loading, messages, the prompt, the tracer.

#![cfg(feature = "cli")]

mod encodings;
mod folder;
mod loading;
mod messages;
mod options;
mod queries;
#[cfg(unix)]
mod terminal;
mod tracer;
