//! Reading what people write as a program, in a file or at the prompt, and what is said of it.

use super::words;
use crate::kernel::compile::FileId;
use crate::kernel::database::SourceFile;
use crate::kernel::syntax::Span;
use crate::kernel::syntax::chars::{is_alphanumeric, is_symbol};
use crate::kernel::vm::Parts;
use crate::system::embedded::LibraryId;
use crate::system::engine::Engine;
use crate::system::message::{Location, Message};
use crate::system::syntax::{ReadTerm, SyntaxError, read_whole_term};

impl Engine {
    /// Reads a query, or reports its syntax error as being in a file called `name`.
    pub(crate) fn read_query(&mut self, name: &str, text: &str) -> Option<ReadTerm> {
        self.reporter.query = text.into();
        let options = self.program_read_options();
        let Parts { heap, atoms, database } = self.vm.parts();
        let mut file = || database.files.register(SourceFile::from_text(name, text));
        match read_whole_term(text, heap, atoms, &self.operators, &options) {
            Ok(mut read) => {
                if let Some(objection) = read.liberties.objection.take() {
                    let file = file();
                    self.warn_about_query(*objection, file);
                }
                Some(read)
            }
            Err(error) => {
                let file = file();
                self.emit(&self.program_syntax_error(error, file));
                None
            }
        }
    }

    /// The message for a syntax error in a file.
    pub(crate) fn program_syntax_error(&self, mut error: SyntaxError, file: FileId) -> Message {
        let text = self.database().files.get(file).map_or("", |file| &file.text);
        let (before, after) = text.split_at_checked(error.span.start).unwrap_or_default();
        let symbols = &before[before.trim_end_matches(is_symbol).len()..];
        let is_missing = |name: &&str| {
            let known = self.atoms().find(name);
            // Alone, `#` is likelier to be meant as a comment.
            !matches!(*name, "" | "#")
                && !known.is_some_and(|name| self.operators.is_operator(name))
        };
        let (start, word) = before.split_at(before.trim_end_matches(is_alphanumeric).len());
        let declaration = if start.trim_end().ends_with(":-") { word } else { "" };
        let mut suspects = [declaration]
            .into_iter()
            .chain(words(after).take(1))
            .chain([symbols])
            .filter(is_missing);
        if let Some((name, library)) =
            suspects.find_map(|name| Some((name, LibraryId::exporting_operator(name)?)))
        {
            // A single symbol has other likely meanings, of which the diagnosis has spoken.
            if let Some(help) = error.help.as_mut().filter(|_| name.len() == 1) {
                *help +=
                    &format!("; or, for library({}), {}", library.name(), library.import_advice());
                return Message::syntax_error(error, file);
            }
            error.message = format!("`{name}` is not an operator until it is imported or declared");
            let other = match name {
                "in" => "; for an element of a list, write `member(X, List)`",
                ".." => "; for a list of integers, write `numlist(Low, High, List)`",
                _ => "",
            };
            error.help = Some(library.import_advice() + other);
        }
        Message::syntax_error(error, file)
    }

    /// Warns that the current file is not ISO's, unless it has had that warning.
    pub(super) fn object_to_source(&mut self, objection: SyntaxError) {
        let reader = self.loading.sources.last_mut().and_then(|source| source.readers.last_mut());
        if let Some(reader) = reader.filter(|reader| !reader.has_objected) {
            reader.has_objected = true;
            let remedy = "begin the file with `:- expects_dialect(swi).`";
            let message = not_iso(objection, reader.file, remedy, "the rest of this file");
            self.report(message);
        }
    }

    /// Warns of a quote that the lenient reading has let run over several lines.
    pub(super) fn warn_about_open_quote(&mut self, file: FileId, span: Span) {
        let message = Message::warning(
            "this quoted text holds a line break, and what looks like code",
        )
        .help(Some("if its closing quote was forgotten, add that; or write the break as `\\n`"));
        self.report(message.at(Location { file, span }));
    }

    /// Warns that what the running directive does to the syntax is not ISO's.
    pub(crate) fn object_to_directive(&mut self, message: String) {
        if let Some(place) = self.loading.location().filter(|_| !self.program_read_options().swi) {
            self.object_to_source(SyntaxError {
                span: place.span,
                name: "not_iso",
                message,
                help: None,
            });
        }
    }

    /// Warns that a query is not ISO's, unless an earlier one has had that warning.
    pub(crate) fn warn_about_query(&mut self, objection: SyntaxError, file: FileId) {
        if !std::mem::replace(&mut self.loading.has_objected_to_query, true) {
            self.emit(&not_iso(objection, file, "run with --dialect=swi", "later queries"));
        }
    }
}

/// The warning for a term that has been read leniently.
fn not_iso(objection: SyntaxError, file: FileId, remedy: &str, others: &str) -> Message {
    let portable = objection.help.map_or(String::new(), |fix| fix + ", or ");
    Message::warning(format!("this is not ISO syntax: {}", objection.message))
        .at(Location { file, span: objection.span })
        .help(Some(portable + remedy))
        .note(Some(format!(
            "it is read as SWI-Prolog reads it; there is no such warning for {others}"
        )))
}
