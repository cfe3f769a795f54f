//! `grammar.txt`: the families of types, and the ways to make an expression of each.

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;

pub struct Grammar(BTreeMap<String, Family>);

#[derive(Default)]
pub struct Family {
    pub name: String,
    /// The first type can hold the values of all the others.
    pub types: Vec<String>,
    pub values: Vec<String>,
    pub literals: Vec<String>,
    pub forms: Vec<String>,
}

impl Grammar {
    pub fn read() -> Self {
        let mut families = BTreeMap::<String, Family>::new();
        let text = data_file("grammar.txt");
        for line in text.lines().filter(|line| line.starts_with(char::is_alphabetic)) {
            let (head, items) = line.split_once(": ").expect(line);
            let (name, list) = head.split_once(' ').expect(line);
            let family = families.entry(name.to_owned()).or_default();
            name.clone_into(&mut family.name);
            let list = match list {
                "types" => &mut family.types,
                "values" => &mut family.values,
                "literals" => &mut family.literals,
                "forms" => &mut family.forms,
                other => panic!("{other} is no list"),
            };
            let unescape = |item: &str| item.replace('∅', "").replace('␣', " ").replace('␤', "\n");
            list.extend(items.split(" ; ").map(unescape));
        }
        Self(families)
    }

    pub fn family(&self, name: &str) -> &Family {
        self.0.get(name).expect(name)
    }

    pub fn any_family(&self, rng: &mut Rng) -> &Family {
        self.family(pick(rng, &self.family("any").types))
    }
}

pub fn pick<'a>(rng: &mut Rng, items: &'a [impl AsRef<str>]) -> &'a str {
    items[rng.usize(..items.len())].as_ref()
}

/// Reads a data file at run time, so that trying a new case needs no build.
pub fn data_file(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("execution/agreement");
    std::fs::read_to_string(folder.join(name)).unwrap()
}
