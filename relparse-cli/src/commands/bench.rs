//! `relparse bench`.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use relparse_core::counted;
use relparse_runtime::error::Error;
use relparse_runtime::parser::{Parser, Statistics};
use serde_json::{Value, json};

use super::Outcome;
use super::running::{Running, reject};
use crate::files::File;
use crate::trees::Tree;

/// Warm passes go on for this long, and the fastest counts.
const PATIENCE: Duration = Duration::from_millis(400);
const MOST_RULES: usize = 10;

#[derive(clap::Args)]
#[command(
    after_help = "Only parsing is timed. A cold pass over the files begins with an empty memo, and a warm one with \
what the passes before it have left. Rejected files are reported, and left out."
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

struct Report<'a> {
    files: usize,
    bytes: usize,
    methods: [(&'static str, Timing); 2],
    /// The rules whose ambiguity costs a warm `tree` most, with their steps.
    costs: Vec<(&'a str, u64)>,
}

struct Timing {
    cold: Pass,
    warm: Pass,
}

struct Pass {
    seconds: f64,
    /// The share of phases that were found in the memo.
    memoized: f64,
    after: Statistics,
}

type Method = fn(Parser, &File) -> Result<(), Error>;

const RECOGNIZE: Method = |parser, file| parser.recognize(file.text.as_str().into());
const TREE: Method = |parser, file| Tree::new(parser, file).map(drop);

impl Bench {
    pub fn run(self, output: &mut dyn Write) -> Outcome {
        let (program, mut files) = (self.running.program()?, Vec::new());
        let parser = self.running.parser(&program);
        let outcome = self.running.for_each_file(false, |file| {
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
    fn new(method: Method, parser: Parser, files: &[File]) -> Outcome<Self> {
        parser.program.take_costs();
        let (before, start) = (parser.program.statistics(), Instant::now());
        files.iter().try_for_each(|file| method(parser, file).map_err(|error| reject(file, &error)))?;
        let (seconds, after) = (start.elapsed().as_secs_f64(), parser.program.statistics());
        Ok(Self {
            seconds,
            memoized: (after.memoized - before.memoized) as f64 / (after.phases - before.phases) as f64,
            after,
        })
    }
}

impl Timing {
    fn new(method: Method, parser: Parser, files: &[File]) -> Outcome<Self> {
        parser.program.clear();
        let pass = || Pass::new(method, parser, files);
        let (cold, start, mut warm) = (pass()?, Instant::now(), pass()?);
        while start.elapsed() < PATIENCE {
            warm = std::cmp::min_by(warm, pass()?, |left, right| left.seconds.total_cmp(&right.seconds));
        }
        Ok(Self { cold, warm })
    }
}

impl<'a> Report<'a> {
    fn new(parser: Parser<'a>, files: &[File]) -> Outcome<Self> {
        let methods = [
            ("recognize", Timing::new(RECOGNIZE, parser, files)?),
            ("tree", Timing::new(TREE, parser, files)?),
        ];
        let (names, costs) = (&parser.program.tables().names, parser.program.take_costs());
        let costs = costs
            .into_iter()
            .take(MOST_RULES)
            .map(|(rule, steps)| (names[rule.index()].as_str(), steps))
            .collect();
        Ok(Self { files: files.len(), bytes: files.iter().map(|file| file.text.len()).sum(), methods, costs })
    }

    fn tokens(&self) -> u64 {
        self.methods[0].1.cold.after.tokens
    }

    fn json(&self) -> Value {
        let costs: Vec<_> =
            self.costs.iter().map(|(rule, steps)| json!({ "rule": rule, "steps": steps })).collect();
        let mut report =
            json!({ "files": self.files, "bytes": self.bytes, "tokens": self.tokens(), "ambiguity": costs });
        for (name, Timing { cold, warm }) in &self.methods {
            let memoized = json!({ "cold": cold.memoized, "warm": warm.memoized });
            report[name] = json!({ "cold": cold.seconds, "warm": warm.seconds, "memoized": memoized, "memo_bytes": warm.after.memo_bytes });
        }
        report
    }

    fn table(&self, output: &mut dyn Write) -> io::Result<()> {
        writeln!(
            output,
            "{}, {} bytes, {} tokens\n",
            counted(self.files, "file"),
            self.bytes,
            self.tokens()
        )?;
        writeln!(output, "{:15}{:>12}{:>10}{:>10}{:>11}", "", "ms", "MB/s", "memoized", "memo, MB")?;
        for (name, Timing { cold, warm }) in &self.methods {
            for (state, Pass { seconds, memoized, after }) in [("cold", cold), ("warm", warm)] {
                let (rate, memo) = (self.bytes as f64 / seconds / 1e6, after.memo_bytes as f64 / 1e6);
                writeln!(
                    output,
                    "{name:10}{state:5}{:12.3}{rate:10.1}{:9.1}%{memo:11.1}",
                    seconds * 1e3,
                    memoized * 100.0
                )?;
            }
        }
        if self.costs.is_empty() {
            return writeln!(output, "\nAmbiguity costs a warm tree nothing.");
        }
        writeln!(output, "\nSteps that ambiguity costs a warm tree, by rule:")?;
        self.costs.iter().try_for_each(|(rule, steps)| writeln!(output, "{steps:12}  {rule}"))
    }
}
