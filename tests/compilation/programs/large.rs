mod checks;

use validator_runtime::{Validate, Violation};

#[derive(Validate)]
#[checks(table = checks::t)]
struct Row {
    a: i32,
    b: i32,
}

fn main() {
    assert!(Row { a: 1, b: 1098 }.validate().is_ok());
    let faults = Row { a: 299, b: -300 }.validate().unwrap_err();
    let names: Vec<_> = faults.iter().filter_map(Violation::constraint).collect();
    println!("{}", names.join(" "));
}
