relparse::grammar! {
    struct Lists;
    skip r"\s+|#[^\n]*";
    token WORD = r"\w+";
    pub item = atom | marks "(" item ** "," ")" marks;
    atom = WORD;
    marks = "!"*;
}

#[test]
fn a_tree_prints_as_an_outline() {
    let want = r#"item 1..9
  marks 1..1
  "(" 1..2
  item 2..3
    atom 2..3
      WORD 2..3 "a"
  "," 3..4
  item 5..7
    atom 5..7
      WORD 5..7 "é"
  ")" 7..8
  marks 8..9
    "!" 8..9
"#;
    assert_eq!(Lists::new().tree(" (a, é)! ").unwrap().to_string(), want);
}

#[test]
fn nodes_know_their_children() {
    let tree = Lists::new().tree("(a,(b))").unwrap();
    let items = tree.root().children().filter(|child| child.rule() == Some(ListsRule::Item));
    assert_eq!(
        items.map(|item| (item.text(), item.production().unwrap())).collect::<Vec<_>>(),
        [("a", ListsProduction::Item1), ("(b)", ListsProduction::Item2)]
    );
    assert_eq!(
        tree.root().descendants().filter(|node| node.terminal() == Some(ListsTerminal::Word)).count(),
        2
    );
}

#[test]
fn tokens_and_skipped_text_spell_the_input() {
    let text = "\u{feff} # one\r\n( a ,# two\n b ) # end";
    let tree = Lists::new().tree(text).unwrap();
    let spelled: String = tree.tokens().flat_map(|token| [token.skipped_before(), token.text()]).collect();
    assert_eq!(spelled + tree.skipped_at_end(), text);
    assert_eq!(tree.tokens().count(), 5);
}

#[test]
fn a_tree_may_have_no_tokens() {
    relparse::grammar! { struct G; skip " "; pub top = "a"*; }
    let tree = G::new().tree("  ").unwrap();
    assert_eq!((tree.root().span(), tree.root().children().len(), tree.skipped_at_end()), (0..0, 0, "  "));
}

#[test]
fn nothing_recurses_on_a_deep_input() {
    let text = "(".repeat(100_000) + &")".repeat(100_000);
    let tree = Lists::new().tree(&text).unwrap();
    let forest = Lists::new().forest(&text).unwrap();
    assert_eq!(tree.root().descendants().count(), 500_000);
    assert_eq!(tree.to_string().lines().count(), 500_000);
    assert_eq!(forest.to_graphviz().matches("->").count(), 499_999);
    let all = forest.evaluate(relparse::semiring::Unique::step).unwrap();
    assert_eq!(all.derivations().map(|steps| steps.len()).collect::<Vec<_>>(), [800_000]);
}

fn texts<G: relparse::Grammar>(node: relparse::Node<G>, field: &str) -> String {
    node.fields(field).map(|child| child.text()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_field_is_what_its_binding_covered_in_the_reading_taken() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        token N = r"[0-9]";
        pub greedy = most:N* !"-" rest:N+;
        pub lazy = fewest:N*? rest:N+;
        pub separated = all:("(" N ++ (sign:("+" | "-") "."?) ")");
        pub signs = all:N ++ (sign:"+");
        pub lifted: () = first:N ("," next:N)* => { _ = (first, next) };
        #[allow(empty_repetition)]
        pub given = pair<key:N, N> last:maybe+;
        #[inline]
        pair<a, b> = a ":" value:b;
        maybe = "?"?;
    }
    let fields = |tree: Result<relparse::Tree<G>, _>, names: [&str; 2]| {
        let tree: relparse::Tree<G> = tree.unwrap_or_else(|error: relparse::Error| panic!("{error}"));
        names.map(|name| texts(tree.root(), name))
    };
    assert_eq!(fields(G::new().tree("123"), ["most", "rest"]), ["1 2", "3"]);
    assert_eq!(fields(G::new().lazy().tree("123"), ["fewest", "rest"]), ["", "1 2 3"]);
    assert_eq!(fields(G::new().separated().tree("(1+2-.3)"), ["all", "sign"]), ["( 1 2 3 )", "+ -"]);
    assert_eq!(fields(G::new().signs().tree("1+2"), ["all", "sign"]), ["1 2", "+"]);
    assert_eq!(fields(G::new().lifted().tree("1,2,3"), ["next", "unknown"]), ["2 3", ""]);
    assert_eq!(fields(G::new().given().tree("1:2??"), ["key", "value"]), ["1", "2"]);
    assert_eq!(fields(G::new().given().tree("1:2??"), ["last", "a"]), ["? ?", ""]);
}

#[test]
fn an_inline_rule_leaves_no_node_unless_it_is_the_root() {
    relparse::grammar! {
        struct G;
        tokens char;
        token N = '0'..='9';
        token "," = ',';
        token "!" = '!';
        pub top = list "!";
        #[inline]
        pub list = before:list "," last:item | item;
        item = digit:N;
    }
    fn tokens(text: &str) -> relparse::Tokens<'_, '_, char> {
        relparse::Tokens::infallible(text, text.char_indices().map(|(at, token)| (token, at..at + 1)))
    }
    for tree in [G::new().tree(tokens("1,2,3!")).unwrap(), G::new().list().tree(tokens("1,2,3")).unwrap()] {
        let root = tree.root();
        assert_eq!(
            root.children().take(3).map(|child| child.name()).collect::<Vec<_>>(),
            ["item", "\",\"", "item"]
        );
        assert_eq!(["before", "last", "digit"].map(|field| texts(root, field)), ["1 , 2", "2 3", ""]);
        assert_eq!(
            (root.span().start, root.field("last").map(|item| texts(item, "digit"))),
            (0, Some("2".into()))
        );
    }
    assert_eq!(G::new().list().tree(tokens("1")).unwrap().root().production(), Some(GProduction::List2));
    let long = "1,".repeat(100_000) + "1!";
    assert_eq!(G::new().tree(tokens(&long)).unwrap().root().fields("before").count(), 199_999);
}

#[test]
fn every_way_through_a_tree_agrees_with_the_way_down() {
    let text = format!("\u{feff} ( é,\r\n !((),  # note\n{}b)!,()) ", "雪雪, ".repeat(100));
    let tree = Lists::new().tree(&text).unwrap();
    let nodes: Vec<_> = tree.root().descendants().collect();
    assert_eq!(
        (tree.root().parent(), std::collections::HashSet::<_>::from_iter(&nodes).len()),
        (None, nodes.len())
    );
    let seen = |node: Option<&relparse::Node<'_, '_, Lists>>| {
        node.map(|node| (nodes.iter().position(|other| other == node), node.span()))
    };
    for node in &nodes {
        let children: Vec<_> = node.children().collect();
        for (position, child) in children.iter().enumerate() {
            assert_eq!(seen(child.parent().as_ref()), seen(Some(node)));
            assert_eq!(seen(child.next_sibling().as_ref()), seen(children.get(position + 1)));
            assert_eq!(seen(child.previous_sibling().as_ref()), seen(children.get(position.wrapping_sub(1))));
        }
        let before = &text[3..node.span().start];
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        assert_eq!((node.line(), node.column()), (before.matches('\n').count() + 1, column));
    }
    for offset in 0..text.len() + 2 {
        assert_eq!(tree.node_at(offset).as_ref(), nodes.iter().rfind(|node| node.span().contains(&offset)));
    }
}

#[test]
fn a_tree_is_serialized_as_a_list() {
    relparse::grammar! { struct G; pub top = "(" inner:top? ")"; }
    let rows = serde_json::to_value(G::new().tree("(())").unwrap()).unwrap();
    let row = serde_json::json!({ "name": "top", "parent": 0, "fields": ["inner"], "start": 1, "end": 3, "text": null, "missing": false });
    assert_eq!((&rows[2], &rows[4]["parent"], &rows[5]["text"]), (&row, &2.into(), &")".into()));
    let deep = "(".repeat(20_000) + &")".repeat(20_000);
    assert_eq!(
        serde_json::to_value(G::new().tree(&deep).unwrap()).unwrap().as_array().unwrap().len(),
        60_000
    );
}

/// If each separator looked again at those inside it, this would take hours.
#[test]
fn fields_stay_linear_where_an_inline_rule_recurses_through_a_separator() {
    relparse::grammar! { struct G; pub top = list; #[inline] list = items:"a" ++ (open:"(" list ")"); }
    let text = "a(".repeat(100_000) + "a" + &")a".repeat(100_000);
    let tree = G::new().tree(&text).unwrap();
    assert_eq!(["items", "open"].map(|field| tree.root().fields(field).count()), [200_001, 100_000]);
}

#[test]
fn a_walk_enters_and_leaves_each_node_inside_its_ancestors() {
    let tree = Lists::new().tree("!(a, (), (b)!)").unwrap();
    let mut open = Vec::new();
    let mut entered = Vec::new();
    for visit in tree.root().walk() {
        match visit {
            relparse::Visit::Enter(node) => {
                assert!(node.ancestors().eq(open.iter().rev().copied()));
                open.push(node);
                entered.push(node);
            }
            relparse::Visit::Leave(node) => assert_eq!(open.pop(), Some(node)),
        }
    }
    assert_eq!((open, entered), (Vec::new(), tree.root().descendants().collect()));
}

#[test]
fn a_walk_passes_over_only_the_node_just_entered() {
    let tree = Lists::new().tree("(a, (b), c)").unwrap();
    let mut walk = tree.root().walk();
    let mut left = Vec::new();
    while let Some(visit) = walk.next() {
        match visit {
            relparse::Visit::Enter(node) if node.text() == "(b)" => walk.skip_children(),
            relparse::Visit::Enter(_) => {}
            relparse::Visit::Leave(node) => {
                left.extend((node.name() == "item").then(|| node.text()));
                walk.skip_children();
            }
        }
    }
    assert_eq!(left, ["a", "(b)", "c", "(a, (b), c)"]);
    let deep = "(".repeat(50_000) + &")".repeat(50_000);
    let tree = Lists::new().tree(&deep).unwrap();
    assert_eq!(tree.root().walk().count(), 2 * tree.root().descendants().count());
}
