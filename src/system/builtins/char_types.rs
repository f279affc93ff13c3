//! The classes of `char_type/2` and `code_type/2`.

use crate::kernel::syntax::chars;
use crate::kernel::term::{Cell, Error, Result, View, atom};
use crate::system::builtins::text::{Form, code_of};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$has_char_type" / 3 as "char_type" / 2 => has_type,
    "$next_of_char_type" / 5 as "char_type" / 2 => next_of_type,
    "$char_types" / 1 => char_types,
};

#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// Its argument is a digit's weight in this radix.
    Weight(u32),
    /// Its argument is the character's code.
    Code,
    /// Its argument is another character.
    Related(fn(char) -> Option<char>),
    /// The first function gives the character from the argument, and the second the argument.
    Converted(fn(char) -> char, fn(char) -> char),
}

use Class::{Code, Converted, Plain, Related, Weight};

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Plain(char::is_alphanumeric)),
    ("alpha", Plain(char::is_alphabetic)),
    ("csym", Plain(|c| c.is_alphanumeric() || c == '_')),
    ("csymf", Plain(|c| c.is_alphabetic() || c == '_')),
    ("ascii", Plain(|c| c.is_ascii())),
    ("white", Plain(|c| matches!(c, ' ' | '\t'))),
    ("space", Plain(char::is_whitespace)),
    ("cntrl", Plain(char::is_control)),
    ("digit", Plain(|c| c.is_ascii_digit())),
    ("graph", Plain(is_visible)),
    ("print", Plain(|c| !c.is_control())),
    ("punct", Plain(|c| is_visible(c) && !c.is_alphanumeric())),
    ("lower", Plain(char::is_lowercase)),
    ("upper", Plain(char::is_uppercase)),
    ("end_of_line", Plain(|c| ('\n'..='\r').contains(&c))),
    ("newline", Plain(|c| c == '\n')),
    ("period", Plain(|c| ".!?".contains(c))),
    ("quote", Plain(|c| "'\"`".contains(c))),
    ("paren", Plain(|c| "()[]{}".contains(c))),
    ("end_of_file", Plain(|_| false)),
    ("prolog_var_start", Plain(chars::starts_variable)),
    ("prolog_atom_start", Plain(chars::starts_name)),
    ("prolog_identifier_continue", Plain(chars::is_alphanumeric)),
    ("prolog_symbol", Plain(chars::is_symbol)),
    ("decimal", Plain(is_decimal)),
    // Scryer Prolog's names, most of them from the standard's grammar.
    ("alphabetic", Plain(char::is_alphabetic)),
    ("alphanumeric", Plain(char::is_alphanumeric)),
    ("numeric", Plain(char::is_numeric)),
    ("whitespace", Plain(char::is_whitespace)),
    ("control", Plain(char::is_control)),
    ("lowercase", Plain(char::is_lowercase)),
    ("uppercase", Plain(char::is_uppercase)),
    ("ascii_graphic", Plain(|c| c.is_ascii_graphic())),
    ("ascii_punctuation", Plain(|c| c.is_ascii_punctuation())),
    ("octet", Plain(|c| c <= '\u{ff}')),
    ("binary_digit", Plain(|c| c.is_digit(2))),
    ("octal_digit", Plain(|c| c.is_digit(8))),
    ("decimal_digit", Plain(|c| c.is_ascii_digit())),
    ("hexadecimal_digit", Plain(|c| c.is_ascii_hexdigit())),
    ("exponent", Plain(|c| "eE".contains(c))),
    ("sign", Plain(|c| "+-".contains(c))),
    ("layout", Plain(chars::is_layout)),
    ("graphic", Plain(|c| chars::is_symbol(c) && c != '\\')),
    ("graphic_token", Plain(chars::is_symbol)),
    ("solo", Plain(|c| "!(),;[]{}|%".contains(c))),
    ("meta", Plain(|c| "\\'\"`".contains(c))),
    ("digit", Weight(10)),
    ("xdigit", Weight(16)),
    ("code", Code),
    ("lower", Related(|c| c.is_lowercase().then(|| upcase(c)))),
    ("upper", Related(|c| c.is_uppercase().then(|| downcase(c)))),
    ("to_lower", Converted(downcase, upcase)),
    ("to_upper", Converted(upcase, downcase)),
];

impl Class {
    fn arity(self) -> usize {
        usize::from(!matches!(self, Plain(_)))
    }
}

fn is_visible(character: char) -> bool {
    !character.is_whitespace() && !character.is_control()
}

/// A digit 0 to 9 of any script. These are the numerals that may continue an identifier and not
/// start one, but for ten that identifiers allow only for compatibility.
fn is_decimal(character: char) -> bool {
    character.is_numeric()
        && unicode_ident::is_xid_continue(character)
        && !unicode_ident::is_xid_start(character)
        && !matches!(character, '\u{1369}'..='\u{1371}' | '\u{19da}')
}

/// The one character of a case conversion, or `original` if it has several.
fn single(mut converted: impl ExactSizeIterator<Item = char>, original: char) -> char {
    let is_single = converted.len() == 1;
    converted.next().filter(|_| is_single).unwrap_or(original)
}

fn upcase(character: char) -> char {
    single(character.to_uppercase(), character)
}

fn downcase(character: char) -> char {
    single(character.to_lowercase(), character)
}

/// A type, taken apart.
struct Type {
    class: Class,
    /// `[]` for a plain class.
    argument: Cell,
    /// The argument, if it is given and is to be a character.
    character: Option<char>,
}

impl Type {
    fn of(engine: &Engine, term: Cell) -> Result<Self> {
        let (functor, args) = (engine.heap().as_callable(term))
            .ok_or_else(|| engine.domain_error("char_type", term))?;
        let name = engine.text(functor.name());
        let &(_, class) = (CLASSES.iter())
            .find(|(known, class)| class.arity() == args.len() && known.bytes().eq(name.bytes()))
            .ok_or(Error::Domain("char_type", term))?;
        let argument = args.first().map_or(Cell::NIL, |&arg| engine.deref(arg));
        let character = match class {
            Related(_) | Converted(..) | Code => engine.optional(argument, character_arg)?,
            _ => None,
        };
        Ok(Self { class, argument, character })
    }

    fn admits(&self, character: char) -> bool {
        let agrees = |found: char| self.character.is_none_or(|given| given == found);
        match self.class {
            Plain(test) => test(character),
            Weight(radix) => character.to_digit(radix).is_some_and(|weight| {
                self.argument.is_var() || self.argument == Cell::int(weight.into())
            }),
            Code => agrees(character),
            Related(relative) => relative(character).is_some_and(agrees),
            Converted(convert, _) => self.character.is_none_or(|given| convert(given) == character),
        }
    }

    /// No later character than this is admitted.
    fn last(&self) -> char {
        match (self.class, self.character) {
            (Weight(_), _) => 'f',
            (Code, Some(given)) => given,
            (Converted(convert, _), Some(given)) => convert(given),
            (Related(_), Some(given)) if given.is_ascii_alphabetic() => 'z',
            _ => char::MAX,
        }
    }

    /// Binds the argument, for a character that is admitted.
    fn complete(&self, engine: &mut Engine, character: char, form: Cell) -> Result<bool> {
        let value = match self.class {
            _ if !self.argument.is_var() => None,
            Plain(_) => None,
            Weight(radix) => character.to_digit(radix).map(|weight| Cell::int(weight.into())),
            Code => Some(code_of(character)),
            Related(relative) => relative(character).map(|found| in_form(engine, found, form)),
            Converted(_, inverse) => Some(in_form(engine, inverse(character), form)),
        };
        value.map_or(Ok(true), |value| engine.unify(self.argument, value))
    }
}

/// A character, a code, or a string of one character.
fn character_arg(engine: &Engine, cell: Cell) -> Result<char> {
    match engine.view(cell) {
        View::String(string) => {
            (engine.heap().string_text(string).parse()).or(Err(Error::Type("character", cell)))
        }
        _ => engine.char_or_code_arg(cell),
    }
}

fn in_form(engine: &mut Engine, character: char, form: Cell) -> Cell {
    match engine.choice(form, Form::NAMES) {
        Some(Form::Codes) => code_of(character),
        _ => engine.atoms_mut().intern_char(character).into(),
    }
}

fn has_type(engine: &mut Engine, [form, character, term]: [Cell; 3]) -> Result<bool> {
    let wanted = Type::of(engine, term)?;
    if character == Cell::int(-1) || character == atom::END_OF_FILE.into() {
        return Ok(term == atom::END_OF_FILE.into());
    }
    let character = character_arg(engine, character)?;
    Ok(wanted.admits(character) && wanted.complete(engine, character, form)?)
}

/// The first character of a type from the code `start` on, and the code to go on from, or `[]`.
fn next_of_type(engine: &mut Engine, [form, term, start, found, next]: [Cell; 5]) -> Result<bool> {
    let wanted = Type::of(engine, term)?;
    let mut admitted = (engine.code_arg(start)?..=wanted.last()).filter(|&c| wanted.admits(c));
    let Some(character) = admitted.next() else {
        return Ok(false);
    };
    // Looking ahead is cheap, and avoids a choice point, where the argument leaves few answers.
    let following = match wanted.class {
        Plain(_) => (character..=char::MAX).nth(1),
        _ => admitted.next(),
    };
    let character = in_form(engine, character, form);
    Ok(engine.unify(found, character)?
        && engine.unify(next, following.map_or(Cell::NIL, code_of))?)
}

fn char_types(engine: &mut Engine, [list]: [Cell; 1]) -> Result<bool> {
    let types = CLASSES.iter().map(|&(name, class)| {
        let name = engine.atoms_mut().intern(name);
        engine.heap_mut().skeleton(name, class.arity())
    });
    let types = types.collect::<Result<_>>()?;
    engine.unify_list(list, types)
}
