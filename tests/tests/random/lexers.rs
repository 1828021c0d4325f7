//! Random lexers, held against the rules of the reference as `regex` and `fancy-regex` carry them out.

use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;
use relparse::{ErrorKind, Memoization};
use relparse_core::grammar::{
    self, Alternative, Attributes, Ending, LintLevel, Matcher, Name, Place, Term, TermKind,
};
use relparse_core::{Settings, compile};
use relparse_runtime::lexer::Skips;
use relparse_runtime::parser::{Program, TextPrefix};
use tests::engine::{parser, program_of};

const LETTERS: [&str; 5] = ["a", "b", " ", "\n", "é"];
const ATOMS: [&str; 9] = ["a", "b", "a", "b", " ", r"\n", "[ab]", "[^a]", "(?&PIECE)"];
const BEFORE: [&str; 5] = ["^", "(?m:^)", r"\b", r"\B", r"\A"];
const AFTER: [&str; 5] = ["$", "(?m:$)", r"\b", r"\B", r"\z"];
const PIECE: &str = "ab|é";
const BRACKETS: [&str; 2] = ["ab", "b "];
const STATES: usize = 3;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn body(random: &mut Rng, depth: u8) -> String {
    let part = |random: &mut Rng| {
        let is_group = depth > 0 && random.u8(..5) == 0;
        let atom = if is_group {
            format!("(?:{}|{})", body(random, depth - 1), body(random, depth - 1))
        } else {
            pick(random, &ATOMS).into()
        };
        atom + pick(random, &["", "", "", "+", "*", "?"])
    };
    (0..random.usize(1..4)).map(|_| part(random)).collect()
}

/// What comes before an alternative, the alternative, and what comes after it.
fn alternative(random: &mut Rng) -> [String; 3] {
    let after = match random.u8(..8) {
        0 => pick(random, &AFTER).into(),
        1 => format!("(?={})", body(random, 0)),
        2 => format!("(?!{})", body(random, 0)),
        3 => format!("(?={}|{}{})", body(random, 0), body(random, 0), pick(random, &["$", r"\b", "(?!a)"])),
        _ => String::new(),
    };
    let before = if random.u8(..6) == 0 { pick(random, &BEFORE) } else { "" };
    [
        before.into(),
        pick(random, &ATOMS).to_string() + &if random.bool() { body(random, 1) } else { String::new() },
        after,
    ]
}

/// A token or a skip.
#[derive(Debug)]
struct Item {
    matcher: Matcher,
    attributes: Attributes,
    is_skip: bool,
    /// For a greedy pattern, each alternative in its three parts. Otherwise the whole, as the middle one.
    peers: Vec<(fancy_regex::Regex, Option<regex::Regex>, fancy_regex::Regex)>,
}

impl Item {
    fn new(random: &mut Rng, is_skip: bool) -> Self {
        let plain = |pattern: &str| pattern.replace("(?&PIECE)", &format!("(?:{PIECE})"));
        let here = |pattern: &str| fancy_regex::Regex::new(&format!(r"\G(?:{})", plain(pattern))).unwrap();
        let mut alternatives: Vec<_> = (0..random.usize(1..3)).map(|_| alternative(random)).collect();
        let whole = |alternatives: &[[String; 3]]| {
            alternatives.iter().map(|parts| parts.concat()).collect::<Vec<_>>().join("|")
        };
        let (matcher, leftmost) = match random.u8(..12) {
            0 => (Matcher::Nested(BRACKETS.map(String::from), Place(0)), Some(BRACKETS[0].to_string())),
            1 | 2 => Some(pick(random, &["a", "ab", "b", " "]).to_string())
                .map(|text| (Matcher::Literal(text.clone(), Place(0)), Some(text)))
                .unwrap(),
            3 | 4 => {
                // No groups, since the engines disagree on a repeated one that can be empty.
                for parts in alternatives.iter_mut() {
                    parts[1] = body(random, 0) + "a";
                }
                alternatives[0][1] = format!("{}{}+?", pick(random, &ATOMS), pick(random, &ATOMS));
                (Matcher::Pattern(whole(&alternatives), Place(0)), Some(whole(&alternatives)))
            }
            _ => (Matcher::Pattern(whole(&alternatives), Place(0)), None),
        };
        let full = |pattern: &str| regex::Regex::new(&format!(r"\A(?:{})\z", plain(pattern))).ok();
        let peers = match leftmost {
            Some(pattern) => vec![(here(&pattern), None, here(""))],
            None => alternatives
                .iter()
                .map(|[before, body, after]| (here(before), full(body), here(after)))
                .collect(),
        };
        let priority = [0, 0, 0, 1, -1][random.usize(..5)];
        let contextual = !is_skip && random.u8(..4) == 0;
        Self {
            matcher,
            attributes: Attributes { priority, contextual, ..Attributes::default() },
            is_skip,
            peers,
        }
    }

    fn is_opening(&self) -> bool {
        matches!(self.matcher, Matcher::Nested(..))
    }

    /// Where it can end.
    fn ends(&self, text: &str, start: usize) -> Vec<usize> {
        let at = |regex: &fancy_regex::Regex, start| {
            regex
                .find_from_pos(text, start)
                .unwrap()
                .filter(|found| found.start() == start)
                .map(|found| found.end())
        };
        let ends = |(before, body, after): &(_, Option<regex::Regex>, _)| match (at(before, start), body) {
            (Some(_), Some(body)) => (start + 1..=text.len())
                .filter(|&end| {
                    text.get(start..end).is_some_and(|piece| body.is_match(piece)) && at(after, end).is_some()
                })
                .collect(),
            (end, _) => Vec::from_iter(end),
        };
        self.peers.iter().flat_map(ends).collect()
    }
}

/// Its grammar is an automaton whose states all accept, so that what is expected is plain to see.
#[derive(Debug)]
struct Lexer {
    items: Vec<Item>,
    /// From a state, by an item, to a state.
    moves: Vec<(usize, usize, usize)>,
}

/// The bytes of each token with the items that it is, or else where the text is refused.
type Lexed = Result<Vec<(Range<usize>, Vec<usize>)>, usize>;

impl Lexer {
    fn new(random: &mut Rng) -> Self {
        let tokens = random.usize(1..5);
        let skips = random.usize(..3);
        let items = (0..tokens + skips).map(|number| Item::new(random, number >= tokens)).collect();
        let pairs: Vec<_> = (0..STATES * tokens).filter(|_| random.u8(..4) > 0).collect();
        Self {
            items,
            moves: pairs
                .into_iter()
                .map(|pair| (pair / tokens, pair % tokens, random.usize(..STATES)))
                .collect(),
        }
    }

    fn program(&self) -> Option<Program> {
        let name = |text: String| Name { text, place: Place(0) };
        let term = |text| Term {
            place: Place(0),
            binding: None,
            is_lifted: false,
            kind: TermKind::Name(text, Vec::new()),
        };
        let rule = |state: usize| {
            let moves = self
                .moves
                .iter()
                .filter(|step| step.0 == state)
                .map(|step| vec![term(format!("T{}", step.1)), term(format!("s{}", step.2))]);
            let alternatives = moves.chain([Vec::new()]).map(|terms| Alternative {
                place: Place(0),
                level: 0,
                terms,
                ending: Ending::Pass,
            });
            grammar::Rule {
                name: name(format!("s{state}")),
                is_entry: state == 0,
                levels: vec![None],
                alternatives: alternatives.collect(),
                ..Default::default()
            }
        };
        let attributes = Attributes { lints: [Some(LintLevel::Allow); 4], ..Attributes::default() };
        let piece = grammar::Piece {
            name: name("PIECE".into()),
            attributes: Attributes::default(),
            matcher: Matcher::Pattern(PIECE.into(), Place(0)),
        };
        let mut grammar = grammar::Grammar {
            rules: (0..STATES).map(rule).collect(),
            pieces: vec![piece],
            attributes,
            ..Default::default()
        };
        for (number, Item { matcher, attributes, is_skip, .. }) in self.items.iter().enumerate() {
            let name = name(format!("T{number}"));
            let matcher = matcher.clone();
            let attributes = attributes.clone();
            if *is_skip {
                grammar.skips.push(grammar::Skip { name: Some(name), attributes, matcher })
            } else {
                grammar.tokens.push(grammar::Token {
                    name,
                    spelled: false,
                    attributes,
                    typed: false,
                    matcher,
                })
            }
        }
        compile(&grammar, Settings::default()).output.map(program_of)
    }

    /// The matches of the items that `take_part`, less those that an opening beats.
    fn matches(&self, text: &str, start: usize, take_part: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
        let items = (0..self.items.len()).filter(|&item| take_part(item));
        let all: Vec<_> = items
            .flat_map(|item| self.items[item].ends(text, start).into_iter().map(move |end| (end, item)))
            .collect();
        let beats = |opening: (usize, usize), other: (usize, usize)| {
            let [first, second] = [opening.1, other.1].map(|item| &self.items[item]);
            first.is_opening()
                && !second.is_opening()
                && opening.0 <= other.0
                && first.attributes.priority >= second.attributes.priority
        };
        all.iter().copied().filter(|&other| !all.iter().any(|&opening| beats(opening, other))).collect()
    }

    /// The end of the winner and the items that tie for it.
    fn winner(
        &self,
        text: &str,
        start: usize,
        is_expected: impl Fn(usize) -> bool,
    ) -> Option<(usize, Vec<usize>)> {
        let mut matches = self.matches(text, start, is_expected);
        if !matches.iter().any(|found| self.items[found.1].attributes.contextual) {
            matches = self.matches(text, start, |item| !self.items[item].attributes.contextual);
        }
        let rank = |&(end, item): &(usize, usize)| {
            let Item { matcher, attributes, is_skip, .. } = &self.items[item];
            (
                Reverse((end, attributes.priority, self.items[item].is_opening())),
                *is_skip,
                !is_skip && !matches!(matcher, Matcher::Literal(..)),
            )
        };
        let best = *matches.iter().min_by_key(|found| rank(found))?;
        if self.items[best.1].is_opening() {
            return Some((balanced(text, best.0)?, vec![best.1]));
        }
        Some((
            best.0,
            matches.iter().filter(|found| rank(found) == rank(&best)).map(|found| found.1).collect(),
        ))
    }

    fn lex(&self, text: &str, mut skipped: impl FnMut(usize, Range<usize>)) -> Lexed {
        let mut tokens = Vec::new();
        let mut states = vec![0];
        let mut at = 0;
        while at < text.len() {
            let moves = || self.moves.iter().filter(|step| states.contains(&step.0));
            let (end, items) = self.winner(text, at, |item| moves().any(|step| step.1 == item)).ok_or(at)?;
            if self.items[items[0]].is_skip {
                skipped(items[0], at..end);
            } else {
                states =
                    Some(Vec::from_iter(moves().filter(|step| items.contains(&step.1)).map(|step| step.2)))
                        .filter(|next| !next.is_empty())
                        .ok_or(at)?;
                tokens.push((at..end, items));
            }
            at = end;
        }
        Ok(tokens)
    }
}

fn balanced(text: &str, mut at: usize) -> Option<usize> {
    let mut depth = 1;
    while depth > 0 {
        let bracket =
            BRACKETS.iter().position(|bracket| text.as_bytes()[at..].starts_with(bracket.as_bytes()));
        (depth, at) = bracket.map_or((depth, at + 1), |side| (depth + 1 - 2 * side, at + 2));
        text.as_bytes().get(..at)?;
    }
    Some(at)
}

/// Short texts, and long ones with runs, which make scans fail far ahead.
fn text(random: &mut Rng) -> String {
    let longest_run = if random.u8(..12) == 0 { 40 } else { 2 };
    (0..random.usize(..6)).map(|_| pick(random, &LETTERS).repeat(random.usize(1..longest_run))).collect()
}

fn for_each_case(lexers: usize, mut test: impl FnMut(&Lexer, &Program, &str)) {
    let mut random = Rng::with_seed(tests::seed());
    for _ in 0..lexers {
        let lexer = Lexer::new(&mut random);
        let Some(program) = lexer.program() else { continue };
        for _ in 0..60 {
            let text = text(&mut random);
            let outcome =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&lexer, &program, &text)));
            let items = lexer.items.iter().map(|item| {
                (&item.matcher, item.attributes.priority, item.attributes.contextual, item.is_skip)
            });
            assert!(
                outcome.is_ok(),
                "on {text:?}, with {:?} and {:?}",
                items.collect::<Vec<_>>(),
                lexer.moves
            );
        }
    }
}

#[test]
fn tokens_and_skips_are_those_of_other_engines() {
    let mut accepted = 0;
    for_each_case(600, |lexer, program, text| {
        let mut skips = Vec::new();
        let want = lexer.lex(text, |item, span| skips.push((format!("T{item}"), span)));
        for memoization in [Memoization::Dominators, Memoization::None] {
            match (parser(program, memoization).forest(text.into()), &want) {
                (Ok(forest), Ok(tokens)) => {
                    let spans: Vec<_> = forest.spans.iter().map(|span| span.range()).collect();
                    assert!(
                        spans[1..spans.len() - 1].iter().eq(tokens.iter().map(|token| &token.0)),
                        "{spans:?}"
                    );
                    let all = Skips::new(program.scanner(text.into()), &forest.spans, std::iter::empty());
                    let names = &program.tables().lexicon.skips;
                    let found = (1..spans.len() as u32)
                        .flat_map(|position| all.before(position))
                        .map(|number| all.get(number))
                        .map(|piece| (names[piece.skip.unwrap()].clone().unwrap(), piece.span.range()));
                    assert_eq!(found.collect::<Vec<_>>(), skips);
                    accepted += usize::from(tokens.len() > 1);
                }
                // A skip that the text ends inside of takes the blame for what comes after its start.
                (Err(error), Err(at)) => {
                    assert!(error.span().start == *at || error.kind() == ErrorKind::Incomplete, "{error}")
                }
                (got, _) => panic!("{:?}, but {want:?}", got.map(drop)),
            }
        }
    });
    assert!(accepted > 1_000, "only {accepted} texts were sentences of several tokens");
}

#[test]
fn every_prefix_of_a_sentence_is_accepted_and_knows_the_token_that_it_cuts() {
    let mut refused = 0;
    for_each_case(600, |lexer, program, text| {
        let prefix =
            |end: usize| TextPrefix::new(parser(program, Memoization::Dominators), (&text[..end]).into());
        let lexed = lexer.lex(text, |_, _| ());
        assert_eq!(prefix(text.len()).is_ok_and(|prefix| prefix.is_complete), lexed.is_ok());
        refused += usize::from(prefix(text.len()).is_err());
        let Ok(tokens) = lexed else { return };
        for (end, _) in text.char_indices() {
            let unfinished = prefix(end).unwrap_or_else(|error| panic!("up to {end}: {error}")).unfinished;
            if let Some((span, items)) = tokens.iter().find(|token| token.0.start < end && end < token.0.end)
            {
                let is_cut = |&(start, terminal): &(usize, relparse_runtime::tables::TerminalId)| {
                    start == span.start && items.contains(&(terminal.index() - 1))
                };
                assert!(text.len() > 20 || unfinished.iter().any(is_cut), "up to {end}: {unfinished:?}");
            }
        }
    });
    assert!(refused > 5_000, "only {refused} texts began no sentence");
}
