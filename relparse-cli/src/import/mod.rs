//! Converting grammars from other notations. Each has a folder, and both lay their rules out alike.

mod abnf;
mod antlr;
#[cfg(test)]
mod damage;
mod layout;

use std::io::Write;
use std::path::PathBuf;

use relparse_core::{Search, Settings};
use relparse_syntax::{Surroundings, read_text};

use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::grammar;
use crate::stderr::{Notice, show};
use antlr::Assumption;

#[derive(clap::Args)]
pub struct Import {
    /// Files of ABNF; or for ANTLR a combined grammar, or a parser and its lexer
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// The entry point [default: for ABNF the first rule; for ANTLR the largest that ends in EOF, or else the largest]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    #[command(flatten)]
    decoding: Decoding,
    /// Read ABNF, even if no file's name ends in .abnf
    #[arg(long, help_heading = "ABNF")]
    abnf: bool,
    /// Take values such as %xE9 for bytes, and not for characters
    #[arg(long, help_heading = "ABNF")]
    bytes: bool,
    /// Decide the predicates {CODE}? and {!CODE}?. It may be repeated [default: CODE=true]
    #[arg(long, value_name = "CODE=true|false", help_heading = "ANTLR")]
    assume: Vec<Assumption>,
    /// Match letters in either case, as ANTLR's option caseInsensitive does
    #[arg(long, help_heading = "ANTLR")]
    ignore_case: bool,
}

impl Import {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let is_abnf = self.abnf || self.has_extension("abnf");
        self.check(is_abnf).map_err(|problem| Failure::wrong_call(Notice::error(problem)))?;
        let draft = if is_abnf { abnf::import(&self)? } else { antlr::import(&self)? };
        for notice in &draft.messages {
            show(notice);
        }
        output.write_all(draft.text.as_bytes())?;
        draft.lexer_states.map(drop).ok_or(Failure::Rejected)
    }

    fn has_extension(&self, wanted: &str) -> bool {
        self.paths.iter().filter_map(|path| path.extension()).any(|own| own.eq_ignore_ascii_case(wanted))
    }

    fn check(&self, is_abnf: bool) -> Result<(), &'static str> {
        if is_abnf && self.has_extension("g4") {
            Err("ABNF and ANTLR's grammars cannot be imported together")
        } else if is_abnf && (self.ignore_case || !self.assume.is_empty()) {
            Err("`--assume` and `--ignore-case` are for ANTLR's grammars, and this is ABNF")
        } else if !is_abnf && self.bytes {
            Err("`--bytes` is for ABNF: name the file *.abnf, or pass `--abnf`")
        } else {
            Ok(())
        }
    }
}

/// A grammar that has been written, and compiled on trial.
struct Draft {
    text: String,
    messages: Vec<Notice>,
    /// None if it has an error.
    lexer_states: Option<usize>,
}

impl Draft {
    fn new((text, mut messages): (String, Vec<Notice>)) -> Self {
        let source = read_text("the result", &text, Surroundings::default());
        let (output, diagnostics) =
            grammar::diagnose(&source, Settings { search: Search::None, ..Settings::default() });
        messages.extend(diagnostics.iter().map(|diagnostic| grammar::message(&source, diagnostic)));
        Self { text, messages, lexer_states: output.map(|output| output.tables.lexicon.main.outcomes.len()) }
    }
}
