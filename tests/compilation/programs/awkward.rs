mod checks;

use validator_runtime::Validate;

#[derive(Validate)]
#[checks(table = checks::self_)]
struct Awkward {
    r#type: i32,
    self_: i32,
    #[checks(column = "2xl")]
    xxl: i32,
    #[checks(column = "userId")]
    camel: i32,
    user_id: i32,
    created_at: i32,
    #[checks(column = "a \"b\" */ {c}")]
    quoted: i32,
    größe: i32,
    mood: &'static str,
    #[checks(column = "new\nline\u{1b}[31m\u{202e}")]
    controls: &'static str,
    pattern: &'static str,
    words: &'static str,
}

macro_rules! show_zero {
    ($table:path, $column:literal) => {{
        #[derive(Validate)]
        #[checks(table = $table)]
        struct One(#[checks(column = $column)] i32);
        println!("{}", One(0).validate().unwrap_err());
    }};
}

fn main() {
    let row = Awkward {
        r#type: 0,
        self_: 0,
        xxl: 0,
        camel: 0,
        user_id: 0,
        created_at: 0,
        quoted: 0,
        größe: 0,
        mood: "\u{1b}[2J",
        controls: "\u{202e}",
        pattern: "",
        words: "a b",
    };
    for violation in row.validate().unwrap_err() {
        println!("{}: {violation}", violation.path());
    }
    show_zero!(checks::mod_, "fn");
    show_zero!(checks::r#type, "v");
    show_zero!(checks::café, "v");
    show_zero!(checks::shop::shop, "v");
    show_zero!(checks::r#async::super_, "v");
}
