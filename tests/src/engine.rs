//! Running the engine on a model grammar, without rustc.

use relparse::{ErrorKind, Limits, Memoization, Semiring};
use relparse_core::grammar::{
    self, Alternative, Attributes, Ending, LintLevel, Matcher, Name, Place, Term, TermKind,
};
use relparse_core::{Compilation, Output, Settings, compile};
use relparse_runtime::error::Error;
use relparse_runtime::forest::{Fold, Forest, NodeId};
use relparse_runtime::parser::{Derivations, Options, Parser, Program};
use relparse_runtime::record::{Batch, Chain, Dialect, Event, Reader};
use relparse_runtime::tables::{AlternativeId, EntryId, NameId, OriginId, Tables, TerminalId};

use crate::model::{Expr, Grammar};
use crate::oracle::Step;

fn term(expr: &Expr) -> Term {
    let kind = match expr {
        Expr::Letter(' ') => TermKind::Name("SPACE".to_string(), Vec::new()),
        Expr::Letter(letter) => TermKind::Literal(letter.to_string()),
        Expr::Any => TermKind::Name("_".to_string(), Vec::new()),
        Expr::Test(letter, is_negated) => {
            TermKind::Test(Box::new(term(&letter.map_or(Expr::Any, Expr::Letter))), *is_negated)
        }
        Expr::Rule(rule) => TermKind::Name(format!("r{rule}"), Vec::new()),
        Expr::Counted(item, rounds) => TermKind::Counted(Box::new(term(item)), *rounds),
        Expr::Except(kept, excluded) => TermKind::Except(Box::new(term(kept)), Box::new(term(excluded))),
        Expr::Pattern(pattern) => TermKind::Pattern(pattern.to_string()),
        Expr::Group(alternatives) => {
            TermKind::Group(alternatives.iter().map(|body| body.iter().map(term).collect()).collect())
        }
        Expr::Repeat(item, separator, quantifier) => {
            TermKind::Repeat(Box::new(term(item)), separator.as_deref().map(term).map(Box::new), *quantifier)
        }
    };
    Term { place: Place(u32::MAX), binding: None, is_lifted: false, kind }
}

/// Compiles with no lints, or with the ambiguity lint alone. A rule's place is its number.
pub fn compilation(model: &Grammar, unoptimised: bool, ambiguity: LintLevel) -> Compilation {
    let rules = model.0.iter().zip(0..).map(|(rule, number)| {
        let mut levels =
            rule.levels.iter().enumerate().flat_map(|(level, &(_, size))| std::iter::repeat_n(level, size));
        let alternative = |body: &Vec<Expr>| Alternative {
            place: Place(number),
            level: levels.next().unwrap_or(0),
            terms: body.iter().map(term).collect(),
            ending: Ending::Pass,
        };
        grammar::Rule {
            name: Name { text: format!("r{number}"), place: Place(number) },
            attributes: Attributes {
                prefer_first: rule.prefer_first,
                prefer_longest: rule.prefer_longest,
                ..Attributes::default()
            },
            is_entry: number == 0,
            alternatives: rule.alternatives.iter().map(alternative).collect(),
            levels: rule.levels.iter().map(|level| level.0).collect(),
            ..grammar::Rule::default()
        }
    });
    let attributes = Attributes {
        lints: [ambiguity, LintLevel::Allow, LintLevel::Allow, LintLevel::Allow].map(Some),
        like_antlr: model.0[0].like_antlr,
        ..Attributes::default()
    };
    let skips = vec![grammar::Skip {
        name: None,
        attributes: Attributes::default(),
        matcher: Matcher::Literal(" ".to_string(), Place(0)),
    }];
    // `_` matches these even if no rule has them.
    let tokens = Vec::from(["a", "b"].map(|letter| grammar::Token {
        name: Name { text: letter.to_uppercase(), place: Place(0) },
        spelled: false,
        attributes: Attributes::default(),
        typed: false,
        matcher: Matcher::Literal(letter.to_string(), Place(0)),
    }));
    let space = grammar::Piece {
        name: Name { text: "SPACE".to_string(), place: Place(0) },
        attributes: Attributes::default(),
        matcher: Matcher::Literal(" ".to_string(), Place(0)),
    };
    let gaps = if model.has_gaps() { vec![space] } else { Vec::new() };
    compile(
        &grammar::Grammar { rules: rules.collect(), tokens, attributes, skips, gaps, ..Default::default() },
        Settings { unoptimised, ..Settings::default() },
    )
}

pub fn program(model: &Grammar, unoptimised: bool) -> Program {
    let compilation = compilation(model, unoptimised, LintLevel::Allow);
    program_of(compilation.output.unwrap_or_else(|| panic!("{:?}", compilation.diagnostics)))
}

/// The tables go through their byte form, and every action code is kept.
pub fn program_of(Output { mut tables, .. }: Output) -> Program {
    tables.actions = (0..(tables.terminals.len() + tables.origins.len()) as u32).collect();
    Program::from_tables(Tables::decode(tables.encode().leak()))
}

pub fn parser(program: &Program, memoization: Memoization) -> Parser<'_> {
    Parser { program, entry: EntryId(0), options: Options { memoization, ..Options::new() } }
}

/// Each strategy, and last the default one with a memo that keeps being emptied.
pub fn parsers(program: &Program) -> [Parser<'_>; 4] {
    let mut parsers =
        [Memoization::None, Memoization::Trivial, Memoization::Dominators, Memoization::Dominators]
            .map(|strategy| parser(program, strategy));
    parsers[3].options.limits = Limits::new().memo_bytes(2_000);
    parsers
}

fn letter(tables: &Tables, terminal: TerminalId) -> char {
    tables.terminals[terminal].name.chars().nth(1).unwrap()
}

/// A shift or a reduce, with the letters that it covers.
pub type Node = (Step, std::ops::Range<usize>);

/// The shifts and reduces among `steps`.
pub fn nodes(steps: &[Step]) -> Vec<Node> {
    let mut starts = Vec::new();
    let mut position = 0;
    let node = |&step: &Step| match step {
        Step::Call(_) => {
            starts.push(position);
            None
        }
        Step::Shift(..) => {
            position += 1;
            Some((step, position - 1..position))
        }
        Step::Leaf(length) => {
            position += length;
            Some((step, position - length..position))
        }
        Step::Reduce(_) => Some((step, starts.pop()?..position)),
    };
    steps.iter().filter_map(node).collect()
}

/// The chosen derivation as a script in `dialect` has it.
pub fn derive(parser: Parser, text: &str, dialect: Dialect) -> Result<Vec<Node>, Error> {
    let mut derivation = parser.derive(text.into(), dialect, &[])?;
    let chains = derivation.chains();
    Ok(read(parser.program.tables(), text, derivation.reader(), &chains))
}

/// The same from the forest of all derivations, with nothing dropped on the way.
pub fn derive_from_forest(parser: Parser, text: &str) -> Result<Vec<Node>, ErrorKind> {
    let mut forest = parser.forest(text.into()).map_err(|error| error.kind())?;
    forest.prefer(false).map_err(|_| ErrorKind::Limit)?;
    forest.sums(&[]).map_err(|_| ErrorKind::Ambiguous)?;
    let only = Derivations::new(forest)
        .next(Dialect::SpannedValues, |reader| read(parser.program.tables(), text, reader, &[]));
    only.unwrap().map_err(|_| ErrorKind::Limit)
}

pub fn read(tables: &Tables, text: &str, mut reader: Reader, chains: &[Chain]) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut starts = Vec::new();
    for (event, position) in events(&mut reader) {
        match event {
            Event::Open | Event::Leaf(_) => starts.push(position),
            Event::Close(0) => starts.push(position + 1),
            Event::Close(count) => starts.truncate(starts.len() + 1 - count as usize),
            _ => {}
        }
        let shift = |terminal: TerminalId| Step::Shift(letter(tables, terminal), position as usize - 1);
        let steps: Vec<Step> = match event {
            Event::Act(code) => match code.checked_sub(tables.terminals.len() as u32) {
                Some(origin) if tables.origins.at(OriginId(origin)).is_wildcard => {
                    vec![Step::Shift(text.as_bytes()[position as usize - 1].into(), position as usize - 1)]
                }
                Some(origin) => tables
                    .origins
                    .at(OriginId(origin))
                    .alternative
                    .iter()
                    .map(|alternative| Step::Reduce(alternative.index()))
                    .collect(),
                None => vec![shift(TerminalId(code))],
            },
            Event::Leaf(chain) | Event::Node(chain) => {
                let links = std::iter::successors(Some(chains[chain.index()]), |link| {
                    if let Chain::Unit(_, inner) = link { Some(chains[inner.index()]) } else { None }
                });
                let step = |link| match link {
                    Chain::Leaf(terminal) => shift(terminal),
                    Chain::Node(alternative) | Chain::Unit(alternative, _) => {
                        Step::Reduce(alternative.index())
                    }
                };
                links.map(step).collect()
            }
            _ => Vec::new(),
        };
        nodes.extend(
            steps
                .into_iter()
                .rev()
                .map(|step| (step, starts[starts.len() - 1] as usize - 1..position as usize)),
        );
    }
    nodes
}

/// Each event with its position. Strokes come as the events that they stand for.
fn events(reader: &mut Reader) -> Vec<(Event, u32)> {
    let mut events = Vec::new();
    let mut batch = Batch::default();
    loop {
        match reader.event_or_batch(&mut batch) {
            Some(event) => events.push((event, reader.position())),
            None if batch.strokes().is_empty() => return events,
            None => {}
        }
        let mut position = batch.first_position().saturating_sub(1);
        for stroke in batch.strokes() {
            position += stroke.tokens();
            let first = match (stroke.tokens(), stroke.nodes()) {
                (1, _) => Event::Leaf(stroke.chain()),
                (_, 1) => Event::Node(stroke.chain()),
                _ => Event::Close(0),
            };
            events.extend([(first, position), (Event::Close(stroke.joins() as u32 + 1), position)]);
        }
    }
}

/// None if a star is missing.
pub fn evaluate<S: Semiring>(forest: &Forest, valuation: impl Fn(Step) -> S) -> Option<S> {
    forest.fold(&mut Valuation(forest, valuation)).ok()
}

struct Valuation<'a, F>(&'a Forest<'a>, F);

impl<S: Semiring, F: Fn(Step) -> S> Fold for Valuation<'_, F> {
    type Value = S;
    type Error = ();

    fn one(&mut self) -> S {
        S::one()
    }

    fn plus(&mut self, left: &S, right: &S) -> Result<S, ()> {
        Ok(left.plus(right))
    }

    fn times(&mut self, left: &S, right: &S) -> Result<S, ()> {
        Ok(left.times(right))
    }

    fn star(&mut self, round: &S, _: NodeId) -> Result<S, ()> {
        round.star().ok_or(())
    }

    fn shift(&mut self, terminal: TerminalId, node: NodeId) -> S {
        self.1(Step::Shift(letter(self.0.tables, terminal), self.0.span(node).start))
    }

    fn enclose(&mut self, rule: NameId, symbols: S, alternative: AlternativeId) -> Result<S, ()> {
        Ok(self.1(Step::Call(rule.index())).times(&symbols).times(&self.1(Step::Reduce(alternative.index()))))
    }
}
