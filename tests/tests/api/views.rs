//! The typed views that `nodes` declares.

use relparse::Node;

relparse::grammar! {
    struct Code;
    nodes ast;
    skip " ";
    token NAME = r"[a-z]+";
    token WholeNumber = r"[0-9]+";
    token COMMA_ = ",";
    pub block = statement*;
    statement = target:NAME "=" sum ";" => Set | call ";" => Run | "!" call ";" => Run | nested;
    nested = "{" block "}";
    call = path arguments;
    #[inline]
    arguments = "(" argument:sum ** "," ")";
    #[leaf]
    path = NAME ++ ".";
    sum = WholeNumber => Number | call | "(" sum ")" => Group > left { left:sum sign:("+" | "-") right:sum => Binary };
}

fn value(sum: ast::Sum) -> i32 {
    match sum.kind() {
        ast::SumKind::Number(number) => number.whole_number_token().text().parse().unwrap(),
        ast::SumKind::Call(call) => call.argument().map(value).product(),
        ast::SumKind::Group(group) => value(group.sum()),
        ast::SumKind::Binary(sum) if sum.sign().text() == "+" => value(sum.left()) + value(sum.right()),
        ast::SumKind::Binary(sum) => value(sum.left()) - value(sum.right()),
    }
}

fn texts<'input, G: relparse::Grammar>(
    nodes: impl Iterator<Item = Node<'input, 'input, G>>,
) -> Vec<&'input str> {
    nodes.map(|node| node.text()).collect()
}

#[test]
fn an_alternative_has_its_own_children_and_a_rule_those_of_any() {
    let tree = Code::new().tree("x = 9 - (1 + 2) - a.b(2, 3); !f(); { }").unwrap();
    let statements: Vec<_> = ast::Block::cast(tree.root()).unwrap().statement().collect();
    let [ast::StatementKind::Set(set), ast::StatementKind::Run(run), ast::StatementKind::Nested(nested)] =
        [0, 1, 2].map(|position| statements[position].kind())
    else {
        panic!("{statements:?}")
    };
    assert_eq!((set.target().text(), value(set.sum())), ("x", 0));
    assert_eq!((run.call().path().text(), nested.block().statement().len()), ("f", 0));
    assert_eq!(statements[0].target(), Some(set.target()));
    assert_eq!((statements[0].call(), statements[1].call()), (None, Some(run.call())));
    assert_eq!(statements[1].production(), Some(CodeProduction::StatementRun2));
}

#[test]
fn only_a_node_of_its_sort_is_cast() {
    let tree = Code::new().tree("a.b(1, 2, 3 + 4);").unwrap();
    let all = || tree.root().descendants();
    assert_eq!(texts(all().filter_map(ast::SumBinary::cast).map(|view| *view)), ["3 + 4"]);
    assert_eq!(texts(all().filter_map(ast::Path::cast).map(|view| *view)), ["a.b"]);
    assert_eq!(all().filter_map(ast::Sum::cast).count(), 5);
    // A separator is in no field.
    assert_eq!(texts(all().find_map(ast::Call::cast).unwrap().comma_token()), [",", ","]);
}

#[test]
fn a_required_child_is_in_every_recovered_tree() {
    let text = "x = 1 + f(2, (3)); { g(); }";
    for (start, end) in (0..text.len()).flat_map(|start| (start..=text.len()).map(move |end| (start, end))) {
        let damaged = format!("{}{}", &text[..start], &text[end..]);
        let tree = Code::new().tree_recovering(&damaged).value.unwrap();
        for sum in tree.root().descendants().filter_map(ast::SumBinary::cast) {
            assert_eq!(sum.children().collect::<Vec<_>>(), [*sum.left(), sum.sign(), *sum.right()]);
        }
        for set in tree.root().descendants().filter_map(ast::StatementSet::cast) {
            assert_eq!(set.target().next_sibling().unwrap().next_sibling(), Some(*set.sum()));
        }
    }
}

#[test]
fn names_that_would_clash_get_a_number() {
    relparse::grammar! {
        struct G;
        nodes views;
        token N = r"[0-9]";
        pub value = kind:N cast => Cast | "k" value_kind => Other;
        cast = "c" type:N into:N self? text;
        value_kind = text:N text;
        self = "s";
        text = "t";
    }
    let tree = G::new().tree("1c23st").unwrap();
    let value = views::Value::cast(tree.root()).unwrap();
    assert_eq!(value.kind2().unwrap().text(), "1");
    let views::ValueKind2::Cast(cast) = value.kind() else { panic!("{value:?}") };
    let cast = cast.cast2();
    assert_eq!((cast.r#type().text(), cast.into().text(), cast.self_().is_some()), ("2", "3", true));
    assert_eq!((cast.text().span(), (*cast).text()), (5..6, "c23st"));
    let tree = G::new().tree("k1t").unwrap();
    let kind = tree.root().children().find_map(views::ValueKind::cast).unwrap();
    assert_eq!((kind.text().text(), kind.text2().text()), ("1", "t"));
}

#[test]
fn parameters_counts_wildcards_and_types_are_respected() {
    #[derive(relparse::Ast)]
    enum Shape {
        Pair,
        Rest,
    }
    relparse::grammar! {
        struct G;
        nodes views;
        token N = r"[0-9]";
        token W = r"[a-z]";
        pub shape: Shape = pair<N, W> pair<N, N> => Pair | "#" _:W{1} _:N _ => Rest;
        pair<a, b> = first:a b;
    }
    let tree = G::new().tree("1a23").unwrap();
    let pairs: Vec<_> = views::ShapePair::cast(tree.root()).unwrap().pair().collect();
    assert_eq!([pairs[0].first().text(), pairs[0].w_token().unwrap().text()], ["1", "a"]);
    assert_eq!((pairs[0].n_token(), pairs[1].n_token().unwrap().text()), (None, "3"));
    let tree = G::new().tree("#a12").unwrap();
    let rest = views::ShapeRest::cast(tree.root()).unwrap();
    assert_eq!((texts(rest.w_token()), texts(rest.n_token())), (vec!["a"], vec!["1", "2"]));
    assert!(matches!(G::new().parse("#a12"), Ok(Shape::Rest)));
}

mod outer {
    pub mod inner {
        relparse::grammar! {
            pub(super) struct Words;
            pub nodes ast;
            scannerless;
            bytes;
            pub line = first:word (" " word)* => Words;
            line |= "-" => Dash;
            #[leaf]
            word = r"[a-z]"+;
        }
    }

    #[test]
    fn views_are_seen_as_far_as_the_parser_and_follow_a_dialect() {
        let tree = inner::Words::new().tree(b"ab c de").unwrap();
        let line = inner::ast::LineWords::cast(tree.root()).unwrap();
        assert_eq!((line.first().bytes(), line.word().len()), (&b"ab"[..], 2));
        let tree = inner::Words::new().tree(b"-").unwrap();
        assert!(matches!(inner::ast::Line::cast(tree.root()).unwrap().kind(), inner::ast::LineKind::Dash(_)));
    }
}

/// A child of `term` can be under any subset of the bindings, and there are too many of those to list.
#[test]
fn a_recursive_inline_rule_may_have_many_bindings() {
    relparse::grammar! {
        struct G;
        nodes ast;
        token N = "n";
        pub top = term;
        #[inline]
        term = N | "0" a:term b:term | "1" c:term d:term | "2" e:term f:term | "3" g:term h:term
            | "4" i:term j:term | "5" k:term l:term | "6" m:term o:term | "7" p:term q:term
            | "8" r:term s:term | "9" t:term u:term;
    }
    let tree = G::new().tree("0n9nn").unwrap();
    let top = ast::Top::cast(tree.root()).unwrap();
    assert_eq!([top.a().len(), top.b().len(), top.u().len(), top.c().len()], [1, 3, 1, 0]);
}

#[test]
fn no_field_parses_again_and_the_word_is_not_reserved() {
    relparse::grammar! {
        #[prefer_first]
        struct G;
        token N = r"[0-9]";
        pub nodes = most:N* rest:N+ => All | "(" only:N ")";
    }
    let trees = ["123", "(4)"].map(|text| G::new().tree(text).unwrap());
    let before = G::new().memo_statistics();
    assert_eq!(texts(trees[0].root().fields("most").chain(trees[1].root().fields("only"))), ["1", "2", "4"]);
    assert_eq!(G::new().memo_statistics(), before);
}
