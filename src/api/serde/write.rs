//! From a Rust value to a term.

use serde::ser::{self, Serialize};

use super::{Mismatch, OMITTED, Segment, deeper, snake_case};
use crate::api::Term;

type Result<T = Term> = std::result::Result<T, Mismatch>;

impl ser::Error for Mismatch {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Self::new(message)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Writer {
    depth: usize,
}

impl Writer {
    fn part<T: Serialize + ?Sized>(self, value: &T) -> Result {
        value.serialize(Self { depth: deeper(self.depth)? })
    }

    fn begin(self, shape: Shape) -> Result<Parts> {
        Ok(Parts { writer: self, shape, terms: Vec::new(), key: None })
    }
}

fn named(name: &str, args: impl IntoIterator<Item = Term>) -> Term {
    Term::compound(snake_case(name).collect::<String>(), args)
}

macro_rules! scalars {
    ($($method:ident($type:ty) as $wide:ty,)*) => {$(
        fn $method(self, value: $type) -> Result {
            Ok(<$wide>::from(value).into())
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Term;
    type Error = Mismatch;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    scalars! {
        serialize_bool(bool) as bool,
        serialize_i8(i8) as i64,
        serialize_i16(i16) as i64,
        serialize_i32(i32) as i64,
        serialize_i64(i64) as i64,
        serialize_i128(i128) as i128,
        serialize_u8(u8) as i64,
        serialize_u16(u16) as i64,
        serialize_u32(u32) as i64,
        serialize_u64(u64) as u64,
        serialize_u128(u128) as u128,
        serialize_f32(f32) as f64,
        serialize_f64(f64) as f64,
        serialize_char(char) as String,
        serialize_str(&str) as String,
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result {
        Ok(Term::list(bytes.iter().copied()))
    }

    fn serialize_none(self) -> Result {
        Ok(Term::atom("none"))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        Ok(Term::compound("some", [self.part(value)?]))
    }

    fn serialize_unit(self) -> Result {
        Ok(Term::atom("[]"))
    }

    fn serialize_unit_struct(self, name: &'static str) -> Result {
        Ok(named(name, []))
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result {
        Ok(named(variant, []))
    }

    fn serialize_newtype_struct<T>(self, name: &'static str, value: &T) -> Result
    where
        T: Serialize + ?Sized,
    {
        Ok(named(name, [self.part(value)?]))
    }

    fn serialize_newtype_variant<T>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result
    where
        T: Serialize + ?Sized,
    {
        let value = self.part(value).map_err(|error| error.inside(Segment::Name(variant)))?;
        Ok(named(variant, [value]))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts> {
        self.begin(Shape::List)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts> {
        self.begin(Shape::Tuple)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Parts> {
        self.begin(Shape::Struct(name))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Parts> {
        self.begin(Shape::Variant(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts> {
        self.begin(Shape::List)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Parts> {
        self.begin(Shape::Struct(name))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Parts> {
        self.begin(Shape::Variant(variant))
    }
}

enum Shape {
    List,
    Tuple,
    Struct(&'static str),
    Variant(&'static str),
}

/// The parts so far of a value that has several.
pub(super) struct Parts {
    writer: Writer,
    shape: Shape,
    terms: Vec<Term>,
    /// The key of a map's entry, until its value comes.
    key: Option<Term>,
}

impl Parts {
    fn convert<T: Serialize + ?Sized>(&self, segment: Segment, value: &T) -> Result {
        self.writer.part(value).map_err(|error| match self.shape {
            Shape::Variant(name) => error.inside(segment).inside(Segment::Name(name)),
            _ => error.inside(segment),
        })
    }

    fn add<T: Serialize + ?Sized>(&mut self, segment: Segment, value: &T) -> Result<()> {
        self.convert(segment, value).map(|term| self.terms.push(term))
    }

    fn finish(self) -> Result {
        Ok(match self.shape {
            Shape::Tuple if self.terms.len() == 2 => Term::compound("-", self.terms),
            Shape::List | Shape::Tuple => Term::list(self.terms),
            Shape::Struct(name) | Shape::Variant(name) => named(name, self.terms),
        })
    }
}

macro_rules! by_position {
    ($($trait:ident::$method:ident)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Term;
            type Error = Mismatch;

            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.add(Segment::Index(self.terms.len()), value)
            }

            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}
by_position! {
    SerializeSeq::serialize_element
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

macro_rules! by_name {
    ($($trait:ident)*) => {$(
        impl ser::$trait for Parts {
            type Ok = Term;
            type Error = Mismatch;

            fn serialize_field<T>(&mut self, name: &'static str, value: &T) -> Result<()>
            where
                T: Serialize + ?Sized,
            {
                self.add(Segment::Name(name), value)
            }

            /// The later fields must keep their places.
            fn skip_field(&mut self, name: &'static str) -> Result<()> {
                self.terms.push(Term::compound(OMITTED, [name]));
                Ok(())
            }

            fn end(self) -> Result {
                self.finish()
            }
        }
    )*};
}
by_name!(SerializeStruct SerializeStructVariant);

impl ser::SerializeMap for Parts {
    type Ok = Term;
    type Error = Mismatch;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = Some(self.convert(Segment::Index(self.terms.len()), key)?);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let key = self.key.take().ok_or_else(|| Mismatch::new("a map's value has no key"))?;
        let value = self.convert(Segment::Key(key.clone()), value)?;
        self.terms.push((key, value).into());
        Ok(())
    }

    fn end(self) -> Result {
        self.finish()
    }
}
