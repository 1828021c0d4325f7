use crate::{Desk, SUMS};

#[test]
fn mistakes_come_with_their_lines() {
    let desk = Desk::with(&[
        ("g", "pub top = item*;\nitems = \"a\";\n"),
        ("unused", "pub top = \"a\";\nspare = \"b\";"),
    ]);
    desk.fails(
        "check g",
        1,
        &["g:1:11", "1 | pub top = item*;\n  |           ^^^^", "did you mean `items`?", "1 error"],
    );
    desk.fails("check unused", 0, &["warning: the rule `spare` is unused"]);
    desk.fails("check unused --deny-warnings", 1, &["1 warning"]);
}

#[test]
fn the_search_goes_deeper_than_the_macros() {
    let rules = (0..500).map(|n| format!(r#"r{n} = "<{n}" (a "x" | b "x" | b "y");"#)).collect::<String>();
    let names = (0..500).map(|n| format!("r{n}")).collect::<Vec<_>>().join(" | ");
    let grammar = format!(
        r#"skip " "; pub top = {names}; a = "(" a ")" | "a" | "c"; b = "(" b ")" | "b" | "c"; {rules}"#
    );
    let desk = Desk::with(&[("g", &grammar)]);
    let found = |call: &str| desk.call(call).messages.matches("is ambiguous").count();
    assert!(found("check g --effort 1") < 500);
    assert_eq!(found("check g"), 500);
}

#[test]
fn each_preference_is_explained() {
    let grammar = r#"skip " "; pub top = step | idle;
#[prefer_first] step = "go" | "if" step ("else" step)?;
#[prefer_longest] idle = "zzz";"#;
    let explained = "g:2:17: `#[prefer_first]` in `step`
    input  if if go else go
    takes  [if [if go else go]]
    over   [if [if go] else go]
g:3:19: `#[prefer_longest]` in `idle`
    no input was found for it to decide
";
    assert_eq!(Desk::with(&[("g", grammar)]).output("check g --explain"), explained);
}

#[test]
fn a_diagram_keeps_grammar_text_as_text() {
    let page = Desk::with(&[("g", SUMS)]).output("diagram g");
    assert_eq!((page.matches("<svg").count(), page.matches("&lt;script&gt;").count()), (3, 1));
    assert!(
        !page.contains("<script")
            && !page.contains("<b>")
            && page.contains("href=\"#atom\"")
            && page.contains("id=\"NAME\"")
    );
}
