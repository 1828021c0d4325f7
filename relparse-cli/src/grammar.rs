//! Reading and compiling the grammar of a call.

use std::path::{Path, PathBuf};

use relparse_core::{Diagnostic, Output, Search, Settings, compile};
use relparse_syntax::{Source, Surroundings, read_text};

use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::files::File;
use crate::stderr::{Notice, show};

#[derive(clap::Args)]
pub struct GrammarFile {
    /// A file of items, as `grammar! { include "..."; }` takes
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,
    /// A condition that holds for `#[cfg]`, such as unix or 'feature="json"'
    #[arg(long = "cfg", value_name = "CONDITION")]
    conditions: Vec<String>,
}

impl GrammarFile {
    /// Its mistakes are left for [`build`] to report.
    pub fn read(&self) -> Outcome<Source> {
        let name = self.path.display();
        let notation = match self.path.extension().and_then(|extension| extension.to_str()) {
            Some("g4") => Some("one of ANTLR's grammars"),
            Some("abnf") => Some("ABNF"),
            _ => None,
        };
        if let Some(notation) = notation {
            let help = format!(
                "convert it first: `relparse import {name} > {}`",
                self.path.with_extension("grammar").display()
            );
            return Err(Failure::wrong_call(Notice::error(format!("`{name}` is {notation}")).help(help)));
        }
        let file = File::read(&self.path, Decoding::default())?;
        Ok(read_text(
            &file.path,
            &file.text,
            Surroundings { root: self.root(), conditions: self.conditions.clone() },
        ))
    }

    /// What `include` is relative to: the crate that the grammar is in, or else its own folder.
    fn root(&self) -> PathBuf {
        let path = std::path::absolute(&self.path).unwrap_or_default();
        let manifest = path.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
        manifest.or(path.parent()).map(Path::to_path_buf).unwrap_or_default()
    }
}

/// The tables, unless there is an error, and all errors and warnings in the order of the source.
pub fn diagnose(source: &Source, settings: Settings) -> (Option<Output>, Vec<Diagnostic>) {
    let compilation =
        compile(&source.grammar, Settings { has_mistakes: !source.mistakes.is_empty(), ..settings });
    let mut diagnostics = [compilation.diagnostics, source.mistakes.clone()].concat();
    diagnostics.sort_by_key(|diagnostic| diagnostic.place);
    (compilation.output.filter(|_| diagnostics.iter().all(|diagnostic| !diagnostic.is_error)), diagnostics)
}

/// Reports the errors, and leaves warnings to `check`.
pub fn build(source: &Source) -> Outcome<Output> {
    let (output, diagnostics) = diagnose(source, Settings { search: Search::None, ..Settings::default() });
    for error in diagnostics.iter().filter(|diagnostic| diagnostic.is_error) {
        show(&message(source, error));
    }
    output.ok_or(Failure::Rejected)
}

pub fn message(source: &Source, diagnostic: &Diagnostic) -> Notice {
    let title = &diagnostic.message;
    let message = if diagnostic.is_error { Notice::error(title) } else { Notice::warning(title) }
        .help(&diagnostic.help);
    match source.places.location(diagnostic.place) {
        Some((file, span)) => message.at(&file.path, &file.text, span),
        None => message,
    }
}
