//! Serializes violations in the form that is sent to clients.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Code, NameStyle, Parameter, Violation, Violations};

impl Serialize for Violations {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl Serialize for Violation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Violation", 5)?;
        let (path, paths) = self.paths_in_style(NameStyle::Serde);
        object.serialize_field("code", &self.code())?;
        object.serialize_field("path", &path)?;
        if paths.len() > 1 {
            object.serialize_field("paths", &paths)?;
        } else {
            object.skip_field("paths")?;
        }
        object.serialize_field("parameters", &ByName(self.parameters()))?;
        object.serialize_field("message", &self.message())?;
        object.end()
    }
}

struct ByName(Vec<(&'static str, Parameter)>);

impl Serialize for ByName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Serialize for Code {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

/// A number that a double might not hold exactly is written as a string.
impl Serialize for Parameter {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(digits) if let Ok(integer) = digits.parse() => {
                serializer.serialize_i64(integer)
            }
            Self::Number(digits)
                if digits.len() <= f64::DIGITS as usize
                    && let Ok(float) = digits.parse() =>
            {
                serializer.serialize_f64(float)
            }
            Self::Number(text) | Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => items.serialize(serializer),
        }
    }
}
