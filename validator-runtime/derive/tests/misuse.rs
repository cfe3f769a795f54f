//! What rustc says of a misused derive. It lives here because trybuild compiles every dependency of
//! the crate that it runs in.

#[test]
fn a_mistake_is_reported_where_it_is_made() {
    trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
}
