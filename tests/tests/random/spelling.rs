//! Leaves, counts, exclusions and grammars over characters, against the oracle.

use std::cell::Cell;
use std::ops::Range;

use relparse::ErrorKind;
use relparse_core::Search;
use relparse_core::grammar::Lint;
use relparse_runtime::parser::{Parser, Program, TextPrefix};
use relparse_runtime::record::{Chain, Dialect};
use relparse_runtime::tree::Arena;
use tests::engine::{nodes, parsers, program_of};
use tests::model::Grammar;
use tests::oracle::{Chart, Derivation, Step, cases};
use tests::spelling::{Reading, any_grammar, compilation};
use tests::{check, texts};

use crate::promises::mended;

/// Each node after its children: its alternative unless it is a token, and its bytes.
type Nodes = Vec<(Option<usize>, Range<usize>)>;

/// Runs `test` on the sound ones among so many grammars.
fn for_grammars(count: u32, test: impl Fn(Reading, &Grammar, &Program)) {
    let sound = Cell::new(0);
    check(count, any_grammar(), |(reading, grammar)| {
        if let Some(output) = compilation(reading, &grammar, Search::None).output {
            sound.update(|sound| sound + 1);
            test(reading, &grammar, &program_of(output));
        }
    });
    assert!(sound.get() > count / 3, "only {} were sound", sound.get());
}

fn tree(parser: Parser, text: &str) -> Result<Nodes, ErrorKind> {
    let derivation = parser.derive(text.into(), Dialect::Tree, &[]).map_err(|error| error.kind())?;
    let arena = Arena::new(derivation, parser, text.into()).unwrap();
    let mut nodes = Vec::new();
    for entry in 0..arena.entries.len() as u32 {
        let span = arena.span(arena.outermost(entry, 0));
        for chain in arena.chain(entry).collect::<Vec<_>>().into_iter().rev() {
            let alternative = match arena.chains[chain.index()] {
                Chain::Leaf(_) => None,
                Chain::Node(alternative) | Chain::Unit(alternative, _) => Some(alternative.index()),
            };
            nodes.push((alternative, span.clone()));
        }
    }
    Ok(nodes)
}

fn wanted_tree(all: &[Derivation]) -> Result<Nodes, ErrorKind> {
    let unbeaten: Vec<_> = all.iter().filter(|own| !all.iter().any(|other| other.beats(own))).collect();
    let [only] = unbeaten[..] else { return Err(ErrorKind::Ambiguous) };
    let node =
        |(step, span)| (if let Step::Reduce(alternative) = step { Some(alternative) } else { None }, span);
    Ok(nodes(&only.steps).into_iter().map(node).collect())
}

#[test]
fn counts_and_trees_are_those_of_the_oracle() {
    let texts = texts("ab", 4);
    for_grammars(1_500, |_, grammar, program| {
        for (text, all) in cases(grammar, &texts) {
            let is_infinite = all.iter().any(|derivation| derivation.has_empty_rounds);
            let count = if is_infinite { "infinite".to_string() } else { all.len().to_string() };
            for parser in parsers(program) {
                let got =
                    parser.count(text.as_str().into()).map_or("0".to_string(), |count| count.to_string());
                assert_eq!(got, count, "on {text:?} with {:?}", parser.options);
                assert_eq!(parser.recognize(text.as_str().into()).is_ok(), !all.is_empty(), "on {text:?}");
                // A backtracking parser would never get past an empty round.
                if all.len() == 1 || all.len() > 1 && !is_infinite {
                    assert_eq!(
                        tree(parser, text),
                        wanted_tree(&all),
                        "on {text:?} with {:?}",
                        parser.options
                    );
                }
            }
        }
    });
}

/// The plain engine passes no run of characters, and shortens no record.
#[test]
fn passing_runs_changes_no_tree() {
    let accepted = Cell::new(0);
    for_grammars(900, |_, grammar, program| {
        let mut random = fastrand::Rng::with_seed(1);
        for size in [4, 8, 12, 20] {
            let Some(sentence) = grammar.sentence(size, &mut random).filter(|text| text.len() < 24) else {
                continue;
            };
            let stretched: String =
                sentence.chars().map(|letter| letter.to_string().repeat(random.usize(1..5))).collect();
            for text in [&sentence, &stretched, &stretched] {
                let trees = parsers(program).map(|mut parser| {
                    parser.options.limits = parser.options.limits.work(20_000);
                    tree(parser, text)
                });
                if trees.contains(&Err(ErrorKind::Limit)) {
                    continue;
                }
                assert!(trees.iter().all(|tree| *tree == trees[0]), "on {text:?}: {trees:?}");
                accepted.update(|count| count + usize::from(trees[0].is_ok()));
            }
        }
    });
    assert!(accepted.get() > 1_000, "only {} had a tree", accepted.get());
}

#[test]
fn errors_prefixes_and_repairs_agree_with_the_language() {
    let texts = texts("ab", 5);
    for_grammars(400, |reading, grammar, program| {
        let [_, _, parser, _] = parsers(program);
        let is_sentence = |text: &str| Chart::new(grammar, text, false).accepts();
        let sentences: Vec<_> = texts.iter().filter(|text| is_sentence(text)).collect();
        for text in texts.iter().filter(|text| text.len() < 4 && !is_sentence(text)) {
            let error = parser.recognize(text.as_str().into()).unwrap_err();
            let goes_on = sentences.iter().any(|sentence| sentence.starts_with(text.as_str()));
            assert!(!goes_on || error.kind() == ErrorKind::Incomplete, "on {text:?}");
            assert_eq!(
                TextPrefix::new(parser, text.as_str().into()).is_ok(),
                error.kind() == ErrorKind::Incomplete
            );
            let (repaired, errors) = parser.repair(text.as_str().into(), error);
            let mended = mended(text, &errors);
            let is_checked = mended.len() < 30
                && (reading == Reading::Lexer || mended.chars().all(|own| "ab".contains(own)));
            assert!(
                repaired.is_some() && parser.recognize(mended.as_str().into()).is_ok(),
                "{text:?} became {mended:?}"
            );
            assert!(!is_checked || is_sentence(&mended), "{text:?} became {mended:?}");
        }
    });
}

#[test]
fn the_ambiguity_lint_is_never_wrong_and_seldom_misses() {
    let texts = texts("ab", 3);
    let [ambiguous, missed] = [const { Cell::new(0) }; 2];
    check(400, any_grammar(), |(reading, grammar)| {
        let compilation = compilation(reading, &grammar, Search::Usual);
        let Some(program) = compilation.output.map(program_of) else { return };
        let is_ambiguous = |text: &str| tree(parsers(&program)[0], text) == Err(ErrorKind::Ambiguous);
        let warnings: Vec<_> =
            compilation.diagnostics.iter().filter(|own| own.lint == Some(Lint::Ambiguity)).collect();
        for warning in &warnings {
            let input = warning.message.split("the input `").nth(1).and_then(|rest| rest.split('`').next());
            assert!(is_ambiguous(input.unwrap_or_default()), "{}", warning.message);
        }
        if texts.iter().any(|text| is_ambiguous(text)) {
            ambiguous.update(|count| count + 1);
            missed.update(|count| count + usize::from(warnings.is_empty()));
        }
    });
    assert!(
        ambiguous.get() > 30 && missed.get() * 10 <= ambiguous.get(),
        "{missed:?} of {ambiguous:?} were missed"
    );
}
