//! Messages as the command shows them: with the source line, a caret and, on a terminal, colour.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::terminal;
use crate::api::console::{Excerpt, Message, Severity};

pub(super) fn draw(message: &Message, excerpt: Option<&Excerpt>) -> String {
    let message = &message.printable();
    let level = match message.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&message.text));
    if let Some(at) = excerpt {
        let mark = AnnotationKind::Primary.span(at.marked.clone());
        let snippet = Snippet::source(&at.source).path(&at.name).line_start(at.line);
        group = group.element(snippet.annotation(mark));
    }
    let help = message.help.iter().map(|help| Level::HELP.message(help));
    group = group.elements(help.chain(message.notes.iter().map(|note| Level::NOTE.message(note))));

    let stderr = std::io::stderr();
    let renderer =
        if terminal::takes_colour(&stderr) { Renderer::styled() } else { Renderer::plain() };
    let text = renderer.render(&[group]) + "\n";
    let Some(at) = excerpt else {
        // The renderer puts a margin under the title, even with no source beside it.
        let margin = message.text.split('\n').count();
        let lines = text.split_inclusive('\n').enumerate();
        return lines.filter_map(|(index, line)| (index != margin).then_some(line)).collect();
    };
    // The renderer counts columns in the excerpt, which may lack the start of a long line.
    let place = |column| format!("{}:{}:{column}\n", at.name, at.line);
    let counted = at.source[..at.marked.start].chars().count() + 1;
    text.replacen(&place(counted), &place(at.column), 1) + "\n"
}
