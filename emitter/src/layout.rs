//! Which file each table gets, and the `mod.rs` files that lead to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use checks_model::{Model, Table};

use crate::naming::{self, Collision, Named, identifier};
use crate::render;

pub(crate) struct Layout {
    /// In the order of the model's tables.
    pub(crate) paths: Vec<ModulePath>,
    pub(crate) indexes: BTreeMap<PathBuf, String>,
    pub(crate) collisions: Vec<Collision>,
}

pub(crate) struct ModulePath {
    pub(crate) file: PathBuf,
    pub(crate) module: String,
}

const ROOT: &str = "\
//! The rules of the database's tables, a module for each.
//!
//! Tie a type to one with `#[derive(Validate)]` and `#[checks(table = ...)]`.

// A service uses only some tables, and the names, numbers and sizes here are the schema's.
#![allow(dead_code, missing_docs, missing_debug_implementations, non_snake_case, unreachable_pub)]
#![allow(non_camel_case_types, unused_variables)]
#![allow(
    clippy::enum_variant_names,
    clippy::inline_always,
    clippy::large_stack_arrays,
    clippy::many_single_char_names,
    clippy::module_inception,
    clippy::pub_underscore_fields,
    clippy::similar_names,
    clippy::struct_field_names,
    clippy::too_many_lines,
    clippy::unreadable_literal,
    clippy::wildcard_imports
)]";

impl Layout {
    pub(crate) fn of(model: &Model) -> Self {
        let mut layout =
            Self { paths: Vec::new(), indexes: BTreeMap::new(), collisions: Vec::new() };
        let (public, others): (Vec<&Table>, Vec<&Table>) =
            model.tables().iter().partition(|table| table.name.is_public());
        let schemas: BTreeSet<&str> =
            others.iter().map(|table| table.name.schema.as_str()).collect();

        // Schemas share the root with the tables of `public`, and come first as more depends on them.
        let folders = schemas.iter().map(|schema| (Named::Schema((*schema).to_owned()), None));
        let things: Vec<_> = folders.chain(public.iter().copied().map(thing)).collect();
        let mut folders = layout.index(Path::new(""), ROOT, &things);
        let in_root = folders.split_off(schemas.len());
        let folders: BTreeMap<&str, String> = schemas.into_iter().zip(folders).collect();

        for tables in model.tables().chunk_by(|a, b| a.name.schema == b.name.schema) {
            let Some((schema, folder)) =
                tables.first().and_then(|table| folders.get_key_value(table.name.schema.as_str()))
            else {
                layout.paths.extend(in_root.iter().map(|name| ModulePath::new(None, name)));
                continue;
            };
            let doc = format!("//! The tables of the schema {}.", render::code_span(schema));
            let names = layout.index(
                Path::new(folder),
                &doc,
                &tables.iter().map(thing).collect::<Vec<_>>(),
            );
            layout.paths.extend(names.iter().map(|name| ModulePath::new(Some(folder), name)));
        }
        layout
    }

    /// Adds a folder's `mod.rs`, and returns the names of its modules.
    fn index(
        &mut self,
        folder: &Path,
        head: &str,
        things: &[(Named, Option<&str>)],
    ) -> Vec<String> {
        let names = naming::assign(things, &mut self.collisions);
        let sorted: BTreeSet<&String> = names.iter().collect();
        let declarations: Vec<String> =
            sorted.iter().map(|name| format!("pub mod {};\n", identifier(name))).collect();
        self.indexes.insert(folder.join("mod.rs"), render::file(head, &[declarations.concat()]));
        names
    }
}

fn thing(table: &Table) -> (Named, Option<&str>) {
    (Named::Table(table.name.clone()), table.rust_name.as_deref())
}

impl ModulePath {
    fn new(folder: Option<&str>, name: &str) -> Self {
        let path: Vec<String> =
            folder.into_iter().chain([name]).map(|name| identifier(name).to_string()).collect();
        Self {
            file: Path::new(folder.unwrap_or_default()).join(format!("{name}.rs")),
            module: path.join("::"),
        }
    }
}
