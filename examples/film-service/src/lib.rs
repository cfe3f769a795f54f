//! An example service whose validation comes from its migrations.
