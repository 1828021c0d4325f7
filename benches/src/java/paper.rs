//! The tables of the paper's evaluation, on our grammar and corpus.

use relparse::{Memoization, Semiring};
use relparse_core::grammar::{
    Alternative, Attributes, Ending, Grammar, Matcher, Name, Place, Rule, Term, TermKind, Token,
};
use relparse_core::{Output, Settings, compile};
use relparse_runtime::parser::{Options, Parser, Program};
use relparse_runtime::record::Dialect;
use relparse_runtime::tables::{EntryId, RuleId, Symbol, Tables};

use super::javac::Javac;
use super::{Corpus, Java, gll, pass, recognize, tree};
use crate::measure::{medians, memory};
use crate::report::{heading, row, size, time};

const STRATEGIES: [(&str, Memoization); 3] =
    [("none", Memoization::None), ("trivial", Memoization::Trivial), ("dominators", Memoization::Dominators)];

pub fn tables(corpus: &Corpus) -> std::io::Result<()> {
    let [plain, factored] = [true, false].map(recompile);
    heading(
        "Automata",
        &["States of", "Plain", "Left-factored", "Minimised for derivations", "Minimised for recognition"],
    );
    let derivation = &super::tables().derivation;
    let recognition = &super::tables().recognition;
    row(
        "the network",
        [plain.sizes.network, factored.tables.items.len(), derivation.states.len(), recognition.states.len()]
            .map(|size| size.to_string()),
    );
    row(
        "the atomic automata",
        [plain.sizes.atomics, factored.sizes.atomics, derivation.atomics.len(), recognition.atomics.len()]
            .map(|size| size.to_string()),
    );
    hit_rates(&corpus.texts);
    recognition_times(corpus, &Program::from_tables(plain.tables))?;
    semirings(&corpus.texts);
    Ok(())
}

/// Compiles the grammar again from the productions in its tables, keeping its lexer.
fn recompile(unoptimised: bool) -> Output {
    let tables = super::tables();
    let name = |symbol: Symbol| Name { text: format!("{symbol:?}"), place: Place(0) };
    let term = |symbol: Symbol| Term {
        place: Place(0),
        binding: None,
        is_lifted: false,
        kind: TermKind::Name(name(symbol).text, Vec::new()),
    };
    let start = tables.derivation.entries.iter().next().unwrap();
    let entry = tables.derivation.reads.at(start).next().unwrap().0;
    let start = tables.items.at(start).rule;
    let rules = RuleId::all(tables.rules.len()).filter(|&rule| rule != start).map(|rule| {
        let alternatives =
            tables.productions.iter().filter(|production| production.rule == rule).map(|production| {
                let items = std::iter::successors(Some(tables.items.at(production.end)), |item| {
                    Some(tables.items.at(item.parent))
                });
                let mut terms: Vec<Term> =
                    items.take_while(|item| item.length > 0).map(|item| term(item.symbol)).collect();
                terms.reverse();
                Alternative { place: Place(0), level: 0, terms, ending: Ending::Pass }
            });
        Rule {
            name: name(Symbol::Rule(rule)),
            is_entry: Symbol::Rule(rule) == entry,
            alternatives: alternatives.collect(),
            ..Rule::default()
        }
    });
    let token = |terminal| Token {
        name: name(Symbol::Terminal(terminal)),
        spelled: false,
        attributes: Attributes::default(),
        typed: false,
        matcher: Matcher::Own,
    };
    let tokens =
        relparse_runtime::tables::TerminalId::all(tables.terminals.len()).skip(1).map(token).collect();
    let attributes = Attributes { prefer_first: true, ..Attributes::default() };
    let grammar =
        Grammar { rules: rules.collect(), tokens, attributes, own_tokens: true, ..Grammar::default() };
    let output = compile(&grammar, Settings { unoptimised, ..Settings::default() }).output.unwrap();
    Output { tables: Tables { lexicon: tables.lexicon.clone(), ..output.tables }, ..output }
}

fn hit_rates(texts: &[String]) {
    heading("Phases found in the memo, from empty", &["Tables", "Trivial", "Dominators"]);
    let rates = |run: fn(Java, &str)| {
        [Memoization::Trivial, Memoization::Dominators].map(|strategy| {
            Java::new().clear_memo();
            pass(texts, |text| run(Java::new().with_memoization(strategy), text));
            let statistics = Java::new().memo_statistics();
            format!("{:.2}%", 100.0 * statistics.memoized as f64 / statistics.phases as f64)
        })
    };
    row("recognition", rates(|java, text| java.recognize(text).unwrap()));
    row("derivation", rates(|java, text| drop(java.tree(text).unwrap())));
}

/// One pass from an empty memo is timed, and another gives the peak of the heap.
fn cold_row(name: &str, texts: &[String], clear: impl Fn(), run: impl Fn(&str)) {
    clear();
    let seconds = pass(texts, &run);
    clear();
    row(name, [time(seconds), size(memory(|| pass(texts, &run)).peak)]);
}

fn recognition_times(corpus: &Corpus, unoptimised: &Program) -> std::io::Result<()> {
    heading("Recognition, from an empty memo", &["Algorithm", "Time", "Memory"]);
    cold_row("GLL", &corpus.texts, || (), |text| assert!(gll::recognize(super::tables(), text)));
    for (name, strategy) in STRATEGIES {
        cold_row(
            &format!("relational, {name}"),
            &corpus.texts,
            || Java::new().clear_memo(),
            |text| Java::new().with_memoization(strategy).recognize(text).unwrap(),
        );
    }
    let parser = Parser { program: unoptimised, entry: EntryId(0), options: Options::new() };
    cold_row(
        "relational, dominators, unoptimised",
        &corpus.texts,
        || unoptimised.clear(),
        |text| parser.recognize(text.into()).unwrap(),
    );
    let mut javac = Javac::start(&corpus.folder)?;
    row(
        "javac's parser, warmed up",
        [time(medians(3, [&mut || javac.pass()])[0]), "not measured".to_string()],
    );
    Ok(())
}

fn semirings(texts: &[String]) {
    heading("Semirings, warm", &["Result", "Without final evaluation", "With it"]);
    let java = Java::new();
    let parser = Java::new().__relparse_parser();
    let warm = |run: &dyn Fn(&str)| {
        pass(texts, run);
        time(pass(texts, run))
    };
    row("`recognize`", ["".to_string(), warm(&recognize)]);
    row(
        "`tree` (prioritised)",
        [
            warm(&|text| drop(parser.derive(text.into(), Dialect::Tree, &[]).unwrap())),
            warm(&|text| drop(tree(text))),
        ],
    );
    let forest = warm(&|text| drop(java.forest(text).unwrap()));
    row("`forest` (free)", ["".to_string(), forest.clone()]);
    row("`count`", [forest.clone(), warm(&|text| drop(java.count(text).unwrap()))]);
    row(
        "`evaluate` in `bool`",
        [forest, warm(&|text| assert!(java.evaluate(text, |_| bool::one()).unwrap()))],
    );
}
