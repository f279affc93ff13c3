//! Streams.

#[derive(Default)]
pub(crate) struct Streams {}
