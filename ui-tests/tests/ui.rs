//! `TRYBUILD=overwrite cargo test -p ui-tests` rewrites the expected messages. Read them before committing.

#[test]
fn messages() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/fail/*.rs");
    cases.pass("tests/pass/*.rs");
}
