//! Parse forests.

mod evaluate;
mod graphviz;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use once_cell::race::OnceBox;
use relparse_runtime::content::Content;
use relparse_runtime::forest::{self, NodeId, Odometer, Visit, Walk};

use crate::{Count, Error, Grammar, Semiring, Step, names};

/// Every derivation of an input. What derivations have in common is stored once, so the size is at most
/// cubic in the input, however many there are. Preferences remove nothing from it.
#[derive(Clone)]
pub struct Forest<'input, G> {
    forest: forest::Forest<'static>,
    text: Content<'input>,
    /// By node, whether it has several readings.
    varying: OnceBox<Vec<bool>>,
    grammar: PhantomData<G>,
}

impl<'input, G: Grammar> Forest<'input, G> {
    pub(crate) fn new(forest: forest::Forest<'static>, text: Content<'input>) -> Self {
        Self { forest, text, varying: OnceBox::new(), grammar: PhantomData }
    }

    /// The node of the entry point.
    #[must_use]
    pub fn root(&self) -> ForestNode<'_, 'input, G> {
        ForestNode { owner: self, id: self.forest.root }
    }

    /// The rules that match their piece of the input in several ways, by where they begin and then end.
    pub fn ambiguous_nodes(&self) -> impl Iterator<Item = ForestNode<'_, 'input, G>> {
        let mut ids = graphviz::boundaries(&self.forest);
        ids.retain(|&id| self.varying()[id]);
        let key = |&id: &NodeId| (self.forest.node(id).start, self.forest.node(id).end, self.forest.name(id));
        ids.sort_by_key(key);
        ids.dedup_by_key(|id| key(id));
        ids.into_iter().map(|id| ForestNode { owner: self, id })
    }

    /// The number of derivations.
    ///
    /// # Errors
    /// If the arithmetic passes the parser's limit on work.
    pub fn count(&self) -> Result<Count, Error> {
        self.forest.count().map_err(|exceeded| Error(self.forest.overrun(self.text, exceeded)))
    }

    /// The sum over all derivations of the product of their steps' values, from left to right. Shared parts
    /// are valued once, so `valuation` should depend only on the step.
    ///
    /// # Errors
    /// If the derivations are infinitely many and [`Semiring::star`] gives no value.
    pub fn evaluate<S: Semiring>(&self, valuation: impl FnMut(Step<'input, G>) -> S) -> Result<S, Error> {
        self.forest.fold(&mut evaluate::Valuation { forest: self, valuation })
    }

    /// The forest in Graphviz's language. Rules are ellipses and tokens are boxes. Where there is a choice,
    /// each way is a small dot under a red node.
    #[must_use]
    pub fn to_graphviz(&self) -> String {
        graphviz::write(&self.forest, self.text)
    }

    fn varying(&self) -> &Vec<bool> {
        self.varying.get_or_init(|| Box::new(self.forest.varying()))
    }
}

impl<G: Grammar> fmt::Debug for Forest<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Forest").field("root", &self.root()).finish_non_exhaustive()
    }
}

/// A rule or a token over a piece of the input, in a [`Forest`]. Nodes are shared: to visit each once, keep a
/// set of them.
#[derive(Clone, Copy)]
pub struct ForestNode<'forest, 'input, G> {
    owner: &'forest Forest<'input, G>,
    id: NodeId,
}

impl<'forest, 'input, G: Grammar> ForestNode<'forest, 'input, G> {
    /// The kind of token, unless this is a rule. One with `#[leaf]` is both.
    #[must_use]
    pub fn terminal(&self) -> Option<G::Terminal> {
        self.owner.forest.terminal(self.id).map(names::terminal::<G>)
    }

    /// The rule, unless this is a token.
    #[must_use]
    pub fn rule(&self) -> Option<G::Rule> {
        let forest = &self.owner.forest;
        let leaf = forest.terminal(self.id).and_then(|terminal| forest.tables.terminals[terminal].rule);
        forest.name(self.id).or(leaf).map(names::rule::<G>)
    }

    /// The name of the rule or the token.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let forest = &self.owner.forest;
        match forest.terminal(self.id) {
            Some(terminal) => &forest.tables.terminals[terminal].name,
            _ => forest.name(self.id).map_or("", |name| &forest.tables.names[name]),
        }
    }

    /// The bytes from the first token through the last.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.owner.forest.span(self.id)
    }

    /// The text of [`Self::span`]. After `bytes;`, it is empty if that is not UTF-8.
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.owner.text.part(self.span()).as_str()
    }

    /// The input of [`Self::span`], in any grammar.
    #[must_use]
    pub fn bytes(&self) -> &'input [u8] {
        self.owner.text.part(self.span()).as_bytes()
    }

    /// Whether there are several [`Self::readings`].
    #[must_use]
    pub fn is_ambiguous(&self) -> bool {
        self.owner.varying()[self.id]
    }

    /// The ways to make this rule from its children, lazily, and in the same order on every run. A token has
    /// none.
    pub fn readings(&self) -> impl Iterator<Item = Reading<'forest, 'input, G>> + use<'forest, 'input, G> {
        let node = *self;
        let mut odometer = self.owner.forest.name(self.id).map(|_| Odometer::default());
        core::iter::from_fn(move || {
            let mut choices = odometer.take()?;
            let reading = node.reading(&mut choices);
            odometer = choices.turn().then_some(choices);
            reading
        })
    }

    fn reading(&self, odometer: &mut Odometer) -> Option<Reading<'forest, 'input, G>> {
        let forest = &self.owner.forest;
        let mut walk = Walk::new(self.id);
        let mut children = Vec::new();
        let mut alternative = None;
        while let Some(visit) = walk.next(forest, odometer) {
            match visit {
                Visit::Token(id, _) | Visit::Child(id) => children.push(Self { id, ..*self }),
                Visit::Open(_, production) => {
                    alternative = alternative.or(forest.tables.alternative(production))
                }
                Visit::Close(..) => {}
            }
        }
        Some(Reading { production: names::production::<G>(alternative?), children })
    }
}

impl<G> PartialEq for ForestNode<'_, '_, G> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.owner, other.owner) && self.id == other.id
    }
}

impl<G> Eq for ForestNode<'_, '_, G> {}

impl<G> core::hash::Hash for ForestNode<'_, '_, G> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl<G: Grammar> fmt::Debug for ForestNode<'_, '_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {:?}", self.name(), self.span())
    }
}

/// One way to make a [`ForestNode`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading<'forest, 'input, G: Grammar> {
    /// The alternative taken.
    pub production: G::Production,
    /// The rules and tokens that it matched, from left to right.
    pub children: Vec<ForestNode<'forest, 'input, G>>,
}

impl<G: Grammar> core::hash::Hash for Reading<'_, '_, G> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        (self.production, &self.children).hash(hasher);
    }
}
