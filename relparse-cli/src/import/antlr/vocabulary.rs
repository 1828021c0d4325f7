//! What the names and literals of a project mean.

use std::collections::{HashMap, HashSet};

use super::characters::{self, Member};
use super::commands::{Commands, Fate};
use super::patterns::{Loop, choice};
use super::project::Project;
use super::syntax::{Alternative, Atom, Element, Item, Rule, Word, option};

pub struct Vocabulary<'a> {
    pub project: &'a Project,
    pub rules: HashMap<&'a str, &'a Rule>,
    /// By text, the first lexer rule that is just that literal. A parser rule's literal means that one.
    pub aliases: HashMap<String, &'a Rule>,
    /// The words that rules such as `IF: I F;` spell with a fragment for each letter.
    pub spelled: HashMap<&'a str, String>,
    /// The fragments that only those use.
    pub letters: HashSet<&'a str>,
    /// The tokens that no lexer rule gives, each with its first use in a parser rule.
    pub unmade: HashMap<&'a str, &'a Word>,
    /// Those of the parser rules.
    literals: HashSet<String>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(project: &'a Project) -> Self {
        let rules = project.rules().map(|rule| (rule.name.text.as_str(), rule)).collect();
        let mut aliases = HashMap::new();
        for rule in project.rules().filter(|rule| rule.is_lexical() && !rule.is_fragment()) {
            if let Some(text) = lone_literal(rule).filter(|_| !project.is_combined || is_alias(rule)) {
                aliases.entry(text).or_insert(rule);
            }
        }
        let literals = parser_atoms(project)
            .filter_map(
                |atom| if let Atom::Literal(word) = atom { characters::text(&word.text) } else { None },
            )
            .collect();
        let mut vocabulary = Self {
            project,
            rules,
            aliases,
            spelled: HashMap::new(),
            letters: HashSet::new(),
            unmade: unmade(project),
            literals,
        };
        vocabulary.find_spelled();
        vocabulary
    }

    fn find_spelled(&mut self) {
        let tokens = self.project.rules().filter(|rule| rule.is_lexical() && !rule.is_fragment());
        let spelled = tokens.filter_map(|rule| Some((rule.name.text.as_str(), self.spelling(rule)?)));
        self.spelled = spelled.filter(|(_, word)| !self.literals.contains(word)).collect();
        let (own, others): (Vec<&Rule>, _) =
            self.project.rules().partition(|rule| self.spelled.contains_key(rule.name.text.as_str()));
        let needed: HashSet<&str> = others.into_iter().flat_map(Rule::names).collect();
        self.letters = own.into_iter().flat_map(Rule::names).filter(|name| !needed.contains(name)).collect();
    }

    fn spelling(&self, rule: &Rule) -> Option<String> {
        let [alternative] = &rule.alternatives[..] else { return None };
        let part = |element: &Element| match &element.atom {
            _ if !element.suffix.is_empty() => None,
            Atom::Literal(word) => characters::text(&word.text)
                .filter(|text| !text.chars().any(|own| characters::has_case(own.into()))),
            Atom::Token(name) => letter(self.rules.get(name.text.as_str())?).map(String::from),
            _ => None,
        };
        rule.names().next().and(alternative.elements.iter().map(part).collect())
    }

    pub fn ignores_case(&self, rule: &Rule) -> bool {
        option(&rule.extras, "caseInsensitive").map_or(self.project.ignores_case, |value| value == "true")
    }

    /// The literal that a lexer rule is written as, if any. No attribute makes one mind its case where the struct does not.
    pub fn literal(&self, rule: &Rule) -> Option<String> {
        let text = lone_literal(rule).filter(|_| !rule.is_never())?;
        // A parser rule's literal would come to mean this token.
        let is_taken = self.literals.contains(&text) && !self.aliases.contains_key(&text);
        (!is_taken && (self.ignores_case(rule) || !self.project.ignores_case)).then_some(text)
    }

    /// Whether a lexer rule of that name gives tokens of that name.
    pub fn is_token(&self, name: &str) -> bool {
        self.rules.get(name).is_some_and(|rule| Commands::of(rule).fate == Fate::Token)
    }

    /// The tokens that are used, but have no pattern, and that no `tokens { }` lists.
    pub fn undeclared(&self) -> Vec<&'a str> {
        let items = self.project.units.iter().flat_map(|unit| &unit.specification.items);
        let listed = items.flat_map(|item| if let Item::Tokens(names) = item { &names[..] } else { &[] });
        let mut seen: HashSet<&str> = listed.map(|name| name.text.as_str()).chain(["EOF"]).collect();
        let of_atom = |atom: &'a Atom| match atom {
            Atom::Token(name) => Some(name.text.as_str()),
            Atom::Literal(word) => Some(self.aliases.get(&characters::text(&word.text)?)?.name.text.as_str()),
            _ => None,
        };
        let of_rule = |rule: &'a Rule| match Commands::of(rule).fate {
            _ if !rule.is_lexical() => rule.atoms().filter_map(of_atom).collect(),
            Fate::Yields(name) => vec![name],
            _ => Vec::new(),
        };
        self.project
            .rules()
            .flat_map(of_rule)
            .filter(|name| !self.is_token(name) && seen.insert(name))
            .collect()
    }

    /// Whether a lexer rule can come round to itself, other than as a loop.
    pub fn is_recursive(&self, rule: &'a Rule) -> bool {
        let own = rule.name.text.as_str();
        let is_loop = Loop::of(rule).is_some();
        self.reach(rule.names().filter(|&name| !is_loop || name != own)).contains(own)
    }

    pub fn leads_to_recursion(&self, names: impl IntoIterator<Item = &'a str>) -> bool {
        self.reach(names).into_iter().any(|name| self.is_recursive(self.rules[name]))
    }

    /// The text of the rule of that `name`, if it is one literal.
    pub fn lone_literal(&self, name: &str) -> Option<String> {
        lone_literal(self.rules.get(name)?)
    }

    /// The `names`, and all that they lead to.
    pub fn reach(&self, names: impl IntoIterator<Item = &'a str>) -> HashSet<&'a str> {
        let mut pending = Vec::from_iter(names);
        let mut seen = HashSet::new();
        while let Some(name) = pending.pop() {
            if let Some(rule) = self.rules.get(name)
                && seen.insert(name)
            {
                pending.extend(rule.names());
            }
        }
        seen
    }
}

fn parser_atoms(project: &Project) -> impl Iterator<Item = &Atom> {
    project.rules().filter(|rule| !rule.is_lexical()).flat_map(Rule::atoms)
}

fn unmade(project: &Project) -> HashMap<&str, &Word> {
    let mut made = HashSet::from(["EOF"]);
    for rule in project.rules().filter(|rule| rule.is_lexical()) {
        made.extend(match Commands::of(rule).fate {
            Fate::Token => Some(rule.name.text.as_str()),
            Fate::Yields(name) => Some(name),
            Fate::Piece | Fate::Skip | Fate::More => None,
        });
    }
    let mut unmade = HashMap::new();
    for atom in parser_atoms(project) {
        if let Atom::Token(name) = atom
            && !made.contains(name.text.as_str())
        {
            unmade.entry(name.text.as_str()).or_insert(name);
        }
    }
    unmade
}

/// Whether ANTLR takes a rule that is one literal for that literal. It does if the rule has no options, and besides the
/// literal only one piece of code after it, or at most two commands.
fn is_alias(rule: &Rule) -> bool {
    let Alternative { elements, commands, .. } = &rule.alternatives[0];
    let is_short =
        if commands.is_empty() { elements.len() <= 2 } else { elements.len() == 1 && commands.len() <= 2 };
    rule.extras.is_empty() && is_short && matches!(elements[0].atom, Atom::Literal(_))
}

fn lone_literal(rule: &Rule) -> Option<String> {
    let [alternative] = &rule.alternatives[..] else { return None };
    match alternative.symbols()[..] {
        [Element { atom: Atom::Literal(word), suffix, .. }] if suffix.is_empty() => {
            characters::text(&word.text)
        }
        _ => None,
    }
}

/// The letter whose two cases a fragment matches.
fn letter(rule: &Rule) -> Option<char> {
    let members = choice(&rule.alternatives).ok().filter(|_| rule.is_fragment())?;
    let is_pair = |letter: &u8| {
        [*letter, letter.to_ascii_uppercase()]
            .iter()
            .all(|&case| members.contains(&Member::Range(case.into(), case.into())))
    };
    (b'a'..=b'z').find(is_pair).filter(|_| members.len() == 2).map(char::from)
}

/// ANTLR allows a few characters in names that Rust does not.
pub fn identifier(name: &str) -> String {
    let is_allowed = |at: usize, own: char| {
        if at == 0 { unicode_ident::is_xid_start(own) } else { unicode_ident::is_xid_continue(own) }
    };
    name.char_indices()
        .map(|(at, own)| if is_allowed(at, own) { own.to_string() } else { format!("_{:x}", u32::from(own)) })
        .collect()
}

pub fn mode_name(name: &str) -> String {
    match name {
        "DEFAULT_MODE" | "0" => "main".to_string(),
        "main" => "main_".to_string(),
        _ => identifier(name),
    }
}
