//! Runs relparse and its peers in turn on the same input, checks that they agree, and prints Markdown tables.

mod ambiguous;
mod builds;
mod c;
mod characters;
mod choosing;
mod first_pass;
mod growth;
mod java;
mod json;
mod keystroke;
mod languages;
mod lexing;
mod measure;
mod recovery;
mod report;
mod streams;
mod threads;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use first_pass::{Contender, Language};

/// Measures relparse beside other parsers.
#[derive(Parser)]
struct Arguments {
    /// What to measure. The default is everything.
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// The Java 8 corpus, as `prepare-corpus` makes it.
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/data/java8"))]
    corpus: PathBuf,
    /// JSON files to parse. The default is a generated one.
    #[arg(long, num_args = 1..)]
    json: Vec<PathBuf>,
    /// C files, which are first preprocessed by gcc. The default is tree-sitter's run time.
    #[arg(long, num_args = 1..)]
    c: Vec<PathBuf>,
    /// Folders of Lua files. The defaults are those of Debian's nmap-common and lua-penlight.
    #[arg(long, num_args = 1.., default_values = ["/usr/share/nmap", "/usr/share/lua"])]
    lua: Vec<PathBuf>,
    /// Folders of Python files. The default is the standard library of `python3`, which should be 3.11.
    #[arg(long, num_args = 1..)]
    python: Vec<PathBuf>,
    /// Folders or files of JavaScript, a row for each. The defaults are npm's sources, and Debian's node-typescript.
    #[arg(long, num_args = 1.., default_values = ["/usr/lib/node_modules/npm", "/usr/share/nodejs/typescript/lib/typescript.js"])]
    javascript: Vec<PathBuf>,
    /// Broken Python with how its authors mended it, for the recovery part. `docs/performance.md` says where it is.
    #[arg(long)]
    pairs: Option<PathBuf>,
    /// Where to write a chart of the ratios, as SVG.
    #[arg(long)]
    chart: Option<PathBuf>,
    /// Where to write the curve of the first pass, as SVG.
    #[arg(long)]
    curve: Option<PathBuf>,
    /// Makes this the fresh process of one first pass.
    #[arg(long, hide = true)]
    once: Option<Contender>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    First,
    Small,
    Java,
    Javascript,
    Json,
    C,
    Lua,
    Python,
    Recovery,
    Lexing,
    Characters,
    Streams,
    Keystroke,
    Choosing,
    Ambiguous,
    Threads,
    Builds,
    Growth,
    Paper,
}

fn main() -> std::io::Result<()> {
    let arguments = Arguments::parse();
    let mut ratios = report::Ratios::default();
    if let Some(contender) = arguments.once {
        return first_pass::once(contender);
    }
    for &part in Part::value_variants()
        .iter()
        .filter(|part| arguments.parts.is_empty() || arguments.parts.contains(part))
    {
        match part {
            Part::First => compare_first_passes(&arguments)?,
            Part::Small => first_pass::small::table()?,
            Part::Java => java::compare(&java::Corpus::load(&arguments.corpus)?, &mut ratios)?,
            Part::Javascript => first_pass::javascript::table(&arguments.javascript)?,
            Part::Json => json::compare(&arguments.json, &mut ratios)?,
            Part::C => c::compare(&arguments.c, &mut ratios)?,
            Part::Lua => languages::lua::compare(&arguments.lua, &mut ratios)?,
            Part::Python => languages::python::compare(&arguments.python, &mut ratios)?,
            Part::Recovery => {
                let files =
                    [languages::lua::files(&arguments.lua)?, languages::python::files(&arguments.python)?];
                let [lua, python] = files.map(|files| Vec::from_iter(files.into_iter().map(|file| file.1)));
                recovery::table([&java::Corpus::load(&arguments.corpus)?.texts, &lua, &python]);
                if let Some(pairs) = &arguments.pairs {
                    recovery::authors::table(pairs)?;
                }
            }
            Part::Lexing => lexing::table(),
            Part::Characters => characters::table(),
            Part::Streams => streams::table(),
            Part::Keystroke => keystroke::table(&languages::lua::files(&arguments.lua)?),
            Part::Choosing => choosing::table(),
            Part::Ambiguous => ambiguous::compare(&mut ratios),
            Part::Threads => threads::table(),
            Part::Builds => builds::compare(&mut ratios)?,
            Part::Growth => growth::tables(),
            Part::Paper => java::paper::tables(&java::Corpus::load(&arguments.corpus)?)?,
        }
    }
    ratios.print();
    arguments.chart.map_or(Ok(()), |path| std::fs::write(path, ratios.chart()))
}

fn compare_first_passes(arguments: &Arguments) -> std::io::Result<()> {
    let chart = first_pass::compare([
        Language {
            name: "Java",
            files: java::files(&arguments.corpus)?,
            contenders: [Contender::Java, Contender::SitterJava, Contender::Javac],
        },
        Language {
            name: "Lua",
            files: languages::lua::files(&arguments.lua)?,
            contenders: [Contender::Lua, Contender::SitterLua, Contender::FullMoon],
        },
        Language {
            name: "Python",
            files: languages::python::files(&arguments.python)?,
            contenders: [Contender::Python, Contender::SitterPython, Contender::Ruff],
        },
    ])?;
    arguments.curve.as_ref().map_or(Ok(()), |path| std::fs::write(path, chart))
}
