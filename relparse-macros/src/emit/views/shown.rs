//! A rule as the documentation of its view shows it: as it was written and amended, without its Rust.

use proc_macro2::TokenStream;
use quote::quote;
use relparse_core::grammar::{Associativity, Quantifier, Term, TermKind};
use relparse_runtime::content::Content;
use relparse_runtime::tables::NameId;
use relparse_syntax::Source;

/// A block of documentation, with the alternatives of `rule` at these `positions`.
pub(super) fn listing(source: &Source, rule: NameId, positions: &[usize]) -> TokenStream {
    let own = &source.grammar.rules[rule];
    let parameters: Vec<&str> = own.parameters.iter().map(|parameter| &*parameter.name.text).collect();
    let mut text = own.name.text.clone() + &angled(&parameters.join(", "));
    let line_break = if positions.len() > 1 { "\n    " } else { " " };
    let level = |&position: &usize| own.alternatives[position].level;
    let alternative = |&position: &usize| {
        let name = source.rules[rule].actions[position].name();
        sequence(&own.alternatives[position].terms)
            + &name.map_or(String::new(), |name| format!(" => {name}"))
    };
    for (number, peers) in positions.chunk_by(|one, next| level(one) == level(next)).enumerate() {
        let body = peers.iter().map(alternative).collect::<Vec<_>>().join(&format!("{line_break}| "));
        text += line_break;
        text += if number == 0 { "= " } else { "> " };
        text += &match own.levels[level(&peers[0])] {
            None => body,
            Some(Associativity::Left) => format!("left {{ {body} }}"),
            Some(Associativity::Right) => format!("right {{ {body} }}"),
            Some(Associativity::Neither) => format!("nonassoc {{ {body} }}"),
        };
    }
    // A pattern may have a line of backticks.
    let longest_run = text.split(|own| own != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    let block = format!("\n{fence}text\n{text};\n{fence}");
    quote!(#[doc = #block])
}

fn angled(inside: &str) -> String {
    if inside.is_empty() { String::new() } else { format!("<{inside}>") }
}

fn sequence(terms: &[Term]) -> String {
    if terms.is_empty() { "()".to_string() } else { terms.iter().map(term).collect::<Vec<_>>().join(" ") }
}

fn term(own: &Term) -> String {
    match own.binding.as_ref().filter(|name| !own.is_lifted && name.text != "_") {
        Some(name) => format!("{}:{}", name.text, unbound(&own.kind)),
        None => unbound(&own.kind),
    }
}

fn unbound(kind: &TermKind) -> String {
    match kind {
        TermKind::Literal(text) => format!("{text:?}"),
        TermKind::Bytes(bytes) => Content::Bytes(bytes).quoted(),
        TermKind::Pattern(pattern) if pattern.contains('"') => format!("r#\"{pattern}\"#"),
        TermKind::Pattern(pattern) => format!("r\"{pattern}\""),
        TermKind::Name(name, arguments) => {
            // Each argument is read as a group of one sequence.
            let argument = |own: &Term| sequence(&own.parts().into_iter().cloned().collect::<Vec<_>>());
            name.clone() + &angled(&arguments.iter().map(argument).collect::<Vec<_>>().join(", "))
        }
        TermKind::Group(alternatives) if alternatives.len() == 1 && alternatives[0].is_empty() => {
            sequence(&[])
        }
        TermKind::Group(alternatives) => {
            format!("({})", alternatives.iter().map(|terms| sequence(terms)).collect::<Vec<_>>().join(" | "))
        }
        TermKind::Test(operand, is_negated) => {
            format!("{}{}", if *is_negated { '!' } else { '&' }, term(operand))
        }
        TermKind::Except(kept, excluded) => format!("{} - {}", term(kept), term(excluded)),
        TermKind::Counted(item, rounds) => format!("{}{rounds}{}", term(item), laziness(rounds.lazy)),
        TermKind::Repeat(item, separator, quantifier @ Quantifier { lazy, .. }) => {
            let sign = quantifier.sign();
            match separator {
                Some(separator) => {
                    format!("{} {sign}{sign}{} {}", term(item), laziness(*lazy), term(separator))
                }
                None => format!("{}{sign}{}", term(item), laziness(*lazy)),
            }
        }
    }
}

fn laziness(is_lazy: bool) -> &'static str {
    if is_lazy { "?" } else { "" }
}
