//! The unique keys seen so far. This is the only memory that grows with the input.

use std::hash::{BuildHasher, Hasher, RandomState};
use std::sync::LazyLock;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::finding::RecordRef;

/// Keys are sharded so that the hash tables resize one at a time, and offsets fit in 32 bits.
const SHARDS: usize = 256;

#[derive(Default)]
pub(super) struct Keys {
    /// Empty until the first key is inserted.
    shards: Vec<Shard>,
}

#[derive(Default)]
struct Shard {
    /// A part of the key's hash, and its offset in `entries`.
    index: HashTable<(u32, u32)>,
    /// For each key its table, length, bytes, file, record and line, with numbers as varints.
    entries: Vec<u8>,
}

pub(super) fn hash(key: &[u8]) -> u64 {
    static SEED: LazyLock<RandomState> = LazyLock::new(RandomState::new);
    let mut hasher = SEED.build_hasher();
    hasher.write(key);
    hasher.finish()
}

impl Keys {
    /// Records that the record `at` has this key, or returns the earlier record that has it. Keys
    /// are compared in full, not just by hash.
    pub fn insert(
        &mut self,
        table: usize,
        key: &[u8],
        hash: u64,
        at: RecordRef,
    ) -> Option<RecordRef> {
        if self.shards.is_empty() {
            self.shards.resize_with(SHARDS, Shard::default);
        }
        let Shard { index, entries } = &mut self.shards[(hash >> 32) as usize % SHARDS];
        let short = (hash as u32).wrapping_add(table as u32);
        let record_at = |offset: u32| {
            let mut entry = entries.get(offset as usize..)?;
            if read(&mut entry) != table as u64 || read(&mut entry) != key.len() as u64 {
                return None;
            }
            entry = entry.strip_prefix(key)?;
            let (file, record) = (read(&mut entry) as usize, read(&mut entry));
            Some(RecordRef { file, record, line: record.wrapping_add(read(&mut entry)) })
        };
        let is_same =
            |(other, offset): &(u32, u32)| *other == short && record_at(*offset).is_some();
        match index.entry(widen(short), is_same, |(other, _)| widen(*other)) {
            Entry::Occupied(first) => record_at(first.get().1),
            Entry::Vacant(free) => {
                // Offsets overflow only at about a terabyte of keys over all shards.
                free.insert((short, u32::try_from(entries.len()).ok()?));
                write(table as u64, entries);
                write(key.len() as u64, entries);
                entries.extend_from_slice(key);
                for number in [at.file as u64, at.record, at.line.wrapping_sub(at.record)] {
                    write(number, entries);
                }
                None
            }
        }
    }

    pub fn forget(&mut self) {
        self.shards.clear();
    }
}

/// Repeats the hash in both halves: hashbrown takes the bucket from the low bits and the tag from
/// the high ones.
fn widen(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}

fn write(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn read(bytes: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(byte) = bytes.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        shift += 7;
        if *byte < 0x80 {
            break;
        }
    }
    number
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_with_one_hash_are_told_apart_by_bytes_and_table() {
        let mut keys = Keys::default();
        let record_ref = |record| RecordRef { file: 3, record, line: 1 };
        assert_eq!(keys.insert(0, b"ab", 7, record_ref(1)), None);
        assert_eq!(keys.insert(0, b"a", 7, record_ref(u64::MAX)), None);
        assert_eq!(keys.insert(1, b"a", 6, record_ref(300)), None);
        assert_eq!(keys.insert(0, b"a", 7, record_ref(4)), Some(record_ref(u64::MAX)));
        assert_eq!(keys.insert(1, b"a", 6, record_ref(5)), Some(record_ref(300)));
    }
}
