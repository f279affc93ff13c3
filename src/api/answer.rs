//! One answer to a query.

use std::fmt;
use std::sync::Arc;

use super::{Error, FromTerm, Term};

/// The values of a query's variables, apart from its parameters and those that start with `_`.
///
/// `Display` writes them on one line, unless the query was [`at_prompt`](crate::Query::at_prompt).
/// `==` compares the names and the values.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// let answer = machine.query("X is 6 * 7, Y = f(X)").first()?.unwrap();
/// assert_eq!(answer.get::<i64>("X")?, 42);
/// assert_eq!(answer.to_string(), "X = 42, Y = f(42)");
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Clone)]
pub struct Answer {
    pub(super) names: Arc<[String]>,
    /// A value for each name, and then the residual goals.
    pub(super) terms: Vec<Term>,
    pub(super) may_have_more: bool,
    /// As the prompt shows it.
    pub(super) text: Option<String>,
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
        self.names.iter().map(String::as_str).zip(&self.terms)
    }

    /// The constraints that still hold on the unbound variables in the values, as goals that share
    /// those variables. The answer is true only where these are. The last is `undefined` if a
    /// loop through tabled negation leaves the answer neither true nor false.
    ///
    /// ```
    /// use herbrand::{Machine, Term};
    ///
    /// let mut machine = Machine::new()?;
    /// let answer = machine.query("dif(X, a)").first()?.unwrap();
    /// assert_eq!(answer.residuals(), [Term::compound("dif", [answer.get("X")?, Term::atom("a")])]);
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn residuals(&self) -> &[Term] {
        &self.terms[self.names.len()..]
    }

    /// Has the search alternatives left to try? If not, this answer is the last.
    pub fn may_have_more(&self) -> bool {
        self.may_have_more
    }
}

impl PartialEq for Answer {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Answer {}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const RIGHT_OF_EQUALS: u16 = 699;
        if let Some(text) = &self.text {
            return out.pad(text);
        }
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
