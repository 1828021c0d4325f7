//! Random lexers with modes, contextual and empty tokens, gaps and indentation, under random rules.

use std::fmt::Write;

use fastrand::Rng;
use relparse_core::{Search, Settings, compile};
use relparse_runtime::parser::Program;
use relparse_syntax::{Surroundings, read_text};
use tests::engine::program_of;

const LETTERS: [&str; 8] = ["a", "b", "a", " ", "\n", "\n ", "(", ")"];
const TOKENS: [&str; 8] = ["a", "b", "a+", "ab", "[ab]+", "b a", "a(?!b)", r"b\b"];
/// For those that change the mode.
const EMPTY_TOKENS: [&str; 3] = ["a?", r"\n?", "(?=b)"];
const SKIPS: [&str; 5] = [" ", " +", " |b", "b[ a]*b", r" (?=[ a]*b)"];
const CHANGES: [&str; 5] = ["", "", "#[push(M)]", "#[switch(main)]", "#[pop]"];
const GAPS: &str = r#"gap SPACE = r"(?s)."; gap WIDE = r"\n| {2}|b\z";"#;
const TESTS: [&str; 8] = ["", "", "", "", "&SPACE", "!SPACE", "&WIDE", "!(WIDE | \")\")"];
const STATES: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    Plain,
    Contextual,
    Modes,
    /// With contextual tokens and gaps too.
    Mixed,
}

impl Flavour {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Contextual, Self::Modes, Self::Mixed];

    fn has_modes(self) -> bool {
        matches!(self, Self::Modes | Self::Mixed)
    }
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// With fewer than so many pieces.
pub fn random_text(random: &mut Rng, bound: usize) -> String {
    (0..random.usize(..bound)).map(|_| pick(random, &LETTERS)).collect()
}

/// A grammar's text, while it is written.
#[derive(Default)]
pub struct Sketch {
    pub text: String,
    tokens: Vec<String>,
    /// By the number in its name.
    pub skips: Vec<&'static str>,
    has_gaps: bool,
}

impl Sketch {
    /// It has no rules yet.
    pub fn new(random: &mut Rng, flavour: Flavour) -> Self {
        let mut sketch = Self::default();
        if flavour == Flavour::Modes && random.bool() {
            sketch.text += "#[like_antlr] ";
        }
        sketch.text += "#[prefer_first] struct G;\n";
        sketch.tokens.extend([r#""(""#.to_string(), r#"")""#.to_string()]);
        if random.bool() {
            sketch.text += "indentation NEWLINE INDENT DEDENT except (\"(\" \")\");\n";
            sketch.tokens.extend(["NEWLINE", "INDENT", "DEDENT"].map(String::from));
        }
        sketch.has_gaps = flavour == Flavour::Mixed;
        if sketch.has_gaps {
            writeln!(sketch.text, "{GAPS}").unwrap();
        }
        sketch.add_items(random, flavour);
        if flavour.has_modes() {
            sketch.text += "mode M {\n";
            sketch.add_items(random, flavour);
            sketch.text += "}\n";
        }
        sketch
    }

    fn add_items(&mut self, random: &mut Rng, flavour: Flavour) {
        for _ in 0..random.usize(1..4) {
            let name = format!("T{}x{}", self.tokens.len(), self.text.len());
            let attribute = match flavour {
                Flavour::Contextual if random.bool() => "#[contextual]",
                Flavour::Mixed if random.u8(..3) == 0 => {
                    pick(random, &["#[contextual]", "#[contextual] #[push(M)]", "#[contextual] #[pop]"])
                }
                Flavour::Modes | Flavour::Mixed => pick(random, &CHANGES),
                _ => "",
            };
            let is_modal = flavour.has_modes() && !attribute.contains("contextual");
            let more = if is_modal && random.u8(..4) == 0 { "#[more]" } else { "" };
            let may_be_empty = is_modal && !attribute.is_empty() && random.u8(..4) == 0;
            let pattern = pick(random, if may_be_empty { &EMPTY_TOKENS } else { &TOKENS });
            writeln!(self.text, "{more} {attribute} token {name} = r\"{pattern}\";").unwrap();
            if more.is_empty() {
                self.tokens.push(name);
            }
        }
        let attribute = if flavour.has_modes() { pick(random, &CHANGES) } else { "" };
        let pattern = pick(random, &SKIPS);
        writeln!(self.text, "{attribute} skip S{} = r\"{pattern}\";", self.skips.len()).unwrap();
        self.skips.push(pattern);
    }

    /// An automaton whose states all accept, and which has most moves.
    pub fn with_automaton(mut self, random: &mut Rng) -> Self {
        self.text += "pub ";
        for state in 0..STATES {
            write!(self.text, "s{state} = ()").unwrap();
            for token in &self.tokens {
                if random.u8(..8) > 0 {
                    let test = self.test(random);
                    write!(self.text, " | {test} {token} s{}", random.usize(..STATES)).unwrap();
                }
            }
            self.text += ";\n";
        }
        self
    }

    /// A few short alternatives of any tokens, which the lexer may well be unable to make.
    pub fn with_rules(mut self, random: &mut Rng) -> Self {
        let has_lines = self.tokens.iter().any(|token| token == "NEWLINE");
        self.text += if has_lines { "pub top = (s0 NEWLINE)+;\n" } else { "pub top = s0;\n" };
        for rule in 0..STATES {
            let alternatives: Vec<String> =
                (0..random.usize(1..4)).map(|_| self.alternative(random)).collect();
            writeln!(self.text, "s{rule} = {};", alternatives.join(" | ")).unwrap();
        }
        self
    }

    fn test(&self, random: &mut Rng) -> &'static str {
        if self.has_gaps { pick(random, &TESTS) } else { "" }
    }

    fn alternative(&self, random: &mut Rng) -> String {
        let symbol = |random: &mut Rng| {
            let rule = random.usize(..STATES);
            match (random.u8(..8), self.tokens[random.usize(..self.tokens.len())].as_str()) {
                (0, _) => format!("s{rule}"),
                (1, _) => format!("\"(\" s{rule} \")\""),
                (2, token) => format!("{token}*"),
                (3.., "INDENT") => format!("NEWLINE INDENT (s{rule} NEWLINE)+ DEDENT \")\""),
                (_, token) => format!("{token} {}", self.test(random)),
            }
        };
        (0..random.usize(1..4)).map(|_| symbol(random)).collect::<Vec<_>>().join(" ")
    }

    pub fn program(&self) -> Option<Program> {
        program_of_text(&self.text)
    }
}

/// None if the compiler finds a mistake.
pub fn program_of_text(text: &str) -> Option<Program> {
    let source = read_text("sketch", text, Surroundings { root: "".into(), conditions: Vec::new() });
    assert!(source.mistakes.is_empty(), "{text}");
    compile(&source.grammar, Settings { search: Search::None, ..Settings::default() }).output.map(program_of)
}
