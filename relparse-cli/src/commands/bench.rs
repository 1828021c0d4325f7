//! `relparse bench`.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use relparse::__private::command::Untyped;
use relparse::__private::{recognize, tree};
use relparse::Error;
use relparse_core::counted;
use relparse_runtime::parser::{Parser, Statistics};
use serde_json::{Value, json};

use super::running::{Running, reject};
use crate::failure::Outcome;
use crate::files::File;

/// Passes over the same files go on for this long, and the fastest counts.
const PATIENCE: Duration = Duration::from_millis(400);
const MOST_RULES: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Only parsing is timed. The first pass reads each file once, as a fresh process would. Later passes \
read text that the parser has seen, which is its best case. Rejected files are reported, and left out."
)]
pub struct Bench {
    #[command(flatten)]
    running: Running,
    /// How to print the result
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people
    Table,
    /// An object, with the seconds of one pass over all the files
    Json,
}

struct Report {
    files: usize,
    bytes: usize,
    methods: [(&'static str, Timing); 2],
    /// The rules whose ambiguity costs `tree` most on text that it has seen, with their steps.
    costs: Vec<(&'static str, u64)>,
}

struct Timing {
    /// From an empty memo.
    first: Pass,
    /// The fastest of those that follow.
    again: Pass,
}

struct Pass {
    seconds: f64,
    /// The share of phases that were found in the memo.
    memoized: f64,
    after: Statistics,
}

type Method = fn(Parser<'static>, &File) -> Result<(), Error>;

const RECOGNIZE: Method = |parser, file| recognize(parser, file.content(), |()| None);
const TREE: Method = |parser, file| tree::<Untyped, _>(parser, file.content(), |()| None).map(drop);

impl Bench {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let parser = self.running.parser()?;
        let mut files = Vec::new();
        let outcome = self.running.for_each_file(parser, false, |file| {
            TREE(parser, &file).map_err(|error| reject(&file, &error))?;
            files.push(file);
            Ok(())
        });
        if !files.is_empty() {
            let report = Report::new(parser, &files)?;
            match self.format {
                Format::Table => report.table(output)?,
                Format::Json => writeln!(output, "{:#}", report.json())?,
            }
        }
        outcome
    }
}

impl Pass {
    fn new(method: Method, parser: Parser<'static>, files: &[File]) -> Outcome<Self> {
        parser.program.take_costs();
        let before = parser.program.statistics();
        let start = Instant::now();
        files.iter().try_for_each(|file| method(parser, file).map_err(|error| reject(file, &error)))?;
        let seconds = start.elapsed().as_secs_f64();
        let after = parser.program.statistics();
        Ok(Self {
            seconds,
            memoized: (after.memoized - before.memoized) as f64 / (after.phases - before.phases) as f64,
            after,
        })
    }
}

impl Timing {
    fn new(method: Method, parser: Parser<'static>, files: &[File]) -> Outcome<Self> {
        parser.program.clear();
        let pass = || Pass::new(method, parser, files);
        let first = pass()?;
        let start = Instant::now();
        let mut again = pass()?;
        while start.elapsed() < PATIENCE {
            let next = pass()?;
            if next.seconds < again.seconds {
                again = next;
            }
        }
        Ok(Self { first, again })
    }
}

impl Report {
    fn new(parser: Parser<'static>, files: &[File]) -> Outcome<Self> {
        let recognize = Timing::new(RECOGNIZE, parser, files)?;
        // It comes last, so that the costs are its own.
        let tree = Timing::new(TREE, parser, files)?;
        let methods = [("tree", tree), ("recognize", recognize)];
        let names = &parser.program.tables().names;
        let costs = parser.program.take_costs();
        let costs = costs
            .into_iter()
            .take(MOST_RULES)
            .map(|(rule, steps)| (names[rule.index()].as_str(), steps))
            .collect();
        Ok(Self { files: files.len(), bytes: files.iter().map(|file| file.text.len()).sum(), methods, costs })
    }

    fn tokens(&self) -> u64 {
        self.methods[0].1.first.after.tokens
    }

    fn json(&self) -> Value {
        let costs: Vec<_> =
            self.costs.iter().map(|(rule, steps)| json!({ "rule": rule, "steps": steps })).collect();
        let mut report =
            json!({ "files": self.files, "bytes": self.bytes, "tokens": self.tokens(), "ambiguity": costs });
        for (name, Timing { first, again }) in &self.methods {
            report[name] = json!({
                "cold": first.seconds,
                "warm": again.seconds,
                "memoized": { "cold": first.memoized, "warm": again.memoized },
                "memo_bytes": again.after.memo_bytes,
            });
        }
        report
    }

    fn table(&self, output: &mut dyn Write) -> io::Result<()> {
        let files = counted(self.files, "file");
        writeln!(output, "{files}, {} bytes, {} tokens", self.bytes, self.tokens())?;
        self.passes("First pass, on new text", |timing| &timing.first, output)?;
        self.passes("The same text again", |timing| &timing.again, output)?;
        if self.costs.is_empty() {
            return writeln!(output, "\nAmbiguity costs a tree nothing once the text has been seen.");
        }
        writeln!(output, "\nSteps that ambiguity costs a tree even when the text has been seen, by rule:")?;
        for (rule, steps) in &self.costs {
            writeln!(output, "{steps:12}  {rule}")?;
        }
        Ok(())
    }

    /// A heading, and a row for the `chosen` pass of each method.
    fn passes(&self, title: &str, chosen: fn(&Timing) -> &Pass, output: &mut dyn Write) -> io::Result<()> {
        writeln!(output, "\n{title:24}{:>12}{:>10}{:>10}{:>11}", "ms", "MB/s", "memoized", "memo, MB")?;
        for (name, timing) in &self.methods {
            let pass = chosen(timing);
            let milliseconds = pass.seconds * 1e3;
            let rate = self.bytes as f64 / pass.seconds / 1e6;
            let percent = pass.memoized * 100.0;
            let memo = pass.after.memo_bytes as f64 / 1e6;
            writeln!(output, "  {name:22}{milliseconds:12.3}{rate:10.1}{percent:9.1}%{memo:11.1}")?;
        }
        Ok(())
    }
}
