//! One rule for each name, from all the files and the core rules.

use std::collections::HashMap;
use std::sync::LazyLock;

use relparse_runtime::index::index;

use super::reader;
use super::syntax::{Definition, Element, Repetition, Sequence, Unit, Word};
use crate::files::File;
use crate::stderr::Notice;

/// The rules that RFC 5234 lets any grammar use without defining them.
static CORE: LazyLock<Unit> = LazyLock::new(|| {
    let file = File::new("the core rules".to_string(), include_str!("core.abnf").to_string());
    reader::read(file).unwrap_or_else(|_| unreachable!("the core rules are ABNF"))
});

index! {
    /// A rule of a [`Book`], in the order in which they are written.
    pub struct RuleId;
}

impl RuleId {
    pub const FIRST: Self = Self(0);
}

/// A definition, with its file.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub unit: &'a Unit,
    pub definition: &'a Definition,
}

impl Source<'_> {
    pub fn is_core(&self) -> bool {
        std::ptr::eq(self.unit, &*CORE)
    }

    /// `URI = <URI, see RFC 3986>` says that another file has the rule.
    fn is_prose(&self) -> bool {
        self.definition.parts().all(|part| matches!(part.element, Element::Prose(_)) && part.count.least > 0)
    }

    /// Its text without blanks and comments.
    fn code(&self) -> String {
        let Unit { file, comments, .. } = self.unit;
        let span = &self.definition.span;
        let mut start = span.start;
        let mut code = String::new();
        for comment in comments.iter().filter(|comment| span.contains(&comment.start)) {
            code += &file.text[start..comment.start];
            start = comment.end;
        }
        code += &file.text[start..span.end];
        code.split_whitespace().collect()
    }

    pub fn notice(&self, title: String) -> Notice {
        self.unit.file.error(self.definition.name.1.clone(), title)
    }
}

/// What a name is defined as, and then what `=/` adds. It is never empty.
pub struct Rule<'a>(pub Vec<Source<'a>>);

impl<'a> Rule<'a> {
    pub fn name(&self) -> &'a str {
        &self.0[0].definition.name.0
    }

    pub fn alternatives(&self) -> impl Iterator<Item = &'a Sequence> {
        self.0.iter().flat_map(|source| &source.definition.alternatives)
    }

    pub fn parts(&self) -> impl Iterator<Item = &'a Repetition> {
        self.0.iter().flat_map(|source| source.definition.parts())
    }
}

#[derive(Default)]
pub struct Book<'a> {
    /// By [`RuleId`].
    pub rules: Vec<Rule<'a>>,
    /// By name in lower case.
    numbers: HashMap<String, RuleId>,
    /// The definitions that are left out, or that are not what they seem.
    pub doubts: Vec<(Source<'a>, String)>,
}

impl<'a> Book<'a> {
    pub fn new(units: &'a [Unit]) -> Result<Self, Notice> {
        let mut book = Self::default();
        for source in units.iter().flat_map(sources) {
            book.add(source)?;
        }
        for source in sources(&CORE) {
            book.add_core(source);
        }
        for rule in book.rules.iter().filter(|rule| rule.0[0].definition.is_addition) {
            book.doubts.push((rule.0[0], format!("`=/` adds to `{}`, which no file defines", rule.name())));
        }
        book.add_needed_core_rules();
        Ok(book)
    }

    pub fn find(&self, name: &str) -> Option<RuleId> {
        self.numbers.get(&name.to_ascii_lowercase()).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.rules.iter().map(Rule::name)
    }

    /// The rule that `element` names. `<host>` and `<host, see RFC 3986>` are ways to write that.
    pub fn target(&self, element: &Element) -> Option<RuleId> {
        let rule = self.find(mention(element)?)?;
        // `port = <port, see RFC 3986>` must not come round to itself.
        let is_undefined = matches!(element, Element::Prose(_)) && self.rules[rule.index()].0[0].is_prose();
        (!is_undefined).then_some(rule)
    }

    fn push(&mut self, source: Source<'a>) {
        let id = RuleId::push(&mut self.rules, Rule(vec![source]));
        self.numbers.insert(source.definition.name.0.to_ascii_lowercase(), id);
    }

    fn add(&mut self, source: Source<'a>) -> Result<(), Notice> {
        let name = &source.definition.name.0;
        let Some(Rule(sources)) = self.find(name).map(|rule| &mut self.rules[rule.index()]) else {
            self.push(source);
            return Ok(());
        };
        let first = sources[0];
        if source.definition.is_addition {
            sources.push(source);
        } else if first.definition.is_addition {
            sources.insert(0, source);
        } else if first.is_prose() {
            sources[0] = source;
        } else if source.is_prose() || source.code() == first.code() {
            // An RFC often gives a rule again in its appendix.
        } else if std::ptr::eq(source.unit, first.unit) {
            return Err(source
                .notice(format!("`{name}` is already defined"))
                .help("write `=/` to add alternatives"));
        } else {
            self.doubts.push((
                source,
                format!("left out, since `{}` defines `{name}` otherwise", first.unit.file.path),
            ));
        }
        Ok(())
    }

    /// A core rule is the base of additions to it, and takes the place of prose.
    fn add_core(&mut self, source: Source<'a>) {
        let Some(Rule(sources)) =
            self.find(&source.definition.name.0).map(|rule| &mut self.rules[rule.index()])
        else {
            return;
        };
        if sources[0].definition.is_addition {
            sources.insert(0, source);
        } else if sources[0].is_prose() {
            sources[0] = source;
        }
    }

    fn add_needed_core_rules(&mut self) {
        let mut done = 0;
        while let Some(rule) = self.rules.get(done) {
            for name in rule.parts().filter_map(|part| mention(&part.element)).collect::<Vec<_>>() {
                let core = sources(&CORE).find(|core| core.definition.name.0.eq_ignore_ascii_case(name));
                if let (Some(core), None) = (core, self.find(name)) {
                    self.push(core);
                }
            }
            done += 1;
        }
    }
}

fn sources(unit: &Unit) -> impl Iterator<Item = Source<'_>> {
    unit.definitions.iter().map(move |definition| Source { unit, definition })
}

fn mention(element: &Element) -> Option<&str> {
    match element {
        Element::Name(Word(name, _)) => Some(name),
        Element::Prose(prose) => match prose.split_once(',') {
            Some((name, rest)) => (rest.contains("RFC") || rest.contains("see ")).then_some(name),
            None => Some(prose),
        },
        _ => None,
    }
}
