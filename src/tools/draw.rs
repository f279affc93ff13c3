//! Messages as the command shows them: in colour if standard error is a terminal.

use super::terminal;
use crate::api::console::{self, Excerpt, Message};

pub(super) fn draw(message: &Message, excerpt: Option<&Excerpt>) -> String {
    console::draw(message, excerpt, terminal::takes_colour(&std::io::stderr()))
}

pub(super) fn draw_without_colour(message: &Message, excerpt: Option<&Excerpt>) -> String {
    console::draw(message, excerpt, false)
}
