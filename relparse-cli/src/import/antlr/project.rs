//! The files of one grammar: a parser, its lexer, and those that they import.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::reader;
use super::syntax::{Item, Rule, Span, Specification, Word, option};
use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::files::File;
use crate::stderr::Notice;

pub struct Unit {
    pub file: File,
    pub specification: Specification,
    pub comments: Vec<Span>,
    /// On what has been taken out of the specification.
    pub remarks: Vec<Remark>,
}

/// A difference from ANTLR.
pub struct Remark {
    pub span: Span,
    pub difference: String,
    pub help: String,
}

pub struct Project {
    /// The parser and then the lexer, each followed by what it imports. Rules that an earlier one overrides are gone.
    pub units: Vec<Unit>,
    /// Whether a literal in a parser rule declares a token.
    pub is_combined: bool,
    pub ignores_case: bool,
}

impl Unit {
    pub fn new(file: File) -> Result<Self, Notice> {
        reader::read(&file).map(|(specification, comments)| Self {
            file,
            specification,
            comments,
            remarks: Vec::new(),
        })
    }

    fn name(&self) -> &str {
        &self.specification.name.text
    }

    fn is_lexer(&self) -> bool {
        self.specification.half.as_deref() == Some("lexer")
    }

    fn option(&self, name: &str) -> Option<&str> {
        let extras = self
            .specification
            .items
            .iter()
            .filter_map(|item| if let Item::Extra(extra) = item { Some(extra) } else { None });
        option(extras, name)
    }

    fn imports(&self) -> impl Iterator<Item = &Word> {
        self.specification
            .items
            .iter()
            .flat_map(|item| if let Item::Imports(names) = item { &names[..] } else { &[] })
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.specification
            .items
            .iter()
            .filter_map(|item| if let Item::Rule(rule) = item { Some(rule) } else { None })
    }
}

impl Project {
    pub fn load(paths: &[PathBuf], decoding: Decoding) -> Outcome<Self> {
        let given = paths
            .iter()
            .map(|path| Unit::new(File::read(path, decoding)?).map_err(Failure::rejected))
            .collect::<Outcome<_>>()?;
        let mut loader = Loader { paths, decoding, given, units: Vec::new() };
        let parser = loader.take_root(false);
        let named = parser.as_ref().and_then(|parser| {
            let name = parser.option("tokenVocab")?.rsplit('/').next()?.trim_matches('\'').to_string();
            Some((
                parser.file.error(
                    parser.specification.name.span.clone(),
                    format!("cannot find its lexer, `{name}.g4`"),
                ),
                name,
            ))
        });
        if let Some(parser) = parser {
            loader.add(parser)?;
        }
        let lexer = match (loader.take_root(true), named) {
            (None, Some((missing, name))) => Some(loader.find(&name, missing)?),
            (lexer, _) => lexer,
        };
        let lexer_position = if lexer.is_some() { loader.units.len() } else { 0 };
        if let Some(lexer) = lexer {
            loader.add(lexer)?;
        }
        if let Some(stray) = loader.given.first() {
            let message = Notice::error(format!("`{}` is no part of the other grammars", stray.file.path));
            return Err(Failure::wrong_call(
                message.help("give one combined grammar, or one parser and its lexer"),
            ));
        }
        Self::new(loader.units, lexer_position).map_err(Failure::rejected)
    }

    /// The unit at `lexer` has the options for tokens.
    pub fn new(mut units: Vec<Unit>, lexer: usize) -> Result<Self, Notice> {
        let mut earlier = HashSet::new();
        for unit in &mut units {
            let mut own = HashSet::new();
            if let Some(Rule { name, .. }) = unit.rules().find(|rule| !own.insert(rule.name.text.clone())) {
                return Err(unit.file.error(name.span.clone(), format!("`{}` is defined twice", name.text)));
            }
            unit.specification
                .items
                .retain(|item| !matches!(item, Item::Rule(rule) if earlier.contains(&rule.name.text)));
            earlier.extend(own);
        }
        let is_combined = units[0].specification.half.is_none();
        let ignores_case = units[lexer].option("caseInsensitive") == Some("true");
        Ok(Self { units, is_combined, ignores_case })
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.units.iter().flat_map(Unit::rules)
    }
}

struct Loader<'a> {
    paths: &'a [PathBuf],
    decoding: Decoding,
    /// Those of the call that have no place yet.
    given: Vec<Unit>,
    units: Vec<Unit>,
}

impl Loader<'_> {
    /// A given lexer, or other grammar, that no other imports. In a circle of imports, it is the first.
    fn take_root(&mut self, is_lexer: bool) -> Option<Unit> {
        let is_imported =
            |unit: &Unit| self.given.iter().flat_map(Unit::imports).any(|name| name.text == unit.name());
        let fitting = self.given.iter().enumerate().filter(|(_, unit)| unit.is_lexer() == is_lexer);
        Some(self.given.remove(fitting.min_by_key(|(_, unit)| is_imported(unit))?.0))
    }

    /// Adds `root`, and depth first, all that it imports.
    fn add(&mut self, root: Unit) -> Outcome {
        let mut pending = Vec::new();
        let mut seen = HashSet::from([root.name().to_string()]);
        let mut next = Some(root);
        while let Some(unit) = next.take() {
            let missing =
                |name: &Word| unit.file.error(name.span.clone(), format!("cannot find `{}.g4`", name.text));
            let imports: Vec<_> = unit.imports().map(|name| (name.text.clone(), missing(name))).collect();
            pending.extend(imports.into_iter().rev());
            self.units.push(unit);
            if let Some((name, missing)) =
                std::iter::from_fn(|| pending.pop()).find(|(name, _)| seen.insert(name.clone()))
            {
                next = Some(self.find(&name, missing)?);
            }
        }
        Ok(())
    }

    /// Among those given, or else in or just under their folders.
    fn find(&mut self, name: &str, missing: Notice) -> Outcome<Unit> {
        if let Some(position) = self.given.iter().position(|unit| unit.name() == name) {
            return Ok(self.given.remove(position));
        }
        let folders = self
            .paths
            .iter()
            .map(|path| path.parent().filter(|folder| folder != &Path::new("")).unwrap_or(Path::new(".")));
        let entries =
            folders.flat_map(|folder| WalkDir::new(folder).max_depth(3).sort_by_file_name()).flatten();
        let found = entries
            .filter(|entry| entry.file_name() == format!("{name}.g4").as_str())
            .min_by_key(|entry| entry.depth());
        let found = found.ok_or_else(|| Failure::rejected(missing.help("give its path too")))?;
        Unit::new(File::read(found.path(), self.decoding)?).map_err(Failure::rejected)
    }
}
