//! Putting a type's missing variant in the place of each node that has only inserted tokens.
//!
//! That is done to the script, so that no action runs for what is under such a node.

use super::{Command, Event, Reader, Step};
use crate::input::Repaired;
use crate::prelude::*;
use crate::tables::{RuleId, Tables};

/// From a script with spans. `has_variant` is by base rule. Its sum of no readings stands for the variant.
pub(crate) fn replace_missing(
    mut reader: Reader,
    tables: &Tables,
    repaired: &Repaired,
    has_variant: &[bool],
) -> Vec<Step> {
    let rules = rules_by_code(tables, has_variant);
    // For each symbol on the stack, its first token and its first step.
    let mut steps = Vec::new();
    let mut symbols = Vec::<(u32, usize)>::new();
    let mut position = 0;
    // By position, how many tokens up to there were in the input.
    let mut real = vec![0];
    for token in 1..reader.spans().len() as u32 - 1 {
        let is_real = reader.sources().of(token..token + 1).any(|own| repaired.index(own).is_some());
        real.push(real[real.len() - 1] + u32::from(is_real));
    }
    while let Some(event) = reader.event() {
        let first_step = steps.len();
        if position != reader.position() || matches!(event, Event::Open | Event::Close(0)) {
            position = reader.position();
            steps.push(Step::new(Command::Seek, position));
        }
        match event {
            Event::Open => symbols.push((position, first_step)),
            Event::Close(0) => symbols.push((position + 1, first_step)),
            Event::Close(count) => symbols.truncate(symbols.len() + 1 - count as usize),
            _ => {}
        }
        let rule =
            if let Event::Act(code) = event { rules.get(code as usize).copied().flatten() } else { None };
        match (event, rule.zip(symbols.last())) {
            (_, Some((rule, &(start, first_step))))
                if start <= position && real[start as usize - 1] == real[position as usize] =>
            {
                steps.truncate(first_step);
                let seek = |position| Step::new(Command::Seek, position);
                steps.extend([
                    seek(start),
                    Step::new(Command::Open, 0),
                    seek(position),
                    Step::new(Command::Readings, 0),
                ]);
                steps.push(Step::new(Command::Act, tables.sum_code(rule)));
            }
            (Event::Act(code), _) if code >= tables.sum_code(RuleId(0)) => {
                steps.extend([
                    Step::new(Command::Readings, reader.readings() as u32),
                    Step::new(Command::Act, code),
                ]);
            }
            (Event::Act(code), _) => steps.push(Step::new(Command::Act, code)),
            (Event::Close(count), _) => steps.push(Step::new(Command::Close, count)),
            _ => steps.push(Step::new(Command::Open, 0)),
        }
    }
    steps.push(Step::new(Command::Next, 0));
    steps
}

/// By action code, the rule that it gives a value of, if that has the variant.
fn rules_by_code(tables: &Tables, has_variant: &[bool]) -> Vec<Option<RuleId>> {
    let mut rules = vec![None; tables.sum_code(RuleId::new(has_variant.len())) as usize];
    for production in tables.productions.iter() {
        let rule = tables.rules.at(production.rule).base;
        for origin in production.origin.iter().filter(|_| has_variant.get(rule.index()) == Some(&true)) {
            for code in [tables.reduce_code(*origin), tables.fused_code(*origin), tables.sum_code(rule)] {
                rules[code as usize] = Some(rule);
            }
        }
    }
    rules
}
