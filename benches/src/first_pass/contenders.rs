//! The parsers of the first pass.

use clap::ValueEnum;

use super::javascript::{JavaScript, oxc};
use crate::java::Java;
use crate::languages::{Lua, Python, lua, pass};
use crate::measure::seconds;

#[derive(Clone, Copy, ValueEnum)]
pub enum Contender {
    Java,
    JavaScript,
    Lua,
    Python,
    SitterJava,
    SitterJavaScript,
    SitterLua,
    SitterPython,
    /// It runs in a JVM, and not in this program.
    #[value(skip)]
    Javac,
    FullMoon,
    Oxc,
    Ruff,
}

impl Contender {
    pub fn name(self) -> &'static str {
        match self {
            Self::Java | Self::JavaScript | Self::Lua | Self::Python => "relparse",
            Self::SitterJava | Self::SitterJavaScript | Self::SitterLua | Self::SitterPython => "tree-sitter",
            Self::Javac => "javac",
            Self::FullMoon => "full_moon",
            Self::Oxc => "oxc",
            Self::Ruff => "ruff",
        }
    }

    /// tree-sitter takes any text, and javac has chosen the Java corpus.
    pub fn accepts(self, text: &str) -> bool {
        match self {
            Self::Java => Java::new().tree(text).is_ok(),
            Self::JavaScript => JavaScript::new().tree(text).is_ok(),
            Self::Oxc => oxc(&Default::default(), text),
            Self::Lua => Lua::new().parse(text).is_ok(),
            Self::Python => Python::new().tree(text).is_ok(),
            Self::FullMoon => lua::full_moon(text).is_some(),
            Self::Ruff => ruff_python_parser::parse_module(text).is_ok(),
            Self::SitterJava
            | Self::SitterJavaScript
            | Self::SitterLua
            | Self::SitterPython
            | Self::Javac => true,
        }
    }

    /// The seconds that it takes to make the parser and to parse each text.
    pub fn pass(self, texts: &[String]) -> f64 {
        match self {
            Self::Java => pass(texts, |text| Java::new().tree(text).unwrap()),
            Self::JavaScript => pass(texts, |text| JavaScript::new().tree(text).unwrap()),
            Self::Lua => pass(texts, |text| Lua::new().parse(text).unwrap()),
            Self::Python => pass(texts, |text| Python::new().tree(text).unwrap()),
            Self::SitterJava => sitter(texts, &tree_sitter_java::LANGUAGE.into()),
            Self::SitterJavaScript => sitter(texts, &tree_sitter_javascript::LANGUAGE.into()),
            Self::SitterLua => sitter(texts, &tree_sitter_lua::LANGUAGE.into()),
            Self::SitterPython => sitter(texts, &tree_sitter_python::LANGUAGE.into()),
            Self::FullMoon => pass(texts, lua::full_moon),
            Self::Oxc => {
                // One arena serves for all files, as oxc advises.
                let mut allocator = oxc_allocator::Allocator::default();
                pass(texts, |text| {
                    allocator.reset();
                    oxc(&allocator, text)
                })
            }
            Self::Ruff => pass(texts, ruff_python_parser::parse_module),
            Self::Javac => unreachable!("it has no name on the command line"),
        }
    }
}

fn sitter(texts: &[String], language: &tree_sitter::Language) -> f64 {
    let mut parser = None;
    let making = seconds(|| parser.insert(tree_sitter::Parser::new()).set_language(language).unwrap());
    let mut parser = parser.unwrap();
    making + pass(texts, |text| parser.parse(text, None))
}
