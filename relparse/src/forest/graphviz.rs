//! A forest in Graphviz's language.
//!
//! The engine's inner nodes are drawn, as points, only where they are shared or hold a choice. That keeps the
//! picture no larger than the forest, and an unambiguous one looks like its tree.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use relparse_runtime::content::Content;
use relparse_runtime::forest::{Family, Forest, NodeId};

/// The nodes that are rules of their own to the user.
pub(super) fn boundaries(forest: &Forest) -> Vec<NodeId> {
    let order = forest.order();
    let mut is_boundary = vec![false; forest.size()];
    is_boundary[forest.root] = true;
    for family in order.iter().flat_map(|&node| forest.families(node)) {
        for child in family.children() {
            is_boundary[child] |= forest.is_boundary(family, child);
        }
    }
    order.into_iter().filter(|&node| is_boundary[node]).collect()
}

pub(super) fn write(forest: &Forest, text: Content) -> String {
    let order = forest.order();
    let mut parents = vec![0u32; forest.size()];
    for child in order.iter().flat_map(|&node| forest.families(node)).flat_map(Family::children) {
        parents[child] += 1;
    }
    for node in boundaries(forest) {
        parents[node] += 2;
    }
    let drawn: Vec<NodeId> = order
        .into_iter()
        .rev()
        .filter(|&node| forest.terminal(node).is_some() || forest.width(node) != 1 || parents[node] > 1)
        .collect();
    let mut picture = Picture {
        forest,
        numbers: vec![None; forest.size()],
        dot: String::from("digraph forest {\n  ordering=out\n  edge [arrowhead=none]\n"),
    };
    for (number, &node) in drawn.iter().enumerate() {
        picture.numbers[node] = Some(number);
    }
    for (number, &node) in drawn.iter().enumerate() {
        picture.draw(node, &format!("n{number}"), text);
    }
    picture.dot + "}\n"
}

struct Picture<'a> {
    forest: &'a Forest<'a>,
    /// By node, if it is drawn.
    numbers: Vec<Option<usize>>,
    dot: String,
}

impl Picture<'_> {
    fn draw(&mut self, node: NodeId, name: &str, text: Content) {
        let forest = self.forest;
        let is_choice = self.forest.width(node) > 1;
        let look = match (forest.terminal(node), forest.name(node)) {
            (Some(_), _) => format!("shape=box label=\"{}\"", escape(&forest.token_text(node, text))),
            (_, Some(rule)) => format!("label=\"{}\\n{:?}\"", forest.tables.names[rule], forest.span(node)),
            _ => String::from("shape=point"),
        };
        self.dot += &format!("  {name} [{look}{}]\n", if is_choice { " color=red" } else { "" });
        for (index, family) in forest.families(node).enumerate().filter(|_| forest.terminal(node).is_none()) {
            if is_choice {
                self.dot += &format!(
                    "  {name}_{index} [shape=point color=red]\n  {name} -> {name}_{index} [color=red]\n"
                );
                self.connect(&format!("{name}_{index}"), family);
            } else {
                self.connect(name, family);
            }
        }
    }

    fn connect(&mut self, from: &str, family: Family) {
        let mut pending: Vec<NodeId> = family.children().rev().collect();
        while let Some(node) = pending.pop() {
            match self.numbers[node] {
                Some(number) => self.dot += &format!("  {from} -> n{number}\n"),
                None => pending.extend(self.forest.family(node, 0).children().rev()),
            }
        }
    }
}

/// Labels take backslash escapes and HTML entities.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
