//! What each preference decides.

use alloc::collections::BTreeMap;

use super::Inquiry;
use super::reading::{Attribute, Preference, Reading};
use super::trials::{Ambiguous, Trials};
use crate::grammar::Attributes;
use crate::prelude::*;
use relparse_runtime::parser::Program;
use relparse_runtime::tables::NameId;

/// An attribute at work in a rule.
pub struct Decision {
    /// The rule whose choice it covers.
    pub rule: NameId,
    /// It may stand on the struct.
    pub attribute: Attribute,
    /// None if it stands on the rule, and no input was found for it to decide.
    pub example: Option<Example>,
}

/// A short input with several readings.
pub struct Example {
    /// The whole of it.
    pub input: String,
    /// The reading that wins, where it parts from the other.
    pub taken: String,
    /// One that loses.
    pub beaten: String,
}

fn has(attributes: &Attributes, attribute: Attribute) -> bool {
    if attribute == Attribute::First { attributes.prefer_first } else { attributes.prefer_longest }
}

impl Inquiry<'_> {
    /// In the order of the rules.
    pub(crate) fn decisions(self) -> Vec<Decision> {
        let written = NameId::all(self.grammar.rules.len())
            .flat_map(|rule| [Attribute::Longest, Attribute::First].map(|attribute| (rule, attribute)))
            .filter(|&(rule, attribute)| has(&self.grammar.rules[rule].attributes, attribute));
        let mut found: BTreeMap<_, _> = written.map(|key| (key, None)).collect();
        if self.tables.has_preferences() {
            let program = Program::from_tables(self.tables.clone());
            let inputs = Trials::new(&program, self).run(self.suspects());
            for ((attribute, rule), example) in inputs.into_iter().filter_map(|input| self.decide(input)) {
                found.entry((rule, attribute)).or_default().get_or_insert(example);
            }
        }
        found.into_iter().map(|((rule, attribute), example)| Decision { rule, attribute, example }).collect()
    }

    /// Looks at the smallest node that has several readings.
    fn decide(self, (mut forest, input): Ambiguous) -> Option<(Preference, Example)> {
        let holds = |(attribute, rule): Preference| {
            has(&self.grammar.attributes, attribute) || has(&self.grammar.rules[rule].attributes, attribute)
        };
        forest.rank().ok()?;
        let node = forest.sums(&[]).err()?;
        let readings = Reading::all(&forest, node);
        let (preference, _) = readings[0].difference(readings.get(1)?, holds)?;
        let input = self.tables.lexicon.content(&input);
        let [taken, beaten] = forest.describe(node, input).readings;
        holds(preference)
            .then_some((preference, Example { input: input.shown().into_owned(), taken, beaten }))
    }
}
