//! Prints the violations of each line of `rows.txt`: a type's number, and then its fields.

use std::str::{FromStr, SplitWhitespace};

use validator_runtime::generated::{Context, kind, sql};
use validator_runtime::{Field, Validate, Violations};

macro_rules! rows {
    ($($number:literal #[$table:meta] $name:ident { $(#[$column:meta] $field:ident),* })*) => {
        $(
            #[derive(validator_runtime::Validate)]
            #[$table]
            struct $name { $(#[$column] $field: Option<crate::Given>),* }
        )*

        pub const JUDGES: &[(usize, crate::Judge)] = &[
            $(($number, |words| crate::judge(&$name { $($field: crate::given(words)),* }))),*
        ];
    };
}

mod checks;
mod rows;

type Judge = fn(&mut SplitWhitespace<'_>) -> Result<(), Violations>;

fn main() {
    let judges: std::collections::HashMap<_, _> = rows::JUDGES.iter().copied().collect();
    for line in std::fs::read_to_string("rows.txt").unwrap().lines() {
        let mut words = line.split_whitespace();
        let judge = judges[&next::<usize>(&mut words)];
        for fault in judge(&mut words).err().into_iter().flatten() {
            print!("{} {}\t", fault.sqlstate(), fault.constraint().unwrap_or(""));
        }
        println!();
    }
}

fn judge(row: &impl Validate) -> Result<(), Violations> {
    row.validate()
}

/// A field for a column of any type, so that one struct can hold the ill-typed rows too.
enum Given {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    Text(String),
    List(Vec<Given>),
}

impl<Column> kind::Suits<Column> for Given {}

impl Field for Given {
    type Kind = Self;

    fn value<'a>(&'a self, cx: &'a Context) -> sql::Value<'a> {
        match self {
            Self::Null => sql::NULL,
            Self::Bool(value) => value.value(cx),
            Self::Integer(value) => value.value(cx),
            Self::Float(value) => value.value(cx),
            Self::Text(value) => value.value(cx),
            Self::List(value) => value.value(cx),
        }
    }
}

fn given(words: &mut SplitWhitespace<'_>) -> Option<Given> {
    Some(match words.next().unwrap() {
        "omitted" => return None,
        "null" => Given::Null,
        "bool" => Given::Bool(next(words)),
        "integer" => Given::Integer(next(words)),
        "float" => Given::Float(next(words)),
        "text" => {
            let characters = (0..next::<usize>(words)).map(|_| char::from_u32(next(words)));
            Given::Text(characters.collect::<Option<_>>().unwrap())
        }
        "list" => Given::List((0..next::<usize>(words)).filter_map(|_| given(words)).collect()),
        other => panic!("{other}"),
    })
}

fn next<T: FromStr>(words: &mut SplitWhitespace<'_>) -> T {
    words.next().and_then(|word| word.parse().ok()).unwrap()
}
