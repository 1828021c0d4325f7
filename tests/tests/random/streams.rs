//! Parts of an input, on random lexers with modes, contextual tokens, gaps and indentation.

use std::io::{self, Read};
use std::ops::Range;

use fastrand::Rng;
use relparse::{Limits, Memoization};
use relparse_runtime::error::Error;
use relparse_runtime::parser::{Derivation, Parser, Prefix, Stream};
use relparse_runtime::record::Dialect;
use relparse_runtime::tables::TerminalId;
use tests::engine::{parser, parsers};

use crate::sketch::{Flavour, Sketch, random_text};

/// Gives its bytes in random pieces of at most so many.
struct Splitter<'a> {
    bytes: &'a [u8],
    most: usize,
    random: Rng,
}

impl Read for Splitter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(&mut buffer[..self.random.usize(1..=self.most)])
    }
}

/// Gives a byte at a time. If it `is_fitful`, it fails before each, and a stream then begins its sentence again.
struct Trickle<'a> {
    bytes: &'a [u8],
    is_fitful: bool,
    has_failed: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_failed = self.is_fitful && !self.has_failed;
        if self.has_failed {
            Err(io::ErrorKind::WouldBlock.into())
        } else {
            self.bytes.read(&mut buffer[..1])
        }
    }
}

/// How many bytes are unread when each sentence comes.
fn unread(parser: Parser, text: &str, is_fitful: bool) -> Vec<usize> {
    let mut reader = Trickle { bytes: text.as_bytes(), is_fitful, has_failed: false };
    let mut stream = Stream::new(parser);
    let mut counts = Vec::new();
    loop {
        match stream.next(&mut reader, Dialect::Tree, &[]) {
            Ok(Some(_)) => counts.push(reader.bytes.len()),
            Err(_) if reader.has_failed => {}
            _ => return counts,
        }
    }
}

/// The bytes of each token, or all that an error says.
type Outcome = Result<Vec<Range<usize>>, String>;

fn tokens(mut derivation: Derivation, offset: usize) -> Vec<Range<usize>> {
    let spans = derivation.reader().spans();
    spans[1..spans.len() - 1]
        .iter()
        .map(|span| span.start as usize + offset..span.end as usize + offset)
        .collect()
}

fn shown(error: Error) -> String {
    format!("{error:?} at {:?}, after {:?}", error.span(), error.opening())
}

fn streamed(parser: Parser, mut reader: impl Read) -> Vec<Outcome> {
    let mut stream = Stream::new(parser);
    let mut outcomes = Vec::new();
    while let Some(next) = stream.next(&mut reader, Dialect::Tree, &[]).transpose() {
        outcomes.push(next.map(|(derivation, excerpt)| tokens(derivation, excerpt.offset())).map_err(shown));
    }
    outcomes
}

/// The tokens of the longest sentence, by the plainest reader and a prefix that has no memo.
fn longest_slowly(parser: Parser, text: &str) -> Option<Vec<Range<usize>>> {
    let scanner = parser.program.scanner(text.into());
    let gaps = &parser.program.tables().lexicon.gaps;
    let spaced = |class, skipped| gaps.spaced(class, scanner.spacing(skipped));
    let mut all = parser.tokens(text.into());
    let mut prefix = Some(Prefix::new(parser));
    let mut spans: Vec<Range<usize>> = Vec::new();
    let mut longest = None;
    while let Some(before) = prefix.take() {
        let end = spans.last().map_or(0, |last| last.end);
        let next = all.next();
        let gap_end = match &next {
            Some(Ok((_, span))) => span.start,
            Some(Err(error)) => error.span().start,
            None => text.len(),
        };
        let is_edge = |skipped| before.expected().contains(spaced(TerminalId::EDGE.class(), skipped).0);
        if is_edge(end..end) || is_edge(end..gap_end) {
            longest = Some(spans.clone());
        }
        if let Some(Ok((class, span))) = next {
            prefix = before.step(spaced(class, end..span.start)).ok();
            spans.push(span);
        }
    }
    longest
}

fn check_partial(parser: Parser, text: &str) {
    let got = parser.derive_partial(text.into(), Dialect::Tree, &[]);
    let got = got.map(|sentence| tokens(sentence.derivation.unwrap(), 0)).map_err(shown);
    let error = || shown(parser.derive(text.into(), Dialect::Tree, &[]).map(drop).unwrap_err());
    assert_eq!(got, longest_slowly(parser, text).ok_or_else(error));
}

/// Returns how many sentences the text has.
fn check_splits(parser: Parser, text: &str, random: &mut Rng) -> usize {
    let whole = streamed(parser, text.as_bytes());
    for most in [1, 4] {
        assert_eq!(streamed(parser, Splitter { bytes: text.as_bytes(), most, random: random.fork() }), whole);
    }
    whole.iter().flatten().count()
}

fn for_random_texts(mut check: impl FnMut(Parser, &str, &mut Rng) -> usize) {
    let mut random = Rng::with_seed(tests::seed());
    for flavour in Flavour::ALL {
        let mut count = 0;
        for round in 0..120 {
            let sketch = Sketch::new(&mut random, flavour);
            let sketch = if round % 2 == 0 {
                sketch.with_automaton(&mut random)
            } else {
                sketch.with_rules(&mut random)
            };
            let Some(program) = sketch.program() else { continue };
            for _ in 0..40 {
                let text = random_text(&mut random, 12);
                let parser = if random.bool() {
                    parser(&program, Memoization::Dominators)
                } else {
                    parsers(&program)[random.usize(..4)]
                };
                let run = std::panic::AssertUnwindSafe(|| check(parser, &text, &mut random));
                count += std::panic::catch_unwind(run)
                    .unwrap_or_else(|_| panic!("on {text:?}, with\n{}", sketch.text));
            }
        }
        assert!(count > 300, "there were only {count} sentences");
    }
}

#[test]
fn a_partial_parse_takes_the_longest_sentence_and_a_stream_begins_with_that() {
    for_random_texts(|parser, text, _| {
        // An error does not say where the matches with `#[more]` before it began, and the gap ended.
        let lexicon = &parser.program.tables().lexicon;
        if lexicon.joins && !lexicon.gaps.is_empty() && parser.tokens(text.into()).any(|next| next.is_err()) {
            return 0;
        }
        check_partial(parser, text);
        let longest =
            longest_slowly(parser, text).filter(|spans| spans.last().is_some_and(|last| last.end > 0));
        assert_eq!(streamed(parser, text.as_bytes()).into_iter().next().and_then(Result::ok), longest);
        usize::from(longest.is_some())
    });
}

#[test]
fn waiting_inside_a_long_match_delays_no_sentence() {
    for_random_texts(|parser, text, random| {
        let stretched = ["a", " "][random.usize(..2)];
        // With much text in hand, a line may begin before a look-ahead in its margin is answered.
        let lexicon = &parser.program.tables().lexicon;
        let may_hurry = lexicon.indentation.is_some() && !lexicon.conditions.is_empty();
        let is_stretched = random.u8(..4) == 0 && !may_hurry;
        let text = text.replacen(stretched, &stretched.repeat(66), usize::from(is_stretched));
        let counts = unread(parser, &text, false);
        assert_eq!(counts, unread(parser, &text, true), "as {text:?}");
        counts.len()
    });
}

#[test]
fn values_and_errors_do_not_depend_on_how_the_bytes_are_split() {
    for_random_texts(|mut parser, text, random| {
        let mut text = text.to_string();
        match random.u8(..8) {
            0 => parser.options.limits = Limits::new().input_bytes(random.usize(..8)),
            1 => text = text.replace('a', &"a".repeat(70)),
            2 => text = text.replace(' ', &" ".repeat(70)),
            3 => text = text.replacen('b', "é", 1),
            _ => {}
        }
        let check = std::panic::AssertUnwindSafe(|| check_splits(parser, &text, random));
        std::panic::catch_unwind(check)
            .unwrap_or_else(|_| panic!("as {text:?}, under {:?}", parser.options.limits))
    });
}
