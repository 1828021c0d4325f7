//! What a short-lived process asks of the heap. A memo belongs to its grammar, so each test has a grammar of its own.

use memory_tests::memory;

#[test]
fn a_first_parse_allocates_little_and_later_ones_less() {
    relparse::grammar! {
        struct Queries;
        skip r" +";
        token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+";

        pub query = "find" NAME ++ "," ("where" expr)? ("limit" NUMBER)?;
        expr
            = NUMBER | NAME ++ "." | NAME "(" expr ** "," ")" | "(" expr ")"
            > "-" expr
            > left { expr ("*" | "/") expr }
            > left { expr ("+" | "-") expr }
            > left { expr ("=" | "<" | ">") expr }
            > left { expr "and" expr }
            > left { expr "or" expr };
    }
    let query = "find name, age where (age + 1 > limits.low or size(name) = 0) and -rank < 2 * 3 limit 10";
    let allocations = |text| memory(|| Queries::new().tree(text).unwrap()).allocations;

    let first = allocations(query);
    assert!(first <= 200, "the first parse made {first} allocations");
    let other = allocations("find id where max(a, b / 2, c.d.e) - 1 = 4 or (((done)))");
    assert!(other <= 30, "new text made {other} allocations");
    let again = allocations(query);
    assert!(again <= 4, "the same text made {again} allocations");
}

#[test]
fn a_large_grammar_starts_without_a_copy_of_its_tables() {
    relparse::grammar! {
        #[prefer_first]
        struct Java;
        include "../relparse/examples/java/java8.grammar";
    }
    let first = memory(|| Java::new().tree("class A {}").unwrap());
    assert!(first.allocations <= 130, "{} allocations", first.allocations);
    assert!(first.peak <= 20e3, "{} bytes", first.peak);
}
