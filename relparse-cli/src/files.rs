//! Finding files, and reading them as people save them.

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use walkdir::{DirEntry, WalkDir};

use crate::failure::{Failure, Outcome};
use crate::stderr::Notice;

#[derive(clap::Args, Clone, Copy, Default)]
pub struct Decoding {
    /// The encoding of files that are neither UTF-8 nor UTF-16, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let known = find(label).or_else(|| find(&label.replace(['-', '_'], "")));
    known.ok_or("no encoding has that name; some are utf-16le, latin1, windows-1251, shift_jis and gbk")
}

/// A file that has been read.
pub struct File {
    /// As the user gave it.
    pub path: String,
    pub text: String,
}

impl File {
    pub fn error(&self, span: Range<usize>, title: impl AsRef<str>) -> Notice {
        Notice::error(title).at(&self.path, &self.text, span)
    }
}

impl Decoding {
    /// `-` is standard input. A failure has been reported.
    pub fn read(self, path: &Path) -> Outcome<File> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let read = if name == "-" {
            std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
        } else {
            std::fs::read(path)
        };
        let bytes = read
            .map_err(|error| Failure::wrong_call(Notice::error(format!("cannot read `{name}`: {error}"))))?;
        Ok(File { text: self.decode(&name, &bytes).map_err(Failure::rejected)?, path: name })
    }

    /// A byte-order mark stays in the text, where the lexer passes over it. So offsets into UTF-8 are those in the file.
    fn decode(self, path: &str, bytes: &[u8]) -> Result<String, Notice> {
        let encoding = match (Encoding::for_bom(bytes), self.encoding, bytes) {
            (_, _, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) => {
                return Err(Notice::error(format!("`{path}` is UTF-32")).help("save it as UTF-8"));
            }
            (Some((encoding, _)), ..) | (_, Some(encoding), _) => encoding,
            (.., [1..=0x7f, 0, 1..=0x7f, 0, ..]) => UTF_16LE,
            (.., [0, 1..=0x7f, 0, 1..=0x7f, ..]) => UTF_16BE,
            _ => UTF_8,
        };
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let mut text = String::with_capacity(
            decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0),
        );
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::Malformed(length, after), read) => {
                let (byte, at) = (bytes[read.saturating_sub(usize::from(length + after))], text.len());
                let message = Notice::error(format!(
                    "the file is not {}: it has the byte {byte:#04x} here",
                    encoding.name()
                ));
                let help = "save it as UTF-8, or name its encoding, as in `--encoding latin1`";
                Err(message.at(path, &(text + "\u{fffd}"), at..at + 3).help(help))
            }
            _ => {
                text.shrink_to_fit();
                Ok(text)
            }
        }
    }
}

/// The `paths`, with each folder's files in its place: all that are not hidden, or those with one of the `extensions`.
pub fn find(paths: &[PathBuf], extensions: &[String]) -> Outcome<Vec<PathBuf>> {
    let is_hidden =
        |entry: &DirEntry| entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
    let is_wanted = |path: &Path| {
        let fits = |wanted: &String| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted.trim_start_matches('.')))
        };
        path.is_file() && (extensions.is_empty() || extensions.iter().any(fits))
    };
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") || !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        for entry in
            WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
        {
            let entry = entry.map_err(|error| {
                Failure::wrong_call(Notice::error(format!("cannot read a folder: {error}")))
            })?;
            files.extend(is_wanted(entry.path()).then(|| entry.into_path()));
        }
    }
    if files.is_empty() {
        Err(Failure::wrong_call(Notice::error("the folders hold no file to read")))
    } else {
        Ok(files)
    }
}
