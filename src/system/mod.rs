//! An ISO Prolog around the kernel: streams, flags, the loader, messages and the built-ins.

pub(crate) mod builtins;
pub(crate) mod callgraph;
pub(crate) mod embedded;
pub(crate) mod engine;
pub(crate) mod extension;
pub(crate) mod load;
pub(crate) mod markup;
pub(crate) mod message;
pub(crate) mod report;
pub(crate) mod stream;
pub(crate) mod syntax;
