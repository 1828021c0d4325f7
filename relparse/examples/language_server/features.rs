//! What the server tells an editor, for any grammar.

use std::collections::BTreeSet;
use std::ops::Range;

use relparse::{Error, Grammar, Node, TextPrefix, Tree, Visit};
use serde_json::{Value, json};

use crate::document::Document;

/// The protocol nests symbols and ranges, and neither side survives JSON as deep as a tree can be.
const DEEPEST: usize = 40;

pub struct Language<G: Grammar> {
    pub errors: fn(&str) -> Vec<Error>,
    pub tree: fn(&str) -> Option<Tree<'_, G>>,
    pub prefix: fn(&str) -> Option<TextPrefix<G>>,
    pub literal: fn(G::Terminal) -> Option<&'static str>,
    /// The token that is completed by the others of its kind in the file.
    pub name: G::Terminal,
    /// What a node declares, if it belongs in the outline.
    pub symbol: for<'tree, 'input> fn(Node<'tree, 'input, G>) -> Option<Symbol<'tree, 'input, G>>,
}

/// The node of its name, and what it is.
pub type Symbol<'tree, 'input, G> = (Node<'tree, 'input, G>, SymbolKind);

/// With the protocol's numbers.
pub enum SymbolKind {
    Function = 12,
    Variable = 13,
}

impl<G: Grammar> Language<G> {
    pub fn diagnostics(&self, document: &Document) -> Vec<Value> {
        (self.errors)(&document.text).iter().map(|error| diagnostic(document, error)).collect()
    }

    /// The repairs of the errors that touch `bytes`.
    pub fn fixes(&self, document: &Document, bytes: Range<usize>) -> Vec<Value> {
        let is_near = |span: Range<usize>| span.start <= bytes.end && bytes.start <= span.end;
        let is_wanted =
            |error: &&Error| error.repair().iter().any(|edit| is_near(edit.span()) || is_near(error.span()));
        (self.errors)(&document.text).iter().filter(is_wanted).map(|error| fix(document, error)).collect()
    }

    /// The words that what is being typed at `cursor` can become, and unless that is a word, those that can follow it.
    pub fn completions(&self, document: &Document, cursor: usize) -> Vec<Value> {
        let Some(prefix) = (self.prefix)(&document.text[..cursor]) else { return Vec::new() };
        let mut wanted: Vec<(usize, G::Terminal)> = prefix.unfinished().collect();
        if !document.text[..cursor].ends_with(char::is_alphanumeric) {
            wanted.extend(prefix.expected().map(|terminal| (cursor, terminal)));
        }
        let mut items = Vec::new();
        for (start, terminal) in wanted {
            let typed = &document.text[start..cursor];
            for word in
                self.words(document, terminal, start).into_iter().filter(|word| word.starts_with(typed))
            {
                let edit = json!({ "range": document.range(start..cursor), "newText": word });
                items.push(json!({ "label": word, "textEdit": edit }));
            }
        }
        items
    }

    /// What could be typed for a token that begins at `start`.
    fn words<'a>(&self, document: &'a Document, terminal: G::Terminal, start: usize) -> BTreeSet<&'a str> {
        if terminal != self.name {
            return (self.literal)(terminal)
                .into_iter()
                .filter(|word| word.starts_with(char::is_alphabetic))
                .collect();
        }
        let Some(tree) = (self.tree)(&document.text) else { return BTreeSet::new() };
        let names = tree.tokens().filter(|token| token.terminal() == Some(terminal) && !token.is_missing());
        names.filter(|name| name.span().start != start).map(|name| name.text()).collect()
    }

    pub fn outline(&self, document: &Document) -> Vec<Value> {
        let Some(tree) = (self.tree)(&document.text) else { return Vec::new() };
        let symbol = |node| (self.symbol)(node).filter(|(name, _)| !name.is_missing());
        // For the file and for each symbol that is open, those inside it so far.
        let mut levels = vec![Vec::new()];
        let mut walk = tree.root().walk();
        while let Some(visit) = walk.next() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let Some((name, kind)) = symbol(node) else { continue };
            if let Visit::Enter(_) = visit {
                levels.push(Vec::new());
                if levels.len() > DEEPEST {
                    walk.skip_children();
                }
                continue;
            }
            let mut entry =
                json!({ "name": name.text(), "kind": kind as u8, "range": document.range(node.span()) });
            entry["selectionRange"] = document.range(name.span());
            entry["children"] = levels.pop().into();
            levels.last_mut().expect("the file's level stays").push(entry);
        }
        levels.swap_remove(0)
    }

    /// For each cursor, the nodes around it that differ in their text, from the innermost out.
    pub fn selections(&self, document: &Document, cursors: &[usize]) -> Vec<Value> {
        let tree = (self.tree)(&document.text);
        let selection = |&cursor: &usize| {
            let innermost = tree.as_ref().and_then(|tree| tree.node_at(cursor));
            let mut spans = vec![innermost.map_or(cursor..cursor, |node| node.span())];
            spans.extend(innermost.iter().flat_map(Node::ancestors).map(|node| node.span()));
            spans.dedup();
            spans.truncate(DEEPEST);
            let inside = |parent: Option<Value>, span| {
                let mut selection = json!({ "range": document.range(span) });
                if let Some(parent) = parent {
                    selection["parent"] = parent;
                }
                Some(selection)
            };
            spans.into_iter().rfold(None, inside).into()
        };
        cursors.iter().map(selection).collect()
    }
}

fn diagnostic(document: &Document, error: &Error) -> Value {
    let opening = error.opening().map(|opening| {
        let location = json!({ "uri": document.uri, "range": document.range(opening) });
        json!({ "location": location, "message": "this is still open" })
    });
    json!({
        "range": document.range(error.span()),
        "severity": 1,
        "message": error.message(),
        "relatedInformation": Vec::from_iter(opening),
    })
}

fn fix(document: &Document, error: &Error) -> Value {
    let title: Vec<String> = error.repair().iter().map(ToString::to_string).collect();
    let edit =
        |edit: &relparse::Edit| json!({ "range": document.range(edit.span()), "newText": edit.text() });
    let edits: Vec<Value> = error.repair().iter().map(edit).collect();
    json!({
        "title": title.join(", "),
        "kind": "quickfix",
        "diagnostics": [diagnostic(document, error)],
        "isPreferred": !error.advice().is_empty(),
        "edit": { "changes": { &document.uri: edits } },
    })
}
