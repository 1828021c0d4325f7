//! Behaviour through the public API.

mod bytes;
mod characters;
mod choosing;
mod conditions;
mod derive;
mod dialects;
mod errors;
mod examples;
mod failed_actions;
mod gaps;
mod hygiene;
mod indentation;
mod language_server;
mod laws;
mod leaves;
mod lexing;
mod like_antlr;
mod limits;
mod lookahead;
mod modes;
mod own_tokens;
mod prefixes;
mod readings;
mod recovery;
mod repairs;
mod rules;
mod sharing;
mod skips;
mod streams;
mod tokens;
mod trees;
mod values;
mod views;

/// A count as text, with "0" for a rejected input.
fn ways(count: Result<relparse::Count, relparse::Error>) -> String {
    count.map_or("0".into(), |count| count.to_string())
}

/// A token as its text, and a rule as its children, in brackets if there are several.
fn bracketed<G: relparse::Grammar>(node: relparse::Node<G>) -> String {
    match &node.children().map(bracketed).collect::<Vec<_>>()[..] {
        [] => node.text().into(),
        [only] => only.clone(),
        several => format!("[{}]", several.join(" ")),
    }
}
