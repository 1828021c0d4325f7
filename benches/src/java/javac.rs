//! javac's parser, in a JVM that stays up between passes.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use crate::measure::seconds;

pub struct Javac {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Javac {
    /// Returns once the JVM has compiled the parser. The serial collector keeps it to one core.
    pub fn start(corpus: &Path) -> std::io::Result<Self> {
        let exports = ["file", "parser", "tree", "util"]
            .map(|package| format!("--add-exports=jdk.compiler/com.sun.tools.javac.{package}=ALL-UNNAMED"));
        let mut command = Command::new("java");
        command
            .args(["-XX:+UseSerialGC", "-Xms2g"])
            .args(exports)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/java/Javac.java"))
            .arg(corpus);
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
