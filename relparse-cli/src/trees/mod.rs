//! The tree of a file, for a grammar that has no Rust types.

pub mod formats;

use std::ops::Range;

use relparse_runtime::error::Error;
use relparse_runtime::parser::Parser;
use relparse_runtime::record::{Chain, Dialect};
use relparse_runtime::tree::{Arena, Fields, Spot};

use crate::files::File;

pub struct Tree<'a> {
    parser: Parser<'a>,
    file: &'a File,
    arena: Arena,
}

struct Node<'a> {
    spot: Spot,
    depth: usize,
    /// The position of its parent among the nodes.
    parent: Option<usize>,
    name: &'a str,
    span: Range<usize>,
    /// If it is a token.
    text: Option<&'a str>,
}

impl<'a> Tree<'a> {
    pub fn new(parser: Parser<'a>, file: &'a File) -> Result<Self, Error> {
        let derivation = parser.derive(file.text.as_str().into(), Dialect::Tree, &[])?;
        Ok(Self { parser, file, arena: Arena::new(derivation, parser, &file.text)? })
    }

    /// Parents first, and from left to right.
    fn nodes(&self) -> impl Iterator<Item = Node<'a>> {
        let (tables, mut ancestors) = (self.parser.program.tables(), Vec::new());
        self.arena.descendants(self.arena.root()).enumerate().map(move |(position, (depth, spot))| {
            ancestors.truncate(depth);
            let (parent, span) = (ancestors.last().copied(), self.arena.span(spot));
            ancestors.push(position);
            let (name, text) = match self.arena.link(spot) {
                Chain::Leaf(terminal) => {
                    (&tables.terminals[terminal.index()].name, Some(&self.file.text[span.clone()]))
                }
                Chain::Node(alternative) | Chain::Unit(alternative, _) => {
                    (&tables.names[tables.owners[alternative.index()].index()], None)
                }
            };
            Node { spot, depth, parent, name, span, text }
        })
    }

    /// Gives the names of the bindings that cover a node.
    fn fields(&self) -> impl Fn(&Node) -> Vec<&'a str> {
        let fields = Fields::new(&self.arena, self.parser, self.file.text.as_str().into());
        let names = &self.parser.program.tables().fields;
        move |node| fields.of(&self.arena, node.spot).map(|field| names[field.index()].as_str()).collect()
    }
}
