//! How a device appears in a replay.

use std::string::{String, ToString};

/// A device's colour in a [`Replay`](super::Replay), and what hovering over it shows.
///
/// It is made from a number, which is coloured on a scale, or from text or a `bool`, which gets a
/// colour of its own. So do `None` and numbers that are not finite.
#[derive(Clone, Debug, PartialEq)]
pub struct Look {
    pub(super) value: Value,
    pub(super) note: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Category(String),
}

impl Look {
    /// Adds a line to what hovering shows.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        if !self.note.is_empty() {
            self.note.push('\n');
        }
        self.note += &note.into();
        self
    }

    fn of(value: Value) -> Self {
        let note = String::new();
        Self { value, note }
    }
}

impl From<f64> for Look {
    fn from(number: f64) -> Self {
        match number.is_finite() {
            true => Self::of(Value::Number(number)),
            false => number.to_string().into(),
        }
    }
}

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Look {
            fn from(number: $number) -> Self {
                (number as f64).into()
            }
        }
    )*};
}

from_numbers!(f32, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl From<String> for Look {
    fn from(category: String) -> Self {
        Self::of(Value::Category(category))
    }
}

impl From<&str> for Look {
    fn from(category: &str) -> Self {
        category.to_string().into()
    }
}

impl From<bool> for Look {
    fn from(truth: bool) -> Self {
        truth.to_string().into()
    }
}

impl<T: Into<Look>> From<Option<T>> for Look {
    fn from(option: Option<T>) -> Self {
        option.map_or_else(|| "none".into(), Into::into)
    }
}
