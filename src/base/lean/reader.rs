//! The only deserializer that the types see. All of it is compiled for each type, so it is kept short.

use std::fmt;
use std::marker::PhantomData;

use serde::Deserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, EnumAccess, Error, Expected, IntoDeserializer, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};

use super::{Done, Entries, Fault, Found, Names, Sink, Source, Values, Variant, Want};

pub(super) struct Reader<'a>(pub &'a mut dyn Source);

pub(super) fn read<T: DeserializeOwned>(source: &mut dyn Source) -> Result<T, Fault> {
    T::deserialize(Reader(source))
}

/// A visitor before its visit, and its value after.
struct Visit<V, T, F> {
    visitor: Option<V>,
    value: Option<T>,
    visit: F,
}

impl<V: Expected, T, F> Expected for Visit<V, T, F> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.visitor.as_ref().map_or(Ok(()), |visitor| visitor.fmt(out))
    }
}

impl<V: Expected, T, F: Fn(V, Found) -> Result<T, Fault>> Sink for Visit<V, T, F> {
    fn take(&mut self, found: Found) -> Done {
        self.value = Some((self.visit)(self.visitor.take().ok_or_else(out_of_turn)?, found)?);
        Ok(())
    }
}

/// Asks a source for a value, and hands the visitor only the kinds that are listed.
macro_rules! ask {
    ($source:expr, $want:expr, $visitor:ident, $($found:pat => $visit:expr),+) => {{
        let visit = |$visitor: V, found: Found| match found {
            $($found => $visit,)+
            _ => Err(Fault::invalid_type(unexpected(&found), &$visitor)),
        };
        let mut sink = Visit { visitor: Some($visitor), value: None, visit };
        $source.give($want, &mut sink)?;
        sink.value.ok_or_else(out_of_turn)
    }};
}

/// Methods whose visitors are shared by many types, and so may be handed any kind.
macro_rules! of_any_kind {
    ($($method:ident => $want:ident),+ $(,)?) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.any(Want::$want, visitor)
        })+
    };
}

impl Reader<'_> {
    fn any<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value, Fault> {
        ask!(self.0, want, visitor,
            Found::Unit => visitor.visit_unit(),
            Found::Bool(value) => visitor.visit_bool(value),
            Found::Signed(value) => visitor.visit_i64(value),
            Found::Unsigned(value) => visitor.visit_u64(value),
            Found::Float(value) => visitor.visit_f64(value),
            Found::Text(text) => visitor.visit_str(text),
            Found::List(values) => visitor.visit_seq(values),
            Found::Map(entries) => visitor.visit_map(entries))
    }

    fn list<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value, Fault> {
        ask!(self.0, want, visitor, Found::List(values) => visitor.visit_seq(values))
    }

    fn map<'de, V: Visitor<'de>>(self, want: Want, visitor: V) -> Result<V::Value, Fault> {
        ask!(self.0, want, visitor, Found::Map(entries) => visitor.visit_map(entries))
    }
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    of_any_kind! {
        deserialize_any => Any, deserialize_bytes => Any, deserialize_byte_buf => Any,
        deserialize_ignored_any => Ignored, deserialize_unit => Unit, deserialize_bool => Bool,
        deserialize_i8 => Signed, deserialize_i16 => Signed, deserialize_i32 => Signed, deserialize_i64 => Signed,
        deserialize_u8 => Unsigned, deserialize_u16 => Unsigned, deserialize_u32 => Unsigned,
        deserialize_u64 => Unsigned, deserialize_f32 => Float, deserialize_f64 => Float,
        deserialize_char => Text, deserialize_str => Text, deserialize_string => Text, deserialize_identifier => Text,
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        ask!(self.0, Want::Option, visitor,
            Found::None => visitor.visit_none(),
            Found::Some(reader) => visitor.visit_some(reader))
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.list(Want::List, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Fault> {
        self.list(Want::List, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        count: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.list(Want::TupleStruct(name, count), visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.map(Want::Map, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.map(Want::Struct(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        ask!(self.0, Want::Enum(variants), visitor, Found::Enum(variant) => visitor.visit_enum(variant))
    }
}

fn next_key<'de, S: DeserializeSeed<'de>>(
    entries: &mut dyn Entries,
    seed: S,
) -> Result<Option<S::Value>, Fault> {
    let (mut seed, mut key) = (Some(seed), None);
    entries.key(&mut |text| {
        let text = IntoDeserializer::<Fault>::into_deserializer(text);
        key = Some(seed.take().ok_or_else(out_of_turn)?.deserialize(text)?);
        Ok(())
    })?;
    Ok(key)
}

fn next_value<'de, S: DeserializeSeed<'de>>(
    values: &mut dyn Values,
    seed: S,
) -> Result<Option<S::Value>, Fault> {
    let (mut seed, mut value) = (Some(seed), None);
    values.value(&mut |reader| {
        value = Some(seed.take().ok_or_else(out_of_turn)?.deserialize(reader)?);
        Ok(())
    })?;
    Ok(value)
}

impl<'de> SeqAccess<'de> for &mut dyn Values {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        next_value(*self, seed)
    }
}

impl<'de> MapAccess<'de> for &mut dyn Entries {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Fault> {
        next_key(*self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        next_value(*self, seed)?.ok_or_else(out_of_turn)
    }
}

impl<'de> EnumAccess<'de> for &mut dyn Variant {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((next_key(self, seed)?.ok_or_else(out_of_turn)?, self))
    }
}

impl<'de> VariantAccess<'de> for &mut dyn Variant {
    type Error = Fault;

    fn unit_variant(self) -> Done {
        PhantomData::<()>.deserialize(Reader(self))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        next_value(self, seed)?.ok_or_else(out_of_turn)
    }

    fn tuple_variant<V: Visitor<'de>>(self, count: usize, visitor: V) -> Result<V::Value, Fault> {
        Reader(self).list(Want::TupleStruct("", count), visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        Reader(self).map(Want::Struct(fields), visitor)
    }
}

/// Any other kind has already been refused by the format, in its own words.
fn unexpected(found: &Found) -> Unexpected<'static> {
    if matches!(found, Found::List(_)) { Unexpected::Seq } else { Unexpected::Other("value") }
}

/// serde's own rules rule this out.
#[inline(never)]
pub(super) fn out_of_turn() -> Fault {
    Fault::custom("a value was read out of turn")
}
