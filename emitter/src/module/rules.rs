//! A table's rules as data: the requirements, the keys, the foreign keys and the exclusions, in
//! that order.

use checks_model::{
    Bound, Demand, Exclusion, ForeignKey, Key, KeyKind, KeyValues, Number, Origin, Requirement,
    Table, Unit, english,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::{number, place};

pub(super) fn descriptions(table: &Table, requirements: &[Requirement<'_>]) -> TokenStream {
    let rules = (requirements.iter().map(check))
        .chain(table.keys.iter().map(key))
        .chain(table.foreign_keys.iter().map(foreign_key))
        .chain(table.exclusions.iter().map(exclusion))
        .map(|rule| rule.tokens(table));
    quote!(const RULES: &[Rule] = &[#(#rules),*];)
}

#[derive(Default)]
struct Rule<'a> {
    name: Option<&'a str>,
    columns: &'a [String],
    demand: TokenStream,
    sentence: String,
    message: Option<&'a str>,
    aliases: &'a [String],
    /// Further method calls.
    rest: TokenStream,
}

impl Rule<'_> {
    fn tokens(self, table: &Table) -> TokenStream {
        let Self { name, columns, demand, sentence, message, aliases, rest } = self;
        let start = name.map_or_else(|| quote!(unnamed), |_| quote!(new));
        let (name, message) = (name.into_iter(), message.into_iter());
        let places = columns.iter().filter_map(|column| table.place(column)).map(place);
        let aliases = (!aliases.is_empty()).then(|| quote!(.aliases(&[#(#aliases),*])));
        quote!(Rule::#start(#(#name,)* &[#(#places),*], Demand::#demand, #sentence) #(.message(#message))* #aliases #rest)
    }
}

fn check<'a>(requirement: &Requirement<'a>) -> Rule<'a> {
    let check = requirement.check;
    let domain = match &check.origin {
        Origin::Domain(domain) | Origin::DomainNotNull(domain) => {
            let (schema, name) = (&domain.schema, &domain.name);
            Some(quote!(.domain(#schema, #name)))
        }
        Origin::Declared | Origin::Inherited(_) | Origin::PartitionBound => None,
    };
    let insert_only = check.insert_only.then(|| quote!(.insert_only()));
    Rule {
        name: check.reported_name(),
        columns: requirement.columns,
        demand: demand(requirement.demand),
        sentence: requirement.sentence.clone(),
        message: check.message.as_deref(),
        aliases: &[],
        rest: quote!(#domain #insert_only),
    }
}

fn key(key: &Key) -> Rule<'_> {
    let values = match key.values {
        KeyValues::Columns => quote!(Key::Columns),
        KeyValues::Computed { .. } => quote!(Key::Computed),
        KeyValues::Unknown => quote!(Key::Unknown),
    };
    Rule {
        name: Some(&key.name),
        columns: &key.columns,
        demand: if key.nulls_not_distinct {
            quote!(UniqueWithNulls(#values))
        } else {
            quote!(Unique(#values))
        },
        sentence: english::key(key),
        message: key.message.as_deref(),
        aliases: &key.aliases,
        rest: match key.kind {
            KeyKind::Primary => quote!(.primary()),
            KeyKind::Unique | KeyKind::Index => TokenStream::new(),
        },
    }
}

fn foreign_key(key: &ForeignKey) -> Rule<'_> {
    let (schema, table, columns) = (&key.target.schema, &key.target.name, &key.target_columns);
    Rule {
        name: Some(&key.name),
        columns: &key.columns,
        demand: quote!(References { schema: #schema, table: #table, columns: &[#(#columns),*] }),
        sentence: english::foreign_key(key),
        message: key.message.as_deref(),
        aliases: &key.aliases,
        ..Rule::default()
    }
}

fn exclusion(exclusion: &Exclusion) -> Rule<'_> {
    Rule {
        name: Some(&exclusion.name),
        columns: &exclusion.columns,
        demand: quote!(Exclusion),
        sentence: english::exclusion(exclusion),
        message: exclusion.message.as_deref(),
        aliases: &exclusion.aliases,
        ..Rule::default()
    }
}

fn demand(demand: Demand<'_>) -> TokenStream {
    let with_text = |variant: TokenStream, text: &str| quote!(#variant(#text));
    let with_length = |variant: TokenStream, length: u32, unit: Unit| {
        let length = number(length);
        match unit {
            Unit::Characters => quote!(#variant(#length, Unit::Characters)),
            Unit::Bytes => quote!(#variant(#length, Unit::Bytes)),
            Unit::Items => quote!(#variant(#length, Unit::Items)),
        }
    };
    match demand {
        Demand::TextIn { values, .. } => quote!(TextIn(&[#(#values),*])),
        Demand::NumberIn(values) => {
            let values = values.iter().map(Number::as_str);
            quote!(NumberIn(&[#(#values),*]))
        }
        Demand::Min(Bound::Closed(min)) => with_text(quote!(AtLeast), min.as_str()),
        Demand::Min(Bound::Open(min)) => with_text(quote!(GreaterThan), min.as_str()),
        Demand::Max(Bound::Closed(max)) => with_text(quote!(AtMost), max.as_str()),
        Demand::Max(Bound::Open(max)) => with_text(quote!(LessThan), max.as_str()),
        Demand::MinLength(min, unit) => with_length(quote!(MinLength), min, unit),
        Demand::MaxLength(max, unit) => with_length(quote!(MaxLength), max, unit),
        Demand::ExactLength(length, unit) => with_length(quote!(ExactLength), length, unit),
        Demand::Pattern { pattern, negated: false } => {
            with_text(quote!(Matches), &pattern.source().text)
        }
        Demand::Pattern { pattern, negated: true } => {
            with_text(quote!(Avoids), &pattern.source().text)
        }
        Demand::Present => quote!(Present),
        Demand::Predicate(_) => quote!(Predicate),
        Demand::Unrecognized => quote!(Unrecognized),
    }
}
