//! Takes judged records in file order, numbers them, finds duplicate keys and reports the findings.

use checks_model::Table;
use checks_model::rejection::{AuthorError, candidates};

use super::batch::Batch;
use super::finding::{Fault, Finding, RecordRef};
use super::keys::Keys;
use super::position::{Position, Span};
use super::remark::{MAX_REMARKS, Remark};
use super::summary::Summary;
use super::target::Target;
use super::{FileRemarks, Format, Listener, LocatedFinding, TableChoice};

pub(super) struct Collector<'r> {
    listener: &'r mut dyn Listener,
    keys: Keys,
    summary: Summary,
    /// The names of the files so far. The last is the one being read.
    files: Vec<String>,
    file: FileState,
}

#[derive(Default)]
struct FileState {
    records: u64,
    /// Each remark with the first line that it applies to.
    remarks: Vec<(Remark, Option<u64>)>,
    load_command: Option<String>,
    is_script: bool,
    has_secrets: bool,
}

impl<'r> Collector<'r> {
    pub fn new(listener: &'r mut dyn Listener) -> Self {
        Self {
            listener,
            keys: Keys::default(),
            summary: Summary::default(),
            files: Vec::new(),
            file: FileState::default(),
        }
    }

    pub fn open(&mut self, name: &str, format: Format, table: Option<(&Table, TableChoice)>) {
        self.files.push(name.to_owned());
        self.listener.open(name, format, table);
    }

    /// Marks the file as an SQL script. Any line of a script may hold values of any table, so
    /// `has_secrets` says whether any table has a sensitive column.
    pub fn mark_as_script(&mut self, has_secrets: bool) {
        (self.file.is_script, self.file.has_secrets) = (true, has_secrets);
    }

    pub fn note(&mut self, remark: Remark) {
        self.note_at(remark, None);
    }

    pub fn set_load_command(&mut self, load_command: String) {
        self.file.load_command = Some(load_command);
    }

    pub fn show_progress(&mut self, bytes: Option<(u64, u64)>) {
        if let Some((done, total)) = bytes {
            self.listener.progress(done, total);
        }
    }

    /// Whether to stop early: the output is closed and the run has already failed.
    pub fn should_stop(&self) -> bool {
        self.listener.is_closed() && self.summary.has_failed()
    }

    /// Forgets the keys seen so far, after a statement that may have deleted or changed rows.
    pub fn forget_keys(&mut self) {
        self.keys.forget();
    }

    /// `position` is in `text`, at or before the batch's first record.
    pub fn collect(
        &mut self,
        text: &str,
        mut position: Position,
        target: Option<&Target>,
        mut batch: Batch,
    ) {
        for (remark, offset) in std::mem::take(&mut batch.remarks) {
            let mut at = position;
            at.advance(text.as_bytes(), offset);
            self.note_in_record(remark, at.line, target);
        }
        if let Some(target) = target {
            self.find_duplicates(text, position, target, &mut batch);
        }
        let mut located = Vec::with_capacity(batch.findings.len());
        for finding in &mut batch.findings {
            finding.faults.sort_by_key(|fault| fault.span.start);
            position.advance(text.as_bytes(), finding.start);
            let one = LocatedFinding {
                record: self.file.records + finding.record + 1,
                finding,
                files: &self.files,
                text,
                position,
                table: target.map(|target| &target.table),
                has_secrets: self.file.has_secrets
                    || target.is_some_and(|target| target.has_secrets),
            };
            self.summary.count(&one, target.map(|target| target.id));
            located.push(one);
        }
        if !located.is_empty() {
            self.listener.findings(&located);
        }
        self.file.records += batch.records;
    }

    /// Ends a file. `decoding` has the remarks on its encoding.
    pub fn close(&mut self, decoding: Vec<Remark>, is_complete: bool) {
        if is_complete && self.file.records == 0 {
            self.note(Remark::Empty);
        }
        let file = std::mem::take(&mut self.file);
        self.summary.records += file.records;
        let encoding =
            if decoding.contains(&Remark::Windows1252) { ", ENCODING 'WIN1252'" } else { "" };
        let is_already_reported = |remark: &Remark| matches!(remark, Remark::UnknownKey(_));
        let all = decoding.into_iter().map(|remark| (remark, None)).chain(file.remarks);
        self.listener.close(FileRemarks {
            file: self.files.last().map_or("", String::as_str),
            remarks: all.filter(|(remark, _)| !is_already_reported(remark)).collect(),
            load_command: file.load_command.map(|command| format!("{command}{encoding})")),
        });
    }

    pub fn into_summary(self) -> Summary {
        self.summary
    }

    fn find_duplicates(
        &mut self,
        text: &str,
        mut position: Position,
        target: &Target,
        batch: &mut Batch,
    ) {
        let known = batch.findings.len();
        for key in &batch.keys {
            position.advance(text.as_bytes(), key.start);
            let record_ref = RecordRef {
                file: self.files.len() - 1,
                record: self.file.records + key.record + 1,
                line: position.line,
            };
            if let Some(first) = self.keys.insert(
                target.id,
                &batch.key_bytes[key.bytes.clone()],
                key.hash,
                record_ref,
            ) && let Some(fault) = self.duplicate(target, key.rule, key.span, first)
            {
                let mut finding =
                    Finding { record: key.record, start: key.start, ..Finding::default() };
                // A script may fix the rows before a deferred constraint is checked.
                let is_deferrable =
                    |name| target.table.keys.iter().any(|key| key.deferrable && key.name == name);
                match fault.constraint {
                    Some(name) if self.file.is_script && is_deferrable(name) => {
                        finding.undecided.push(name)
                    }
                    Some(_) | None => finding.faults.push(fault),
                }
                batch.findings.push(finding);
            }
        }
        if batch.findings.len() > known {
            batch.findings.sort_by_key(|finding| finding.record);
            batch.findings.dedup_by(|later, earlier| {
                let is_same = later.record == earlier.record;
                if is_same {
                    earlier.faults.append(&mut later.faults);
                    earlier.undecided.append(&mut later.undecided);
                }
                is_same
            });
        }
    }

    #[cold]
    fn duplicate(
        &self,
        target: &Target,
        rule: usize,
        span: Span,
        first: RecordRef,
    ) -> Option<Fault> {
        let file = self.files.get(first.file)?;
        let cause = format!("record {} at {file}:{} has the same key", first.record, first.line);
        Some(Fault {
            first: Some(first),
            ..Fault::of(&target.validator.duplicate(rule)?, span).because(&cause)
        })
    }

    fn note_in_record(&mut self, remark: Remark, line: u64, target: Option<&Target>) {
        if self.note_at(remark.clone(), Some(line))
            && let (Remark::UnknownKey(key), Some(target)) = (remark, target)
        {
            let (candidates, attempt) = (candidates(&key, target.names()), key);
            let path = self.files.last().cloned().unwrap_or_default();
            self.listener.warn(AuthorError::IgnoredKey { path, line, attempt, candidates });
        }
    }

    /// Adds a remark unless it is a repeat or over the limit. Returns whether it was added.
    fn note_at(&mut self, remark: Remark, line: Option<u64>) -> bool {
        let remarks = &mut self.file.remarks;
        let is_new =
            remarks.len() < MAX_REMARKS && remarks.iter().all(|(known, _)| *known != remark);
        if is_new {
            remarks.push((remark, line));
        }
        is_new
    }
}
