//! Reading and setting the Prolog flags.

use crate::kernel::syntax::DoubleQuotes;
use crate::kernel::term::{Cell, Error, Functor, Result, View, atom};
use crate::kernel::unify::OccursCheck;
use crate::kernel::vm::Parts;
use crate::system::builtins::arguments::{BOOLEANS, name_of};
use crate::system::engine::flags::{Dialect, FlagKind, InventedFlag, Unknown};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::report::Message;
use crate::system::syntax::WriteOptions;

pub(super) const TABLE: &[Builtin] = builtins! {
    "set_prolog_flag" / 2 => set_prolog_flag,
    "$invent_flag" / 4 as "create_prolog_flag" / 3 => |engine, [name, value, kind, access]| {
        if let Ok(Some(_)) = find(engine, name) {
            return set_prolog_flag(engine, [name, value]);
        }
        let (kind, is_read_only) = (engine.choice(kind, KINDS), engine.atom_text(access) == Some("read_only"));
        invent(engine, name, value, InventedFlag { value: String::new(), kind: kind.unwrap_or_default(), is_read_only })
    },
    "$prolog_flags" / 3 as "current_prolog_flag" / 2 [pure] => prolog_flags,
};

struct Flag {
    name: &'static str,
    get: fn(&mut Engine) -> Result<Cell>,
    /// Gives `None` for a value that the flag cannot have. A read-only flag has none.
    set: Option<fn(&mut Engine, Cell) -> Option<()>>,
}

/// A flag whose values are the atoms in a table, kept at a place in the engine.
macro_rules! setting {
    ($name:literal, $choices:expr, |$engine:ident| $place:expr) => {
        Flag {
            name: $name,
            get: |$engine| {
                let name = name_of($place, $choices);
                Ok($engine.atom(name))
            },
            set: Some(|$engine, value| {
                $place = $engine.choice(value, $choices)?;
                Some(())
            }),
        }
    };
}

const fn fixed(name: &'static str, get: fn(&mut Engine) -> Result<Cell>) -> Flag {
    let set = None;
    Flag { name, get, set }
}

pub(super) const DOUBLE_QUOTES: &[(&str, DoubleQuotes)] = &[
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
    ("string", DoubleQuotes::String),
];
const UNKNOWN: &[(&str, Unknown)] =
    &[("error", Unknown::Error), ("fail", Unknown::Fail), ("warning", Unknown::Warning)];
const OCCURS_CHECK: &[(&str, OccursCheck)] =
    &[("false", OccursCheck::False), ("true", OccursCheck::True), ("error", OccursCheck::Error)];
pub(super) const DIALECTS: &[(&str, Dialect)] = &[("iso", Dialect::Iso), ("swi", Dialect::Swi)];
const KINDS: &[(&str, FlagKind)] = &[
    ("boolean", FlagKind::Boolean),
    ("atom", FlagKind::Atom),
    ("integer", FlagKind::Integer),
    ("float", FlagKind::Float),
];
const SWITCH: &[(&str, bool)] = &[("on", true), ("off", false), ("true", true), ("false", false)];
const NEGATED: &[(&str, bool)] = &[("true", false), ("false", true)];

const FLAGS: &[Flag] = &[
    fixed("bounded", |_| Ok(atom::FALSE.into())),
    fixed("max_integer", |engine| Ok(engine.heap_mut().integer(i64::MAX))),
    fixed("min_integer", |engine| Ok(engine.heap_mut().integer(i64::MIN))),
    fixed("integer_rounding_function", |engine| Ok(engine.atom("toward_zero"))),
    fixed("max_arity", |_| Ok(Cell::count(Functor::MAX_ARITY))),
    fixed("version", |_| Ok(version())),
    Flag {
        name: "argv",
        get: argv,
        set: Some(|engine, value| {
            let words = engine.list_arg(value).ok()?.into_iter();
            let words = words.map(|word| Some(engine.atomic_text(word)?.into_owned()));
            engine.flags.argv = words.collect::<Option<_>>()?;
            Some(())
        }),
    },
    setting!("char_conversion", SWITCH, |m| m.flags.char_conversion),
    setting!("debug", SWITCH, |m| m.flags.debug),
    setting!("unknown", UNKNOWN, |m| m.flags.unknown),
    Flag {
        name: "double_quotes",
        get: |engine| Ok(engine.atom(name_of(engine.flags.double_quotes, DOUBLE_QUOTES))),
        set: Some(|engine, value| {
            engine.flags.double_quotes = engine.choice(value, DOUBLE_QUOTES)?;
            if let Ok(source) = engine.loading.current() {
                source.sets_double_quotes = true;
            }
            Some(())
        }),
    },
    setting!("occurs_check", OCCURS_CHECK, |m| *m.vm.occurs_check_mut()),
    setting!("prefer_integers", BOOLEANS, |m| m.vm.evaluator_mut().prefer_integers),
    setting!("lenient_text", BOOLEANS, |m| m.flags.lenient_text),
    setting!("extended_syntax", BOOLEANS, |m| m.flags.extended_syntax),
    setting!("protect_static_code", NEGATED, |m| m.vm.dialect_mut().static_clauses_visible),
    Flag {
        name: "dialect",
        get: |engine| Ok(engine.atom(name_of(engine.flags.dialect, DIALECTS))),
        set: Some(|engine, value| {
            let dialect = engine.choice(value, DIALECTS)?;
            engine.set_dialect(dialect);
            Some(())
        }),
    },
];

/// Flags that programs for SWI-Prolog set or ask after. Here they have no value.
const FOREIGN: &str = "\
    agc_margin allow_variable_name_as_functor answer_write_options apple arch autoload back_quotes \
    character_escapes clpfd_goal_expansion clpfd_monotonic color_term compile_meta_arguments \
    cpu_count debug_on_error debugger_print_options debugger_write_options editor encoding \
    executable float_format float_overflow float_undefined float_zero_div gc generate_debug_info \
    history home iso last_call_optimisation max_tagged_integer min_tagged_integer multiline_quoted \
    on_error on_warning optimise optimise_apply optimise_unify os_argv pid prefer_rationals \
    print_write_options rational_syntax report_error stack_limit table_space threads \
    toplevel_print_anon toplevel_print_options toplevel_residue_vars tty_control unix verbose \
    verbose_autoload verbose_load version_data windows write_attributes xref";

/// The flags of SWI-Prolog's that would change what a program means, each with the one value that
/// is true of Herbrand.
const ASSUMED: &[(&str, &str)] = &[
    ("allow_dot_in_atom", "false"),
    ("allow_variable_name_as_functor", "false"),
    ("back_quotes", "codes"),
    ("character_escapes", "true"),
    ("float_overflow", "error"),
    ("float_rounding", "to_nearest"),
    ("float_undefined", "error"),
    ("float_zero_div", "error"),
    ("iso", "false"),
    ("var_prefix", "false"),
];

/// What else the SWI dialect gives for a flag that is asked for by name and has not been set.
/// Programs save these, set them, and put them back.
const SWI_DEFAULTS: &[(&str, &str)] = &[
    ("autoload", "true"),
    ("encoding", "utf8"),
    ("gc", "true"),
    ("generate_debug_info", "true"),
    ("last_call_optimisation", "true"),
    ("max_tagged_integer", "1152921504606846975"),
    ("min_tagged_integer", "-1152921504606846976"),
    ("optimise", "false"),
    ("threads", "false"),
    (if cfg!(windows) { "windows" } else { "unix" }, "true"),
    ("verbose", "silent"),
    ("verbose_load", "silent"),
    ("xref", "false"),
];

/// `10000 * Major + 100 * Minor + Patch`.
fn version() -> Cell {
    let parts = env!("CARGO_PKG_VERSION").split(['.', '-']).take(3);
    Cell::int(parts.fold(0, |sum, part| 100 * sum + part.parse().unwrap_or(0)))
}

fn argv(engine: &mut Engine) -> Result<Cell> {
    let words = engine.flags.argv.iter();
    let Parts { heap, atoms, .. } = engine.vm.parts();
    heap.list(words.map(|word| atoms.intern(word).into()))
}

/// The flag that `name` names, if it is one of the system's. In the ISO dialect any other must be
/// one that `create_prolog_flag/3` has made, or a foreign one.
fn find(engine: &Engine, name: Cell) -> Result<Option<&'static Flag>> {
    let text = engine.text(engine.atom_arg(name)?);
    match FLAGS.iter().find(|flag| flag.name == text) {
        None if !may_be_invented(engine, text) && !FOREIGN.split(' ').any(|flag| flag == text) => {
            Err(Error::Domain("prolog_flag", name))
        }
        flag => Ok(flag),
    }
}

fn may_be_invented(engine: &Engine, name: &str) -> bool {
    engine.flags.dialect == Dialect::Swi || engine.flags.invented.contains_key(name)
}

/// Gives `flag` its value, and keeps it under `name`.
fn invent(engine: &mut Engine, name: Cell, value: Cell, flag: InventedFlag) -> Result<bool> {
    let is_allowed = match (flag.kind, engine.view(value)) {
        (FlagKind::Boolean, _) => engine.choice(value, SWITCH).is_some(),
        (FlagKind::Atom, View::Atom(_)) | (FlagKind::Integer, View::Int(_) | View::Big(_)) => true,
        (FlagKind::Float, View::Float(_) | View::Int(_)) | (FlagKind::Term, _) => true,
        _ => false,
    };
    if !is_allowed {
        return Err(wrong_value(engine, name, value));
    }
    let name = engine.text(engine.atom_arg(name)?).to_owned();
    let value = engine.term_text(value, &WriteOptions::canonical())?;
    let assumed = ASSUMED.iter().find(|row| row.0 == name && row.1 != value);
    if let Some((_, assumed)) = assumed {
        let text =
            format!("the flag `{name}` is always `{assumed}` here, so `{value}` has no effect");
        engine.emit(&Message::warning(text).at(engine.loading.location()));
    }
    engine.flags.invented.insert(name, InventedFlag { value, ..flag });
    Ok(true)
}

fn wrong_value(engine: &mut Engine, name: Cell, value: Cell) -> Error {
    Error::Domain("flag_value", engine.heap_mut().structure(atom::PLUS, [name, value]))
}

fn set_prolog_flag(engine: &mut Engine, [name, value]: [Cell; 2]) -> Result<bool> {
    engine.bound_arg(value)?;
    let Some(flag) = find(engine, name)? else {
        let text = engine.text(engine.atom_arg(name)?);
        let flag = engine.flags.invented.get(text).cloned().unwrap_or_default();
        if flag.is_read_only {
            return Err(Error::Permission(&("modify", "flag"), name));
        } else if may_be_invented(engine, text) {
            return invent(engine, name, value, flag);
        }
        let text = format!("there is no flag `{}`, so this is ignored", engine.show(name));
        engine.emit(&Message::warning(text).at(engine.loading.location()));
        return Ok(true);
    };
    let set = (flag.set).ok_or(Error::Permission(&("modify", "flag"), name))?;
    if set(engine, value).is_none() {
        return Err(wrong_value(engine, name, value));
    }
    Ok(true)
}

/// The pairs that match `Name-Value`.
fn prolog_flags(engine: &mut Engine, [name, value, pairs]: [Cell; 3]) -> Result<bool> {
    let wanted = engine.optional(name, find)?;
    let mut candidates = Vec::new();
    for flag in wanted.map_or(FLAGS, |flag| flag.map_or(&[], std::slice::from_ref)) {
        let pair = [engine.atom(flag.name), (flag.get)(engine)?];
        candidates.push(engine.heap_mut().structure(atom::MINUS, pair));
    }
    let (asked, is_swi) = (engine.atom_text(name), engine.flags.dialect == Dialect::Swi);
    let invented = engine.flags.invented.iter().map(|(name, flag)| (&**name, &*flag.value));
    let defaults = ASSUMED.iter().chain(SWI_DEFAULTS).copied().filter(|_| is_swi);
    let others: Vec<_> = match asked {
        Some(_) if !candidates.is_empty() => Vec::new(),
        Some(asked) => Vec::from_iter(invented.chain(defaults).find(|flag| flag.0 == asked)),
        None => invented.collect(),
    };
    let others: Vec<_> =
        others.into_iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
    for (name, value) in others {
        let mut options = engine.read_options();
        options.double_quotes = DoubleQuotes::String;
        let pair = [engine.atom(&name), engine.parse(&value, &options)?.term];
        candidates.push(engine.heap_mut().structure(atom::MINUS, pair));
    }
    let pattern = engine.heap_mut().structure(atom::MINUS, [name, value]);
    let matches = engine.matches_among(pattern, candidates)?;
    engine.unify(pairs, matches)
}
