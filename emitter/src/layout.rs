//! Which file each table gets, and the `mod.rs` files that lead to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use checks_model::{Model, Table};

use crate::naming::{self, Collision, Named, identifier};
use crate::render;

pub(crate) struct Layout {
    /// The path of each table's module, in the order of the model's tables.
    pub(crate) paths: Vec<ModulePath>,
    pub(crate) mod_files: BTreeMap<PathBuf, String>,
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
            Self { paths: Vec::new(), mod_files: BTreeMap::new(), collisions: Vec::new() };
        let (public, others): (Vec<&Table>, Vec<&Table>) =
            model.tables().iter().partition(|table| table.name.is_public());
        let schemas: BTreeSet<&str> =
            others.iter().map(|table| table.name.schema.as_str()).collect();

        // Schemas share the root module with the tables of `public`. Schemas are named first, so
        // that they win a collision, because more paths depend on their names.
        let folders = schemas.iter().map(|schema| (Named::Schema((*schema).to_owned()), None));
        let entries: Vec<_> = folders.chain(public.iter().copied().map(naming_entry)).collect();
        let mut folders = layout.add_mod_file(Path::new(""), ROOT, &entries);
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
            let names = layout.add_mod_file(
                Path::new(folder),
                &doc,
                &tables.iter().map(naming_entry).collect::<Vec<_>>(),
            );
            layout.paths.extend(names.iter().map(|name| ModulePath::new(Some(folder), name)));
        }
        layout
    }

    /// Adds a folder's `mod.rs`, and returns the names of its modules.
    fn add_mod_file(
        &mut self,
        folder: &Path,
        head: &str,
        entries: &[(Named, Option<&str>)],
    ) -> Vec<String> {
        let names = naming::assign(entries, &mut self.collisions);
        let sorted: BTreeSet<&String> = names.iter().collect();
        let declarations: Vec<String> =
            sorted.iter().map(|name| format!("pub mod {};\n", identifier(name))).collect();
        self.mod_files.insert(folder.join("mod.rs"), render::file(head, &[declarations.concat()]));
        names
    }
}

fn naming_entry(table: &Table) -> (Named, Option<&str>) {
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
