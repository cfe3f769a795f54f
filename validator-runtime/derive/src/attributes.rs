//! Parses the `#[checks(...)]` attributes of a type and of its fields.

use syn::meta::ParseNestedMeta;
use syn::{Attribute, LitStr, Path};

#[derive(Default)]
pub(crate) struct TypeAttributes {
    pub(crate) table: Option<Path>,
    pub(crate) operation: Operation,
    pub(crate) default: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Operation {
    #[default]
    Partial,
    Insert,
    Patch,
}

#[derive(Default)]
pub(crate) struct FieldAttributes {
    pub(crate) column: Option<LitStr>,
    pub(crate) default: bool,
    pub(crate) nested: bool,
    pub(crate) sensitive: bool,
    pub(crate) skip: bool,
}

impl TypeAttributes {
    pub(crate) fn parse(attributes: &[Attribute]) -> syn::Result<Self> {
        let mut found = Self::default();
        each_setting(attributes, |name, setting| match name {
            "table" if found.table.is_some() => Err(setting.error("a type has one `table`")),
            "table" => {
                let value = setting.value()?;
                if value.peek(LitStr) {
                    return Err(value.error(
                        "expected the table's module, without quotes: `crate::checks::film`",
                    ));
                }
                found.table = Some(value.parse()?);
                Ok(())
            }
            "insert" | "patch" if found.operation != Operation::Partial => {
                Err(setting.error("a type is either an `insert` or a `patch`"))
            }
            "insert" | "patch" => {
                found.operation =
                    if name == "insert" { Operation::Insert } else { Operation::Patch };
                Ok(())
            }
            "default" => set_flag(&mut found.default),
            _ => Err(setting.error("expected `table = path`, `insert`, `patch` or `default`")),
        })?;
        Ok(found)
    }
}

impl FieldAttributes {
    pub(crate) fn parse(attributes: &[Attribute]) -> syn::Result<Self> {
        let mut found = Self::default();
        each_setting(attributes, |name, setting| {
            match name {
                "column" if found.column.is_some() => {
                    return Err(setting.error("a field has one `column`"));
                }
                "column" => found.column = Some(setting.value()?.parse()?),
                "default" => set_flag(&mut found.default)?,
                "nested" => set_flag(&mut found.nested)?,
                "sensitive" => set_flag(&mut found.sensitive)?,
                "skip" => set_flag(&mut found.skip)?,
                _ => {
                    return Err(setting.error(
                        "expected `column = \"name\"`, `default`, `nested`, `sensitive` or `skip`",
                    ));
                }
            }
            let roles = [found.column.is_some() || found.default, found.nested, found.skip];
            if roles.into_iter().filter(|role| *role).count() > 1 {
                return Err(setting
                    .error("a field is a column, `nested` or `skip`ped, and only one of these"));
            }
            Ok(())
        })?;
        Ok(found)
    }
}

fn set_flag(flag: &mut bool) -> syn::Result<()> {
    *flag = true;
    Ok(())
}

fn each_setting(
    attributes: &[Attribute],
    mut read: impl FnMut(&str, &ParseNestedMeta<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("checks")).try_for_each(
        |attribute| {
            attribute.parse_nested_meta(|setting| {
                let name = setting.path.get_ident().map(ToString::to_string).unwrap_or_default();
                read(&name, &setting)
            })
        },
    )
}
