use validator_runtime::Validate;

#[path = "../../../doc/checks.rs"]
mod checks;

struct Title;

#[derive(Validate)]
#[checks(table = checks::film)]
struct WrongTypes {
    title: Title,
    length: Option<String>,
    #[checks(nested)]
    cast: String,
}

fn main() {}
