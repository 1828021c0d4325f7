//! The `ambiguity` lint. A search proposes inputs, and the real lexer and engine judge them, so that a report
//! is never a false alarm. Silence proves nothing: the question is undecidable.

mod samples;
mod search;

use alloc::collections::VecDeque;

use super::analysis::{Analysis, Examples, Sentence};
use super::diagnostic::Diagnostics;
use super::grammar::{Grammar, Lint, LintLevel};
use super::plain::Plain;
use crate::forest::Ambiguity;
use crate::limits::Limits;
use crate::parser::{Input, Options, Parser, Prefix, Program};
use crate::prelude::*;
use crate::tables::{EntryId, NameId, RuleId, Tables, TerminalId};
use samples::Samples;

const MOST_TRIALS: usize = 200;
const TRIAL_LIMITS: Limits = Limits::new().work(100_000);

/// An input that has two readings.
struct Finding {
    entry: EntryId,
    length: usize,
    text: String,
    ambiguity: Ambiguity,
}

pub(crate) fn lint(
    grammar: &Grammar,
    plain: &Plain,
    analysis: &Analysis,
    tables: &Tables,
    diagnostics: &mut Diagnostics,
) {
    let level = |name: NameId| grammar.level(Lint::Ambiguity, &grammar.rules[name].attributes);
    if grammar.attributes.prefer_first
        || NameId::all(grammar.rules.len()).all(|name| level(name) == LintLevel::Allow)
    {
        return;
    }
    let examples = Examples::new(plain, &analysis.emptiness);
    let candidates = search::Search::run(plain, analysis, &examples, tables);
    let mut findings = judge(grammar, tables, trials(candidates, &examples));
    findings.sort_by_key(|finding| finding.length);
    for Finding { text, ambiguity: Ambiguity { rule, readings: [first, second] }, .. } in findings {
        let name = &grammar.rules[rule].name;
        let input = if text.is_empty() {
            "the empty input".to_string()
        } else {
            format!("the input `{}`", crate::error::one_line(&text, 200))
        };
        let message =
            format!("`{}` is ambiguous: in {input}, it reads as {first} and as {second}", name.text);
        diagnostics.lint(
            Lint::Ambiguity,
            level(rule),
            name.place,
            message,
            "choose with precedence levels or `#[prefer_first]`, rewrite the rule",
        );
    }
}

/// Whole sentences: the shortest for each rule, then the second shortest, and so on.
fn trials(mut candidates: Vec<(RuleId, Sentence)>, examples: &Examples) -> Vec<(RuleId, EntryId, Sentence)> {
    candidates
        .sort_by(|left, right| (left.0, left.1.len(), &left.1).cmp(&(right.0, right.1.len(), &right.1)));
    candidates.dedup();
    let mut ranked: Vec<_> = candidates
        .chunk_by(|left, right| left.0 == right.0)
        .flat_map(|of_rule| of_rule.iter().enumerate())
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let trial = |(_, (rule, middle)): (usize, &(RuleId, Sentence))| {
        examples.contexts[*rule].as_ref().map(|context| (*rule, context.entry, context.around(middle)))
    };
    ranked.into_iter().filter_map(trial).collect()
}

fn judge(grammar: &Grammar, tables: &Tables, trials: Vec<(RuleId, EntryId, Sentence)>) -> Vec<Finding> {
    if trials.is_empty() {
        return Vec::new();
    }
    let (program, samples) = (Program::from_tables(tables.clone()), Samples::new(tables));
    let parser = |entry: EntryId| Parser {
        program: &program,
        entry,
        options: Options { limits: TRIAL_LIMITS, ..Options::new() },
    };
    let trial = |entry: EntryId, sentence: &Sentence| {
        let found = match grammar.own_tokens {
            true => try_tokens(parser(entry), sentence),
            false => samples
                .texts(sentence)
                .into_iter()
                .find_map(|text| Some((ambiguity(parser(entry), text.as_str().into())?, text))),
        };
        found.map(|(ambiguity, text)| Finding { entry, length: sentence.len(), text, ambiguity })
    };
    let (mut findings, mut confirmed, mut left) = (Vec::new(), HashSet::new(), MOST_TRIALS);
    for (rule, entry, sentence) in trials {
        if left > 0 && !confirmed.contains(&rule) {
            left -= 1;
            findings.extend(trial(entry, &sentence).inspect(|_| _ = confirmed.insert(rule)));
        }
    }
    // The search takes shortcuts. Where sentences are few, trying them all makes sure of the shortest.
    if let Some(&Finding { entry, length, .. }) = findings.iter().min_by_key(|finding| finding.length) {
        findings.extend(sentences(parser(entry), length).iter().find_map(|sentence| trial(entry, sentence)));
    }
    findings
}

/// The first few sentences with fewer than `length` tokens, shortest first.
fn sentences(parser: Parser, length: usize) -> Vec<Sentence> {
    let (mut queue, mut sentences) = (VecDeque::from([(Prefix::new(parser), Vec::new())]), Vec::new());
    let mut left = MOST_TRIALS;
    while let Some((prefix, tokens)) = queue.pop_front().filter(|(_, tokens)| tokens.len() < length) {
        let expected = prefix.expected();
        for terminal in prefix.tables().terminals_in(&expected).into_iter().take(left) {
            left -= 1;
            queue.extend(prefix.feed(terminal).map(|longer| (longer, [&tokens[..], &[terminal]].concat())));
        }
        sentences.extend(expected.contains(TerminalId::EDGE.0).then_some(tokens));
    }
    sentences
}

fn try_tokens(parser: Parser, sentence: &Sentence) -> Option<(Ambiguity, String)> {
    let (mut text, mut tokens) = (String::new(), Vec::new());
    for &terminal in sentence {
        let shown = &parser.program.tables().terminals[terminal];
        text += if text.is_empty() { "" } else { " " };
        let start = text.len();
        text += shown.literal.as_ref().unwrap_or(&shown.name);
        tokens.push((Ok(Some(terminal)), start..text.len()));
    }
    Some((ambiguity(parser, Input { text: &text, tokens: Some(&mut tokens.into_iter()) })?, text))
}

fn ambiguity(parser: Parser, input: Input) -> Option<Ambiguity> {
    let text = input.text;
    let mut forest = parser.forest(input).ok()?;
    forest.prefer(false).ok()?;
    forest.sums(&[]).err().map(|node| forest.describe(node, text))
}
