mod checks;

use validator_runtime::{Validate, bind};

#[derive(Validate)]
#[checks(table = checks::film)]
struct Partial {
    #[checks(column = "length")]
    minutes: Option<i64>,
    reviews: i32,
    #[checks(skip)]
    _notify: (),
}

#[derive(Validate, Default)]
#[checks(table = checks::film, insert)]
struct Insert<'a> {
    #[checks(default)]
    id: Option<i32>,
    title: Option<&'a str>,
    #[checks(default)]
    slug: Option<&'a str>,
    #[checks(default)]
    state: Option<&'a str>,
    reviews: Option<i32>,
    #[checks(sensitive)]
    contact: Option<&'a str>,
}

#[derive(Validate, Default)]
#[checks(table = checks::film, patch)]
#[allow(clippy::option_option)]
struct Patch {
    id: i32,
    title: Option<Option<String>>,
    contact: Option<String>,
}

#[derive(Validate)]
struct Import<'a> {
    #[checks(nested)]
    films: Vec<Insert<'a>>,
    #[checks(nested)]
    change: Option<Box<Patch>>,
}

mod proto {
    pub struct Film {
        pub name: String,
    }
}

bind! {
    #[checks(table = checks::film)]
    proto::Film { #[checks(column = "title")] name }
}

fn show(label: &str, row: &impl Validate) {
    println!("{label}");
    for fault in row.validate().err().into_iter().flatten() {
        let (code, state, path) = (fault.code(), fault.sqlstate(), fault.path());
        println!("  {code} {state} {path}: {fault}");
    }
}

fn film(slug: &str) -> Insert<'_> {
    Insert {
        title: Some("Ran"),
        slug: Some(slug),
        state: Some("live"),
        ..Insert::default()
    }
}

fn main() {
    for minutes in [None, Some(999), Some(99_999), Some(10)] {
        let row = Partial {
            minutes,
            reviews: 1,
            _notify: (),
        };
        show(&format!("partial, {minutes:?}"), &row);
    }

    show("insert, valid", &film("ran"));
    show("insert, empty", &Insert::default());
    let mut row = film("Ran");
    (row.id, row.state, row.reviews) = (Some(1), None, Some(1));
    (row.title, row.contact) = (Some("Dr. Strangelove or: How I"), Some("a long secret"));
    show("insert, all wrong", &row);

    let mut patch = Patch::default();
    show("patch, unchanged", &patch);
    (patch.title, patch.contact) = (Some(None), Some("someone@example.org".to_owned()));
    show("patch, wrong", &patch);

    let import = Import {
        films: vec![film("ran"), film(""), film("ran")],
        change: Some(Box::new(patch)),
    };
    show("nested", &import);
    println!("{}", import.films.validate().unwrap_err());

    let name = "nul\0".to_owned();
    show("bound", &proto::Film { name });
}
