//! The comments with which dbmate, goose and sql-migrate divide a file.
//!
//! Like those tools, this module reads line by line and ignores quoting.

use super::{Section, Tool};

/// The tool whose annotations the text has, and its up sections.
pub(super) fn up_sections(text: &str) -> Option<(Tool, Vec<Section>)> {
    if !text.contains("+goose") && !text.contains("+migrate") && !text.contains("migrate:") {
        return None;
    }
    let (mut tool, mut sections) = (None, Vec::<Section>::new());
    let (mut offset, mut is_up, mut transactions) = (0, false, true);
    for line in text.split_inclusive('\n') {
        let start = offset;
        offset += line.len();
        let Some((owner, annotation)) = parse(line) else {
            continue;
        };
        if let Some(range) =
            sections.last_mut().and_then(|it| it.ranges.last_mut()).filter(|_| is_up)
        {
            range.end = start;
        }
        match annotation {
            Annotation::Up { transaction } => {
                (tool, is_up) = (Some(owner), true);
                sections.push(Section { ranges: Vec::new(), transaction });
            }
            Annotation::Down => (tool, is_up) = (Some(owner), false),
            Annotation::NoTransaction => transactions = false,
            Annotation::StatementBoundary => {}
        }
        if let Some(section) = sections.last_mut().filter(|_| is_up) {
            section.ranges.push(offset..text.len());
        }
    }
    sections.iter_mut().for_each(|section| section.transaction &= transactions);
    Some((tool?, sections))
}

enum Annotation {
    Up {
        transaction: bool,
    },
    Down,
    /// Applies to the whole file, wherever it appears.
    NoTransaction,
    StatementBoundary,
}

fn parse(line: &str) -> Option<(Tool, Annotation)> {
    let comment = line.trim_start().strip_prefix("--")?.trim_start().to_ascii_lowercase();
    let (tool, rest) =
        [(Tool::Goose, "+goose "), (Tool::SqlMigrate, "+migrate "), (Tool::Dbmate, "migrate:")]
            .into_iter()
            .find_map(|(tool, prefix)| Some((tool, comment.strip_prefix(prefix)?)))?;
    let mut words = rest.split_whitespace();
    let annotation = match words.next()? {
        "up" => Annotation::Up {
            transaction: !words.any(|it| it == "notransaction" || it == "transaction:false"),
        },
        "down" => Annotation::Down,
        "no" if words.next() == Some("transaction") => Annotation::NoTransaction,
        "statementbegin" | "statementend" => Annotation::StatementBoundary,
        _ => return None,
    };
    Some((tool, annotation))
}
