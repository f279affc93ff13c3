//! `format/1,2,3`: the directives.
//!
//! The whole text is built before any of it is delivered, so an error leaves no partial output.
//! `~p` and `~@` need to run Prolog. A first pass lists their goals instead of delivering;
//! `prolog/system/io.pl` runs them, and a second pass puts their output in place.

mod numbers;
mod page;

use std::str::Chars;
use std::vec::IntoIter;

use compact_str::CompactString;

use super::sinks::Sink;
use crate::kernel::arith::{to_big, to_float};
use crate::kernel::term::{Cell, Error, ListEnd, Number, Result, atom};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::stream::Content;
use crate::system::syntax::WriteOptions;
use page::Page;

pub(super) const TABLE: &[Builtin] = builtins! {
    "$format" / 4 as "format" / 2 => |engine, args| {
        let id = engine.output_arg(None, Some(Content::Text))?;
        format(engine, Sink::Stream(id), args)
    },
    "$format" / 5 as "format" / 3 => |engine, [sink, template, args, outputs, goals]| {
        let sink = engine.sink_arg(sink)?;
        format(engine, sink, [template, args, outputs, goals])
    },
};

fn format(
    engine: &mut Engine,
    sink: Sink,
    [template, args, outputs, goals]: [Cell; 4],
) -> Result<bool> {
    let template = CompactString::from(engine.text_arg(template)?);
    let mut arguments = Vec::new();
    if engine.heap().walk_list(args, |arg| arguments.push(arg)) != ListEnd::Nil {
        arguments = vec![args];
    }
    let column = match sink {
        Sink::Stream(id) => engine.streams[id].position().column,
        Sink::Term { .. } => 0,
    };
    let mut formatter = Formatter {
        page: Page::new(column, engine.text_limit()),
        template: template.chars(),
        arguments: arguments.into_iter(),
        outputs: engine.list_arg(outputs)?.into_iter(),
        goals: Vec::new(),
        engine,
    };
    formatter.run()?;
    let (page, pending) = (formatter.page, formatter.goals);
    Ok((!pending.is_empty() || engine.deliver(sink, page.text())?)
        && engine.unify_list(goals, pending)?)
}

struct Formatter<'a> {
    engine: &'a mut Engine,
    page: Page,
    template: Chars<'a>,
    arguments: IntoIter<Cell>,
    /// What the goals wrote, in the second pass.
    outputs: IntoIter<Cell>,
    goals: Vec<Cell>,
}

impl Formatter<'_> {
    fn run(&mut self) -> Result<()> {
        while let Some((literal, rest)) = self.template.as_str().split_once(['~']) {
            self.page.push(literal)?;
            self.template = rest.chars();
            let number = self.number()?;
            // A colon asks for the locale's grouping of digits. That of the C locale is none.
            let directive = match self.next_char()? {
                ':' => self.next_char()?,
                letter => letter,
            };
            self.perform(directive, number)?;
        }
        self.page.push(self.template.as_str())?;
        match self.arguments.next() {
            Some(_) => Err(self.error("too many arguments")),
            None => Ok(()),
        }
    }

    fn error(&mut self, message: &str) -> Error {
        let message = self.engine.atom(message);
        Error::Formal(self.engine.structure("format", [message]))
    }

    fn next_char(&mut self) -> Result<char> {
        (self.template.next()).ok_or_else(|| self.error("the format ends inside a directive"))
    }

    fn argument(&mut self) -> Result<Cell> {
        (self.arguments.next()).ok_or_else(|| self.error("not enough arguments"))
    }

    /// The number between the tilde and the letter: digits, `*`, or a back quote and a character.
    fn number(&mut self) -> Result<Option<usize>> {
        let text = self.template.as_str();
        let rest = text.trim_start_matches(|next: char| next.is_ascii_digit());
        if rest.len() < text.len() {
            self.template = rest.chars();
            return Ok(Some(text[..text.len() - rest.len()].parse().unwrap_or(usize::MAX)));
        } else if !text.starts_with(['*', '`']) {
            return Ok(None);
        }
        Ok(Some(if self.next_char()? == '*' {
            let count = self.argument()?;
            self.engine.count_arg(count)?
        } else {
            self.next_char()? as usize
        }))
    }

    fn perform(&mut self, directive: char, number: Option<usize>) -> Result<()> {
        match directive {
            '~' => self.page.push("~"),
            'n' => self.page.repeat('\n', number.unwrap_or(1)),
            'N' => self.page.repeat('\n', usize::from(self.page.column() > 0)),
            't' => {
                let fill = number.map_or(Some(' '), |code| char::from_u32(code.try_into().ok()?));
                self.page.add_fill(fill.ok_or(Error::Representation("character_code"))?);
                Ok(())
            }
            '|' => self.page.stop_at(number.unwrap_or(self.page.column())),
            '+' => self.page.stop_after(number.unwrap_or(8)),
            'i' => self.argument().map(drop),
            'w' => self.write(&WriteOptions::write()),
            'q' => self.write(&WriteOptions::writeq()),
            'k' => self.write(&WriteOptions::canonical()),
            'W' => {
                let (term, options) = (self.argument()?, self.argument()?);
                let (options, ending) = self.engine.write_options_arg(options)?;
                self.page.push(&self.engine.term_text(term, &options)?)?;
                self.page.push(ending)
            }
            'a' | 's' => {
                let text = self.argument()?;
                match (directive, text) {
                    ('a', Cell::NIL) => self.page.push("[]"),
                    _ => self.page.push(&self.engine.text_arg(text)?),
                }
            }
            'c' => {
                let code = self.argument()?;
                (self.page).repeat(self.engine.char_or_code_arg(code)?, number.unwrap_or(1))
            }
            'p' | '@' => self.call(directive),
            'd' | 'D' | 'I' | 'r' | 'R' | 'e' | 'f' | 'g' => {
                self.engine.heap().ensure_room(number.unwrap_or(0).saturating_mul(4))?;
                let value = self.argument()?;
                let value = self.engine.evaluate(value)?;
                let text = self.numeral(directive, value, number)?;
                self.page.push(&text)
            }
            _ => Err(self.error(&format!("unknown directive ~{directive}"))),
        }
    }

    fn write(&mut self, options: &WriteOptions) -> Result<()> {
        let term = self.argument()?;
        match self.engine.atomic_text(term).filter(|_| !options.quoted) {
            Some(text) => self.page.push(&text),
            None => self.page.push(&self.engine.term_text(term, options)?),
        }
    }

    fn call(&mut self, directive: char) -> Result<()> {
        let term = self.argument()?;
        if let Some(output) = self.outputs.next() {
            return self.page.push(&self.engine.text_arg(output)?);
        }
        self.engine.heap().ensure_room(0)?;
        self.goals.push(match directive {
            'p' => self.engine.structure("print", [term]),
            _ => (self.engine.heap_mut()).structure(atom::COLON, [atom::USER.into(), term]),
        });
        Ok(())
    }

    fn numeral(&mut self, directive: char, value: Number, number: Option<usize>) -> Result<String> {
        let digits = number.unwrap_or(6);
        Ok(match (directive, value) {
            ('e' | 'f' | 'g', Number::Float(value)) if value.is_infinite() => value.to_string(),
            ('e', value) => numbers::exponential(to_float(&value)?, digits),
            ('g', value) => numbers::general(to_float(&value)?, digits),
            ('f', Number::Float(value)) => numbers::fixed(value, digits),
            ('f', Number::Rational(value)) => numbers::rounded(&value, digits, self.engine.heap())?,
            (_, value) => {
                let value = to_big(value, self.engine.heap_mut())?;
                match (directive, number.unwrap_or(8)) {
                    ('f', _) => numbers::with_zeros(&value, digits),
                    ('d' | 'D', _) => {
                        numbers::scaled(&value, number.unwrap_or(0), directive == 'D')
                    }
                    ('I', _) => numbers::underscored(&value, number.unwrap_or(3)),
                    ('r', radix @ 2..=36) => value.in_radix(radix as u8).to_string(),
                    ('R', radix @ 2..=36) => value.in_radix(radix as u8).to_string().to_uppercase(),
                    (_, radix) => return Err(Error::Domain("radix", Cell::count(radix))),
                }
            }
        })
    }
}
