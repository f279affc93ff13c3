//! Reading terms, from streams and from text.

use super::flags::DOUBLE_QUOTES;
use crate::kernel::compile::Module;
use crate::kernel::syntax::{Operators, Variable};
use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::vm::Parts;
use crate::system::builtins::arguments::Opt;
use crate::system::builtins::text::Form;
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::{Content, Position};
use crate::system::syntax::{self, ReadOptions, ReadTerm, SyntaxError, WriteOptions};

pub(super) const TABLE: &[Builtin] = builtins! {
    "read" / 1 => |engine, [term]| read_term(engine, None, term, Cell::NIL),
    "read" / 2 => |engine, [stream, term]| read_term(engine, Some(stream), term, Cell::NIL),
    "read_term" / 2 => |engine, [term, options]| read_term(engine, None, term, options),
    "read_term" / 3 => |engine, [stream, term, options]| read_term(engine, Some(stream), term, options),
    "read_term_from_atom" / 3 => read_from_text,
    "atom_to_term" / 3 => atom_to_term,
    "term_to_atom" / 2 => |engine, args| term_and_text(engine, args, Form::Atom),
    "term_string" / 2 => |engine, args| term_and_text(engine, args, Form::String),
};

impl Engine {
    /// Reads a text that holds one term.
    pub(super) fn parse(&mut self, text: &str, options: &ReadOptions) -> Result<ReadTerm> {
        let Parts { heap, atoms, .. } = self.vm.parts();
        syntax::read_whole_term(text, heap, atoms, &self.operators, options)
            .map_err(|error| error.to_error(heap, atoms))
    }
}

/// What a read option reports.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    Names,
    Singletons,
    Position,
}

#[derive(Clone, Copy)]
enum OnSyntaxError {
    Throw,
    WarnAndFail,
    /// Reads the next term instead.
    WarnAndGoOn,
    Fail,
}

struct Request {
    options: ReadOptions,
    /// Those of the option `module(M)`.
    operators: Option<Operators>,
    on_error: OnSyntaxError,
    reports: Vec<(Report, Cell)>,
}

impl Request {
    fn parse(engine: &Engine, list: Cell) -> Result<Self> {
        let mut request = Self {
            options: engine.read_options(),
            operators: None,
            on_error: OnSyntaxError::Throw,
            reports: Vec::new(),
        };
        let mut options = engine.options_arg(list, "read_option")?;
        // An explicit `double_quotes` counts for more than the module's.
        options.sort_by_key(|option| engine.text(option.name) != "module");
        for option in options {
            request.add(engine, option)?;
        }
        Ok(request)
    }

    fn add(&mut self, engine: &Engine, option: Opt) -> Result<()> {
        const REACTIONS: &[(&str, OnSyntaxError)] = &[
            ("error", OnSyntaxError::Throw),
            ("fail", OnSyntaxError::WarnAndFail),
            ("dec10", OnSyntaxError::WarnAndGoOn),
            ("quiet", OnSyntaxError::Fail),
        ];
        let value = option.value;
        match engine.text(option.name) {
            "variables" => self.reports.push((Report::Variables, value)),
            "variable_names" => self.reports.push((Report::Names, value)),
            "singletons" => self.reports.push((Report::Singletons, value)),
            "term_position" => self.reports.push((Report::Position, value)),
            "syntax_errors" => self.on_error = option.require(engine.choice(value, REACTIONS))?,
            "double_quotes" => {
                self.options.double_quotes = option.require(engine.choice(value, DOUBLE_QUOTES))?;
            }
            "module" => {
                let module = Module(option.require(value.as_atom())?);
                let own =
                    engine.loading.syntax.get(&module).and_then(|syntax| syntax.double_quotes);
                self.options.double_quotes = own.unwrap_or(self.options.double_quotes);
                self.operators = Some(engine.operators_of(module));
            }
            // Each of these is taken with the one value that says what is done anyway.
            "cycles" | "dotlists" | "var_prefix" => {
                option.require(engine.choice(value, &[("false", ())]))?
            }
            "back_quotes" => option.require(engine.choice(value, &[("codes", ())]))?,
            "character_escapes" => option.require(engine.choice(value, &[("true", ())]))?,
            _ => return Err(option.invalid),
        }
        Ok(())
    }

    /// Unifies `target` and the options with what was read from `text`, which began at `position`.
    fn answer(
        &self,
        engine: &mut Engine,
        target: Cell,
        outcome: std::result::Result<Option<ReadTerm>, SyntaxError>,
        (text, mut position): (&str, Position),
    ) -> Result<bool> {
        let (term, named, start) = match (outcome, self.on_error) {
            (Ok(Some(read)), _) => (read.term, read.variables, read.span.start),
            (Ok(None), _) => (atom::END_OF_FILE.into(), Vec::new(), text.len()),
            (Err(error), OnSyntaxError::Throw) => {
                let Parts { heap, atoms, .. } = engine.vm.parts();
                return Err(error.to_error(heap, atoms));
            }
            (Err(error), OnSyntaxError::WarnAndFail | OnSyntaxError::WarnAndGoOn) => {
                warn(engine, &error);
                return Ok(false);
            }
            (Err(_), OnSyntaxError::Fail) => return Ok(false),
        };
        text[..start].chars().for_each(|character| position.pass(character));
        position.bytes += start;
        let mut pairs = vec![(target, term)];
        for &(report, cell) in &self.reports {
            let value = match report {
                Report::Variables => {
                    let variables = engine.heap().variables(term);
                    engine.heap_mut().list(variables)?
                }
                Report::Names => bindings(engine, named.iter())?,
                Report::Singletons => {
                    bindings(engine, named.iter().filter(|var| var.occurrences == 1))?
                }
                Report::Position => engine.position_term(position),
            };
            pairs.push((cell, value));
        }
        (pairs.into_iter())
            .try_fold(true, |holds, (cell, value)| Ok(holds && engine.unify(cell, value)?))
    }

    /// Reads from a text. One that holds no term gives `end_of_file`.
    fn answer_from_text(&self, engine: &mut Engine, text: Cell, target: Cell) -> Result<bool> {
        let text = match text {
            Cell::NIL => "[]".to_owned(),
            _ => engine.text_arg(text)?.into_owned(),
        };
        let Parts { heap, atoms, .. } = engine.vm.parts();
        let outcome = match text.trim() {
            "" => Ok(None),
            _ => syntax::read_whole_term(
                &text,
                heap,
                atoms,
                self.operators.as_ref().unwrap_or(&engine.operators),
                &self.options,
            )
            .map(Some),
        };
        self.answer(engine, target, outcome, (&text, Position::START))
    }
}

/// A list of `Name = Variable`.
pub(super) fn bindings<'a>(
    engine: &mut Engine,
    variables: impl Iterator<Item = &'a Variable>,
) -> Result<Cell> {
    let mut equations = Vec::new();
    for variable in variables {
        let name = engine.make_text(Form::Atom, &variable.name)?;
        equations.push(engine.heap_mut().structure(atom::EQUALS, [name, variable.cell]));
    }
    engine.heap_mut().list(equations)
}

fn read_term(engine: &mut Engine, stream: Option<Cell>, term: Cell, options: Cell) -> Result<bool> {
    stream.map(|stream| engine.bound_arg(stream)).transpose()?;
    let request = Request::parse(engine, options)?;
    let id = engine.input_arg(stream, Content::Text)?;
    loop {
        let position = engine.streams[id].position();
        let text = engine.read_clause_text(id, &request.options)?;
        let Parts { heap, atoms, .. } = engine.vm.parts();
        let operators = request.operators.as_ref().unwrap_or(&engine.operators);
        let outcome = syntax::read_term(&text, 0, heap, atoms, operators, &request.options).result;
        match (&outcome, request.on_error) {
            (Err(_), OnSyntaxError::WarnAndGoOn) if engine.vm.is_overdue() => {
                return Err(Error::Overdue);
            }
            (Err(error), OnSyntaxError::WarnAndGoOn) => {
                warn(engine, error);
                continue;
            }
            (Ok(None), _) => _ = engine.streams.input(id)?.get_char()?,
            _ => {}
        }
        return request.answer(engine, term, outcome, (&text, position));
    }
}

fn warn(engine: &mut Engine, error: &SyntaxError) {
    engine.streams.write_error(&format!("warning: syntax error: {}\n", error.message));
}

fn read_from_text(engine: &mut Engine, [text, term, options]: [Cell; 3]) -> Result<bool> {
    Request::parse(engine, options)?.answer_from_text(engine, text, term)
}

fn atom_to_term(engine: &mut Engine, [text, term, names]: [Cell; 3]) -> Result<bool> {
    let mut request = Request::parse(engine, Cell::NIL)?;
    request.reports.push((Report::Names, names));
    request.answer_from_text(engine, text, term)
}

fn term_and_text(engine: &mut Engine, [term, text]: [Cell; 2], form: Form) -> Result<bool> {
    if !text.is_var() {
        return read_from_text(engine, [text, term, Cell::NIL]);
    }
    let options = WriteOptions { quoted: true, ..WriteOptions::default() };
    let written = engine.term_text(term, &options)?;
    engine.unify_text(text, form, &written)
}
