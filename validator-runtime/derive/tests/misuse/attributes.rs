use validator_runtime::Validate;

#[derive(Validate)]
struct NoTable {
    title: String,
}

#[derive(Validate)]
#[checks(table = "film")]
struct QuotedTable;

#[derive(Validate)]
#[checks(table = checks::film, insert, patch)]
struct TwoOperations;

#[derive(Validate)]
#[checks(table = checks::film)]
struct UnknownSetting {
    #[checks(rename = "title")]
    name: String,
}

#[derive(Validate)]
#[checks(table = checks::film)]
struct TwoRoles {
    #[checks(column = "title", skip)]
    name: String,
}

#[derive(Validate)]
#[checks(table = checks::film)]
struct OneColumnTwice {
    title: String,
    #[checks(column = "title")]
    name: String,
}

#[derive(Validate)]
#[checks(table = checks::film)]
struct Unnamed(String);

#[derive(Validate)]
enum NotAStruct {}

fn main() {}
