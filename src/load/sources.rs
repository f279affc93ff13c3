//! The source files being loaded. The loop that drives them is in `prolog/system/load.pl`.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::warnings::Style;
use crate::compile::operand::PredicateId;
use crate::compile::{FileId, Module, Origin, is_control};
use crate::database::{Definition, SourceFile, is_iso};
use crate::engine::Engine;
use crate::report::{Location, Message};
use crate::stream::StreamId;
use crate::syntax::{DoubleQuotes, Operators, Span, TokenKind, read_term, tokens};
use crate::term::{Cell, Error, Functor, Record, Result, atom};
use crate::vm::Parts;

/// Deeper than this, files are surely loading one another without end.
const MAX_NESTING: usize = 200;

/// A file being read.
struct Reader {
    file: FileId,
    offset: usize,
    /// The term last read.
    span: Span,
    /// The term before that one, if it was a rule or a directive.
    previous_rule: Option<Span>,
    is_rule: bool,
    /// More of its text is to come from `user_input`.
    is_typed: bool,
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
    outer_style: Style,
    /// The predicate of the last clause, and all that this load has given a clause.
    last: Option<PredicateId>,
    defined: FxHashSet<PredicateId>,
    /// Those whose clauses have been found apart.
    scattered: FxHashSet<PredicateId>,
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
    pub(crate) style: Style,
    /// The module from which each file was last loaded.
    pub(crate) loaded_from: FxHashMap<FileId, Module>,
    /// The goal of `initialization(Goal, main)`.
    pub(crate) main: Option<Record>,
    /// What the last outermost file changed `double_quotes` from and to. The change holds for
    /// queries, but not for the next file.
    left_double_quotes: Option<(DoubleQuotes, DoubleQuotes)>,
}

impl Loading {
    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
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
            file: self.database_mut().files.register(file),
            offset: 0,
            span: Span::default(),
            previous_rule: None,
            is_rule: false,
            is_typed: false,
        })
    }

    /// Starts to load a file into `module`, after taking away what it defined the last time.
    pub(crate) fn open_source(&mut self, file: SourceFile, module: Module) -> Result<()> {
        let known = self.database().files.iter().count();
        let reader = self.reader_for(file)?;
        if reader.file.0 as usize <= known {
            self.unload(reader.file);
            self.tables.abolish_all();
        }
        if let Some((before, after)) = self.loading.left_double_quotes.take()
            && self.flags.double_quotes == after
        {
            self.flags.double_quotes = before;
        }
        self.loading.loaded_from.insert(reader.file, module);
        self.loading.sources.push(Source {
            readers: vec![reader],
            module,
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
        let mut text = self.read_clause_text(StreamId::INPUT)?;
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

    fn unload(&mut self, file: FileId) {
        let parts: FxHashSet<_> = self
            .database()
            .files
            .iter()
            .filter(|(_, part)| part.owner == file)
            .map(|(id, _)| id)
            .collect();
        for id in self.database().ids() {
            let predicate = &self.database()[id];
            if predicate.definition == Definition::Static && !predicate.multifile {
                if predicate.file == file {
                    self.vm.abolish(id);
                }
            } else if predicate.has_clauses() && predicate.file != FileId::NONE {
                self.vm.erase_clauses(id, |clause| parts.contains(&clause.origin.file));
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
            let Parts { heap, atoms, database } = self.vm.parts();
            let text = database.files.get(file).map_or("", |file| &file.text);
            let reading = read_term(text, reader.offset, heap, atoms, &self.operators, &options);
            let start = std::mem::replace(&mut reader.offset, reading.end);
            match reading.result {
                Ok(Some(read)) if read.term != atom::END_OF_FILE.into() => {
                    let name = heap.as_compound(read.term).map(|node| node.name());
                    reader.previous_rule = reader.is_rule.then_some(reader.span);
                    (reader.span, reader.is_rule) = (read.span, name == Some(atom::NECK));
                    if !quiet {
                        self.warn_about_term(&read, file);
                    }
                    return Ok(read.term);
                }
                Ok(None) if reader.is_typed => {
                    if !self.read_typed_text(file)? {
                        return Ok(atom::END_OF_FILE.into());
                    }
                }
                Ok(_) if included => _ = readers.pop(),
                Ok(_) => return Ok(atom::END_OF_FILE.into()),
                Err(_) if quiet => {}
                Err(error) => {
                    reader.is_rule = false;
                    let opening: Vec<_> = words(&text[start..reading.end]).take(2).collect();
                    let mut message = Message::syntax_error(error, file);
                    match opening[..] {
                        // Other systems have operators for these hints to their compilers.
                        [":-", "mode" | "public"] => continue,
                        [":-", "table"] => {
                            message =
                                Message::error("tabling is not supported").at(message.location);
                        }
                        [":-", "use_module"]
                            if words(&text[start..reading.end]).any(|word| word == "as") =>
                        {
                            message =
                                Message::error("renaming an import with `as` is not supported")
                                    .at(message.location)
                                    .help(Some("call the predicate as Module:Goal instead"));
                        }
                        _ => {}
                    }
                    self.report(message);
                }
            }
        }
    }

    /// The help for the clause being loaded, supposing that it was meant as a goal.
    fn goal_taken_for_clause(&mut self) -> Option<String> {
        let reader =
            self.loading.sources.last()?.readers.last().filter(|reader| !reader.is_rule)?;
        self.full_stop_for_comma(Location { file: reader.file, span: reader.previous_rule? })
    }

    /// Adds a clause that the current source has given.
    pub(crate) fn add_source_clause(&mut self, module: Module, term: Cell) -> Result<()> {
        let clause = self.vm.new_clause(module, term)?;
        let id = match self.database().provided(clause.module, clause.functor) {
            Some(id)
                if self.database()[id].multifile
                    || self.database()[id].definition == Definition::Dynamic =>
            {
                id
            }
            _ => match self.vm.own_predicate(clause.module, clause.functor) {
                Ok(id) => id,
                Err(_) => {
                    self.refuse_clause(clause.functor);
                    return Ok(());
                }
            },
        };
        let location = self.loading.location();
        let source = self.loading.current()?;
        let file = source.file();
        if source.last.replace(id) != Some(id) {
            self.check_new_run(id)?;
        }
        if !self.database()[id].has_clauses() {
            self.database_mut().define(id, Definition::Static);
        }
        self.database_mut()[id].file = file;
        let origin = location.map(|at| Origin { file: at.file, offset: at.span.start as u32 });
        self.vm.add_clause(id, clause, origin.unwrap_or_default(), false)
    }

    /// Reports a clause for a predicate that no program may define.
    fn refuse_clause(&mut self, functor: Functor) {
        let name = self.show_predicate(Module::SYSTEM, functor);
        let kind = if is_iso(self.text(functor.name()), functor.arity()) { "ISO " } else { "" };
        let clause = self.loading.location().filter(|_| is_control(functor));
        let slip = clause.and_then(|clause| self.mistyped_neck(clause));
        let column = clause.and_then(|clause| self.excerpt(clause)).map(|excerpt| excerpt.column);
        let goal = self.goal_taken_for_clause();
        let help = if column == Some(1) { slip.or(goal) } else { goal.or(slip) };
        let help = help.unwrap_or_else(|| {
            "give the predicate another name; or, to run a goal, put `:-` before it".to_owned()
        });
        let text = format!("no permission to redefine the {kind}built-in predicate {name}");
        self.report(Message::error(text).at(self.loading.location()).help(Some(help)));
    }

    /// Looks at a clause whose predicate is not that of the clause before it.
    fn check_new_run(&mut self, id: PredicateId) -> Result<()> {
        let is_checked = self.loading.style.discontiguous;
        let location = self.loading.location();
        let (source, predicate) = (self.loading.current()?, &self.vm.database()[id]);
        let is_first = source.defined.insert(id);
        let is_plain = predicate.definition == Definition::Static && !predicate.multifile;
        let message = if is_plain && is_first && predicate.clauses.count() > 0 {
            let message = self.redefinition_warning(id);
            self.vm.erase_clauses(id, |_| true);
            message
        } else if is_plain && !is_first {
            if !is_checked || predicate.discontiguous || !source.scattered.insert(id) {
                return Ok(());
            }
            self.discontiguous_warning(id)
        } else if !predicate.has_clauses()
            && let (functor, Some(location)) = (predicate.functor, location)
            && self.database().provided(Module::SYSTEM, functor).is_some()
            && self.excerpt(location).is_some_and(|excerpt| excerpt.column > 1)
            && let help @ Some(_) = self.goal_taken_for_clause()
        {
            let name = self.show_predicate(Module::SYSTEM, functor);
            Message::warning(format!("this fact replaces the built-in predicate {name}")).help(help)
        } else {
            return Ok(());
        };
        self.report(message.at(location));
        Ok(())
    }
}

/// The tokens of a text, without its layout and comments.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_blank = |kind| matches!(kind, TokenKind::Layout | TokenKind::Comment);
    tokens(text, true)
        .filter(move |token| !is_blank(token.kind))
        .map(|token| &text[token.span.range()])
}
