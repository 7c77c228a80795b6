//! Reads what this program itself wrote, with little code for each type.
//!
//! serde compiles a copy of a format's reader into every type that is read, which was an eighth of the page's
//! download. Here each type is compiled once, against `reader`, and each format once, against `source`. The two meet
//! through the traits below. Values and faults are the format's own, except that a list never stands for a struct.

mod reader;
mod source;
#[cfg(test)]
mod tests;

use serde::de::{DeserializeOwned, Expected};
use serde::{Deserialize, Deserializer};

use reader::Reader;

/// JSON's error serves every format, since it keeps its line and column when it is passed on as text.
type Fault = serde_json::Error;
type Done = Result<(), Fault>;
type Names = &'static [&'static str];

/// A `T` that is read in this way, from any format.
pub struct Lean<T>(pub T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lean<T> {
    fn deserialize<D: Deserializer<'de>>(format: D) -> Result<Self, D::Error> {
        reader::read(&mut source::whole(format)).map(Self).map_err(serde::de::Error::custom)
    }
}

/// What a type asks for next.
#[derive(Clone, Copy)]
enum Want {
    Any,
    Ignored,
    Unit,
    Bool,
    Signed,
    Unsigned,
    Float,
    Text,
    Option,
    List,
    Map,
    TupleStruct(&'static str, usize),
    Struct(Names),
    Enum(Names),
}

/// What the format has there.
enum Found<'a> {
    Unit,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    Text(&'a str),
    None,
    Some(Reader<'a>),
    List(&'a mut dyn Values),
    Map(&'a mut dyn Entries),
    Enum(&'a mut dyn Variant),
}

/// A type's side: a visitor.
trait Sink: Expected {
    fn take(&mut self, found: Found) -> Done;
}

/// A format's side: one value, which can be given once.
trait Source {
    fn give(&mut self, want: Want, sink: &mut dyn Sink) -> Done;
}

trait Values {
    /// Calls `take` with the next value, if there is one.
    fn value(&mut self, take: &mut dyn FnMut(Reader) -> Done) -> Done;
}

trait Entries: Values {
    /// Calls `take` with the next key, if there is one.
    fn key(&mut self, take: &mut dyn FnMut(&str) -> Done) -> Done;
}

/// Its key is its name. A variant that holds one value gives it as [`Values`] do, and any other as a [`Source`].
trait Variant: Entries + Source {}
