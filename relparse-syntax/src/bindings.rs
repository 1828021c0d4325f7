//! Bindings inside groups. An action sees only whole terms, so `("," next:N)?` is read as `next:("," N)?`.

use relparse_core::Diagnostic;
use relparse_core::grammar::{Ending, Name, Term, TermKind};

use crate::Parsed;

pub(crate) fn lift(term: &mut Term, ending: Ending) -> Parsed {
    let names = inner_names(term);
    let (None, Some(first)) = (&term.binding, names.first()) else { return Ok(()) };
    match (names.iter().find(|name| name.text != first.text), ending) {
        (Some(second), Ending::Code) => {
            let message = format!(
                "the action cannot see both `{}` and `{}`, which are inside one group",
                first.text, second.text
            );
            return Err(Diagnostic::error(
                second.place,
                message,
                "bind the whole group, as in `pair:(a b)?`, and take its tuple apart",
            ));
        }
        (None, Ending::Code) => drop_unbound(term),
        (None, Ending::Variant) => {}
        _ => return Ok(()),
    }
    term.binding = Some(first.clone());
    term.is_lifted = true;
    Ok(())
}

/// The binding of `term`, or else those inside it.
pub(crate) fn names(term: &Term) -> Vec<Name> {
    term.binding.clone().map_or_else(|| inner_names(term), |name| vec![name])
}

fn inner_names(term: &Term) -> Vec<Name> {
    let mut found: Vec<Name> = match &term.kind {
        TermKind::Group(alternatives) => alternatives.iter().flatten().flat_map(names).collect(),
        TermKind::Repeat(item, ..) | TermKind::Counted(item, _) | TermKind::Except(item, _) => names(item),
        TermKind::Literal(_)
        | TermKind::Bytes(_)
        | TermKind::Pattern(_)
        | TermKind::Name(..)
        | TermKind::Test(..) => Vec::new(),
    };
    found.retain(|name| name.text != "_");
    found
}

fn drop_unbound(term: &mut Term) {
    if term.binding.is_none() && inner_names(term).is_empty() {
        term.binding = Some(Name { text: "_".to_string(), place: term.place });
    }
    match (&term.binding, &mut term.kind) {
        (None, TermKind::Group(alternatives)) => alternatives.iter_mut().flatten().for_each(drop_unbound),
        (None, TermKind::Repeat(item, ..) | TermKind::Counted(item, _) | TermKind::Except(item, _)) => {
            drop_unbound(item)
        }
        _ => {}
    }
}
