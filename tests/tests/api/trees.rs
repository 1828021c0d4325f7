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
    let (tree, forest) = (Lists::new().tree(&text).unwrap(), Lists::new().forest(&text).unwrap());
    assert_eq!(tree.root().descendants().count(), 500_000);
    assert_eq!(tree.to_string().lines().count(), 500_000);
    assert_eq!(forest.to_graphviz().matches("->").count(), 499_999);
    let all = forest.evaluate(relparse::semiring::Unique::step).unwrap();
    assert_eq!(all.derivations().map(|steps| steps.len()).collect::<Vec<_>>(), [800_000]);
}
