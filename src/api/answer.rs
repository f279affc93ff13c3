//! One answer to a query.

use std::fmt;
use std::sync::Arc;

use super::{Error, FromTerm, Term};

/// The values of a query's variables, apart from its parameters and those that start with `_`.
///
/// A variable that is still unbound comes without its constraints; `copy_term/3` gives those.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// let answer = machine.query("X is 6 * 7, Y = f(X)").first()?.unwrap();
/// assert_eq!(answer.get::<i64>("X")?, 42);
/// assert_eq!(answer.to_string(), "X = 42, Y = f(42)");
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Answer {
    pub(super) names: Arc<[String]>,
    pub(super) values: Vec<Term>,
}

impl Answer {
    /// The value of a variable, as a [`Term`] or as any other [`FromTerm`].
    ///
    /// # Errors
    /// [`Error::UnknownVariable`] or [`Error::Conversion`].
    pub fn get<T: FromTerm>(&self, name: &str) -> Result<T, Error> {
        let found = self.iter().find(|&(known, _)| known == name);
        found.ok_or_else(|| Error::UnknownVariable(name.to_owned()))?.1.get()
    }

    /// Each name with its value, in the order of the query's text.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Term)> {
        self.names.iter().map(String::as_str).zip(&self.values)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const RIGHT_OF_EQUALS: u16 = 699;
        let bindings: Vec<_> = self
            .iter()
            .map(|(name, term)| format!("{name} = {}", term.text(RIGHT_OF_EQUALS)))
            .collect();
        if bindings.is_empty() { out.pad("true") } else { out.pad(&bindings.join(", ")) }
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_map().entries(self.iter()).finish()
    }
}
