//! The source files being loaded. The loop that drives them is in `prolog/system/load.pl`.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Engine, Location, Message, Severity};
use crate::compile::operand::PredicateId;
use crate::compile::{FileId, Module, Origin};
use crate::database::{Definition, SourceFile};
use crate::syntax::{DoubleQuotes, Operators, ReadTerm, Span, read_term};
use crate::term::{Cell, Error, Record, Result, atom};

/// Deeper than this, files are surely loading one another without end.
const MAX_NESTING: usize = 200;

/// A file being read.
struct Reader {
    file: FileId,
    offset: usize,
    /// The term last read.
    span: Span,
}

/// A file being loaded, with the files that it is including.
pub(crate) struct Source {
    readers: Vec<Reader>,
    pub(crate) module: Module,
    /// The goals of `initialization/1`, each with its directive.
    pub(crate) goals: VecDeque<(Record, Location)>,
    /// What to restore at the end: a module's operators are its own.
    pub(crate) outer_operators: Option<Operators>,
    outer_double_quotes: DoubleQuotes,
    /// The predicate of the last clause, and all that this load has given a clause.
    last: Option<PredicateId>,
    defined: FxHashSet<PredicateId>,
    /// Where to blame an error, if not on the term last read.
    pub(crate) blamed: Option<Location>,
}

impl Source {
    pub(crate) fn file(&self) -> FileId {
        self.readers[0].file
    }
}

#[derive(Default)]
pub(crate) struct Loading {
    sources: Vec<Source>,
    /// The goal of `initialization(Goal, main)`.
    pub(crate) main: Option<Record>,
    /// What the last outermost file changed `double_quotes` from and to. The change holds for
    /// queries, but not for the next file.
    left_double_quotes: Option<(DoubleQuotes, DoubleQuotes)>,
}

impl Loading {
    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.sources.iter().flat_map(|source| &source.goals).map(|(goal, _)| goal).chain(&self.main)
    }

    pub(crate) fn current(&mut self) -> Result<&mut Source> {
        self.sources.last_mut().ok_or(Error::Existence("source", Cell::NIL))
    }

    pub(crate) fn module(&self) -> Option<Module> {
        self.sources.last().map(|source| source.module)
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
            file: self.database.files.register(file),
            offset: 0,
            span: Span { start: 0, end: 0 },
        })
    }

    /// Starts to load a file into `module`, after taking away what it defined the last time.
    pub(crate) fn open_source(&mut self, file: SourceFile, module: Module) -> Result<()> {
        let known = self.database.files.iter().count();
        let reader = self.reader_for(file)?;
        if reader.file.0 as usize <= known {
            self.unload(reader.file);
        }
        if let Some((before, after)) = self.loading.left_double_quotes.take()
            && self.flags.double_quotes == after
        {
            self.flags.double_quotes = before;
        }
        self.loading.sources.push(Source {
            readers: vec![reader],
            module,
            goals: VecDeque::new(),
            outer_operators: None,
            outer_double_quotes: self.flags.double_quotes,
            last: None,
            defined: FxHashSet::default(),
            blamed: None,
        });
        Ok(())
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

    pub(super) fn abandon_sources(&mut self) {
        while !self.loading.sources.is_empty() {
            self.close_source();
        }
    }

    fn unload(&mut self, file: FileId) {
        let parts: FxHashSet<_> = self
            .database
            .files
            .iter()
            .filter(|(_, part)| part.owner == file)
            .map(|(id, _)| id)
            .collect();
        for id in self.database.ids() {
            let predicate = &self.database[id];
            if predicate.definition == Definition::Static && !predicate.multifile {
                if predicate.file == file {
                    self.abolish(id);
                }
            } else if predicate.has_clauses() && predicate.file != FileId::NONE {
                self.erase_clauses(id, |clause| parts.contains(&clause.origin.file));
            }
        }
    }

    /// The next term of the current source. Unless `quiet`, reports what is wrong on the way.
    pub(crate) fn read_source(&mut self, quiet: bool) -> Result<Cell> {
        loop {
            let options = self.read_options();
            let readers = &mut self.loading.current()?.readers;
            let included = readers.len() > 1;
            let reader = readers.last_mut().expect("the file itself stays");
            let file = reader.file;
            let text = self.database.files.get(file).map_or("", |file| &file.text);
            let reading = read_term(
                text,
                reader.offset,
                &mut self.store.heap,
                &mut self.atoms,
                &self.operators,
                &options,
            );
            reader.offset = reading.end;
            match reading.result {
                Ok(Some(read)) if read.term != atom::END_OF_FILE.into() => {
                    reader.span = read.span;
                    if !quiet {
                        self.warn_about(&read, file);
                    }
                    return Ok(read.term);
                }
                Ok(_) if included => _ = readers.pop(),
                Ok(_) => return Ok(atom::END_OF_FILE.into()),
                Err(_) if quiet => {}
                Err(error) => {
                    let message =
                        Message::new(Severity::Error, format!("syntax error: {}", error.message));
                    self.report(Message {
                        help: error.help,
                        ..message.at(Some(Location { file, span: error.span }))
                    });
                }
            }
        }
    }

    fn warn_about(&mut self, read: &ReadTerm, file: FileId) {
        for variable in read
            .variables
            .iter()
            .filter(|variable| variable.occurrences == 1 && !variable.name.starts_with('_'))
        {
            let message =
                Message::new(Severity::Warning, format!("singleton variable {}", variable.name));
            self.report(message.at(Some(Location { file, span: variable.span })));
        }
    }

    /// Adds a clause that the current source has given.
    pub(crate) fn add_source_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let clause = self.new_clause(module, term)?;
        let id = match self.database.provided(clause.module, clause.functor) {
            Some(id)
                if self.database[id].multifile
                    || self.database[id].definition == Definition::Dynamic =>
            {
                id
            }
            _ => self.own_predicate(clause.module, clause.functor)?,
        };
        let location = self.loading.location();
        let source = self.loading.current()?;
        let file = source.file();
        if source.last.replace(id) != Some(id) {
            let first = source.defined.insert(id);
            let predicate = &self.database[id];
            let is_plain = predicate.definition == Definition::Static && !predicate.multifile;
            let name = self.store.heap.indicator(clause.functor);
            if is_plain && first && predicate.clauses.count() > 0 {
                self.report(
                    Message::new(Severity::Warning, format!("{} is redefined", self.show(name)))
                        .at(location),
                );
                self.erase_clauses(id, |_| true);
            } else if is_plain && !first && !predicate.discontiguous {
                let text = format!("the clauses of {} are not together", self.show(name));
                self.report(Message::new(Severity::Warning, text).at(location));
            }
        }
        if !self.database[id].has_clauses() {
            self.database.define(id, Definition::Static);
        }
        self.database[id].file = file;
        let origin = location.map(|at| Origin { file: at.file, offset: at.span.start as u32 });
        self.add_clause(id, clause, origin.unwrap_or_default(), false)
    }
}
