//! Which rules only spell a word, and so get no nodes inside them.
//!
//! ABNF has no tokens, so this goes by shape. A *letter* is a choice among several characters, and perhaps some escapes. A
//! *mark* is fixed punctuation. What is made of those and of values is a *word*:
//!
//! ```text
//! pchar   = ALPHA / "-" / pct-encoded     a letter
//! slash   = "/"                           a mark
//! segment = *pchar                        a word
//! path    = segment *( slash segment )    none of these, since it has a word in it
//! ```

use super::book::{Book, RuleId};
use super::syntax::{Count, Element, Repetition, Sequence, Value};

#[derive(Clone, Copy)]
struct Shape {
    /// How many different characters can be all of it, counted up to two.
    singles: u32,
    is_mark: bool,
    is_word: bool,
}

impl Shape {
    const OTHER: Self = Self { singles: 0, is_mark: false, is_word: false };

    fn is_letter(self) -> bool {
        self.singles >= 2
    }

    fn of_value(value: &Value) -> Self {
        let is_alphanumeric = |&code: &u32| char::from_u32(code).is_some_and(char::is_alphanumeric);
        match value {
            Value::Range(first, last) if first < last => Self { singles: 2, is_mark: false, is_word: true },
            Value::Range(only, _) => Self { singles: 1, is_mark: !is_alphanumeric(only), is_word: true },
            Value::AnyCase(codes) | Value::Exact(codes) => Self {
                singles: u32::from(codes.len() == 1),
                is_mark: !codes.iter().any(is_alphanumeric),
                is_word: true,
            },
        }
    }

    fn or(self, other: Self) -> Self {
        let singles = (self.singles + other.singles).min(2);
        Self {
            singles,
            is_mark: self.is_mark && other.is_mark,
            is_word: self.is_word && other.is_word || singles == 2,
        }
    }

    fn then(self, other: Self) -> Self {
        Self { singles: 0, is_mark: self.is_mark && other.is_mark, is_word: self.is_word && other.is_word }
    }
}

pub struct Leaves<'a> {
    book: &'a Book<'a>,
    /// By rule. One that is recursive, or leads to one that is, has none.
    shapes: Vec<Option<Shape>>,
}

impl<'a> Leaves<'a> {
    pub fn new(book: &'a Book<'a>) -> Self {
        let mut leaves = Self { book, shapes: vec![None; book.rules.len()] };
        let mut users = vec![Vec::new(); book.rules.len()];
        for (user, rule) in RuleId::all(book.rules.len()).zip(&book.rules) {
            for used in rule.parts().filter_map(|part| book.target(&part.element)) {
                users[used].push(user);
            }
        }
        let mut pending: Vec<RuleId> = RuleId::all(book.rules.len()).collect();
        while let Some(rule) = pending.pop() {
            if leaves.shapes[rule].is_none() {
                leaves.shapes[rule] = leaves.choice(book.rules[rule].alternatives());
                pending.extend(users[rule].iter().filter(|_| leaves.shapes[rule].is_some()));
            }
        }
        leaves
    }

    /// A rule that is one value is left as it is, since a message does better to show that than its name.
    pub fn is_leaf(&self, rule: RuleId) -> bool {
        let parts: Vec<_> = self.book.rules[rule].parts().take(2).collect();
        let is_value =
            matches!(parts[..], [Repetition { count: Count::ONE, element: Element::Value(_), .. }]);
        !is_value && self.shapes[rule].is_some_and(|shape| shape.is_word)
    }

    /// Whether `part` would put a node in the tree for each of several letters.
    pub fn is_run(&self, part: &Repetition) -> bool {
        let is_repeated = part.count.most.is_none_or(|most| most > 1);
        is_repeated && self.element(&part.element).is_some_and(|shape| shape.is_letter() || shape.is_mark)
    }

    fn choice<'s>(&self, alternatives: impl Iterator<Item = &'s Sequence>) -> Option<Shape> {
        let sequence = |sequence: &Sequence| {
            sequence
                .iter()
                .map(|part| self.repetition(part))
                .reduce(|left, right| Some(left?.then(right?)))?
        };
        alternatives.map(sequence).reduce(|left, right| Some(left?.or(right?)))?
    }

    fn repetition(&self, part: &Repetition) -> Option<Shape> {
        let shape = self.element(&part.element)?;
        let singles = if part.count.most == Some(1) { shape.singles } else { 0 };
        Some(Shape { singles, is_mark: shape.is_mark && part.count.most.is_some(), ..shape })
    }

    fn element(&self, element: &Element) -> Option<Shape> {
        match (element, self.book.target(element)) {
            (_, Some(rule)) => {
                self.shapes[rule].map(|shape| Shape { is_word: shape.is_letter() || shape.is_mark, ..shape })
            }
            (Element::Group(alternatives) | Element::Option(alternatives), _) => {
                self.choice(alternatives.iter())
            }
            (Element::Value(value), _) => Some(Shape::of_value(value)),
            (Element::Name(_) | Element::Prose(_), None) => Some(Shape::OTHER),
        }
    }
}
