//! What is said on standard error.

use std::io::Write;
use std::sync::LazyLock;

use indicatif::ProgressBar;
pub use relparse::__private::command::{Notice, escaped};

/// Hidden until it is given a target. It makes way for each message.
pub static PROGRESS: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

pub fn show(notice: &Notice) {
    say(&format!("{}\n", notice.styled()));
}

/// Writes a line, with its colours only on a terminal. Where that fails, there is nobody to tell.
pub fn say(line: &str) {
    PROGRESS.suspend(|| _ = writeln!(anstream::stderr(), "{line}"));
}
