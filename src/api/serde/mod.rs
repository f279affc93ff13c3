//! Conversion between terms and the types that serde knows.

mod read;
mod write;

use std::fmt;

use ::serde::Serialize;
use ::serde::de::DeserializeOwned;

use super::{Error, Term};

/// How deep values may nest. Serde recurses, so this bounds the native stack.
const MAX_DEPTH: usize = 128;
/// The name of what stands for a field that `skip_serializing_if` left out.
const OMITTED: &str = "omitted";

impl Term {
    /// Converts a value of any type that implements `Serialize`. Needs the feature `serde`.
    ///
    /// | Rust | Prolog |
    /// | --- | --- |
    /// | `Point { x: 1, y: 2 }`, `Point(1, 2)` | `point(1, 2)`: the fields in their declared order |
    /// | `Shape::RightAngle { size: 3 }`, `Shape::RightAngle(3)` | `right_angle(3)` |
    /// | `Shape::Empty`, a struct with no fields | `empty`, the struct's name |
    /// | `None`, `Some(x)` | `none`, `some(X)` |
    /// | a sequence, bytes | a list |
    /// | a map | a list of `Key-Value`, in the map's order |
    /// | a tuple or array of two | `First-Second` |
    /// | any other tuple or array, `()` | a list |
    /// | a string, a `char`, a `bool` | an atom |
    /// | a number | the same number; NaN is the atom `nan` |
    /// | a field that `skip_serializing_if` leaves out | `omitted(Field)`, in the field's place |
    ///
    /// The names of types and variants are put in snake case, after any `#[serde(rename)]`.
    ///
    /// ```
    /// use herbrand::Term;
    /// use serde::{Deserialize, Serialize};
    ///
    /// #[derive(Debug, PartialEq, Serialize, Deserialize)]
    /// struct AccessRequest { user: String, ports: Vec<u16>, reason: Option<String> }
    ///
    /// let request = AccessRequest { user: "ann".into(), ports: vec![80], reason: None };
    /// let term = Term::from_serde(&request)?;
    /// assert_eq!(term.to_string(), "access_request(ann,[80],none)");
    /// assert_eq!(term.to_serde::<AccessRequest>()?, request);
    ///
    /// let wrong: Term = "access_request(ann, [80, http], none)".parse()?;
    /// let error = wrong.to_serde::<AccessRequest>().unwrap_err();
    /// assert_eq!(error.to_string(), "at ports[1]: expected u16, found http");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Mapping`] if the value nests more than 128 deep, or refuses to be serialized.
    pub fn from_serde<T: Serialize + ?Sized>(value: &T) -> Result<Self, Error> {
        Ok(value.serialize(write::Writer::default())?)
    }

    /// Converts the term to any type that implements `Deserialize`, by the mapping of
    /// [`from_serde`](Self::from_serde). Needs the feature `serde`.
    ///
    /// It also takes a Prolog string for a Rust one, any number for a float, and a list of two for
    /// a pair. A type that asks what the term is, as an untagged enum or a flattened field does,
    /// gets an option for `none` and `some(X)`, a `bool` for `true` and `false`, a map for a list
    /// of pairs, and the sequence of its arguments for any other compound term.
    ///
    /// # Errors
    /// [`Error::Mapping`], with the path to the part that does not fit. So does a term that nests
    /// more than 128 deep, as a cyclic one does, or whose shared parts would make a vastly larger
    /// value. The items of a list do not nest.
    pub fn to_serde<T: DeserializeOwned>(&self) -> Result<T, Error> {
        Ok(read::read(self)?)
    }
}

/// A part that does not fit, and the way to it.
#[derive(Debug)]
struct Mismatch {
    /// The innermost first.
    path: Vec<Segment>,
    message: String,
}

#[derive(Clone, Debug)]
enum Segment {
    /// A field or a variant.
    Name(&'static str),
    /// An item of a sequence or a tuple, counting from 0.
    Index(usize),
    Key(Term),
}

impl Mismatch {
    fn new(message: impl fmt::Display) -> Self {
        Self { path: Vec::new(), message: message.to_string() }
    }

    fn inside(mut self, segment: Segment) -> Self {
        self.path.push(segment);
        self
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Mismatch {}

impl From<Mismatch> for Error {
    fn from(Mismatch { path, message }: Mismatch) -> Self {
        let text = |segment: Segment| match segment {
            Segment::Name(name) => format!(".{name}"),
            Segment::Index(index) => format!("[{index}]"),
            Segment::Key(key) => format!("[{}]", super::error::Brief(&key)),
        };
        let path: String = path.into_iter().rev().map(text).collect();
        Self::Mapping { path: path.trim_start_matches('.').to_owned(), message }
    }
}

/// The depth of a part of something that is at `depth`.
fn deeper(depth: usize) -> Result<usize, Mismatch> {
    match depth {
        ..MAX_DEPTH => Ok(depth + 1),
        _ => Err(Mismatch::new(format_args!("the value nests more than {MAX_DEPTH} deep"))),
    }
}

/// The characters of the atom for a Rust name: `HTTPRequest` gives `http_request`.
fn snake_case(name: &str) -> impl Iterator<Item = char> {
    name.char_indices().flat_map(|(at, letter)| {
        let before = name[..at].chars().next_back();
        let after = name[at..].chars().nth(1);
        let starts_word = letter.is_uppercase()
            && before.is_some_and(|before| match before.is_uppercase() {
                true => after.is_some_and(char::is_lowercase),
                false => before.is_alphanumeric(),
            });
        starts_word.then_some('_').into_iter().chain(letter.to_lowercase())
    })
}
