//! Fields, and the counts that give views their types, on random grammars.
//!
//! Each grammar has a twin without bindings or inline rules, in which every binding and every separator is a rule. The
//! twin's tree shows what they covered, and needs no fields for that.

use std::collections::BTreeSet;

use fastrand::Rng;
use relparse::__private::command::Untyped;
use relparse::__private::tree;
use relparse::{Memoization, Node, Tree};
use relparse_core::{Children, Compilation, Search, Selection, Settings, compile};
use relparse_runtime::parser::Program;
use relparse_runtime::tables::NodeKind;
use relparse_syntax::{Surroundings, read_text};
use tests::engine::{parser, program_of};

const RULES: usize = 3;
const FIELDS: [&str; 2] = ["x", "y"];

/// A piece of a grammar, and the same of its twin.
type Pair = [String; 2];

struct Writer<'a> {
    random: &'a mut Rng,
    is_inline: [bool; RULES],
    /// The twin's rules for bindings and separators.
    extra: Vec<String>,
}

impl Writer<'_> {
    fn grammars(mut self) -> Pair {
        let mut texts = ["#[prefer_first] struct G; pub "; 2].map(String::from);
        for rule in 0..RULES {
            let [own, twin] = self.choice(2);
            let attribute = if self.is_inline[rule] { "#[inline] " } else { "" };
            texts[0] += &format!("{attribute}{} = {own};\n", self.name(rule));
            texts[1] += &format!("{} = {twin};\n", self.name(rule));
        }
        texts[1] += &self.extra.join("\n");
        texts
    }

    fn name(&self, rule: usize) -> String {
        format!("{}_{rule}", if self.is_inline[rule] { "inline" } else { "rule" })
    }

    fn joined(&mut self, separator: &str, mut part: impl FnMut(&mut Self) -> Pair) -> Pair {
        let parts: Vec<Pair> = (0..self.random.usize(1..4)).map(|_| part(self)).collect();
        [0, 1].map(|side| parts.iter().map(|pair| &*pair[side]).collect::<Vec<_>>().join(separator))
    }

    fn choice(&mut self, depth: usize) -> Pair {
        self.joined(" | ", |writer| writer.joined(" ", |writer| writer.term(depth)))
    }

    fn term(&mut self, depth: usize) -> Pair {
        let [own, twin] = self.unbound(depth);
        match FIELDS.get(self.random.usize(..5)) {
            Some(field) => [format!("({field}:{own})"), self.wrapped(field, &twin)],
            None => [own, twin],
        }
    }

    fn wrapped(&mut self, role: &str, body: &str) -> String {
        let name = format!("{role}_{}", self.extra.len());
        self.extra.push(format!("{name} = {body};"));
        name
    }

    fn unbound(&mut self, depth: usize) -> Pair {
        match self.random.usize(..if depth == 0 { 6 } else { 10 }) {
            0..4 => {
                let literal = format!("\"{}\"", self.random.char('a'..='c'));
                [literal.clone(), literal]
            }
            4 | 5 => {
                let rule = self.random.usize(..RULES);
                [self.name(rule), self.name(rule)]
            }
            6 => self.choice(0).map(|body| format!("({body})")),
            7 => {
                let [items, separators] = [self.term(depth - 1), self.term(depth - 1)];
                let separator = self.wrapped("separator", &separators[1]);
                [format!("({} ++ {})", items[0], separators[0]), format!("({} ++ {separator})", items[1])]
            }
            _ => {
                let suffix = ["?", "*", "+", "*?", "{1,2}", "{1}"][self.random.usize(..6)];
                self.term(depth - 1).map(|item| format!("({item}{suffix})"))
            }
        }
    }
}

fn compiled(text: &str) -> Option<(Compilation, &'static Program)> {
    let source = read_text("random", text, Surroundings::default());
    assert!(source.mistakes.is_empty(), "{text}");
    let settings = Settings { search: Search::None, counts_children: true, ..Settings::default() };
    let mut compilation = compile(&source.grammar, settings);
    let program = Box::leak(Box::new(program_of(compilation.output.take()?)));
    Some((compilation, program))
}

fn tree_of<'input>(program: &'static Program, text: &'input str) -> Option<Tree<'input, Untyped>> {
    tree(parser(program, Memoization::Dominators), text, |_| None).ok()
}

type Bound<'tree> = (Node<'tree, 'tree, Untyped>, BTreeSet<&'static str>);

/// What the children of a node of the twin would be in the grammar itself, where these bindings are `around` it.
fn flattened<'tree>(twin: Node<'tree, 'tree, Untyped>, around: &BTreeSet<&'static str>) -> Vec<Bound<'tree>> {
    let of_child = |child: Node<'tree, 'tree, Untyped>| match child.name().split_once('_') {
        None | Some(("rule", _)) => vec![(child, around.clone())],
        Some(("inline", _)) => flattened(child, around),
        Some(("separator", _)) => flattened(child, &BTreeSet::new()),
        Some((field, _)) => flattened(child, &around.iter().copied().chain([field]).collect()),
    };
    twin.children().flat_map(of_child).collect()
}

/// Returns how many children are in a field.
fn compare(own: Node<Untyped>, twin: Node<Untyped>, compilation: &Compilation, program: &Program) -> usize {
    let fields =
        |child| FIELDS.into_iter().filter(move |field| own.fields(field).any(|other| other == child));
    let got: Vec<Bound> = own.children().map(|child| (child, fields(child).collect())).collect();
    let want = flattened(twin, &BTreeSet::new());
    let shown = |children: &[Bound]| format!("{children:?}");
    assert_eq!(shown(&got), shown(&want));
    if let Some(alternative) = relparse::__private::views::alternative(own) {
        check_counts(&got, &compilation.children[alternative as usize], compilation, program);
    }
    let below = got.iter().zip(&want).map(|(own, twin)| compare(own.0, twin.0, compilation, program));
    below.sum::<usize>() + got.iter().filter(|child| !child.1.is_empty()).count()
}

fn check_counts(got: &[Bound], promised: &Children, compilation: &Compilation, program: &Program) {
    let name = |kind| match kind {
        NodeKind::Rule(rule) => &program.tables().names[rule],
        NodeKind::Token(terminal) => &compilation.terminals[terminal].name,
    };
    let mut selected = 0;
    for (&selection, tally) in &promised.0 {
        let is_in = |(child, fields): &&Bound| match selection {
            Selection::All => true,
            Selection::Field(field) => fields.contains(&*compilation.fields[field]),
            Selection::Unbound(kind) => fields.is_empty() && child.name() == name(kind),
        };
        let members: Vec<_> = got.iter().filter(is_in).collect();
        assert!((tally.least..=tally.most).contains(&(members.len().min(2) as u8)));
        assert!(members.iter().all(|member| tally.kind.is_none_or(|kind| member.0.name() == name(kind))));
        selected += members.len();
    }
    assert_eq!(selected, got.iter().map(|child| 1 + child.1.len().max(1)).sum());
}

#[test]
fn fields_are_what_a_rule_in_the_place_of_each_binding_would_cover() {
    let mut random = Rng::with_seed(tests::seed());
    // For the grammars whose children tell, and for those that need marks.
    let mut bound = [0, 0];
    for _ in 0..400 {
        let is_inline = [false, random.bool(), random.bool()];
        let texts = Writer { random: &mut random, is_inline, extra: Vec::new() }.grammars();
        let [Some((compilation, own)), Some((_, twin))] = texts.each_ref().map(|text| compiled(text)) else {
            continue;
        };
        let has_marks = own.tables().marks.iter().any(|marks| !marks.is_empty());
        for text in tests::texts("abc", 4) {
            let (Some(tree), Some(twin)) = (tree_of(own, &text), tree_of(twin, &text)) else { continue };
            let check = std::panic::AssertUnwindSafe(|| compare(tree.root(), twin.root(), &compilation, own));
            let count =
                std::panic::catch_unwind(check).unwrap_or_else(|_| panic!("on {text:?}, with\n{}", texts[0]));
            bound[usize::from(has_marks)] += count;
        }
    }
    assert!(bound.iter().all(|&count| count > 500), "too few children were bound: {bound:?}");
}
