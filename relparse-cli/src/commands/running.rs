//! What `parse` and `bench` share: a compiled grammar, and the files to run it on.

use std::io::IsTerminal;
use std::path::PathBuf;

use indicatif::ProgressDrawTarget;
use relparse::{Error, ErrorKind};
use relparse_core::grammar::Grammar;
use relparse_core::{Diagnostic, nearest};
use relparse_runtime::limits::Limits;
use relparse_runtime::parser::{Options, Parser, Program};
use relparse_runtime::tables::EntryId;

use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::files::{File, Listing};
use crate::grammar::{self, GrammarFile};
use crate::stderr::{Notice, PROGRESS, escaped, say, show};

#[derive(clap::Args)]
pub struct Running {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Files, folders, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Any rule to start from [default: the first `pub` one]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// In folders, read only the files with this extension
    #[arg(long = "extension", value_name = "EXTENSION")]
    extensions: Vec<String>,
    #[command(flatten)]
    decoding: Decoding,
    /// The steps of work that one parse may take outside the memo
    #[arg(long, value_name = "STEPS", help_heading = "Limits")]
    work: Option<u64>,
    /// The working memory of one parse, in MiB
    #[arg(long, value_name = "MIB", help_heading = "Limits")]
    memory: Option<usize>,
    /// The size at which a memo is emptied, in MiB
    #[arg(long, value_name = "MIB", help_heading = "Limits")]
    memo: Option<usize>,
}

impl Running {
    /// The grammar's tables are kept for good, as those of a macro are.
    pub fn parser(&self) -> Outcome<Parser<'static>> {
        let mut source = self.grammar.read()?;
        if let Some(start) = self.start.as_ref().filter(|_| source.mistakes.is_empty()) {
            start_from(&mut source.grammar, start)?;
        }
        source.mistakes.extend(needs_rust(&source.grammar));
        let program = Program::from_tables(grammar::build(&source)?.tables);
        let options = Options { limits: self.limits(), ..Options::new() };
        Ok(Parser { program: Box::leak(Box::new(program)), entry: EntryId(0), options })
    }

    fn limits(&self) -> Limits {
        let bytes = |mebibytes: usize| mebibytes.saturating_mul(1 << 20);
        let limits = self.work.map_or(Limits::new(), |steps| Limits::new().work(steps));
        let limits = self.memory.map_or(limits, |size| limits.memory_bytes(bytes(size)));
        self.memo.map_or(limits, |size| limits.memo_bytes(bytes(size)))
    }

    /// Goes on after a file that fails, and ends with the worst failure. Progress is shown unless `visit` `prints` to a terminal.
    pub fn for_each_file(
        &self,
        parser: Parser,
        prints: bool,
        mut visit: impl FnMut(File) -> Outcome,
    ) -> Outcome {
        let reads_bytes = parser.program.tables().lexicon.reads_bytes;
        if reads_bytes && self.decoding.is_given() {
            return Err(Failure::wrong_call(Notice::error(
                "the grammar reads bytes, so there is no `--encoding`",
            )));
        }
        let Listing { paths, has_gaps } = Listing::new(&self.paths, &self.extensions)?;
        if paths.len() > 1 && !(prints && std::io::stdout().is_terminal()) {
            PROGRESS.set_length(paths.len() as u64);
            PROGRESS.set_draw_target(ProgressDrawTarget::stderr());
        }
        let mut worst = if has_gaps { Err(Failure::WrongCall) } else { Ok(()) };
        let mut rejected = 0;
        for path in &paths {
            let file = if reads_bytes { File::read_bytes(path) } else { File::read(path, self.decoding) };
            match file.and_then(&mut visit) {
                Ok(()) => {}
                Err(Failure::Rejected) => {
                    worst = worst.and(Err(Failure::Rejected));
                    rejected += 1;
                }
                Err(Failure::WrongCall) => {
                    worst = Err(Failure::WrongCall);
                    rejected += 1;
                }
                Err(failure) => return Err(failure),
            }
            PROGRESS.inc(1);
        }
        PROGRESS.finish_and_clear();
        if paths.len() > 1 {
            say(&format!("{} accepted, {rejected} rejected", paths.len() - rejected));
        }
        worst
    }
}

fn start_from(grammar: &mut Grammar, start: &str) -> Outcome {
    let names = || grammar.rules.iter().map(|rule| rule.name.text.as_str());
    if !names().any(|name| name == start) {
        let help = nearest(start, names()).map(|near| format!("did you mean `{near}`?"));
        let message = Notice::error(format!("the grammar has no rule `{start}`"));
        return Err(Failure::wrong_call(message.help(help.unwrap_or_default())));
    }
    for rule in grammar.rules.iter_mut() {
        rule.is_entry = rule.name.text == start;
    }
    Ok(())
}

fn needs_rust(grammar: &Grammar) -> Option<Diagnostic> {
    const HELP: &str =
        "run it from a program, with `grammar!`; `relparse check` and `relparse diagram` do take it";
    let (place, what) = match grammar.lexical_items().find(|item| item.attributes.scan.is_some()) {
        Some(item) => (item.matcher.place()?, "this is the opening of a `#[scan]` function"),
        None if grammar.own_tokens => (grammar.name.place, "this grammar reads your own `tokens`"),
        None => return None,
    };
    Some(Diagnostic::error(place, format!("{what}, and the command cannot run Rust"), HELP))
}

/// Reports the `errors` of `file`, and fails if there are any. After the first few, each gets only a line.
pub fn report(file: &File, errors: &[Error]) -> Outcome {
    const MOST_SHOWN: usize = 100;
    for (count, error) in errors.iter().enumerate() {
        if count < MOST_SHOWN {
            show(&notice(file, error));
        } else {
            say(&format!("{}:{}", escaped(&file.path), escaped(&error.to_string())));
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
}

pub fn reject(file: &File, error: &Error) -> Failure {
    Failure::rejected(notice(file, error))
}

fn notice(file: &File, error: &Error) -> Notice {
    let help = match error.kind() {
        ErrorKind::Limit => {
            "`--work` and `--memory` raise the limits, and `relparse bench` names the rules that cost most"
        }
        ErrorKind::Syntax
            if error.span().len() == 1
                && file.text.get(error.span().start..).is_some_and(|rest| rest.starts_with("\r\n")) =>
        {
            "the file's lines end in CRLF, so let the grammar match `\\r`"
        }
        _ => "",
    };
    Notice::of(error, &file.path, &file.text).help(help)
}
