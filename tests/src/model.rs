//! Grammars over single letters.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use relparse_core::grammar::{Associativity, Quantifier, Rounds};

use crate::oracle;

#[derive(Clone, Debug)]
pub enum Expr {
    Letter(char),
    /// `_`.
    Any,
    /// `&` or, if negated, `!`, before a letter or else `_`. A space stands for the gap `SPACE`.
    Test(Option<char>, bool),
    Rule(usize),
    Group(Vec<Vec<Expr>>),
    Repeat(Box<Expr>, Option<Box<Expr>>, Quantifier),
    Counted(Box<Expr>, Rounds),
    /// `a - b`. Neither side calls a rule, and `b` has no test.
    Except(Box<Expr>, Box<Expr>),
    /// Only in a scannerless grammar. It is a literal if it has nothing but letters.
    Pattern(&'static str),
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub alternatives: Vec<Vec<Expr>>,
    pub prefer_first: bool,
    pub prefer_longest: bool,
    pub is_leaf: bool,
    /// On the first rule, it stands for the struct's attribute.
    pub like_antlr: bool,
    /// For each precedence level, its associativity and how many alternatives it has. Empty for none.
    pub levels: Vec<(Option<Associativity>, usize)>,
}

/// Rule 0 is the entry point.
#[derive(Clone)]
pub struct Grammar(pub Vec<Rule>);

fn expr(rules: usize, looks_ahead: bool, operands: &'static [Option<char>]) -> impl Strategy<Value = Expr> {
    let test = (prop::sample::select(operands), prop::bool::weighted(0.7));
    let leaf = prop_oneof![
        3 => Just(Expr::Letter('a')),
        3 => Just(Expr::Letter('b')),
        6 => (0..rules).prop_map(Expr::Rule),
        u32::from(looks_ahead) => Just(Expr::Any),
        4 * u32::from(looks_ahead) => test.prop_map(|(letter, is_negated)| Expr::Test(letter, is_negated)),
    ];
    let compound = leaf.clone().prop_recursive(2, 6, 2, |inner| {
        let quantifier = (0..3, prop::bool::weighted(0.25)).prop_map(|(kind, lazy)| Quantifier { optional: kind != 2, many: kind != 0, lazy });
        let repeat = (inner.clone(), prop::option::weighted(0.25, inner.clone()), quantifier);
        prop_oneof![
            1 => vec(vec(inner, 0..3), 1..3).prop_map(Expr::Group),
            3 => repeat.prop_map(|(item, separator, quantifier)| Expr::Repeat(Box::new(item), separator.filter(|_| quantifier.many).map(Box::new), quantifier)),
        ]
    });
    prop_oneof![3 => leaf, 1 => compound]
}

/// Any grammar, sound or not. Either all of its rules have `#[prefer_first]`, or none, or some, and the same
/// goes for `#[prefer_longest]`. One in three may look ahead.
pub fn any_grammar() -> impl Strategy<Value = Grammar> {
    grammar(0.33, &[Some('a'), Some('b'), None])
}

/// A grammar that must compile, and that may test the gap `SPACE`.
pub fn spaced_grammar() -> impl Strategy<Value = Grammar> {
    grammar(1.0, &[Some(' '), Some(' '), Some('a'), None]).prop_filter("unsound", is_sound)
}

/// That `share` of them look ahead, for these `operands`.
fn grammar(share: f64, operands: &'static [Option<char>]) -> impl Strategy<Value = Grammar> {
    let first = prop::sample::select(&[0.0, 0.5, 1.0]);
    let longest = prop::sample::select(&[0.0, 0.0, 0.5, 1.0]);
    (1..=4usize, first, longest, prop::bool::weighted(share)).prop_flat_map(
        move |(rules, first, longest, looks_ahead)| {
            let rule = (
                vec(vec(expr(rules, looks_ahead, operands), 0..4), 1..4),
                prop::bool::weighted(first),
                prop::bool::weighted(longest),
            );
            let rule = rule.prop_map(|(alternatives, prefer_first, prefer_longest)| Rule {
                alternatives,
                prefer_first,
                prefer_longest,
                ..Rule::default()
            });
            vec(rule, rules).prop_map(Grammar)
        },
    )
}

/// A grammar that must compile.
pub fn sound_grammar() -> impl Strategy<Value = Grammar> {
    any_grammar().prop_filter("unsound", is_sound)
}

fn is_sound(grammar: &Grammar) -> bool {
    oracle::all_rules_match(grammar)
        && !oracle::derives_itself(grammar)
        && oracle::Chart::new(grammar, "", true).accepts()
}

/// The same with some precedence levels, which the oracle does not know.
pub fn levelled_grammar() -> impl Strategy<Value = Grammar> {
    let side = prop::sample::select(&[None, Some(Associativity::Left), Some(Associativity::Right)]);
    (sound_grammar(), vec(prop::option::weighted(0.4, vec(side, 3)), 4)).prop_map(|(mut grammar, levels)| {
        for (rule, sides) in grammar.0.iter_mut().zip(levels) {
            rule.levels
                .extend(sides.into_iter().flatten().take(rule.alternatives.len()).map(|side| (side, 1)));
        }
        grammar
    })
}

impl Grammar {
    /// Reads rules separated by `;`, with a digit for a rule and any other character for itself, as in `(0)|a`. After
    /// a symbol, `*` is one or more rounds of it, and `?` the same but lazy.
    pub fn plain(text: &str) -> Self {
        let add = |mut body: Vec<Expr>, symbol: char| {
            let rounds = Quantifier { optional: false, many: true, lazy: symbol == '?' };
            let expr = match body.pop_if(|_| "*?".contains(symbol)) {
                Some(item) => Expr::Repeat(Box::new(item), None, rounds),
                None => symbol.to_digit(10).map_or(Expr::Letter(symbol), |rule| Expr::Rule(rule as usize)),
            };
            body.push(expr);
            body
        };
        let rule = |rule: &str| Rule {
            alternatives: rule.split('|').map(|body| body.chars().fold(Vec::new(), add)).collect(),
            ..Rule::default()
        };
        Self(text.split(';').map(rule).collect())
    }

    /// The same with these attributes on every rule.
    pub fn preferring(mut self, first: bool, longest: bool) -> Self {
        for rule in self.0.iter_mut() {
            rule.prefer_first = first;
            rule.prefer_longest = longest;
        }
        self
    }

    pub fn has_gaps(&self) -> bool {
        format!("{self:?}").contains("SPACE")
    }

    /// The grammar as it is if every test holds.
    pub fn without_tests(&self) -> Self {
        fn erase(expr: &mut Expr) {
            match expr {
                Expr::Test(..) => *expr = Expr::Group(vec![Vec::new()]),
                Expr::Group(alternatives) => alternatives.iter_mut().flatten().for_each(erase),
                Expr::Repeat(item, separator, _) => {
                    for part in separator.iter_mut().chain([item]) {
                        erase(part);
                    }
                }
                Expr::Counted(item, _) | Expr::Except(item, _) => erase(item),
                Expr::Letter(_) | Expr::Any | Expr::Rule(_) | Expr::Pattern(_) => {}
            }
        }
        let mut rules = self.0.clone();
        rules.iter_mut().flat_map(|rule| &mut rule.alternatives).flatten().for_each(erase);
        Self(rules)
    }

    /// A random sentence if every test holds and no pattern or exclusion objects, or None if the derivation ran on too long. It grows until it has
    /// `size` letters.
    pub fn sentence(&self, size: usize, random: &mut fastrand::Rng) -> Option<String> {
        let start = Expr::Rule(0);
        let mut text = String::new();
        let mut pending = vec![&start];
        for _ in 0..40 * size {
            let Some(expr) = pending.pop() else { return Some(text) };
            let grows = text.len() + pending.len() < size;
            let alternatives = match expr {
                Expr::Letter(letter) => {
                    text.push(*letter);
                    continue;
                }
                Expr::Any => {
                    text.push(random.char('a'..='b'));
                    continue;
                }
                Expr::Test(..) => continue,
                Expr::Pattern(pattern) => {
                    text.extend(pattern.chars().filter(char::is_ascii_alphabetic));
                    continue;
                }
                Expr::Except(kept, _) => {
                    pending.push(kept);
                    continue;
                }
                Expr::Counted(item, rounds) => {
                    pending.extend(std::iter::repeat_n(
                        &**item,
                        random.u32(rounds.least..=rounds.most.unwrap_or(4)) as usize,
                    ));
                    continue;
                }
                Expr::Repeat(item, separator, quantifier) => {
                    let most = if quantifier.many && grows { 4 } else { 1 };
                    for round in 0..random.usize(usize::from(!quantifier.optional)..=most) {
                        pending
                            .extend(separator.as_deref().filter(|_| round > 0).into_iter().chain([&**item]));
                    }
                    continue;
                }
                Expr::Rule(rule) => &self.0[*rule].alternatives,
                Expr::Group(alternatives) => alternatives,
            };
            let tries = (0..4).map(|_| &alternatives[random.usize(..alternatives.len())]);
            let calls =
                |body: &&Vec<Expr>| body.iter().filter(|expr| !matches!(expr, Expr::Letter(_))).count();
            pending
                .extend(if grows { tries.max_by_key(calls) } else { tries.min_by_key(calls) }?.iter().rev());
        }
        None
    }
}

fn show(alternatives: &[Vec<Expr>]) -> String {
    let sequence = |body: &Vec<Expr>| {
        if body.is_empty() {
            "()".to_string()
        } else {
            body.iter().map(Expr::to_string).collect::<Vec<_>>().join(" ")
        }
    };
    alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | ")
}

impl Expr {
    /// `item{least,most}` as the textbook writes it out: `a{1,3}` is `a (a a?)?`.
    pub fn written_out(item: &Self, Rounds { least, most, lazy }: Rounds) -> Vec<Self> {
        let optional =
            |item, many| Self::Repeat(Box::new(item), None, Quantifier { optional: true, many, lazy });
        let longer = |rest: Vec<Self>, _| {
            vec![optional(Self::Group(vec![[vec![item.clone()], rest].concat()]), false)]
        };
        let rest =
            most.map_or(vec![optional(item.clone(), true)], |most| (least..most).fold(Vec::new(), longer));
        [vec![item.clone(); least as usize], rest].concat()
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(' ') => write!(formatter, "SPACE"),
            Self::Letter(letter) => write!(formatter, "\"{letter}\""),
            Self::Any => write!(formatter, "_"),
            Self::Test(letter, is_negated) => {
                write!(
                    formatter,
                    "({}{})",
                    if *is_negated { '!' } else { '&' },
                    letter.map_or(Self::Any, Self::Letter)
                )
            }
            Self::Rule(rule) => write!(formatter, "r{rule}"),
            Self::Pattern(text) if text.chars().all(char::is_alphabetic) => write!(formatter, "{text:?}"),
            Self::Pattern(pattern) => write!(formatter, "r{pattern:?}"),
            Self::Counted(item, rounds) => {
                write!(formatter, "({item}{rounds}{})", if rounds.lazy { "?" } else { "" })
            }
            Self::Except(kept, excluded) => write!(formatter, "({kept} - {excluded})"),
            Self::Group(alternatives) => write!(formatter, "({})", show(alternatives)),
            Self::Repeat(item, separator, Quantifier { optional, many, lazy }) => {
                let sign = if !many {
                    "?"
                } else if *optional {
                    "*"
                } else {
                    "+"
                };
                let lazy = if *lazy { "?" } else { "" };
                match separator {
                    Some(separator) => write!(formatter, "({item} {sign}{sign}{lazy} {separator})"),
                    None => write!(formatter, "({item}{sign}{lazy})"),
                }
            }
        }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(number, rule)| {
            write!(
                formatter,
                "{}{}{}{}r{number} = {}; ",
                if rule.prefer_first { "#[prefer_first] " } else { "" },
                if rule.prefer_longest { "#[prefer_longest] " } else { "" },
                if rule.is_leaf { "#[leaf] " } else { "" },
                if number == 0 { "pub " } else { "" },
                show(&rule.alternatives)
            )?;
            if rule.levels.is_empty() { Ok(()) } else { write!(formatter, "{:?} ", rule.levels) }
        })
    }
}
