//! The `herbrand` command as its users meet it: options, loading, messages, the prompt, the tracer.

#![cfg(feature = "cli")]

mod cases;
mod contexts;
mod csv;
mod dialects;
mod encodings;
mod expansion;
mod explain;
mod grading;
mod imports;
mod json;
mod library;
mod loading;
mod messages;
mod options;
mod profiler;
mod queries;
mod slips;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
mod tracer;
mod unit_tests;
