//! The stable codes of rejections.

use std::fmt;

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// A rejection's stable name. Each has a section in `docs/diagnostics.md`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!("checks::", $name),)*
                }
            }
        }
    };
}

codes! {
    AmbiguousName = "ambiguous_name",
    ConflictingSettings = "conflicting_settings",
    Connection = "connection",
    CorruptArtifact = "corrupt_artifact",
    DataReading = "data_reading",
    Database = "database",
    Drift = "drift",
    EmptySchema = "empty_schema",
    ForeignFile = "foreign_file",
    IgnoredKey = "ignored_key",
    InvalidPattern = "invalid_pattern",
    InvalidRule = "invalid_rule",
    InvalidSetting = "invalid_setting",
    Io = "io",
    MalformedSchema = "malformed_schema",
    Manifest = "manifest",
    MissingDependency = "missing_dependency",
    MissingExtension = "missing_extension",
    MissingModule = "missing_module",
    NameCollision = "name_collision",
    NewerArtifact = "newer_artifact",
    NoScratchDatabase = "no_scratch_database",
    NoSource = "no_source",
    NotBuilt = "not_built",
    OpaqueTrigger = "opaque_trigger",
    SkippedMigration = "skipped_migration",
    StaleFile = "stale_file",
    StatementFailed = "statement_failed",
    Timeout = "timeout",
    TypeConflict = "type_conflict",
    UnknownName = "unknown_name",
    UnprovenRule = "unproven_rule",
    UnreadableData = "unreadable_data",
    UnreadableSource = "unreadable_source",
    UnrecognizedCheck = "unrecognized_check",
    UnsatisfiableCheck = "unsatisfiable_check",
    Unsupported = "unsupported",
    UnusedSetting = "unused_setting",
    Usage = "usage",
    WhichPackage = "which_package",
    WhichTable = "which_table",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
