//! Where results go.

use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

/// Standard output. If its reader has seen enough, as `head` has, the rest is dropped and the command goes on, so that
/// the exit status is still that of all the files.
pub struct Output {
    /// None once the reader has gone.
    writer: Option<BufWriter<StdoutLock<'static>>>,
}

impl Output {
    pub fn new() -> Self {
        Self { writer: Some(BufWriter::new(io::stdout().lock())) }
    }

    pub fn is_closed(&self) -> bool {
        self.writer.is_none()
    }

    fn attempt(
        &mut self,
        action: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>,
    ) -> io::Result<()> {
        match self.writer.as_mut().map_or(Ok(()), action) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                self.writer = None;
                Ok(())
            }
            outcome => outcome,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|writer| writer.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|writer| writer.flush())
    }
}
