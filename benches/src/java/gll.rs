//! A GLL recognizer (Elizabeth Scott and Adrian Johnstone), the paper's baseline.
//!
//! To be fair to it, it runs on the same left-factored network and lexer tables, tests one token of lookahead
//! before every call and descriptor, has one stack node for each rule and position, and finishes each position
//! before the next, so that its sets stay small.

use relparse_runtime::tables::{
    ClassId, Dfa, EntryId, Outcome, RuleId, Set, StateId, Symbol, Tables, TerminalId,
};
use rustc_hash::FxHashSet;

/// A state, and the stack node to return through.
type Descriptor = (StateId, usize);

struct Node {
    rule: RuleId,
    /// The first of its edges.
    edges: Option<usize>,
}

struct Recognizer<'a> {
    tables: &'a Tables,
    /// By rule: its start state, what may follow it, and its latest node with the position of that.
    starts: &'a [StateId],
    follows: &'a [Set],
    latest: Vec<(usize, usize)>,
    nodes: Vec<Node>,
    /// Each with the next edge of its node.
    edges: Vec<(Descriptor, Option<usize>)>,
    seen: FxHashSet<Descriptor>,
    pending: Vec<Descriptor>,
    /// For the next position.
    shifted: Vec<Descriptor>,
}

/// Checks that GLL and relparse agree on the texts, and on each with some lines left out.
pub fn check(texts: &[String]) {
    for text in texts {
        let damaged = text
            .lines()
            .enumerate()
            .filter(|(number, _)| number % 97 != 96)
            .map(|(_, line)| line)
            .collect::<Vec<_>>()
            .join("\n");
        assert!(recognize(super::tables(), text));
        assert_eq!(recognize(super::tables(), &damaged), super::Java::new().recognize(&damaged).is_ok());
    }
}

pub fn recognize(tables: &'static Tables, text: &str) -> bool {
    static PREPARED: std::sync::OnceLock<(Vec<StateId>, Vec<Set>)> = std::sync::OnceLock::new();
    let (starts, follows) = PREPARED.get_or_init(|| prepare(tables));
    let entry = tables.derivation.entries.at(EntryId(0));
    let nodes = vec![Node { rule: tables.items.at(entry).rule, edges: None }];
    let latest = vec![(0, usize::MAX); starts.len()];
    let mut recognizer = Recognizer {
        tables,
        starts,
        follows,
        latest,
        nodes,
        edges: Default::default(),
        seen: Default::default(),
        pending: Default::default(),
        shifted: vec![(entry, 0)],
    };
    let mut rest = text.as_bytes();
    let mut position = 0;
    while !rest.is_empty() {
        match longest_match(&tables.lexicon.main, &mut rest) {
            Outcome::Token(class) if recognizer.read(class, position) => position += 1,
            Outcome::Skip(_) => {}
            _ => return false,
        }
    }
    recognizer.read(TerminalId::EDGE.class(), position)
}

/// By rule, its start state and what may follow it.
fn prepare(tables: &Tables) -> (Vec<StateId>, Vec<Set>) {
    let starts =
        StateId::all(tables.items.len()).filter(|&state| tables.items.at(state).length == 0).collect();
    let mut follows = vec![Set::default(); tables.rules.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (item, state) in tables.items.iter().zip(tables.derivation.states.iter()) {
            if let Symbol::Rule(rule) = item.symbol {
                let outer = if state.nullable { follows[item.rule].clone() } else { Default::default() };
                changed |= follows[rule].absorb(&tables.sets.get(state.first)) | follows[rule].absorb(&outer);
            }
        }
    }
    (starts, follows)
}

fn longest_match(lexer: &Dfa, rest: &mut &[u8]) -> Outcome {
    let text = *rest;
    let mut state = Dfa::START;
    let mut best = Outcome::Nothing;
    for (position, &byte) in text.iter().enumerate() {
        state = lexer.next(state, byte);
        match lexer.outcome(state) {
            _ if state == Dfa::DEAD => break,
            Outcome::Nothing => {}
            outcome => {
                best = outcome;
                *rest = &text[position + 1..];
            }
        }
    }
    best
}

impl Recognizer<'_> {
    /// Whether any descriptor shifts the token. Nulled calls are edges of the network, so no call returns empty.
    fn read(&mut self, class: ClassId, position: usize) -> bool {
        let tables = self.tables;
        self.seen.clear();
        while let Some(descriptor) = self.shifted.pop() {
            self.add(descriptor, class);
        }
        while let Some((id, node)) = self.pending.pop() {
            for (symbol, next) in tables.derivation.reads.at(id) {
                match symbol {
                    Symbol::Terminal(terminal) if terminal.class() == class => {
                        self.shifted.push((next, node))
                    }
                    Symbol::Rule(rule) if tables.has(tables.rules.at(rule).first, class) => {
                        self.call(rule, (next, node), position)
                    }
                    _ => {}
                }
            }
            for next in tables.derivation.nulls.at(id) {
                self.add((next, node), class);
            }
            let Node { rule, mut edges } = self.nodes[node];
            if !tables.derivation.reduces.at(id).is_empty()
                && self.latest[rule] != (node, position)
                && self.follows[rule.index()].contains(class.0)
            {
                while let Some(edge) = edges {
                    self.add(self.edges[edge].0, class);
                    edges = self.edges[edge].1;
                }
            }
        }
        !self.shifted.is_empty()
    }

    fn call(&mut self, rule: RuleId, caller: Descriptor, position: usize) {
        if self.latest[rule].1 != position {
            self.latest[rule] = (self.nodes.len(), position);
            self.pending.push((self.starts[rule.index()], self.nodes.len()));
            self.nodes.push(Node { rule, edges: None });
        }
        let node = &mut self.nodes[self.latest[rule].0];
        self.edges.push((caller, node.edges.replace(self.edges.len())));
    }

    fn add(&mut self, descriptor: Descriptor, class: ClassId) {
        let state = self.tables.derivation.states.at(descriptor.0);
        let may_finish =
            state.nullable && self.follows[self.nodes[descriptor.1].rule.index()].contains(class.0);
        if (self.tables.has(state.first, class) || may_finish) && self.seen.insert(descriptor) {
            self.pending.push(descriptor);
        }
    }
}
