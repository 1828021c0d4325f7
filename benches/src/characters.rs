//! A grammar with no lexer: web addresses, one on each line, parsed to the same slices by three parsers.

use pest::Parser;
use pest::iterators::Pair;

use crate::measure::{medians, seconds};
use crate::report::{figure, heading, row, size, time};

#[derive(Debug, PartialEq, relparse::Ast)]
pub struct Link<'input> {
    scheme: &'input str,
    host: &'input str,
    port: Option<&'input str>,
    path: Vec<&'input str>,
    query: Vec<(&'input str, &'input str)>,
}

relparse::grammar! {
    struct Links;
    scannerless;

    pub links: Vec<Link<'input>> = (link "\n")*;
    link: Link<'input> = scheme:scheme "://" host:host port:(":" port)? path:("/" word)* query:query => Self;
    query: Vec<(&str, &str)> = "?" (word "=" word) ++ "&" | () => { Vec::new() };
    #[leaf] scheme = r"[a-z]"+;
    #[leaf] host = (r"[a-z0-9-]"+) ++ ".";
    #[leaf] port = r"[0-9]"{1,5};
    #[leaf] word = (r"[a-zA-Z0-9._~-]" | "%" r"[0-9A-F]"{2})+;
}

peg::parser! {
    grammar with_peg() for str {
        pub rule links() -> Vec<Link<'input>> = (link:link() "\n" { link })*
        rule link() -> Link<'input>
            = scheme:scheme() "://" host:host() port:(":" port:port() { port })?
              path:("/" word:word() { word })* query:query() { Link { scheme, host, port, path, query } }
        rule query() -> Vec<(&'input str, &'input str)>
            = "?" pairs:(key:word() "=" value:word() { (key, value) }) ++ "&" { pairs }
            / { Vec::new() }
        rule scheme() -> &'input str = $(['a'..='z']+)
        rule host() -> &'input str = $((['a'..='z' | '0'..='9' | '-']+) ++ ".")
        rule port() -> &'input str = $(['0'..='9']*<1,5>)
        rule word() -> &'input str
            = $((['a'..='z' | 'A'..='Z' | '0'..='9' | '.' | '_' | '~' | '-'] / "%" ['0'..='9' | 'A'..='F']*<2>)+)
    }
}

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
links = _{ SOI ~ (link ~ "\n")* ~ !ANY }
link = { scheme ~ "://" ~ host ~ (":" ~ port)? ~ ("/" ~ word)* ~ ("?" ~ pair ~ ("&" ~ pair)*)? }
pair = { word ~ "=" ~ word }
scheme = @{ ASCII_ALPHA_LOWER+ }
host = @{ label ~ ("." ~ label)* }
label = _{ (ASCII_ALPHA_LOWER | ASCII_DIGIT | "-")+ }
port = @{ ASCII_DIGIT{1,5} }
word = @{ (ASCII_ALPHANUMERIC | "." | "_" | "~" | "-" | "%" ~ (ASCII_DIGIT | 'A'..'F'){2})+ }
"#]
struct PestLinks;

fn with_pest(text: &str) -> Vec<Link<'_>> {
    PestLinks::parse(Rule::links, text).unwrap().map(link_of_pest).collect()
}

fn link_of_pest(pair: Pair<'_, Rule>) -> Link<'_> {
    let mut link = Link { scheme: "", host: "", port: None, path: Vec::new(), query: Vec::new() };
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::scheme => link.scheme = part.as_str(),
            Rule::host => link.host = part.as_str(),
            Rule::port => link.port = Some(part.as_str()),
            Rule::word => link.path.push(part.as_str()),
            _ => {
                let mut words = part.into_inner().map(|word| word.as_str());
                link.query.extend(words.next().zip(words.next()));
            }
        }
    }
    link
}

fn word(random: &mut fastrand::Rng) -> String {
    let letters: String = (0..random.usize(2..12)).map(|_| random.alphanumeric()).collect();
    if random.u8(..8) == 0 { format!("{letters}%{:02X}s", random.u8(..)) } else { letters }
}

fn line(random: &mut fastrand::Rng) -> String {
    let name: String = (0..random.usize(3..12)).map(|_| random.lowercase()).collect();
    let mut line = format!("https://www.{name}.example");
    if random.u8(..4) == 0 {
        line += &format!(":{}", random.u16(..));
    }
    for _ in 0..random.usize(..5) {
        line += &format!("/{}", word(random));
    }
    for position in 0..random.usize(..4) {
        let mark = if position == 0 { '?' } else { '&' };
        line += &format!("{mark}{}={}", word(random), word(random));
    }
    line + "\n"
}

pub fn table() {
    let columns = ["Text", "From an empty memo", "Seen", "pest", "Ratios", "peg", "Ratios"];
    heading("Addresses, with no lexer", &columns);
    let mut random = fastrand::Rng::with_seed(1);
    for lines in [100, 10_000] {
        let text: String = (0..lines).map(|_| line(&mut random)).collect();
        let ours = || Links::new().parse(&text).unwrap();
        assert!(ours() == with_pest(&text), "pest disagrees");
        assert!(ours() == with_peg::links(&text).unwrap(), "peg disagrees");
        let mut from_empty = || {
            Links::new().clear_memo();
            seconds(ours)
        };
        let mut pest = || seconds(|| with_pest(&text));
        let mut peg = || seconds(|| with_peg::links(&text));
        let [new, seen, pest, peg] =
            medians(41, [&mut from_empty, &mut || seconds(ours), &mut pest, &mut peg]);
        let ratios = |theirs: f64| format!("{}×, {}×", figure(theirs / new), figure(theirs / seen));
        row(
            &size(text.len() as f64),
            [time(new), time(seen), time(pest), ratios(pest), time(peg), ratios(peg)],
        );
    }
}
