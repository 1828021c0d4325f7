//! Finding files, and reading them.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use relparse_runtime::content::Content;
use walkdir::{DirEntry, WalkDir};

use crate::decoding::Decoding;
use crate::failure::{Failure, Outcome};
use crate::stderr::{Notice, escaped, show};

/// A file that has been read.
pub struct File {
    /// As the user gave it.
    pub path: String,
    /// If it is read as bytes, those are masked.
    pub text: String,
    pub bytes: Option<Vec<u8>>,
}

impl File {
    pub fn new(path: String, text: String) -> Self {
        Self { path, text, bytes: None }
    }

    pub fn content(&self) -> Content<'_> {
        self.bytes.as_deref().map_or(Content::Text(&self.text), Content::Bytes)
    }

    pub fn error(&self, span: Range<usize>, title: impl AsRef<str>) -> Notice {
        Notice::error(title).at(&self.path, &self.text, span)
    }

    /// `-` is standard input. A failure has been reported.
    pub fn read(path: &Path, decoding: Decoding) -> Outcome<File> {
        let (name, bytes) = Self::load(path)?;
        let text = decoding.decode(&name, &bytes).map_err(Failure::rejected)?;
        Ok(Self::new(name, text))
    }

    /// The same for a grammar over bytes.
    pub fn read_bytes(path: &Path) -> Outcome<File> {
        let (path, bytes) = Self::load(path)?;
        Ok(Self { path, text: Content::Bytes(&bytes).masked().into_owned(), bytes: Some(bytes) })
    }

    fn load(path: &Path) -> Outcome<(String, Vec<u8>)> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        let read = if name == "-" {
            std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
        } else {
            std::fs::read(path)
        };
        let bytes = read.map_err(|error| {
            Failure::wrong_call(Notice::error(format!("cannot read `{}`: {error}", escaped(&name))))
        })?;
        Ok((name, bytes))
    }
}

/// The files of a call.
#[derive(Default)]
pub struct Listing {
    pub paths: Vec<PathBuf>,
    /// Whether some folder could not be read. That has been reported.
    pub has_gaps: bool,
}

impl Listing {
    /// The `paths`, with each folder's files in its place: all that are not hidden, or those with one of the `extensions`.
    pub fn new(paths: &[PathBuf], extensions: &[String]) -> Outcome<Self> {
        let mut listing = Self::default();
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                listing.paths.push(path.clone());
            } else {
                listing.add_folder(path, extensions);
            }
        }
        if listing.paths.is_empty() {
            return Err(Failure::wrong_call(Notice::error("the folders hold no file to read")));
        }
        Ok(listing)
    }

    fn add_folder(&mut self, folder: &Path, extensions: &[String]) {
        for entry in
            WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
        {
            match entry {
                Ok(entry) if is_wanted(&entry, extensions) => self.paths.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => {
                    show(&Notice::error(format!("cannot read a folder: {}", escaped(&error.to_string()))));
                    self.has_gaps = true;
                }
            }
        }
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// A file counts even if it cannot be opened, so that this is reported. So does a link to one.
fn is_wanted(entry: &DirEntry, extensions: &[String]) -> bool {
    let own = entry.path().extension();
    let fits =
        |wanted: &String| own.is_some_and(|own| own.eq_ignore_ascii_case(wanted.trim_start_matches('.')));
    let is_file = entry.file_type().is_file() || entry.path().is_file();
    is_file && (extensions.is_empty() || extensions.iter().any(fits))
}
