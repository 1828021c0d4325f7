//! The tree of a file, for a grammar that has no Rust types.

pub mod formats;

use std::ops::Range;

use relparse_runtime::error::Error;
use relparse_runtime::input::Input;
use relparse_runtime::input::Repaired;
use relparse_runtime::parser::Parser;
use relparse_runtime::record::{Chain, Dialect};
use relparse_runtime::tree::{Arena, Fields, Spot};

use crate::files::File;

pub struct Tree<'a> {
    parser: Parser<'a>,
    file: &'a File,
    arena: Arena,
    repaired: Option<Repaired>,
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
    is_missing: bool,
}

impl<'a> Tree<'a> {
    pub fn new(parser: Parser<'a>, file: &'a File) -> Result<Self, Error> {
        let derivation = parser.derive(file.text.as_str().into(), Dialect::Tree, &[])?;
        Ok(Self { parser, file, arena: Arena::new(derivation, parser, &file.text)?, repaired: None })
    }

    /// With every error.
    pub fn recovering(parser: Parser<'a>, file: &'a File) -> (Option<Self>, Vec<Error>) {
        let (mended, mut errors) =
            parser.derive_recovering(file.text.as_str().into(), [Dialect::Tree; 2], &[]);
        let tree = mended.and_then(|(derivation, repaired)| {
            let arena =
                Arena::new(derivation, parser, &file.text).map_err(|error| errors.push(error)).ok()?;
            Some(Self { parser, file, arena, repaired })
        });
        (tree, errors)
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
                    (&tables.names[tables.owners.at(alternative).index()], None)
                }
            };
            Node {
                spot,
                depth,
                parent,
                name,
                span,
                text,
                is_missing: self.arena.is_missing(spot, self.repaired.as_ref()),
            }
        })
    }

    /// Gives the names of the bindings that cover a node.
    fn fields(&self) -> impl Fn(&Node) -> Vec<&'a str> {
        let fields = Fields::new(
            &self.arena,
            self.parser,
            Input { repaired: self.repaired.as_ref(), ..self.file.text.as_str().into() },
        );
        let names = &self.parser.program.tables().fields;
        move |node| fields.of(&self.arena, node.spot).map(|field| names[field.index()].as_str()).collect()
    }
}
