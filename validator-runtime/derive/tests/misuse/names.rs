use validator_runtime::Validate;

#[path = "../../../doc/checks.rs"]
mod checks;

#[derive(Validate)]
#[checks(table = checks::film)]
struct WrongField {
    titel: String,
}

#[derive(Validate)]
#[checks(table = checks::film)]
struct WrongColumn {
    #[checks(column = "lenght")]
    minutes: i16,
}

#[derive(Validate)]
#[checks(table = checks::flim)]
struct WrongTable {
    title: String,
}

fn main() {}
