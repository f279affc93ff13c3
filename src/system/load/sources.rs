//! The source files being loaded. The loop that drives them is in `prolog/system/load.pl`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::unloading::Places;
use super::warnings::Style;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::compile::{FileId, Module};
use crate::kernel::database::SourceFile;
use crate::kernel::syntax::{DoubleQuotes, Operators, Span, TokenKind, tokens};
use crate::kernel::term::{Cell, Error, Record, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;
use crate::system::report::Location;
use crate::system::stream::StreamId;
use crate::system::syntax::{ReadTerm, read_term};

/// Deeper than this, files are surely loading one another without end.
const MAX_NESTING: usize = 200;

/// A file being read.
pub(super) struct Reader {
    pub(super) file: FileId,
    offset: usize,
    /// The term last read.
    span: Span,
    /// The term before that one, if it was a rule or a directive.
    pub(super) previous_rule: Option<Span>,
    pub(super) is_rule: bool,
    /// The term last read needed operators that the program has not defined.
    used_latent_operators: bool,
    /// It has had its warning about syntax that is not ISO's.
    pub(super) has_objected: bool,
    /// More of its text is to come from `user_input`.
    is_typed: bool,
}

/// A file being loaded, with the files that it is including.
pub(crate) struct Source {
    pub(super) readers: Vec<Reader>,
    pub(crate) module: Module,
    /// Its `module/2` directive.
    pub(super) header: Option<Location>,
    /// What `expects_dialect/1` has said of its syntax.
    pub(crate) expected_dialect: Option<Dialect>,
    /// It has set the flag, which then counts for more than the dialect that it expects.
    pub(crate) sets_double_quotes: bool,
    /// It has been loaded before, and `places` is where its clauses were then.
    pub(crate) is_reloaded: bool,
    places: Vec<Places>,
    /// The goals of `initialization/1`, each with its directive.
    pub(crate) goals: VecDeque<(Record, Location)>,
    /// What to restore at the end: a module's operators are its own.
    pub(crate) outer_operators: Option<Operators>,
    outer_double_quotes: DoubleQuotes,
    outer_style: Style,
    /// The predicate of the last clause, and all that this load has given a clause.
    pub(super) last: Option<PredicateId>,
    pub(super) defined: FxHashSet<PredicateId>,
    /// Those whose clauses have been found apart.
    pub(super) scattered: FxHashSet<PredicateId>,
    /// Those that it defines by `=>` rules.
    pub(super) matching: FxHashSet<PredicateId>,
    /// Where to blame an error, if not on the term last read.
    pub(crate) blamed: Option<Location>,
}

impl Source {
    pub(crate) fn file(&self) -> FileId {
        self.readers[0].file
    }

    pub(crate) fn used_latent_operators(&self) -> bool {
        self.readers.last().is_some_and(|reader| reader.used_latent_operators)
    }
}

#[derive(Default)]
pub(crate) struct Loading {
    pub(super) sources: Vec<Source>,
    pub(crate) style: Style,
    /// The module from which each file was last loaded.
    pub(crate) loaded_from: FxHashMap<FileId, Module>,
    /// The goal of `initialization(Goal, main)`.
    pub(crate) main: Option<Record>,
    /// What the last outermost file changed `double_quotes` from and to. The change holds for
    /// queries, but not for the next file.
    left_double_quotes: Option<(DoubleQuotes, DoubleQuotes)>,
    pub(super) has_objected_to_query: bool,
}

impl Loading {
    /// For a copy of a machine that is loading nothing.
    pub(crate) fn for_copy(&self) -> Self {
        let (loaded_from, main) = (self.loaded_from.clone(), self.main.clone());
        Self { sources: Vec::new(), loaded_from, main, ..*self }
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        self.sources.iter().flat_map(|source| &source.goals).map(|(goal, _)| goal).chain(&self.main)
    }

    pub(crate) fn current(&mut self) -> Result<&mut Source> {
        self.sources.last_mut().ok_or(Error::Existence("source", Cell::NIL))
    }

    pub(crate) fn module(&self) -> Option<Module> {
        self.sources.last().map(|source| source.module)
    }

    /// The operators that come back as each module that is being loaded ends.
    pub(crate) fn outer_operators(&mut self) -> impl Iterator<Item = &mut Operators> {
        self.sources.iter_mut().filter_map(|source| source.outer_operators.as_mut())
    }

    /// The term being loaded.
    pub(crate) fn location(&self) -> Option<Location> {
        let source = self.sources.last()?;
        source.blamed.or(source
            .readers
            .last()
            .map(|reader| Location { file: reader.file, span: reader.span }))
    }

    /// The files being read, outermost first.
    pub(crate) fn files(&self) -> impl Iterator<Item = FileId> {
        self.sources.iter().flat_map(|source| &source.readers).map(|reader| reader.file)
    }
}

impl Engine {
    fn reader_for(&mut self, file: SourceFile) -> Result<Reader> {
        if self.loading.files().count() >= MAX_NESTING || u32::try_from(file.text.len()).is_err() {
            return Err(Error::Resource("source_files"));
        }
        Ok(Reader {
            file: self.database_mut().files.register(file),
            offset: 0,
            span: Span::default(),
            previous_rule: None,
            is_rule: false,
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
            matching: FxHashSet::default(),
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
                    reader.used_latent_operators = read.liberties.latent_operators;
                    if !quiet {
                        read.liberties
                            .objection
                            .take()
                            .into_iter()
                            .for_each(|it| self.object_to_source(*it));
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
                Ok(_) => return Ok(None),
                Err(_) if quiet => {}
                Err(error) => {
                    reader.is_rule = false;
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
    let is_blank = |kind| matches!(kind, TokenKind::Layout | TokenKind::Comment);
    tokens(text, true)
        .filter(move |token| !is_blank(token.kind))
        .map(|token| &text[token.span.range()])
}
