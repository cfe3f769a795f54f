//! Encodes values as byte strings, for comparing them as a unique index does.

use crate::Value;
use crate::json::write_jsonb_key;

/// Appends bytes that are the same for two values of one type exactly when a unique index considers
/// them equal. Returns false if that cannot be decided; the appended bytes are then meaningless.
///
/// No value's encoding is a prefix of another's, so the keys of several columns can be
/// concatenated.
pub fn write_key(value: Value<'_>, key: &mut Vec<u8>) -> bool {
    key.push(u8::from(!matches!(value, Value::Null)));
    match value {
        Value::Null => {}
        Value::Bool(value) => key.push(value.into()),
        Value::Int(value, _) => key.extend(value.to_le_bytes()),
        Value::Float4(value) => write_float(value.into(), key),
        Value::Float8(value) => write_float(value, key),
        Value::Numeric(value) => value.write_key(key),
        Value::Text(text) => write_bytes(text.as_bytes(), key),
        Value::Bytes(bytes) => write_bytes(bytes, key),
        Value::Label(index, _) => key.extend(index.to_le_bytes()),
        Value::Uuid(bytes) => key.extend(bytes),
        Value::Date(days) => key.extend(days.to_le_bytes()),
        Value::Time(micros) | Value::Timestamp(micros) | Value::TimestampTz(micros) => {
            key.extend(micros.to_le_bytes())
        }
        Value::TimeTz(micros, offset) => {
            key.extend(micros.to_le_bytes());
            key.extend(offset.to_le_bytes());
        }
        Value::Interval(interval) => key.extend(interval.span().to_le_bytes()),
        Value::Network(network) => network.write_key(key),
        Value::Jsonb(json) => write_jsonb_key(json, key),
        Value::Hstore(hstore) => write_bytes(hstore.output().as_bytes(), key),
        Value::Array(array) => {
            write_length(array.dimensions().len(), key);
            for dimension in array.dimensions() {
                key.extend(dimension.lower.to_le_bytes());
                write_length(dimension.length, key);
            }
            return array.items().iter().all(|item| write_key(*item, key));
        }
        Value::Range(range) => return range.write_key(key),
        Value::Record(fields) => return fields.iter().all(|field| write_key(*field, key)),
        Value::LocalTimestampTz(_) | Value::Json(_) | Value::Unsure(_) | Value::Error(_) => {
            return false;
        }
    }
    true
}

pub(crate) fn write_bytes(bytes: &[u8], key: &mut Vec<u8>) {
    write_length(bytes.len(), key);
    key.extend_from_slice(bytes);
}

fn write_length(length: usize, key: &mut Vec<u8>) {
    match u8::try_from(length) {
        Ok(short) if short < u8::MAX => key.push(short),
        _ => {
            key.push(u8::MAX);
            key.extend((length as u64).to_le_bytes());
        }
    }
}

fn write_float(value: f64, key: &mut Vec<u8>) {
    // Adding zero turns -0 into 0.
    let canonical = if value.is_nan() { f64::NAN } else { value + 0.0 };
    key.extend(canonical.to_le_bytes());
}
