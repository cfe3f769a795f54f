//! Judges a stream of records on every core, and reports them in their order.

use checks_values::Context;
use rayon::prelude::*;

use super::Job;
use super::batch::Batch;
use super::finding::Fault;
use super::input::{Boundary, Chunk, Text, WINDOW};
use super::position::{Position, Span};
use super::target::Target;
use crate::Error;

/// A reader for a format whose record boundaries can be found without parsing the records.
pub(super) trait RecordReader: Sync {
    /// Finds the end of the first record, or returns `None` if it does not end within the bytes.
    fn find_boundary(&self, bytes: &[u8]) -> Option<Boundary>;

    /// Judges a record that [`RecordReader::find_boundary`] found, or the remainder at the end of
    /// the file.
    fn judge<'a>(&self, cx: &'a Context, text: &'a str, record: Span, batch: &mut Batch);

    /// Adjusts a judged batch, for a reader that knows that some of the table's rules may not
    /// apply.
    fn amend(&self, _: &mut Batch) {}
}

struct Judged {
    text: Text,
    position: Position,
    batch: Batch,
}

/// Reads to the end of the data, and returns its last byte.
pub(super) fn run(
    job: &mut Job<'_, '_>,
    target: &Target,
    records: &impl RecordReader,
) -> Result<Option<u8>, Error> {
    let (mut chunks, mut judged): (Vec<Chunk>, Vec<Judged>) = (Vec::new(), Vec::new());
    let (mut ending, mut last_byte) = (None, None);
    loop {
        // One thread reports the previous round and reads the next, then helps to judge this one.
        (chunks, judged) = rayon::join(
            || {
                for Judged { text, position, batch } in judged {
                    job.collector.collect(&text.text, position, Some(target), batch);
                }
                job.collector.show_progress(job.input.progress());
                read_round(job, records, &mut ending)
            },
            || chunks.into_par_iter().with_max_len(1).map(|chunk| judge(chunk, records)).collect(),
        );
        last_byte = chunks.iter().rev().find_map(|chunk| chunk.bytes.last().copied()).or(last_byte);
        if chunks.is_empty() && judged.is_empty() {
            return ending.unwrap_or(Ok(())).map(|()| last_byte);
        }
    }
}

/// Reads the next few chunks. A read error is kept in `ending` until the records before it have
/// been reported.
fn read_round(
    job: &mut Job<'_, '_>,
    records: &impl RecordReader,
    ending: &mut Option<Result<(), Error>>,
) -> Vec<Chunk> {
    let most = 4 * rayon::current_num_threads().min(8);
    let (mut chunks, mut size) = (Vec::new(), 0);
    while ending.is_none()
        && chunks.len() < most
        && size < most * WINDOW
        && !job.collector.should_stop()
    {
        match job.input.chunk(&|bytes| records.find_boundary(bytes)) {
            Ok(chunk) => {
                *ending = chunk.is_last.then_some(Ok(()));
                size += chunk.bytes.len();
                chunks.push(chunk);
            }
            Err(failure) => *ending = Some(Err(failure)),
        }
    }
    chunks
}

fn judge(chunk: Chunk, records: &impl RecordReader) -> Judged {
    let text = Text::new(chunk.bytes);
    let (mut cx, mut batch, mut start) = (Context::new(), Batch::default(), 0);
    for end in chunk.ends {
        let record = Span::new(start, end);
        match text.first_invalid(record) {
            Some(offset) => batch.refuse(record, Fault::bad_encoding(offset)),
            None => records.judge(&cx, &text.text, record, &mut batch),
        }
        cx.reset();
        start = end;
    }
    records.amend(&mut batch);
    Judged { text, position: chunk.position, batch }
}
