//! Running suspected sentences through the real lexer and engine.

use alloc::collections::VecDeque;

use super::Inquiry;
use super::samples::{Samples, classes, skipped_before};
use crate::alphabet::Alphabet;
use crate::analysis::Sentence;
use crate::prelude::*;
use relparse_runtime::forest::{Forest, NodeId};
use relparse_runtime::input::Input;
use relparse_runtime::limits::Limits;
use relparse_runtime::parser::{Options, Parser, Prefix, Program};
use relparse_runtime::tables::{ClassId, EntryId, NameId, Set, TerminalId};

const LIMITS: Limits = Limits::new().work(100_000);
/// The budget counts the engine's steps, and this many for each token.
const MOST_WORK: u64 = 250_000;
const WORK_PER_TOKEN: u64 = 8;
const SHORT_SENTENCES: usize = 200;

/// An input that has readings which nothing settles.
pub(super) struct Witness<'p> {
    pub(super) text: Vec<u8>,
    /// With every reading, and with those that no preference beats.
    pub(super) all: Forest<'p>,
    pub(super) unbeaten: Forest<'p>,
    /// The smallest node that has several.
    pub(super) node: NodeId,
    pub(super) rule: NameId,
    /// Every rule that has several, beaten or not.
    pub(super) varying: Interner<NameId>,
}

impl<'p> Witness<'p> {
    pub(super) fn new((all, text): Ambiguous<'p>) -> Option<Self> {
        let mut unbeaten = all.clone();
        unbeaten.prefer(false).ok()?;
        let node = unbeaten.sums(&[]).err()?;
        let varying = NodeId::all(all.size())
            .zip(all.varying())
            .filter(|node| node.1)
            .filter_map(|node| all.name(node.0))
            .collect();
        Some(Self { varying, text, rule: all.name(node)?, all, unbeaten, node })
    }
}

/// An input with several derivations.
pub(super) type Ambiguous<'p> = (Forest<'p>, Vec<u8>);

pub(super) struct Trials<'p> {
    effort: usize,
    program: &'p Program,
    alphabet: &'p Alphabet,
    /// None if the input is the user's own tokens.
    samples: Option<Samples<'p>>,
}

impl<'p> Trials<'p> {
    pub(super) fn new(program: &'p Program, Inquiry { grammar, effort, analysis, .. }: Inquiry<'p>) -> Self {
        Self {
            effort,
            program,
            alphabet: &analysis.alphabet,
            samples: (!grammar.own_tokens).then(|| Samples::new(program.tables())),
        }
    }

    /// What is tried does not depend on preferences. So one that settles all of these leaves no warning. The
    /// shortest come first.
    pub(super) fn run(&self, suspects: Vec<(EntryId, Sentence)>) -> Vec<Ambiguous<'p>> {
        let has_budget = |_: &_| {
            let done = self.program.statistics();
            done.work + WORK_PER_TOKEN * done.phases < self.effort as u64 * MOST_WORK
        };
        // The suspects come of shortcuts. Where sentences are few, trying them all makes sure of the shortest.
        let mut entries: Vec<EntryId> = suspects.iter().map(|suspect| suspect.0).collect();
        entries.sort();
        entries.dedup();
        let short = entries
            .into_iter()
            .flat_map(|entry| self.sentences(entry).into_iter().map(move |sentence| (entry, sentence)));
        let mut seen = Interner::default();
        let tried =
            short.chain(suspects).filter(|suspect| seen.insert(suspect.clone())).take_while(has_budget);
        let mut found: Vec<_> =
            tried.filter_map(|(entry, sentence)| self.attempt(entry, &sentence)).collect();
        found.sort_by_key(|(forest, _)| forest.spans.len());
        found
    }

    fn parser(&self, entry: EntryId) -> Parser<'p> {
        Parser { program: self.program, entry, options: Options { limits: LIMITS, ..Options::new() } }
    }

    fn attempt(&self, entry: EntryId, sentence: &Sentence) -> Option<Ambiguous<'p>> {
        let parser = self.parser(entry);
        let sentence = &classes(self.alphabet, sentence)?;
        let Some(samples) = &self.samples else { return self.read_tokens(parser, sentence) };
        let lexicon = &self.program.tables().lexicon;
        let count = |text: String| {
            let bytes = lexicon.encode(&text).into_owned();
            Some((parser.count(lexicon.content(&bytes).into()).ok()?, bytes))
        };
        // With gaps, the texts are different sentences.
        let most = if lexicon.gaps.is_empty() { 1 } else { usize::MAX };
        let mut accepted = samples.texts(sentence).into_iter().filter_map(count).take(most);
        let (_, text) = accepted.find(|(count, _)| *count != 1)?;
        Some((parser.forest(lexicon.content(&text).into()).ok()?, text))
    }

    fn read_tokens(&self, parser: Parser<'p>, sentence: &[ClassId]) -> Option<Ambiguous<'p>> {
        let tables = self.program.tables();
        let mut text = String::new();
        let mut tokens = Vec::new();
        for &class in sentence {
            text += skipped_before(tables, class).unwrap_or(if text.is_empty() { "" } else { " " });
            let terminal = tables.first_terminal(class);
            if terminal != TerminalId::EDGE {
                let start = text.len();
                let shown = &tables.terminals[terminal];
                text += shown.literal.as_ref().unwrap_or(&shown.name);
                tokens.push((terminal, start..text.len()));
            }
        }
        let tokens = || tokens.iter().map(|(terminal, span)| (Ok(Some(*terminal)), span.clone()));
        let count = parser.count(Input { tokens: Some(&mut tokens()), ..text.as_str().into() }).ok()?;
        if count == 1 {
            return None;
        }
        let forest = parser.forest(Input { tokens: Some(&mut tokens()), ..text.as_str().into() }).ok()?;
        Some((forest, text.into_bytes()))
    }

    /// Of some `classes`, those that are no tie, and that a text can have.
    fn alone(&self, classes: &Set) -> impl Iterator<Item = ClassId> {
        let tables = self.program.tables();
        let gaps = &tables.lexicon.gaps;
        let all = ClassId::all(tables.terminals.len())
            .flat_map(move |class| gaps.all().map(move |spacing| gaps.spaced(class, spacing)));
        all.filter(|class| classes.contains(class.0))
    }

    /// The first few sentences, shortest first.
    fn sentences(&self, entry: EntryId) -> Vec<Sentence> {
        let mut queue = VecDeque::from([(Prefix::new(self.parser(entry)), Vec::new())]);
        let mut sentences = Vec::new();
        let mut left = self.effort * SHORT_SENTENCES;
        while let Some((prefix, tokens)) = queue.pop_front() {
            let expected = prefix.expected();
            let (ends, others): (Vec<ClassId>, Vec<ClassId>) = self
                .alone(&expected)
                .partition(|&class| prefix.tables().first_terminal(class) == TerminalId::EDGE);
            let with = |class: ClassId| [&tokens[..], &[TerminalId(class.0)]].concat();
            for class in others.into_iter().take(left) {
                left -= 1;
                queue.extend(prefix.step(class).map(|longer| (longer, with(class))));
            }
            let has_gaps = !prefix.tables().lexicon.gaps.is_empty();
            sentences.extend(ends.into_iter().map(|end| if has_gaps { with(end) } else { tokens.clone() }));
        }
        sentences
    }
}
