//! Tables of separated values, for `prolog/lib/csv.pl`.
//!
//! `records` cuts text into fields, `survey` looks at the start of a file for a form that would be
//! misread, and `rows` makes terms of the fields. Every error names its line, and the option that
//! would read the file.

mod options;
mod records;
mod rows;
mod survey;

use crate::kernel::term::{Cell, Error, Result, View};
use crate::system::builtins::text::Form;
use crate::system::extension::{Context, Library, Predicate, predicates};
use crate::system::report::{Message, Scene};
use crate::system::syntax::WriteOptions;
use options::Options;

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    "$csv_options" / 1 as "csv" / 4 => |cx, [list]| Options::parse(cx, list).map(|_| true),
    "$csv_read" / 6 as "csv_read_stream" / 3 => rows::read,
    "$csv_line" / 3 as "csv_write_stream" / 3 => line,
};

/// The context of an error in a table is `csv(File, Line, Explanation)`. File may be `''`.
fn describe_error(scene: &Scene, _: Cell, context: Cell) -> Option<Message> {
    let [file, line, text] = scene.heap().matching(context, scene.atoms().find("csv")?)?;
    let (file, line) = (scene.atom_text(file)?, scene.count_arg(line).ok()?);
    Some(Message::error(located(file, line, scene.atom_text(text)?)))
}

fn located(file: &str, line: usize, text: &str) -> String {
    match file {
        "" => format!("line {line} of the table: {text}"),
        _ => format!("line {line} of `{file}`: {text}"),
    }
}

/// The text of one row, with its line ending.
fn line(cx: &mut Context, [row, options, text]: [Cell; 3]) -> Result<bool> {
    let options = Options::parse(cx, options)?;
    let separator = options.separator.unwrap_or(',');
    let fields = cx.heap().args(cx.compound_arg(row)?).to_vec();
    let mut line = String::new();
    for (index, &field) in fields.iter().enumerate() {
        let field = field_text(cx, field, &options)?;
        line.extend(Some(separator).filter(|_| index > 0));
        // A line with nothing on it would be read as a blank one.
        let is_blank = fields.len() == 1 && field.trim().is_empty();
        match is_blank || field.contains([separator, '"', '\r', '\n']) {
            true => line += &format!("\"{}\"", field.replace('"', "\"\"")),
            false => line += &field,
        }
        cx.heap().ensure_room(line.len())?;
        cx.tick(1 + field.len() / 8)?;
    }
    line += "\r\n";
    cx.unify_text(text, Form::String, &line)
}

fn field_text(cx: &Context, field: Cell, options: &Options) -> Result<String> {
    match cx.view(field) {
        View::Var(_) => Err(Error::Instantiation),
        View::Float(_) if options.decimal == Some(',') => {
            Ok(cx.term_text(field, &WriteOptions::write())?.replace('.', ","))
        }
        _ => match double_quoted_text(cx, field) {
            Some(text) => Ok(text),
            None => cx.term_text(field, &WriteOptions::write()),
        },
    }
}

/// The text of a list that double quotes would have made under the present flag.
fn double_quoted_text(cx: &Context, field: Cell) -> Option<String> {
    use crate::kernel::syntax::DoubleQuotes::{Chars, Codes};
    let items = cx.list_arg(field).ok()?;
    let character = |item| match cx.read_options().double_quotes {
        Codes => cx.code_arg(item).ok().filter(|it| !it.is_control() || it.is_whitespace()),
        Chars => cx.as_char(item),
        _ => None,
    };
    let makes_lists = matches!(cx.read_options().double_quotes, Codes | Chars);
    items.into_iter().map(character).collect::<Option<_>>().filter(|_| makes_lists)
}
