//! The command, as a user calls it.

mod abnf;
mod check;
mod files;
mod import;
mod parse;

use std::process::Command;

use tempfile::TempDir;

/// A folder to call the command in.
struct Desk(TempDir);

#[derive(Debug)]
struct Answer {
    status: i32,
    output: String,
    messages: String,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(TempDir::new().unwrap());
        for (name, text) in files.iter() {
            desk.put(name, text);
        }
        desk
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    fn command(&self, call: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relparse"));
        command.args(call.split(' ')).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    fn call(&self, call: &str) -> Answer {
        let done = self.command(call).output().unwrap();
        let [output, messages] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!messages.contains('\x1b'), "colour in a pipe: {messages}");
        Answer { status: done.status.code().unwrap(), output, messages }
    }

    /// The output of a call that must succeed.
    #[track_caller]
    fn output(&self, call: &str) -> String {
        let answer = self.call(call);
        assert_eq!(answer.status, 0, "{}", answer.messages);
        answer.output
    }

    #[track_caller]
    fn fails(&self, call: &str, status: i32, parts: &[&str]) {
        let answer = self.call(call);
        assert!(
            answer.status == status && parts.iter().all(|part| answer.messages.contains(part)),
            "{}: {}",
            answer.status,
            answer.messages
        );
    }
}

const SUMS: &str = r#"
struct Sums;
skip r"\s+";
token NAME = r"\w+";
/// Sums, with <b>no</b> markup.
pub sum: u32 = left:atom ("+" right:atom)* => { code that only(rustc, reads) };
atom = NAME | "(" sum ")" | "<script>" | nothing "!";
nothing = ();
"#;
