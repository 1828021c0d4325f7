//! Trees for serde.

use serde_core::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

use super::{Node, Row, Tree};
use crate::Grammar;

/// As its root.
impl<G: Grammar> Serialize for Tree<'_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// A list of the node's [descendants](Node::descendants). It is flat, since neither writers nor readers survive nesting
/// as deep as a tree's. Each has its `name`, its `parent` by position in the list, the `fields` of that which it is in,
/// its `start` and `end` in bytes, its `text` if it is a token, with escapes such as `\xFF` if that is not UTF-8,
/// and whether it is [`missing`](Node::is_missing).
impl<G: Grammar> Serialize for Node<'_, '_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.descendants().count()))?;
        for row in self.rows() {
            list.serialize_element(&row)?;
        }
        list.end()
    }
}

impl<G: Grammar> Serialize for Row<'_, '_, G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let node = self.node;
        let mut row = serializer.serialize_struct("Node", 7)?;
        row.serialize_field("name", node.name())?;
        row.serialize_field("parent", &self.parent)?;
        row.serialize_field("fields", self.fields().as_slice())?;
        row.serialize_field("start", &node.span().start)?;
        row.serialize_field("end", &node.span().end)?;
        row.serialize_field("text", &self.token().as_deref())?;
        row.serialize_field("missing", &node.is_missing())?;
        row.end()
    }
}
