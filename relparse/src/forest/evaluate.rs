//! A user's semiring and valuation, as the engine's fold.

use relparse_runtime::error;
use relparse_runtime::forest::{Fold, NodeId};
use relparse_runtime::tables::{AlternativeId, NameId, TerminalId};

use super::Forest;
use crate::{Error, Grammar, Semiring, Step, names};

pub(super) struct Valuation<'forest, 'input, G, F> {
    pub(super) forest: &'forest Forest<'input, G>,
    pub(super) valuation: F,
}

impl<'input, G: Grammar, S: Semiring, F: FnMut(Step<'input, G>) -> S> Fold for Valuation<'_, 'input, G, F> {
    type Value = S;
    type Error = Error;

    fn one(&mut self) -> S {
        S::one()
    }

    fn plus(&mut self, left: &S, right: &S) -> Result<S, Error> {
        Ok(left.plus(right))
    }

    fn times(&mut self, left: &S, right: &S) -> Result<S, Error> {
        Ok(left.times(right))
    }

    fn star(&mut self, round: &S, node: NodeId) -> Result<S, Error> {
        let forest = &self.forest.forest;
        round.star().ok_or_else(|| {
            Error(error::no_star(forest.tables, self.forest.text, forest.span(node), forest.name(node)))
        })
    }

    fn shift(&mut self, terminal: TerminalId, node: NodeId) -> S {
        let span = self.forest.forest.span(node);
        let content = self.forest.text.part(span.clone());
        let (text, bytes) = (content.as_str(), content.as_bytes());
        (self.valuation)(Step::Shift { terminal: names::terminal::<G>(terminal), text, bytes, span })
    }

    fn enclose(&mut self, rule: NameId, symbols: S, alternative: AlternativeId) -> Result<S, Error> {
        let called = (self.valuation)(Step::Call(names::rule::<G>(rule))).times(&symbols);
        Ok(called.times(&(self.valuation)(Step::Reduce(names::production::<G>(alternative)))))
    }
}
