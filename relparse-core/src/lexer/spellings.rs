//! The texts that a repair writes for a token, or between two. Recovery has the lexer read them back, so a guess does no harm.

use super::shortest_texts;
use crate::grammar::{Grammar, Matcher};
use crate::prelude::*;
use relparse_runtime::tables::{
    ClassId, Closing, Lexicon, ModeId, ModeStep, Outcome, Tables, TerminalId, mirrored,
};

/// For each class, and for each skip.
const MOST_TEXTS: usize = 3;

/// Sets the lexicon's `spellings` and `fillers`.
pub(crate) fn add(grammar: &Grammar, tables: &mut Tables) {
    let matches = whole_matches(grammar, tables);
    let mut spellings = vec![Vec::new(); tables.class_count()];
    for (outcome, text) in &matches {
        let Outcome::Token(class) = tables.lexicon.whole(*outcome) else { continue };
        let mode = mode_of(grammar, tables, *outcome, class);
        let lead = lead(&tables.lexicon, &matches, mode);
        if lead.is_empty() && is_own_spelling(tables, class) {
            continue;
        }
        let members = tables.classes.at(class).filter(|member| member.index() < tables.terminals.len());
        for class in members.map(TerminalId::class).chain([class]) {
            offer(&mut spellings[class], format!("{lead}{text}"));
            offer(&mut spellings[class], text.clone());
        }
    }
    tables.lexicon.spellings = spellings.into();
    tables.lexicon.fillers = fillers(&tables.lexicon, &matches).into();
}

/// Whether `class` is a literal that can stand among the tables' texts as it is.
pub(crate) fn is_own_spelling(tables: &Tables, class: ClassId) -> bool {
    tables
        .terminal(class)
        .literal
        .as_ref()
        .is_some_and(|literal| !tables.lexicon.reads_bytes || literal.is_ascii())
}

/// Once all spellings are known, sets the lexicon's `stand_ins`.
pub(crate) fn add_stand_ins(tables: &mut Tables) {
    let classes = ClassId::all(if tables.lexicon.reads_bytes { tables.class_count() } else { 0 });
    let stand_ins: Vec<Vec<u8>> =
        classes.map(|class| tables.lexicon.encode(tables.stand_in(class)).into_owned()).collect();
    tables.lexicon.stand_ins = stand_ins.into();
}

fn offer(texts: &mut Vec<String>, text: String) {
    if texts.len() < MOST_TEXTS && !texts.contains(&text) {
        texts.push(text);
    }
}

/// Some texts of all that the lexer matches. Empty ones come last, and before them those that are several tokens at once.
fn whole_matches(grammar: &Grammar, tables: &Tables) -> Vec<(Outcome, String)> {
    let mut matches = Vec::new();
    for dfa in tables.lexicon.automata() {
        for (state, text) in shortest_texts(dfa, &tables.lexicon) {
            let outcome = dfa.outcome(state);
            for closing in closings(grammar, tables, outcome, &text) {
                matches.push((outcome, format!("{text}{closing}")));
            }
        }
    }
    let is_declared = |terminal: &TerminalId| terminal.index() < tables.terminals.len();
    matches.sort_by_key(|(outcome, text)| {
        (text.is_empty(), tables.terminals_of(*outcome).filter(is_declared).count())
    });
    matches
}

/// What may follow `text` to make a whole match. For a `#[scan]` function, that is a guess.
fn closings(grammar: &Grammar, tables: &Tables, outcome: Outcome, text: &str) -> Vec<String> {
    let Outcome::Opening(opening) = outcome else { return vec![String::new()] };
    if matches!(tables.lexicon.openings[opening].closing, Closing::Rebalanced(_) | Closing::TooDeep) {
        return Vec::new();
    }
    let matcher = match tables.lexicon.whole(outcome) {
        Outcome::Skip(skip) => Some(&grammar.skips[skip].matcher),
        _ => tables.terminals_of(outcome).find_map(|own| grammar.token(own)).map(|token| &token.matcher),
    };
    match matcher {
        Some(Matcher::Nested([_, closing], _)) => vec![closing.clone()],
        _ => vec![mirrored(text.trim_start_matches(char::is_alphabetic)), String::new()],
    }
}

fn mode_of(grammar: &Grammar, tables: &Tables, outcome: Outcome, class: ClassId) -> ModeId {
    match (outcome, grammar.token(tables.first_terminal(class))) {
        (Outcome::Change(change), _) => tables.lexicon.changes[change].mode,
        (_, Some(token)) => token.attributes.mode,
        (_, None) => ModeId::MAIN,
    }
}

/// The matches with `#[more]` that lead into `mode`, as a quote leads into a string.
fn lead(lexicon: &Lexicon, matches: &[(Outcome, String)], mut mode: ModeId) -> String {
    let mut lead = String::new();
    let mut seen = Interner::default();
    while mode != ModeId::MAIN && seen.insert(mode) {
        let entrance = matches.iter().find_map(|(outcome, text)| {
            let Outcome::Change(change) = *outcome else { return None };
            let change = &lexicon.changes[change];
            let (ModeStep::Push(next) | ModeStep::Switch(next)) = *change.steps.last()? else { return None };
            (change.whole == Outcome::More && next == mode && change.mode != mode)
                .then_some((change.mode, text))
        });
        let Some((before, text)) = entrance else { break };
        lead.insert_str(0, text);
        mode = before;
    }
    lead
}

fn fillers(lexicon: &Lexicon, matches: &[(Outcome, String)]) -> Vec<String> {
    let mut kept = Vec::<(Outcome, &String)>::new();
    for (outcome, text) in matches {
        let is_filler = matches!(lexicon.whole(*outcome), Outcome::Skip(_) | Outcome::More);
        if is_filler && kept.iter().filter(|own| own.0 == *outcome).count() < MOST_TEXTS {
            kept.push((*outcome, text));
        }
    }
    let distinct: Interner<String> = kept.into_iter().map(|own| own.1.clone()).collect();
    distinct.values
}
