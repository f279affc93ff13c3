//! Writing a term as JSON. An array or an object takes one line if it fits, and otherwise a line
//! for each item. The spaces are where SWI-Prolog puts them.

use std::fmt::Write;

use super::{Constants, MAX_DEPTH, constants_arg};
use crate::kernel::arith::to_float;
use crate::kernel::term::{Cell, Error, Number, Result, View, atom};
use crate::system::builtins::text::Form;
use crate::system::extension::Context;
use crate::system::syntax::{WriteOptions, format_float};

/// `'$json_text'(+Term, +Constants, +Layout, -String)`, with
/// `layout(Width, Step, Tab, Indent, Column, WritesAnyTerm)`. A width of 0 means one line.
pub(super) fn text(cx: &mut Context, [term, constants, layout, string]: [Cell; 4]) -> Result<bool> {
    let layout = cx.compound_arg(layout)?;
    let count = |index| cx.count_arg(cx.heap().arg(layout, index));
    let (indent, column) = (count(3)?, count(4)?);
    let mut writer = Writer {
        constants: constants_arg(cx, constants)?,
        width: count(0)?,
        step: count(1)?,
        tab: count(2)?,
        writes_any_term: cx.heap().arg(layout, 5) == atom::TRUE.into(),
        limit: cx.text_limit(),
        text: String::new(),
        line_start: 0,
        margin: column,
        cx: cx.reborrow(),
    };
    writer.value(
        term,
        Place { depth: 0, indent: Some(indent), is_first_on_line: column <= indent },
    )?;
    let text = writer.text;
    cx.unify_text(string, Form::String, &text)
}

struct Writer<'a> {
    cx: Context<'a>,
    constants: Constants,
    width: usize,
    step: usize,
    tab: usize,
    writes_any_term: bool,
    /// The most bytes of text.
    limit: usize,
    text: String,
    /// Where in `text` the present line has its first item, and at which column.
    line_start: usize,
    margin: usize,
}

#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    /// `None` inside what must stay on one line.
    indent: Option<usize>,
    is_first_on_line: bool,
}

/// Whether a try at one line has stayed within the width.
type Fits = bool;

impl Writer<'_> {
    fn value(&mut self, term: Cell, place: Place) -> Result<Fits> {
        let term = self.cx.deref(term);
        self.cx.tick(8)?;
        if self.text.len() > self.limit {
            return Err(Error::OUT_OF_MEMORY);
        }
        let (heap, atoms) = (self.cx.heap(), self.cx.atoms());
        let constant = self.constants.iter().find(|it| heap.compare(term, it.1, atoms).is_eq());
        let name = heap.as_compound(term).map(|node| (self.cx.text(node.name()), heap.args(node)));
        match (self.cx.view(term), name) {
            (View::Var(_), _) => return Err(Error::Instantiation),
            _ if let Some((word, _)) = constant => self.text += word,
            _ if term == Cell::NIL || heap.matching::<2>(term, atom::DOT).is_some() => {
                return self.sequence(term, ('[', " ]"), place);
            }
            (_, Some(("json", &[pairs]))) => return self.sequence(pairs, ('{', "}"), place),
            (_, Some(("#", &[any]))) => self.written(any)?,
            (View::Compound(_), _) if self.writes_any_term => self.written(term)?,
            (View::Compound(_), _) => return Err(Error::Type("json_term", term)),
            (View::Atom(_) | View::String(_), _) => quote(&mut self.text, &self.cx.text_arg(term)?),
            _ => match self.cx.number_arg(term)? {
                Number::Int(_) | Number::Big(_) => self.text += &self.cx.text_arg(term)?,
                other => {
                    let value = Some(to_float(&other)?).filter(|value| value.is_finite());
                    self.text += &format_float(value.ok_or(Error::Type("json_term", term))?);
                }
            },
        }
        Ok(self.fits())
    }

    fn written(&mut self, term: Cell) -> Result<()> {
        quote(&mut self.text, &self.cx.term_text(term, &WriteOptions::write())?);
        Ok(())
    }

    fn fits(&self) -> Fits {
        let (line, room) = (&self.text[self.line_start..], self.width.saturating_sub(self.margin));
        self.width == 0 || line.len() <= room || line.chars().nth(room).is_none()
    }

    fn sequence(&mut self, list: Cell, brackets: (char, &str), place: Place) -> Result<Fits> {
        if place.depth == MAX_DEPTH {
            return Err(Error::Representation("json_depth"));
        }
        self.text.extend(Some(' ').filter(|_| !place.is_first_on_line));
        self.text.push(brackets.0);
        let (start, items) = (self.text.len(), self.cx.list_arg(list)?);
        let (is_object, depth) = (brackets.0 == '{', place.depth + 1);
        let mut fits = self.fits();
        for (index, &item) in items.iter().enumerate() {
            self.text += if index > 0 { ", " } else { "" };
            fits = fits
                && self.item(
                    item,
                    is_object,
                    Place { depth, indent: None, is_first_on_line: false },
                )?;
            if !fits {
                break;
            }
        }
        self.text += if items.is_empty() { brackets.1.trim_start() } else { brackets.1 };
        let fits = fits && self.fits();
        let Some(indent) = place.indent.filter(|_| !fits && !items.is_empty()) else {
            return Ok(fits);
        };
        self.text.truncate(start);
        let inner = indent.saturating_add(self.step);
        for (index, &item) in items.iter().enumerate() {
            self.text += if index > 0 { "," } else { "" };
            self.new_line(inner)?;
            self.item(
                item,
                is_object,
                Place { depth, indent: Some(inner), is_first_on_line: true },
            )?;
        }
        self.new_line(indent)?;
        self.text += brackets.1.trim_start();
        Ok(true)
    }

    /// In an object it is `Name=Value`, `Name-Value` or `Name(Value)`.
    fn item(&mut self, item: Cell, is_pair: bool, place: Place) -> Result<Fits> {
        if !is_pair {
            return self.value(item, place);
        }
        let (name, value) = match self.cx.heap().as_callable(item) {
            Some((functor, &[name, value]))
                if [atom::EQUALS, atom::MINUS].contains(&functor.name()) =>
            {
                (name, value)
            }
            Some((functor, &[value])) => (functor.name().into(), value),
            _ => return Err(self.cx.type_error("json_pair", item)),
        };
        let text = self.cx.atomic_text(name).map_or_else(|| self.cx.text_arg(name), Ok)?;
        quote(&mut self.text, &text);
        self.text.push(':');
        self.value(value, Place { is_first_on_line: false, ..place })
    }

    fn new_line(&mut self, indent: usize) -> Result<()> {
        self.cx.heap().ensure_room(indent)?;
        let tabs = if self.tab > 1 { indent / self.tab } else { 0 };
        self.text.push('\n');
        self.text.extend(
            std::iter::repeat_n('\t', tabs)
                .chain(std::iter::repeat_n(' ', indent - tabs * self.tab)),
        );
        (self.line_start, self.margin) = (self.text.len(), indent);
        Ok(())
    }
}

/// Appends a JSON string. It escapes the slash in `</`, so that the text can stand in an HTML script.
fn quote(out: &mut String, text: &str) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '/' if out.ends_with('<') => *out += "\\/",
            '\n' => *out += "\\n",
            '\r' => *out += "\\r",
            '\t' => *out += "\\t",
            '\x08' => *out += "\\b",
            '\x0C' => *out += "\\f",
            ..' ' => _ = write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.push(character),
        }
    }
    out.push('"');
}
