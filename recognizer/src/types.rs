//! Types as overload resolution sees them, in more detail than the model has.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use checks_catalog::{self as catalog, QualifiedName};
use checks_model::{self as model, Scalar, TypeClass};
use checks_values::Descriptor;

pub(crate) const BOOL: Ty = Ty::Scalar(Scalar::Bool);
pub(crate) const INT2: Ty = Ty::Scalar(Scalar::Int2);
pub(crate) const INT4: Ty = Ty::Scalar(Scalar::Int4);
pub(crate) const INT8: Ty = Ty::Scalar(Scalar::Int8);
pub(crate) const FLOAT4: Ty = Ty::Scalar(Scalar::Float4);
pub(crate) const FLOAT8: Ty = Ty::Scalar(Scalar::Float8);
pub(crate) const NUMERIC: Ty = Ty::Scalar(Scalar::Numeric);
pub(crate) const TEXT: Ty = Ty::Scalar(Scalar::Text);
pub(crate) const CITEXT: Ty = Ty::Scalar(Scalar::Citext);
pub(crate) const BPCHAR: Ty = Ty::Scalar(Scalar::Bpchar);
pub(crate) const BYTEA: Ty = Ty::Scalar(Scalar::Bytea);
pub(crate) const UUID: Ty = Ty::Scalar(Scalar::Uuid);
pub(crate) const DATE: Ty = Ty::Scalar(Scalar::Date);
pub(crate) const TIME: Ty = Ty::Scalar(Scalar::Time(6));
pub(crate) const TIMETZ: Ty = Ty::Scalar(Scalar::TimeTz(6));
pub(crate) const TIMESTAMP: Ty = Ty::Scalar(Scalar::Timestamp(6));
pub(crate) const TIMESTAMPTZ: Ty = Ty::Scalar(Scalar::TimestampTz(6));
pub(crate) const INTERVAL: Ty = Ty::Scalar(Scalar::Interval(-1));
pub(crate) const INET: Ty = Ty::Scalar(Scalar::Inet);
pub(crate) const CIDR: Ty = Ty::Scalar(Scalar::Cidr);
pub(crate) const JSON: Ty = Ty::Scalar(Scalar::Json);
pub(crate) const JSONB: Ty = Ty::Scalar(Scalar::Jsonb);
pub(crate) const HSTORE: Ty = Ty::Scalar(Scalar::Hstore);

const VARCHAR: &Descriptor = Scalar::Varchar(1).descriptor();

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ty {
    /// The type of a quoted literal or a NULL that has not been given a type yet.
    Unknown,
    Scalar(Scalar),
    /// `varchar` with no length.
    Varchar,
    Enum(NamedType<EnumType>),
    Domain(NamedType<DomainType>),
    Composite(NamedType<CompositeType>),
    Array(Box<Ty>),
    /// A range type, with the type of its bounds.
    Range(NamedType<Ty>),
    /// The type of `ROW(...)`.
    Row(Vec<Ty>),
    /// The type of a polymorphic parameter.
    Pseudo(Pseudo),
    Opaque(QualifiedName),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pseudo {
    Element,
    Array,
    NonArray,
    Enum,
    Range,
    Compatible,
    CompatibleArray,
    Record,
}

/// A type definition with its name. Two are equal if their names are.
#[derive(Debug)]
pub(crate) struct NamedType<T>(Arc<(QualifiedName, T)>);

#[derive(Debug)]
pub(crate) struct EnumType {
    pub labels: Vec<String>,
    pub label_indexes: HashMap<String, u32>,
}

#[derive(Debug)]
pub(crate) struct DomainType {
    pub base: Ty,
    pub source: catalog::Domain,
}

#[derive(Debug)]
pub(crate) struct CompositeType {
    pub fields: Vec<Field>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    pub ty: Ty,
    pub collation: Option<QualifiedName>,
}

/// PostgreSQL's `typcategory`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    Array,
    Boolean,
    Composite,
    DateTime,
    Enum,
    Network,
    Number,
    Pseudo,
    Range,
    String,
    Timespan,
    Other,
}

impl Ty {
    /// A scalar type with no modifier.
    pub fn described_by(descriptor: &Descriptor) -> Self {
        if descriptor.name == VARCHAR.name {
            Self::Varchar
        } else {
            Self::Scalar(descriptor.unmodified)
        }
    }

    /// The descriptor of a scalar type. A domain over a scalar has none.
    pub fn descriptor(&self) -> Option<&'static Descriptor> {
        if let Self::Scalar(scalar) = self {
            Some(scalar.descriptor())
        } else {
            (*self == Self::Varchar).then_some(VARCHAR)
        }
    }

    pub fn array(self) -> Self {
        Self::Array(Box::new(self))
    }

    /// The base type beneath any domains.
    pub fn base(&self) -> &Self {
        let mut ty = self;
        while let Self::Domain(domain) = ty {
            ty = &domain.base;
        }
        ty
    }

    pub fn item(&self) -> Option<&Self> {
        if let Self::Array(item) = self.base() { Some(item) } else { None }
    }

    pub fn scalar(&self) -> Option<Scalar> {
        if let Self::Scalar(scalar) = self.base() {
            Some(*scalar)
        } else {
            (*self.base() == Self::Varchar).then_some(Scalar::Text)
        }
    }

    /// The type without its modifier, such as a length or a precision.
    pub fn unmodified(&self) -> Self {
        if let Self::Array(item) = self {
            return item.unmodified().array();
        }
        match self {
            Self::Scalar(scalar) => Self::described_by(scalar.descriptor()),
            unmodified => unmodified.clone(),
        }
    }

    /// The base type without its modifier.
    pub fn plain(&self) -> Self {
        self.base().unmodified()
    }

    pub fn is_record(&self) -> bool {
        matches!(self.base(), Self::Composite(_) | Self::Row(_))
    }

    pub fn is_integer(&self) -> bool {
        self.scalar().map(Scalar::class) == Some(TypeClass::Integer)
    }

    pub fn is_float(&self) -> bool {
        matches!(self.scalar(), Some(Scalar::Float4 | Scalar::Float8))
    }

    pub fn is_text(&self) -> bool {
        self.category() == Category::String
    }

    /// Whether its values carry a collation.
    pub fn is_collatable(&self) -> bool {
        self.item().map_or_else(|| self.is_text(), Self::is_collatable)
    }

    /// Whether this is the preferred type of its category (`typispreferred`).
    pub fn is_preferred(&self) -> bool {
        self.descriptor().is_some_and(|it| it.is_preferred && *self == Self::described_by(it))
    }

    pub fn category(&self) -> Category {
        match self {
            Self::Scalar(scalar) => match scalar.class() {
                TypeClass::Boolean => Category::Boolean,
                TypeClass::Integer | TypeClass::Number => Category::Number,
                TypeClass::Text => Category::String,
                TypeClass::Date
                | TypeClass::Time
                | TypeClass::TimeWithZone
                | TypeClass::Timestamp => Category::DateTime,
                TypeClass::Interval => Category::Timespan,
                TypeClass::Address | TypeClass::Network => Category::Network,
                TypeClass::Bytes | TypeClass::Uuid | TypeClass::Json | TypeClass::Map => {
                    Category::Other
                }
            },
            Self::Varchar => Category::String,
            Self::Unknown | Self::Opaque(_) => Category::Other,
            Self::Enum(_) => Category::Enum,
            Self::Domain(domain) => domain.base.category(),
            Self::Composite(_) => Category::Composite,
            Self::Array(_) => Category::Array,
            Self::Range(_) => Category::Range,
            Self::Row(_) | Self::Pseudo(_) => Category::Pseudo,
        }
    }

    /// The types that this type directly contains.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Domain(domain) => vec![&domain.base],
            Self::Composite(composite) => composite.fields.iter().map(|field| &field.ty).collect(),
            Self::Array(item) => vec![item],
            Self::Range(bound) => vec![bound],
            Self::Row(fields) => fields.iter().collect(),
            Self::Unknown
            | Self::Scalar(_)
            | Self::Varchar
            | Self::Enum(_)
            | Self::Pseudo(_)
            | Self::Opaque(_) => Vec::new(),
        }
    }

    /// This type or the first within it that passes the test.
    pub fn find(&self, test: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if test(self) {
            Some(self)
        } else {
            self.parts().into_iter().find_map(|part| part.find(test))
        }
    }

    pub fn to_model(&self) -> model::Type {
        match self {
            Self::Scalar(scalar) => model::Type::Scalar(*scalar),
            Self::Unknown | Self::Varchar => model::Type::Scalar(Scalar::Text),
            Self::Enum(ty) => {
                model::Type::Enum { name: model_name(ty.name()), labels: ty.labels.clone() }
            }
            Self::Domain(domain) => domain.base.to_model(),
            Self::Composite(ty) => model::Type::Composite {
                name: model_name(ty.name()),
                fields: ty
                    .fields
                    .iter()
                    .map(|field| (field.name.clone(), field.ty.to_model()))
                    .collect(),
            },
            Self::Array(item) => model::Type::Array(Box::new(item.to_model())),
            Self::Range(bound) => model::Type::Range(Box::new(bound.to_model())),
            Self::Row(_) | Self::Pseudo(_) => {
                model::Type::Opaque(model::QualifiedName::new(CATALOG, "record"))
            }
            Self::Opaque(name) => model::Type::Opaque(model_name(name)),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Scalar(scalar) => return f.write_str(scalar.descriptor().name),
            Self::Unknown => return f.write_str("unknown"),
            Self::Varchar => return f.write_str("varchar"),
            Self::Row(_) | Self::Pseudo(_) => return f.write_str("record"),
            Self::Array(item) => return write!(f, "{item}[]"),
            Self::Enum(ty) => ty.name(),
            Self::Domain(ty) => ty.name(),
            Self::Composite(ty) => ty.name(),
            Self::Range(ty) => ty.name(),
            Self::Opaque(name) => name,
        };
        f.write_str(&display_name(name))
    }
}

/// The schema of all built-in objects.
pub(crate) const CATALOG: &str = "pg_catalog";

pub(crate) fn builtin_range(name: &str, bound: &Ty) -> Ty {
    Ty::Range(NamedType::new(QualifiedName::new(CATALOG, name), bound.clone()))
}

pub(crate) fn model_name(name: &QualifiedName) -> model::QualifiedName {
    model::QualifiedName::new(&name.schema, &name.name)
}

/// A name for display, without the schema if that is `pg_catalog` or `public`.
pub(crate) fn display_name(name: &QualifiedName) -> String {
    if name.schema == CATALOG { name.name.clone() } else { model_name(name).to_string() }
}

impl<T> NamedType<T> {
    pub fn new(name: QualifiedName, definition: T) -> Self {
        Self(Arc::new((name, definition)))
    }

    pub fn name(&self) -> &QualifiedName {
        &self.0.0
    }
}

impl<T> Clone for NamedType<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> PartialEq for NamedType<T> {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl<T> std::ops::Deref for NamedType<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.1
    }
}
