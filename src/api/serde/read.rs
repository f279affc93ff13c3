//! From a term to a Rust value.

use std::cell::Cell;
use std::fmt::Display;

use serde::de::value::{StrDeserializer, UnitDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Expected, Visitor};

use super::{Mismatch, OMITTED, Segment, deeper, snake_case};
use crate::api::error::Brief;
use crate::api::{Term, View};

type Result<T> = std::result::Result<T, Mismatch>;

impl de::Error for Mismatch {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }
}

pub(super) fn read<T: DeserializeOwned>(term: &Term) -> Result<T> {
    let room = Room { bytes: Cell::new(Room::LEAST), unmeasured: Cell::new(Some(term)) };
    T::deserialize(Reader { term: term.clone(), depth: 0, room: &room })
}

/// How much more may be read. A part that a term shares is read once for each way to it, so a small
/// term can stand for a value that no memory holds.
struct Room<'a> {
    bytes: Cell<usize>,
    /// The whole term, until the room has been raised by its size.
    unmeasured: Cell<Option<&'a Term>>,
}

impl Room<'_> {
    /// There is room for this many bytes, and `GROWTH` more for each byte of the term.
    const LEAST: usize = 64 << 20;
    const GROWTH: usize = 32;

    fn take(&self, part: &Term) -> Result<()> {
        let wanted = size_of::<Term>() + text_of(part).map_or(0, str::len);
        if wanted > self.bytes.get()
            && let Some(term) = self.unmeasured.take()
        {
            self.bytes
                .set(self.bytes.get().saturating_add(term.bytes().saturating_mul(Self::GROWTH)));
        }
        let left = self.bytes.get().checked_sub(wanted);
        let left =
            left.ok_or_else(|| Mismatch::new("the term's shared parts make it too large"))?;
        self.bytes.set(left);
        Ok(())
    }
}

fn text_of(term: &Term) -> Option<&str> {
    match term.view() {
        View::Atom(text) | View::String(text) => Some(text),
        _ => None,
    }
}

/// The name and the arguments of an atom or a compound term.
fn callable(term: &Term) -> Option<(&str, Vec<Term>)> {
    match term.view() {
        View::Atom(name) => Some((name, Vec::new())),
        View::Compound(compound) => Some((compound.name(), compound.args().collect())),
        _ => None,
    }
}

struct Reader<'r, 't> {
    term: Term,
    depth: usize,
    room: &'r Room<'t>,
}

impl<'r, 't> Reader<'r, 't> {
    fn part(&self, term: Term) -> Result<Self> {
        self.room.take(&term)?;
        Ok(Self { term, depth: deeper(self.depth)?, room: self.room })
    }

    fn expected(&self, what: impl Display) -> Mismatch {
        match self.term.view() {
            View::Variable => Mismatch::new(format!("expected {what}, found an unbound variable")),
            _ => Mismatch::new(format!("expected {what}, found {}", Brief(&self.term))),
        }
    }

    /// The arguments of the term, which must be called as the Rust type is.
    fn arguments(&self, type_name: &str, arity: usize) -> Result<Vec<Term>> {
        match callable(&self.term) {
            Some((name, args)) if snake_case(type_name).eq(name.chars()) => Ok(args),
            _ => Err(self.wrong_functor(type_name, arity)),
        }
    }

    fn wrong_functor(&self, type_name: &str, arity: usize) -> Mismatch {
        let name = Term::atom(snake_case(type_name).collect::<String>());
        self.expected(if arity == 0 { name.to_string() } else { format!("{name}/{arity}") })
    }

    fn exactly<const N: usize>(&self, type_name: &str) -> Result<[Term; N]> {
        self.arguments(type_name, N)?.try_into().map_err(|_| self.wrong_functor(type_name, N))
    }

    fn items(&self) -> Result<Vec<Term>> {
        self.term.get().map_err(|_| self.expected("a list"))
    }

    /// Gives the terms to the visitor, which must take them all.
    fn sequence<'de, V: Visitor<'de>>(
        &self,
        terms: Vec<Term>,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        // Serde lists the aliases of fields among them, and then the names do not line up.
        let fields = if fields.len() == terms.len() { fields } else { &[] };
        let mut parts = Parts { whole: self, terms: terms.into_iter(), taken: 0, fields };
        let value = visitor.visit_seq(&mut parts)?;
        match parts.terms.len() {
            0 => Ok(value),
            _ => Err(self.expected(format_args!("only {} parts", parts.taken))),
        }
    }

    fn tuple_struct<'de, V: Visitor<'de>>(
        &self,
        name: &str,
        arity: usize,
        visitor: V,
    ) -> Result<V::Value> {
        match self.arguments(name, arity)? {
            args if args.len() > arity => Err(self.wrong_functor(name, arity)),
            args => self.sequence(args, &[], visitor),
        }
    }
}

macro_rules! scalars {
    ($($method:ident $visit:ident $type:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.term.get::<$type>().map_err(|_| self.expected(stringify!($type)))?)
        }
    )*};
}

macro_rules! same_as {
    ($($method:ident => $other:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.$other(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Reader<'_, '_> {
    type Error = Mismatch;

    scalars! {
        deserialize_bool visit_bool bool,
        deserialize_i8 visit_i8 i8,
        deserialize_i16 visit_i16 i16,
        deserialize_i32 visit_i32 i32,
        deserialize_i64 visit_i64 i64,
        deserialize_i128 visit_i128 i128,
        deserialize_u8 visit_u8 u8,
        deserialize_u16 visit_u16 u16,
        deserialize_u32 visit_u32 u32,
        deserialize_u64 visit_u64 u64,
        deserialize_u128 visit_u128 u128,
    }

    same_as! {
        deserialize_char => deserialize_str,
        deserialize_string => deserialize_str,
        deserialize_identifier => deserialize_str,
        deserialize_byte_buf => deserialize_bytes,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.term.view() {
            View::Variable => Err(self.expected(&visitor as &dyn Expected)),
            View::Integer(value) => visitor.visit_i64(value),
            View::BigInteger if self.term.get::<u64>().is_ok() => self.deserialize_u64(visitor),
            View::BigInteger if self.term.get::<u128>().is_ok() => self.deserialize_u128(visitor),
            View::BigInteger => self.deserialize_i128(visitor),
            View::Float(value) => visitor.visit_f64(value),
            View::Rational => self.deserialize_f64(visitor),
            View::Atom("true" | "false") => self.deserialize_bool(visitor),
            View::Atom("none") => visitor.visit_none(),
            View::Atom("[]") => self.deserialize_seq(visitor),
            View::Atom(text) | View::String(text) => visitor.visit_str(text),
            View::Compound(compound) => match (compound.name(), compound.arity()) {
                ("some", 1) => self.deserialize_option(visitor),
                (".", 2) if self.term.get::<Vec<(Term, Term)>>().is_ok() => {
                    self.deserialize_map(visitor)
                }
                (".", 2) => self.deserialize_seq(visitor),
                _ => self.sequence(compound.args().collect(), &[], visitor),
            },
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.term.get::<f64>() {
            Ok(wide) if wide.is_finite() && (wide as f32).is_infinite() => {
                Err(self.expected("f32"))
            }
            _ => self.deserialize_f64(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(match self.term.view() {
            View::Atom("nan") => f64::NAN,
            _ => self.term.get().map_err(|_| self.expected("a number"))?,
        })
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_str(text_of(&self.term).ok_or_else(|| self.expected("an atom or a string"))?)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_byte_buf(de::Deserialize::deserialize(self)?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match callable(&self.term).as_ref().map(|(name, args)| (*name, &args[..])) {
            Some(("none", [])) => visitor.visit_none(),
            Some(("some", [value])) => visitor.visit_some(self.part(value.clone())?),
            _ => Err(self.expected("none or some/1")),
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_unit_struct("[]", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        let [] = self.exactly(name)?;
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        let [value] = self.exactly(name)?;
        visitor.visit_newtype_struct(self.part(value)?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.sequence(self.items()?, &[], visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        let items = self.exactly::<2>("-").map(Vec::from).or_else(|_| self.items());
        match items {
            Ok(items) if items.len() == length => self.sequence(items, &[], visitor),
            _ if length == 2 => Err(self.expected("a pair")),
            _ => Err(self.expected(format_args!("a list of {length}"))),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        arity: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.tuple_struct(name, arity, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let terms = self.items()?.into_iter();
        let parts = Parts { whole: &self, terms, taken: 0, fields: &[] };
        visitor.visit_map(Entries { parts, current: None })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.sequence(self.arguments(name, fields.len())?, fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let given = callable(&self.term).map(|(name, _)| name);
        let mut matching = (variants.iter())
            .filter(|variant| given.is_some_and(|given| snake_case(variant).eq(given.chars())));
        match (matching.next(), matching.next()) {
            (Some(name), None) => {
                let value = visitor.visit_enum(Variant { reader: &self, name });
                value.map_err(|error| error.inside(Segment::Name(name)))
            }
            (Some(one), Some(other)) => {
                Err(Mismatch::new(format!("the variants {one} and {other} have the same atom")))
            }
            (None, _) => {
                let atom =
                    |name: &&str| Term::atom(snake_case(name).collect::<String>()).to_string();
                let names: Vec<_> = variants.iter().map(atom).collect();
                Err(self.expected(format_args!("one of {}", names.join(", "))))
            }
        }
    }
}

/// The items of a list, or the arguments of a compound term.
struct Parts<'a, 'r, 't> {
    whole: &'a Reader<'r, 't>,
    terms: std::vec::IntoIter<Term>,
    taken: usize,
    /// The name of each, if they have names.
    fields: &'static [&'static str],
}

impl<'de> de::SeqAccess<'de> for Parts<'_, '_, '_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(term) = self.terms.next() else { return Ok(None) };
        let field = self.fields.get(self.taken).copied();
        let segment = field.map_or(Segment::Index(self.taken), Segment::Name);
        self.taken += 1;
        if field.is_some_and(|field| is_omission(&term, field)) {
            // An option takes this for `None`. For any other type, serde uses the field's default.
            return Ok(seed.deserialize(UnitDeserializer::<Mismatch>::new()).ok());
        }
        let value = self.whole.part(term).and_then(|part| seed.deserialize(part));
        value.map(Some).map_err(|error| error.inside(segment))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.terms.len())
    }
}

fn is_omission(term: &Term, field: &str) -> bool {
    matches!(term.view(), View::Compound(it) if it.name() == OMITTED)
        && *term == Term::compound(OMITTED, [field])
}

/// The `Key-Value` items of a list.
struct Entries<'a, 'r, 't> {
    parts: Parts<'a, 'r, 't>,
    /// The entry whose key has been read.
    current: Option<[Term; 2]>,
}

impl<'de> de::MapAccess<'de> for Entries<'_, '_, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(entry) = self.parts.terms.next() else { return Ok(None) };
        let (whole, position) = (self.parts.whole, Segment::Index(self.parts.taken));
        self.parts.taken += 1;
        let key = whole.part(entry).and_then(|entry| {
            let pair = entry.exactly::<2>("-").map_err(|_| entry.expected("Key-Value"))?;
            seed.deserialize(whole.part(self.current.insert(pair)[0].clone())?)
        });
        key.map(Some).map_err(|error| error.inside(position))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let entry = self.current.take();
        let [key, value] = entry.ok_or_else(|| Mismatch::new("a map's value has no key"))?;
        let value = self.parts.whole.part(value).and_then(|part| seed.deserialize(part));
        value.map_err(|error| error.inside(Segment::Key(key)))
    }
}

/// A term whose name is that of this variant.
struct Variant<'a, 'r, 't> {
    reader: &'a Reader<'r, 't>,
    name: &'static str,
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_, '_> {
    type Error = Mismatch;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Mismatch>::new(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_, '_> {
    type Error = Mismatch;

    fn unit_variant(self) -> Result<()> {
        self.reader.exactly::<0>(self.name).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        let [value] = self.reader.exactly(self.name)?;
        seed.deserialize(self.reader.part(value)?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, arity: usize, visitor: V) -> Result<V::Value> {
        self.reader.tuple_struct(self.name, arity, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.reader.sequence(self.reader.arguments(self.name, fields.len())?, fields, visitor)
    }
}
