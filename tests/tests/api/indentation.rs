use relparse::ErrorKind;

relparse::grammar! {
    struct G;
    skip r"[ \t]+|\\\r?\n";
    skip COMMENT = r"#[^\r\n]*";
    indentation END IN OUT except ("(" ")" | OPEN "]");
    token NAME = r"[a-z]+";
    token OPEN = "[";
    #[contextual]
    token REST = r"[^\r\n]+";
    pub file: String = lines:line* => { lines.join(";") };
    line: String
        = head:NAME _:("(" NAME* ")" | "[" "]" | "=" REST)? END => { head.into() }
        | head:NAME ":" END IN body:line+ OUT => { format!("{head}{{{}}}", body.join(";")) };
}

#[test]
fn blocks_follow_pythons_rules() {
    for (text, want) in [
        ("", ""),
        (" \n\t# a\n  ", ""),
        ("\u{feff}a:\n\tb:\n\t c\n\n # x\nd", "a{b{c}};d"),
        ("a:\n  b(\nx\n    y)\n  c[\n]\n", "a{b;c}"),
        ("a:\n  b \\\n= (\n  c # end", "a{b;c}"),
        ("a:\n  b\n    \x0cc\n", "a{b};c"),
    ] {
        for text in [text.to_string(), text.replace('\n', "\r\n")] {
            assert_eq!(G::new().parse(&text).as_deref(), Ok(want), "{text:?}");
            let tree = G::new().tree(&text).unwrap();
            let pieces = tree
                .tokens()
                .flat_map(|token| token.skips_before().map(|skip| skip.text()).chain([token.text()]));
            let spelled: String = pieces.chain(tree.skips_at_end().map(|skip| skip.text())).collect();
            assert_eq!(spelled, text.trim_start_matches('\u{feff}'));
            assert!(
                text.char_indices().all(|(end, _)| G::new().text_prefix(&text[..end]).is_ok()),
                "{text:?}"
            );
            assert!(G::new().text_prefix(&text).unwrap().is_complete());
        }
    }
}

#[test]
fn errors_are_at_the_first_token_of_the_line() {
    for (text, kind, want) in [
        ("a\n\n  b", ErrorKind::Syntax, "3:3: expected NAME or the end of the input, found an indented line"),
        ("a:\n b:\nc", ErrorKind::Syntax, "3:1: expected an indented line, found the end of the block"),
        ("a:\nb", ErrorKind::Syntax, "2:1: expected an indented line, found `b`"),
        ("a:\n    b\n  c", ErrorKind::Syntax, "3:3: this line is indented less"),
        ("a:\n\tb\n        c", ErrorKind::Syntax, "3:9: this line mixes tabs and spaces"),
        ("a:\n b:", ErrorKind::Incomplete, "2:4: expected an indented line, found the end of the input"),
        ("a(\nb\n", ErrorKind::Incomplete, "3:1: expected NAME or `)`, found the end of the input"),
    ] {
        let error = G::new().parse(text).unwrap_err();
        assert!(error.kind() == kind && error.to_string().starts_with(want), "{error}");
    }
    assert_eq!(G::new().parse("a:\nb").unwrap_err().expected().collect::<Vec<_>>(), ["IN"]);
}

#[test]
fn a_comment_goes_with_the_line_after_it() {
    let tree = G::new().tree("a:\n  # one\n  b\n\n# two\nc\n").unwrap();
    let lines = tree.root().descendants().filter(|node| node.rule() == Some(GRule::Line));
    let comment = |line: &relparse::Node<'_, 'static, G>| {
        line.skips_before().find(|skip| skip.name().is_some()).map(|skip| skip.text())
    };
    let want = [("a:\n  # one\n  b\n", None), ("b\n", Some("# one")), ("c\n", Some("# two"))];
    assert_eq!(lines.map(|line| (line.text(), comment(&line))).collect::<Vec<_>>(), want);
    assert_eq!(tree.node_at(22).map(|node| node.text()), Some("c"));
}

#[test]
fn a_prefix_has_its_blocks_open() {
    let prefix = G::new().text_prefix("a:\n  b\n").unwrap();
    assert_eq!(prefix.expected().collect::<Vec<_>>(), [GTerminal::Out, GTerminal::Name]);
    assert!(prefix.is_complete() && !G::new().text_prefix("a:\n").unwrap().is_complete());
    assert!(G::new().text_prefix("a\n b").is_err());
}

#[test]
fn indentation_needs_no_skip() {
    relparse::grammar! { struct Bare; indentation NL IN OUT; pub list = ("a" NL (IN list OUT)?)+; }
    let deep: String = (0..2_000).map(|depth| " ".repeat(depth) + "a\n").collect();
    assert_eq!(Bare::new().count(&deep).unwrap(), 1);
}
