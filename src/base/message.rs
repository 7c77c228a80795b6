//! Faults, notes and questions as values: which one it is, and the numbers and names in it.
//!
//! Each folder declares its own with [`messages!`]. None has any words: `present::wording` gives it those.

use std::borrow::Cow;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

/// A variant of any enum that [`messages!`] declares, made with `.into()`.
// One type serves every subject, since serde's code for each enum would swell the page's download.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    /// As `Subject.Variant`.
    #[serde(rename = "$message")]
    id: Name,
    arguments: Vec<(Name, Argument)>,
}

type Name = Cow<'static, str>;

/// The value of one of a message's fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Argument {
    Number(#[serde(with = "any_number")] f64),
    /// A name, or text that is the user's or another program's. Never our own words.
    Text(String),
    Message(Message),
    List(Vec<Argument>),
}

/// Declares an enum of messages on one subject, and turns its variants into [`Message`]s.
macro_rules! messages {
    (
        $(#[$about:meta])*
        pub enum $subject:ident {
            $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $kind:ty),+ $(,)? })?,)+
        }
    ) => {
        $(#[$about])*
        pub enum $subject {
            $($(#[$doc])* $variant $({ $($field: $kind),+ })?,)+
        }

        impl From<$subject> for $crate::base::message::Message {
            fn from(message: $subject) -> Self {
                match message {
                    $($subject::$variant $({ $($field),+ })? => Self::new(
                        concat!(stringify!($subject), ".", stringify!($variant) $($(, " ", stringify!($field))+)?),
                        [$($($field.into()),+)?],
                    ),)+
                }
            }
        }

        #[cfg(test)]
        impl $subject {
            /// Each variant's id and fields.
            pub const ALL: &[(&str, &[&str])] = &[$((
                concat!(stringify!($subject), ".", stringify!($variant)),
                &[$($(stringify!($field)),+)?],
            )),+];
        }
    };
}
pub(crate) use messages;

impl Message {
    /// For [`messages!`] alone. `names` has the id and then the fields, with spaces between.
    #[inline(never)]
    pub fn new<const FIELDS: usize>(names: &'static str, values: [Argument; FIELDS]) -> Self {
        Self::named(names, values.into())
    }

    fn named(names: &'static str, values: Vec<Argument>) -> Self {
        let mut names = names.split(' ').map(Name::from);
        Self { id: names.next().unwrap_or_default(), arguments: names.zip(values).collect() }
    }

    /// Which message this is, as `Subject.Variant`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The value of the field called `field`.
    pub fn argument(&self, field: &str) -> Option<&Argument> {
        self.arguments.iter().find(|(name, _)| name == field).map(|(_, value)| value)
    }
}

macro_rules! number_arguments {
    ($($kind:ty),+) => {
        $(impl From<$kind> for Argument {
            fn from(number: $kind) -> Self {
                Self::Number(number as f64)
            }
        })+
    };
}
number_arguments!(u32, u64, usize, i32, i64);

impl From<f64> for Argument {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<NaiveDate> for Argument {
    fn from(date: NaiveDate) -> Self {
        Self::Text(date.to_string())
    }
}

impl From<Message> for Argument {
    fn from(message: Message) -> Self {
        Self::Message(message)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Argument {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Numbers travel as text, since a fault may quote an infinity or a NaN, and JSON has neither.
mod any_number {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("{number:e}"))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
