use crate::Desk;

const ROUTE: &str = include_str!("../grammars/route.abnf");

impl Desk {
    /// The tree of `input` by the grammar that a `call` to `import` prints.
    fn tree_by(&self, call: &str, input: impl AsRef<[u8]>) -> Option<String> {
        self.put("imported.grammar", self.output(&format!("import {call}")));
        self.put("input", input);
        let answer = self.call("parse imported.grammar input --format lisp");
        Some(answer.output.strip_prefix("input\t")?.trim_end().to_string())
    }
}

#[test]
fn pasted_text_keeps_its_names_order_and_comments() {
    for line_end in ["\n", "\r\n", "\r"] {
        let desk = Desk::with(&[("route.abnf", &ROUTE.replace('\n', line_end))]);
        let answer = desk.call("import route.abnf");
        assert_eq!(
            (answer.output.as_str(), answer.messages.as_str()),
            (include_str!("../grammars/route.grammar"), "")
        );
    }
}

#[test]
fn a_name_is_one_node_and_case_counts_where_it_is_asked() {
    let desk = Desk::with(&[("route.abnf", ROUTE)]);
    let tree =
        "(route (stop LOCKER (text 12)) (arrow  ->) (stop (depot (ALPHA Z) (text ü%2frich) # (number 10))))";
    assert_eq!(desk.tree_by("route.abnf", "LOCKER12 ->Zü%2frich#10").as_deref(), Some(tree));
    assert_eq!(desk.tree_by("route.abnf", "home"), None);
    assert_eq!(desk.tree_by("route.abnf --start NUMBER", "10").as_deref(), Some("(number 1 (text 0))"));
}

#[test]
fn files_fill_each_others_gaps() {
    let desk = Desk::with(&[
        ("a.abnf", "pair = key \"=\" value\nvalue = <see the other>\nsign =/ \"+\"\n"),
        ("b.abnf", "KEY = 1*<alpha>\nValue = sign 1*digit\nsign = \"-\"\npair = \"x\"\n"),
    ]);
    let tree = "(pair (KEY ab) = (Value +12))";
    assert_eq!(desk.tree_by("a.abnf b.abnf", "ab=+12").as_deref(), Some(tree));
    desk.fails(
        "import a.abnf b.abnf",
        0,
        &["left out, since `a.abnf` defines `pair` otherwise", "b.abnf:4:1"],
    );
    let warnings = [
        "no rule is named `key`",
        "a.abnf:1:8",
        "prose cannot be imported",
        "a.abnf:2:9",
        "which no file defines",
    ];
    desk.fails("import a.abnf", 0, &warnings);
}

#[test]
fn prose_may_point_to_a_rule_of_another_file() {
    let desk = Desk::with(&[
        (
            "a.abnf",
            "place = town \":\" gate\ntown = <name, see [RFC0], Section 2>\ngate = <gate, see [RFC0]>\n",
        ),
        ("b.abnf", "name = 1*ALPHA\ngate = 1*DIGIT\n"),
    ]);
    assert_eq!(desk.tree_by("a.abnf b.abnf", "ab:1").as_deref(), Some("(place (town (name ab)) : (gate 1))"));
    desk.fails("import a.abnf", 0, &["prose cannot be imported", "a.abnf:2:8", "a.abnf:3:8"]);
}

#[test]
fn values_can_be_bytes() {
    let desk = Desk::with(&[("a.txt", "frame = %xFF.0D body\nbody = 1*%x80-FE\n")]);
    assert_eq!(
        desk.tree_by("a.txt --abnf --bytes", b"\xFF\r\x80\x9b").as_deref(),
        Some(r"(frame \xFF\r (body \x80\x9B))")
    );
    assert_eq!(desk.tree_by("a.txt --abnf", "ÿ\ré").as_deref(), Some(r"(frame ÿ\r (body é))"));
    desk.fails("import a.txt", 1, &["for ABNF, pass `--abnf`"]);
    desk.fails("import a.txt --bytes", 2, &["`--bytes` is for ABNF"]);
}

#[test]
fn a_bad_file_gets_an_error_with_its_place() {
    let nested = format!("a = {}b{}", "(".repeat(5_000), ")".repeat(5_000));
    for (text, parts) in [
        ("", ["expected a name", ":1:1"]),
        ("a = (b\n", ["expected", ":2:1"]),
        ("a = b\nc d\n", ["begins a line as a rule does", ":2:1"]),
        ("a = b c = d", ["does not begin its line", ":1:7"]),
        ("a = \"x\"\nA = \"y\"", ["already defined", ":2:1"]),
        ("a = 1#b", ["HTTP's own", ":1:6"]),
        ("a = 3*2b", ["fewest rounds", ":1:5"]),
        ("a = %x39-30", ["ends before it begins", ":1:5"]),
        ("a = %b12", ["wrong digit", ":1:5"]),
        ("a = %xD800", ["no character", ":1:5"]),
        ("a = 5000\"x\"", ["at most 4096", "the result"]),
        (&nested, ["nests deeper", ":1:"]),
    ] {
        Desk::with(&[("a.abnf", text)]).fails("import a.abnf", 1, &parts);
    }
}
