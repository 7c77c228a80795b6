//! Any of serde's formats as a [`Source`]. All of it is compiled once for each format.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserializer;
use serde::de::{DeserializeSeed, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::reader::{Reader, out_of_turn};
use super::{Done, Entries, Fault, Found, Sink, Source, Values, Variant, Want};

struct Whole<'de, D>(Option<D>, PhantomData<&'de ()>);
struct List<'de, A>(A, PhantomData<&'de ()>);
struct Map<'de, A>(A, PhantomData<&'de ()>);

struct Enum<'de, A: EnumAccess<'de>> {
    unnamed: Option<A>,
    named: Option<A::Variant>,
}

pub(super) fn whole<'de>(format: impl Deserializer<'de>) -> impl Source {
    Whole(Some(format), PhantomData)
}

impl<'de, D: Deserializer<'de>> Source for Whole<'de, D> {
    fn give(&mut self, want: Want, sink: &mut dyn Sink) -> Done {
        let (format, to) = (self.0.take().ok_or_else(out_of_turn)?, ToSink(sink));
        match want {
            Want::Any => format.deserialize_any(to),
            Want::Ignored => format.deserialize_ignored_any(to),
            Want::Unit => format.deserialize_unit(to),
            Want::Bool => format.deserialize_bool(to),
            Want::Signed => format.deserialize_i64(to),
            Want::Unsigned => format.deserialize_u64(to),
            Want::Float => format.deserialize_f64(to),
            Want::Text => format.deserialize_str(to),
            Want::Option => format.deserialize_option(to),
            Want::List => format.deserialize_seq(to),
            Want::Map => format.deserialize_map(to),
            Want::TupleStruct(name, count) => format.deserialize_tuple_struct(name, count, to),
            Want::Struct(fields) => format.deserialize_struct("", fields, to),
            Want::Enum(variants) => format.deserialize_enum("", variants, to),
        }
        .map_err(Fault::custom)
    }
}

impl<'de, A: SeqAccess<'de>> Values for List<'de, A> {
    fn value(&mut self, take: &mut dyn FnMut(Reader) -> Done) -> Done {
        self.0.next_element_seed(ToValue(take)).map(drop).map_err(Fault::custom)
    }
}

impl<'de, A: MapAccess<'de>> Values for Map<'de, A> {
    fn value(&mut self, take: &mut dyn FnMut(Reader) -> Done) -> Done {
        self.0.next_value_seed(ToValue(take)).map_err(Fault::custom)
    }
}

impl<'de, A: MapAccess<'de>> Entries for Map<'de, A> {
    fn key(&mut self, take: &mut dyn FnMut(&str) -> Done) -> Done {
        self.0.next_key_seed(ToKey(take)).map(drop).map_err(Fault::custom)
    }
}

impl<'de, A: EnumAccess<'de>> Entries for Enum<'de, A> {
    fn key(&mut self, take: &mut dyn FnMut(&str) -> Done) -> Done {
        let unnamed = self.unnamed.take().ok_or_else(out_of_turn)?;
        self.named = Some(unnamed.variant_seed(ToKey(take)).map_err(Fault::custom)?.1);
        Ok(())
    }
}

impl<'de, A: EnumAccess<'de>> Values for Enum<'de, A> {
    fn value(&mut self, take: &mut dyn FnMut(Reader) -> Done) -> Done {
        self.named.take().ok_or_else(out_of_turn)?.newtype_variant_seed(ToValue(take)).map_err(Fault::custom)
    }
}

impl<'de, A: EnumAccess<'de>> Source for Enum<'de, A> {
    fn give(&mut self, want: Want, sink: &mut dyn Sink) -> Done {
        let (named, to) = (self.named.take().ok_or_else(out_of_turn)?, ToSink(sink));
        match want {
            Want::TupleStruct(_, count) => named.tuple_variant(count, to),
            Want::Struct(fields) => named.struct_variant(fields, to),
            _ => named.unit_variant().and_then(|()| to.visit_unit()),
        }
        .map_err(Fault::custom)
    }
}

impl<'de, A: EnumAccess<'de>> Variant for Enum<'de, A> {}

struct ToValue<'a>(&'a mut dyn FnMut(Reader) -> Done);

impl<'de> DeserializeSeed<'de> for ToValue<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, format: D) -> Result<(), D::Error> {
        self.0(Reader(&mut whole(format))).map_err(D::Error::custom)
    }
}

struct ToKey<'a>(&'a mut dyn FnMut(&str) -> Done);

impl<'de> DeserializeSeed<'de> for ToKey<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, format: D) -> Result<(), D::Error> {
        format.deserialize_identifier(self)
    }
}

impl Visitor<'_> for ToKey<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("variant identifier")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<(), E> {
        self.0(key).map_err(E::custom)
    }
}

struct ToSink<'a>(&'a mut dyn Sink);

impl ToSink<'_> {
    fn pass<E: Error>(self, found: Found) -> Result<(), E> {
        self.0.take(found).map_err(E::custom)
    }
}

impl<'de> Visitor<'de> for ToSink<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.pass(Found::Unit)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.pass(Found::Bool(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<(), E> {
        self.pass(Found::Signed(value))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<(), E> {
        self.pass(Found::Unsigned(value))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<(), E> {
        self.pass(Found::Float(value))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.pass(Found::Text(text))
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.pass(Found::None)
    }

    fn visit_some<D: Deserializer<'de>>(self, format: D) -> Result<(), D::Error> {
        self.pass(Found::Some(Reader(&mut whole(format))))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, values: A) -> Result<(), A::Error> {
        self.pass(Found::List(&mut List(values, PhantomData)))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<(), A::Error> {
        self.pass(Found::Map(&mut Map(entries, PhantomData)))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<(), A::Error> {
        self.pass(Found::Enum(&mut Enum { unnamed: Some(variant), named: None }))
    }
}
