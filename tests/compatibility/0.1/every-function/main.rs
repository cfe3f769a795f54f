mod checks;
mod names;

use validator_runtime::Validate;

#[derive(Validate)]
#[checks(table = checks::calls, insert)]
struct Defaults {
    id: i32,
}

fn main() {
    for fault in (Defaults { id: 1 }).validate().unwrap_err() {
        println!("{} {}", fault.sqlstate(), fault.constraint().unwrap());
    }
}
