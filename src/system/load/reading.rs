//! Reading what people write as a program, in a file or at the prompt, and what is said of it.

use super::embedded::LibraryId;
use super::words;
use crate::kernel::compile::FileId;
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;
use crate::system::report::{Location, Message};
use crate::system::syntax::{ReadOptions, SyntaxError};

impl Engine {
    /// How the next term of the current source is to be read, or else the next query.
    pub(crate) fn program_read_options(&self) -> ReadOptions {
        let mut options = ReadOptions { lenient: true, ..self.read_options() };
        if let Some(source) = self.loading.sources.last()
            && let Some(dialect) = source.expected_dialect
        {
            options.swi = dialect == Dialect::Swi;
            if !source.sets_double_quotes {
                options.double_quotes = dialect.double_quotes();
            }
        }
        options
    }

    /// The message for a syntax error in a file.
    pub(crate) fn program_syntax_error(&self, mut error: SyntaxError, file: FileId) -> Message {
        let text = self.database().files.get(file).map_or("", |file| &file.text);
        let (before, after) = text.split_at_checked(error.span.start).unwrap_or_default();
        let symbols =
            &before[before.trim_end_matches(crate::kernel::syntax::chars::is_symbol).len()..];
        let is_missing = |name: &&str| {
            let known = self.atoms().find(name);
            // Alone, `#` is likelier to be meant as a comment.
            !matches!(*name, "" | "#")
                && !known.is_some_and(|name| self.operators.is_operator(name))
        };
        let mut suspects = words(after).take(1).chain([symbols]).filter(is_missing);
        if let Some((name, library)) =
            suspects.find_map(|name| Some((name, LibraryId::exporting_operator(name)?)))
        {
            error.message = format!("`{name}` is not an operator until it is imported or declared");
            error.help = Some(library.import_advice());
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

    /// The same, for what the running directive does to the syntax.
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
