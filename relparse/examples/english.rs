//! A small weighted grammar of English: how many readings a sentence has, the best of them, and its forest.

use std::process::ExitCode;

use clap::Parser;
use relparse::Step;
use relparse::semiring::{Inside, KBest};

relparse::grammar! {
    #[allow(ambiguity)]
    struct English;

    skip r"\s+";

    pub sentence = noun_phrase verb_phrase;
    noun_phrase = PRONOUN | DETERMINER? ADJECTIVE* NOUN | noun_phrase place;
    verb_phrase = VERB | VERB noun_phrase | verb_phrase place;
    place = PREPOSITION noun_phrase;

    // A word in several classes is offered as each, and the grammar decides.
    token PRONOUN = r"(?i)i|you|she|we|they";
    token DETERMINER = r"(?i)an?|the|her|my";
    token ADJECTIVE = r"(?i)old|small|red";
    token NOUN = r"(?i)man|woman|dog|duck|hill|park|telescope|saw|time|flies|arrow";
    token VERB = r"(?i)saw|sees?|walks?|duck|time|flies|like";
    token PREPOSITION = r"(?i)with|on|in|near|like";
}

/// The most readings that can be asked for.
const MOST: usize = 32;

/// Finds the most probable readings of a sentence.
#[derive(Parser)]
struct Arguments {
    /// The sentence, in the few words that the grammar knows.
    #[arg(default_value = "I saw the man on the hill with a telescope")]
    sentence: String,
    /// How many readings to show.
    #[arg(short, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=MOST as i64))]
    k: u8,
    /// Print the forest as Graphviz instead.
    #[arg(long)]
    graphviz: bool,
}

/// The probabilities are made up. Those of one rule's alternatives add up to 1.
fn probability(step: &Step<English>) -> f64 {
    use EnglishProduction::{NounPhrase1, NounPhrase2, NounPhrase3, VerbPhrase1, VerbPhrase2, VerbPhrase3};
    match step {
        Step::Reduce(NounPhrase1 | VerbPhrase3) => 0.3,
        Step::Reduce(NounPhrase2 | VerbPhrase2) => 0.5,
        Step::Reduce(NounPhrase3 | VerbPhrase1) => 0.2,
        _ => 1.0,
    }
}

fn piece(step: &Step<English>) -> String {
    match step {
        Step::Call(_) => " [".to_string(),
        Step::Shift { text, .. } => format!(" {text}"),
        Step::Reduce(_) => "]".to_string(),
    }
}

fn run(arguments: &Arguments) -> Result<(), relparse::Error> {
    let forest = English::new().forest(&arguments.sentence)?;
    if arguments.graphviz {
        print!("{}", forest.to_graphviz());
        return Ok(());
    }
    let total = forest.evaluate(|step| Inside::step(probability(&step)))?.log_probability();
    let readings = forest.evaluate(|step| KBest::<_, MOST>::step(-probability(&step).ln(), piece(&step)))?;
    println!("readings: {}", forest.count()?);
    for reading in readings.best().iter().take(arguments.k.into()) {
        let brackets: String = reading.derivation().into_iter().map(String::as_str).collect();
        println!("{:5.1}% {}", 100.0 * (-reading.cost() - total).exp(), brackets.replace("[ ", "["));
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    run(&arguments).map_or_else(
        |error| {
            eprintln!("{}", error.report("sentence", &arguments.sentence));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
