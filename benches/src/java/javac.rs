//! javac's parser.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::OnceLock;

use crate::measure::seconds;

/// Runs `Javac.java`. The serial collector keeps the JVM to one core, and compiling the file beforehand keeps its
/// parser unused.
pub fn jvm() -> std::io::Result<Command> {
    static IS_COMPILED: OnceLock<bool> = OnceLock::new();
    let exports = ["file", "parser", "tree", "util"]
        .map(|package| format!("--add-exports=jdk.compiler/com.sun.tools.javac.{package}=ALL-UNNAMED"));
    let compile = || {
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/java/Javac.java");
        let status = Command::new("javac").args(&exports).args(["-d", env!("OUT_DIR"), source]).status();
        status.is_ok_and(|status| status.success())
    };
    if !IS_COMPILED.get_or_init(compile) {
        return Err(std::io::Error::other("javac cannot compile Javac.java"));
    }
    let mut command = Command::new("java");
    command.args(["-XX:+UseSerialGC", "-Xms2g", "-cp", env!("OUT_DIR")]).args(exports).arg("Javac");
    Ok(command)
}

/// A JVM that stays up between passes.
pub struct Javac {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Javac {
    /// Returns once the JVM has compiled the parser.
    pub fn start(corpus: &Path) -> std::io::Result<Self> {
        let mut command = jvm()?;
        command.arg(corpus);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut javac = Self {
            commands: process.stdin.take().unwrap(),
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
        };
        for _ in 0..3 {
            javac.ask("parse")?;
        }
        Ok(javac)
    }

    pub fn pass(&mut self) -> f64 {
        seconds(|| self.ask("parse").unwrap())
    }

    pub fn methods(&mut self) -> std::io::Result<usize> {
        self.ask("methods")
    }

    fn ask(&mut self, command: &str) -> std::io::Result<usize> {
        writeln!(self.commands, "{command}")?;
        let mut answer = String::new();
        self.answers.read_line(&mut answer)?;
        answer.trim().parse().map_err(std::io::Error::other)
    }
}

impl Drop for Javac {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
