//! Gathers the equations from the file and the arguments, and shows where one is wrong.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::{Failure, UnifyOptions};
use crate::api::console::{Excerpt, Message};
use crate::kernel::syntax::line_column;
use crate::libraries::workbench::{InputError, Problem, ProblemReader};
use crate::system::syntax::decode_source;
use crate::tools::draw::draw;
use crate::tools::options::dialect;

const MAX_FILE_MEGABYTES: usize = 256;
const HEAP_BYTES: usize = 1 << 30;

pub(super) fn read(options: &UnifyOptions) -> Result<Problem, Failure> {
    let warn = |text: &str| {
        if !options.quiet {
            let _ = write!(io::stderr(), "{}", draw(&Message::warning(text), None));
        }
    };
    let mut reader =
        ProblemReader::new(dialect(options.dialect).map_err(Failure::new)?, HEAP_BYTES)
            .map_err(|error| Failure::new(format!("cannot reserve memory: {error}")))?;
    if let Some(path) = &options.file {
        let name = if path == "-" { "<stdin>".into() } else { path.display().to_string() };
        let text = read_file(path, warn)
            .map_err(|error| Failure::new(format!("cannot read {name}: {error}")))?;
        reader.read_all(&text).map_err(|error| locate(&name, &text, error))?;
        if reader.is_empty() && options.equations.is_empty() {
            return Err(Failure::new(format!("there are no equations in {name}")));
        }
    }
    for (text, number) in options.equations.iter().zip(1..) {
        reader.read_one(text).map_err(|e| locate(&format!("<argument {number}>"), text, e))?;
    }
    let problem = reader.finish(options.matching);
    let problem = problem.map_err(|_| Failure::new("the equations do not fit in memory"))?;
    if let Some(name) = options.commutative.iter().find(|name| !problem.has_binary_symbol(name)) {
        warn(&format!("--commutative {name} has no effect: no binary symbol has that name"));
    }
    Ok(problem)
}

fn read_file(path: &Path, warn: impl Fn(&str)) -> io::Result<String> {
    let source: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (mut bytes, limit) = (Vec::new(), MAX_FILE_MEGABYTES << 20);
    if source.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(io::Error::other(format!("it is larger than {MAX_FILE_MEGABYTES} MB")));
    }
    let decoded = decode_source(&bytes, None).map_err(|e| io::Error::other(e.to_string()))?;
    decoded.warning.as_deref().into_iter().for_each(warn);
    Ok(decoded.text)
}

fn locate(name: &str, text: &str, error: InputError) -> Failure {
    let (span, message, help) = match error {
        InputError::Syntax(error) => {
            (error.span, format!("syntax error: {}", error.message), error.help)
        }
        InputError::NotAnEquation(span) => {
            let help = "write `S = T`, with brackets around a side such as `A->B`; \
                        on the command line, put quotes around the whole equation";
            (span, "this is not an equation".into(), Some(help.into()))
        }
    };
    let excerpt = Excerpt::new(name, text, span, line_column(text, span.start));
    Failure::Message(draw(&Message::error(message).help(help), Some(&excerpt)))
}
