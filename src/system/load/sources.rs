//! The source files being loaded. The loop that drives them is in `prolog/system/load.pl`.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::SourceFile;
use crate::kernel::syntax::{Span, Tokens};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;
use crate::system::engine::loading::{HeaderOptions, Reader, Source};
use crate::system::stream::StreamId;
use crate::system::syntax::{ReadTerm, read_term};

/// Deeper than this, files are surely loading one another without end.
const MAX_NESTING: usize = 200;

impl Engine {
    fn reader_for(&mut self, file: SourceFile) -> Result<Reader> {
        if self.loading.files().count() >= MAX_NESTING || u32::try_from(file.text.len()).is_err() {
            return Err(Error::Resource("source_files"));
        }
        Ok(Reader {
            file: self.register_source(file)?,
            offset: 0,
            span: Span::default(),
            previous_rule: None,
            is_rule: false,
            is_run_on: false,
            expects_run_on: false,
            used_latent_operators: false,
            has_objected: false,
            is_typed: false,
        })
    }

    /// Starts to load a file into `module`.
    pub(crate) fn open_source(&mut self, file: SourceFile, module: Module) -> Result<()> {
        let reader = self.reader_for(file)?;
        if let Some((before, after)) = self.loading.left_double_quotes.take()
            && self.flags.double_quotes == after
        {
            self.flags.double_quotes = before;
        }
        let is_reloaded = self.loading.loaded_from.insert(reader.file, module).is_some();
        self.loading.sources.push(Source {
            readers: vec![reader],
            module,
            header: None,
            expected_dialect: None,
            sets_double_quotes: false,
            is_reloaded,
            places: Vec::new(),
            header_options: HeaderOptions::default(),
            folder: None,
            goals: VecDeque::new(),
            outer_operators: None,
            outer_double_quotes: self.flags.double_quotes,
            outer_style: self.loading.style,
            scattered: FxHashSet::default(),
            last: None,
            defined: FxHashSet::default(),
            blamed: None,
        });
        Ok(())
    }

    /// Takes away what the current source defined the last time.
    pub(crate) fn clear_source(&mut self) -> Result<()> {
        let file = self.loading.current()?.file();
        self.loading.current()?.places = self.unload(file);
        Ok(())
    }

    /// What follows the last term of the current source.
    pub(crate) fn finish_source(&mut self) -> Result<()> {
        let source = self.loading.current()?;
        let (file, places) = (source.file(), std::mem::take(&mut source.places));
        self.restore_places(file, places);
        self.check_early_imports();
        // A name in a copied clause may now mean something else.
        self.drop_stubs(|_| true);
        Ok(())
    }

    /// Starts to load clauses from `user_input`.
    pub(crate) fn open_typed_source(&mut self, module: Module) -> Result<()> {
        let earlier =
            self.database().files.iter().filter(|(_, file)| file.name.starts_with("<user"));
        let name = format!("<user {}>", earlier.count() + 1);
        self.open_source(SourceFile::from_text(&name, ""), module)?;
        self.loading.current()?.readers[0].is_typed = true;
        Ok(())
    }

    /// Extends a typed source: by a clause at a terminal, and otherwise up to `end_of_file`.
    fn read_typed_text(&mut self, file: FileId) -> Result<bool> {
        let start = self.streams.input(StreamId::INPUT)?.begin_atomic_read();
        let outcome = self.read_typed_clauses(file);
        self.streams.input(StreamId::INPUT)?.end_atomic_read(start);
        outcome
    }

    fn read_typed_clauses(&mut self, file: FileId) -> Result<bool> {
        let mut typed = String::new();
        loop {
            let clause = self.read_typed_clause()?;
            typed += &clause;
            self.heap().ensure_room(typed.len())?;
            let is_last = words(&clause).next().is_none_or(|word| word == "end_of_file");
            if is_last || self.streams.read_key.is_some() {
                break;
            }
        }
        if let Some(file) = self.database_mut().files.get_mut(file) {
            file.text = format!("{}{typed}", file.text).into();
            self.loading.texts.bytes += typed.len();
        }
        Ok(words(&typed).next().is_some())
    }

    /// The next clause of `user_input`, with the rest of its line if that is blank.
    pub(crate) fn read_typed_clause(&mut self) -> Result<String> {
        let mut text = self.read_clause_text(StreamId::INPUT, &self.program_read_options())?;
        let input = self.streams.input(StreamId::INPUT)?;
        while let Some(blank @ (' ' | '\t' | '\r' | '\n')) = input.peek_char()? {
            text.extend(input.get_char()?);
            if blank == '\n' {
                break;
            }
        }
        Ok(text)
    }

    /// Has the current source go on with the terms of another file.
    pub(crate) fn include_source(&mut self, file: SourceFile) -> Result<()> {
        let owner = self.loading.current()?.file();
        let reader = self.reader_for(SourceFile { owner, ..file })?;
        self.loading.current()?.readers.push(reader);
        Ok(())
    }

    pub(crate) fn close_source(&mut self) {
        let Some(source) = self.loading.sources.pop() else {
            return;
        };
        self.loading.style = source.outer_style;
        if source.outer_operators.is_some() {
            let double_quotes = source.expected_dialect.filter(|_| !source.sets_double_quotes);
            let double_quotes =
                double_quotes.map_or(self.flags.double_quotes, Dialect::double_quotes);
            self.loading.syntax.entry(source.module).or_default().double_quotes =
                Some(double_quotes);
        }
        if self.loading.sources.is_empty() && source.outer_operators.is_none() {
            self.loading.left_double_quotes =
                Some((source.outer_double_quotes, self.flags.double_quotes));
        } else {
            self.flags.double_quotes = source.outer_double_quotes;
        }
        if let Some(operators) = source.outer_operators {
            self.operators = operators;
        }
    }

    pub(crate) fn abandon_sources(&mut self) {
        while !self.loading.sources.is_empty() {
            self.close_source();
        }
    }

    /// Refuses the first term of a source that must be a module, unless it is the header.
    fn check_header(&mut self, term: Cell) -> Result<()> {
        if !self.loading.current()?.header_options.is_required {
            return Ok(());
        }
        let directive = self.heap().matching(term, atom::NECK);
        let goal = directive.and_then(|[goal]| self.heap().as_callable(goal));
        match goal.map(|(functor, _)| self.text(functor.name())) {
            Some("encoding") => {}
            Some("module") => self.loading.current()?.header_options.is_required = false,
            _ => return Err(Error::Domain("module_header", term)),
        }
        Ok(())
    }

    /// The next term of the current source, or `None` at its end. Unless `quiet`, reports what is
    /// wrong on the way.
    pub(crate) fn read_source(&mut self, quiet: bool) -> Result<Option<ReadTerm>> {
        loop {
            let options = self.program_read_options();
            let readers = &mut self.loading.current()?.readers;
            let included = readers.len() > 1;
            let reader = readers.last_mut().expect("the file itself stays");
            let file = reader.file;
            let Parts { heap, atoms, database } = self.vm.parts();
            let text = database.files.get(file).map_or("", |file| &file.text);
            let reading = read_term(text, reader.offset, heap, atoms, &self.operators, &options);
            let start = std::mem::replace(&mut reader.offset, reading.end);
            match reading.result {
                Ok(Some(mut read)) if read.term != atom::END_OF_FILE.into() => {
                    let name = heap.as_compound(read.term).map(|node| node.name());
                    reader.previous_rule = reader.is_rule.then_some(reader.span);
                    (reader.span, reader.is_rule) = (read.span, name == Some(atom::NECK));
                    reader.is_run_on = std::mem::take(&mut reader.expects_run_on);
                    reader.used_latent_operators = read.liberties.latent_operators;
                    self.loading.has_read_rule_arrow |= read.liberties.latent_operators
                        && words(&text[read.span.range()]).any(|word| word == "=>");
                    self.check_header(read.term)?;
                    if !quiet {
                        match (read.liberties.open_quote, read.liberties.objection.take()) {
                            (Some(quote), _) => self.warn_about_open_quote(file, quote),
                            (_, Some(objection)) => self.object_to_source(*objection),
                            _ => {}
                        }
                        self.warn_about_term(&read, file);
                    }
                    return Ok(Some(read));
                }
                Ok(None) if reader.is_typed => {
                    if !self.read_typed_text(file)? {
                        return Ok(None);
                    }
                }
                Ok(_) if included => _ = readers.pop(),
                Ok(_) => return self.check_header(atom::END_OF_FILE.into()).map(|()| None),
                Err(_) if quiet => {}
                Err(error) => {
                    (reader.is_rule, reader.expects_run_on) = (false, false);
                    let opening: Vec<_> = words(&text[start..reading.end]).take(2).collect();
                    // Other systems have operators for these hints to their compilers.
                    if !matches!(opening[..], [":-", "mode" | "public"]) {
                        self.report(self.program_syntax_error(error, file));
                    }
                }
            }
        }
    }
}

/// The tokens of a text, without its layout and comments.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    Tokens::new(text, 0, true).significant().map(|token| &text[token.span.range()])
}
