//! Writing terms.

use rustc_hash::FxHashMap;

use crate::kernel::compile::Module;
use crate::kernel::term::{Cell, Error, Heap, ListEnd, Result, atom};
use crate::system::builtins::arguments::Opt;
use crate::system::engine::flags::Dialect;
use crate::system::engine::{Builtin, Engine, builtins, put_term};
use crate::system::stream::Content;
use crate::system::syntax::WriteOptions;

pub(super) const TABLE: &[Builtin] = builtins! {
    "write" / 1 => |engine, [term]| write(engine, None, term, &WriteOptions::write(), ""),
    "write" / 2 => |engine, [stream, term]| write(engine, Some(stream), term, &WriteOptions::write(), ""),
    "writeln" / 1 => |engine, [term]| write(engine, None, term, &WriteOptions::write(), "\n"),
    "writeln" / 2 => |engine, [stream, term]| write(engine, Some(stream), term, &WriteOptions::write(), "\n"),
    "writeq" / 1 => |engine, [term]| write(engine, None, term, &WriteOptions::writeq(), ""),
    "writeq" / 2 => |engine, [stream, term]| write(engine, Some(stream), term, &WriteOptions::writeq(), ""),
    "write_canonical" / 1 => |engine, [term]| write_canonical(engine, None, term),
    "write_canonical" / 2 => |engine, [stream, term]| write_canonical(engine, Some(stream), term),
    "$write_term" / 2 as "write_term" / 2 => |engine, [term, options]| write_term(engine, None, term, options),
    "$write_term" / 3 as "write_term" / 3 => |engine, [stream, term, options]| write_term(engine, Some(stream), term, options),
};

impl Engine {
    /// The options of `write_term/2`, and the text that they ask for after the term.
    pub(super) fn write_options_arg(&self, list: Cell) -> Result<(WriteOptions, &'static str)> {
        const SPACINGS: &[(&str, bool)] = &[("standard", false), ("next_argument", true)];
        let mut options = WriteOptions::default();
        let mut newline = false;
        for option in self.options_arg(list, "write_option")? {
            let value = option.value;
            let flag = || option.require(self.as_bool(value));
            match self.text(option.name) {
                "quoted" => options.quoted = flag()?,
                "ignore_ops" => options.ignore_ops = flag()?,
                "numbervars" => options.numbervars = flag()?,
                "fullstop" => options.full_stop = flag()?,
                "nl" => newline = flag()?,
                // The hook is called from Prolog.
                "portray" => _ = flag()?,
                "cycles" => options.defines_cycles = flag()?,
                "module" => {
                    let module = Module(option.require(value.as_atom())?);
                    options.operators = Some(self.operators_of(module).into());
                }
                // Each of these is taken with the one value that says what is done anyway.
                "attributes" => option.require(self.choice(value, &[("ignore", ())]))?,
                "dotlists" | "no_lists" | "brace_terms" | "partial" => {
                    option.require(self.choice(value, &[("false", ())]))?
                }
                "character_escapes" => option.require(self.choice(value, &[("true", ())]))?,
                "spacing" => options.spacing = option.require(self.choice(value, SPACINGS))?,
                "max_depth" => options.max_depth = option.require(self.count_arg(value).ok())?,
                "priority" => {
                    let priority = self.count_arg(value).ok().filter(|&value| value <= 1200);
                    options.priority = option.require(priority)? as u16;
                }
                "variable_names" => options.variable_names = self.variable_names(option)?,
                _ => return Err(option.invalid),
            }
        }
        let ending = match (newline, options.full_stop) {
            (true, _) => "\n",
            (false, true) => " ",
            (false, false) => "",
        };
        Ok((options, ending))
    }

    fn variable_names(&self, option: Opt) -> Result<Vec<(Cell, String)>> {
        match self.heap().walk_list(option.value, |_| ()) {
            ListEnd::Nil => {}
            ListEnd::Var(_) => return Err(Error::Instantiation),
            ListEnd::Other(_) => return Err(option.invalid),
        }
        let naming = |equation| {
            let sides = self.heap().matching(self.bound_arg(equation)?, atom::EQUALS);
            let [name, variable] = sides.ok_or(option.invalid)?;
            let name = self.atom_text(self.bound_arg(name)?).ok_or(option.invalid)?;
            Ok((variable, name.to_owned()))
        };
        self.list_arg(option.value)?.into_iter().map(naming).collect()
    }
}

fn write(
    engine: &mut Engine,
    stream: Option<Cell>,
    term: Cell,
    options: &WriteOptions,
    ending: &str,
) -> Result<bool> {
    let id = engine.output_arg(stream, Some(Content::Text))?;
    let tables = (engine.vm.heap(), engine.vm.atoms(), &engine.operators, engine.flags.dialect);
    // A shared term can be too long ever to finish, so an interrupt or a time limit cuts it short.
    let gave_up = std::cell::Cell::new(false);
    let give_up = || {
        gave_up.set(engine.vm.is_overdue());
        gave_up.get()
    };
    engine.streams.write(id, |output| {
        put_term(output, term, tables, options, &give_up)?;
        output.put_str(ending)
    })?;
    if gave_up.get() { Err(Error::Overdue) } else { Ok(true) }
}

fn write_canonical(engine: &mut Engine, stream: Option<Cell>, term: Cell) -> Result<bool> {
    let mut options = WriteOptions::canonical();
    if engine.flags.dialect == Dialect::Swi {
        options.variable_names = lettered_variables(engine.heap(), term);
    }
    write(engine, stream, term, &options, "")
}

/// `_` for each variable that the written term has once, and `A`, `B`, ... for the others.
fn lettered_variables(heap: &Heap, term: Cell) -> Vec<(Cell, String)> {
    let variables = heap.variables(term);
    // Entering a shared subterm twice is enough to show that its variables repeat.
    let mut visits: FxHashMap<Cell, u8> = FxHashMap::default();
    let mut pending = if variables.is_empty() { Vec::new() } else { vec![term] };
    while let Some(cell) = pending.pop().map(|cell| heap.deref(cell)) {
        if cell.is_var() || cell.is_compound() {
            let count = visits.entry(cell).or_default();
            if *count < 2 {
                *count += 1;
                pending.extend(heap.as_callable(cell).map_or(&[][..], |(_, args)| args));
            }
        }
    }
    let mut letters = (0..).flat_map(|round: usize| {
        ('A'..='Z')
            .map(move |letter| if round == 0 { letter.into() } else { format!("{letter}{round}") })
    });
    let mut name = |variable| {
        let letter = if visits[&variable] > 1 { letters.next() } else { None };
        letter.unwrap_or_else(|| "_".to_owned())
    };
    variables.into_iter().map(|variable| (variable, name(variable))).collect()
}

fn write_term(
    engine: &mut Engine,
    stream: Option<Cell>,
    term: Cell,
    options: Cell,
) -> Result<bool> {
    stream.map(|stream| engine.bound_arg(stream)).transpose()?;
    let (options, ending) = engine.write_options_arg(options)?;
    write(engine, stream, term, &options, ending)
}
