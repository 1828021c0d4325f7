//! Behaviour through the public API.

mod derive;
mod errors;
mod examples;
mod laws;
mod lexing;
mod limits;
mod own_tokens;
mod prefixes;
mod readings;
mod rules;
mod sharing;
mod trees;
mod values;

/// A count as text, with "0" for a rejected input.
fn ways(count: Result<relparse::Count, relparse::Error>) -> String {
    count.map_or("0".into(), |count| count.to_string())
}
