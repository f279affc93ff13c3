//! Copying a continuation off the stack, and resuming it.
