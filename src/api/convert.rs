//! Conversions between terms and Rust values.

use std::sync::Arc;

use dashu_int::IBig;

use super::term::Repr;
use super::{Error, Term, View};

/// A Rust value that can be read from a [`Term`]. `Term::from` goes the other way.
///
/// | Rust | Prolog |
/// | --- | --- |
/// | `i64` and the other integer types | an integer within the type's range |
/// | `f64` | a float; also read from an integer |
/// | `bool` | `true` or `false` |
/// | `String`, `&str` | an atom; a `String` is also read from a string |
/// | `Vec<T>` | a list |
/// | `(K, V)` | `Key-Value` |
/// | `Term` | anything |
///
/// Prolog has no NaN, so `Term::from(f64::NAN)` is the atom `nan`.
///
/// ```
/// use herbrand::Term;
///
/// let ages = Term::from(vec![("ann", 31), ("bob", 4)]);
/// assert_eq!(ages.to_string(), "[ann-31,bob-4]");
/// assert_eq!(ages.get::<Vec<(String, u8)>>()?[1], ("bob".to_owned(), 4));
/// assert!(ages.get::<i64>().is_err());
/// # Ok::<(), herbrand::Error>(())
/// ```
pub trait FromTerm: Sized {
    /// Reads the value.
    ///
    /// # Errors
    /// [`Error::conversion`] makes the error for a term of another type.
    fn from_term(term: &Term) -> Result<Self, Error>;
}

impl Term {
    pub(super) fn from_big(value: IBig) -> Self {
        Self(i64::try_from(&value).map_or_else(|_| Repr::Big(Arc::new(value)), Repr::Integer))
    }

    /// The arguments, if the term is `name/2`.
    fn as_binary(&self, name: &str) -> Option<(Self, Self)> {
        match self.view() {
            View::Compound(pair) if (pair.name(), pair.arity()) == (name, 2) => {
                pair.arg(0).zip(pair.arg(1))
            }
            _ => None,
        }
    }
}

macro_rules! integers {
    ($($type:ident)*) => {$(
        impl From<$type> for Term {
            fn from(value: $type) -> Self {
                let small = i64::try_from(value).ok();
                small.map_or_else(|| Self::from_big(value.into()), |small| Self(Repr::Integer(small)))
            }
        }

        impl FromTerm for $type {
            fn from_term(term: &Term) -> Result<Self, Error> {
                let value = match &term.0 {
                    Repr::Integer(value) => Self::try_from(*value).ok(),
                    Repr::Big(value) => Self::try_from(&**value).ok(),
                    _ => return Err(Error::conversion("integer", term)),
                };
                value.ok_or_else(|| Error::conversion(stringify!($type), term))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        if value.is_nan() { Self::atom("nan") } else { Self(Repr::Float(value)) }
    }
}

impl FromTerm for f64 {
    fn from_term(term: &Term) -> Result<Self, Error> {
        let value = match &term.0 {
            Repr::Float(value) => Some(*value),
            Repr::Integer(value) => Some(*value as Self),
            Repr::Rational(value) => Some(value.to_f64().value()).filter(|value| value.is_finite()),
            Repr::Big(value) => Some(value.to_f64().value()).filter(|value| value.is_finite()),
            _ => None,
        };
        value.ok_or_else(|| Error::conversion("float", term))
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Self {
        Self::atom(value.to_string())
    }
}

impl FromTerm for bool {
    fn from_term(term: &Term) -> Result<Self, Error> {
        match term.view() {
            View::Atom("true") => Ok(true),
            View::Atom("false") => Ok(false),
            _ => Err(Error::conversion("boolean", term)),
        }
    }
}

impl From<&str> for Term {
    fn from(text: &str) -> Self {
        Self::atom(text)
    }
}

impl From<String> for Term {
    fn from(text: String) -> Self {
        Self::atom(text)
    }
}

impl FromTerm for String {
    fn from_term(term: &Term) -> Result<Self, Error> {
        match term.view() {
            View::Atom(text) | View::String(text) => Ok(text.to_owned()),
            _ => Err(Error::conversion("atom", term)),
        }
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl FromTerm for Term {
    fn from_term(term: &Term) -> Result<Self, Error> {
        Ok(term.clone())
    }
}

impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}

impl<T: FromTerm> FromTerm for Vec<T> {
    fn from_term(term: &Term) -> Result<Self, Error> {
        let mut items = Self::new();
        // Brent's method finds a cycle.
        let (mut rest, mut landmark) = (term.clone(), term.identity());
        while let Some((head, tail)) = rest.as_binary(".") {
            items.push(head.get()?);
            rest = tail;
            if rest.identity() == landmark {
                break;
            } else if items.len().is_power_of_two() {
                landmark = rest.identity();
            }
        }
        match rest.view() {
            View::Atom("[]") => Ok(items),
            View::Variable => Err(Error::conversion("list", &rest)),
            _ => Err(Error::conversion("list", term)),
        }
    }
}

impl<K: Into<Term>, V: Into<Term>> From<(K, V)> for Term {
    fn from((key, value): (K, V)) -> Self {
        Self::compound("-", [key.into(), value.into()])
    }
}

impl<K: FromTerm, V: FromTerm> FromTerm for (K, V) {
    fn from_term(term: &Term) -> Result<Self, Error> {
        let (key, value) = term.as_binary("-").ok_or_else(|| Error::conversion("pair", term))?;
        Ok((key.get()?, value.get()?))
    }
}
