//! File operations that the standard library lacks, and their error messages.

use crate::error::Error;
use std::fs::File;
use std::io;
use std::path::Path;

pub fn cannot_read(path: &Path, cause: &io::Error) -> Error {
    Error::failed(format!("cannot read {}: {cause}", path.display()))
}

/// A place that can never be written is bad input; anything else is a failure.
pub fn cannot_write(path: &Path, cause: &io::Error) -> Error {
    use io::ErrorKind as Kind;
    let problem = format!("cannot write {}: {cause}", path.display());
    match cause.kind() {
        Kind::StorageFull | Kind::QuotaExceeded | Kind::FileTooLarge => Error::failed(format!(
            "{problem}\nFree some space and run the same command again. Nothing that was stored is lost."
        )),
        Kind::PermissionDenied
        | Kind::ReadOnlyFilesystem
        | Kind::NotFound
        | Kind::NotADirectory
        | Kind::IsADirectory
        | Kind::AlreadyExists => Error::input(format!(
            "{problem}\nCheck the path and its permissions, or choose another place."
        )),
        _ => Error::failed(problem),
    }
}

/// Fills `bytes` from `offset`; many threads may do so at once.
#[cfg(unix)]
pub fn read_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, offset)
}

/// Fills `bytes` from `offset`; many threads may do so at once.
#[cfg(windows)]
pub fn read_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    match std::os::windows::fs::FileExt::seek_read(file, bytes, offset)? {
        read if read == bytes.len() => Ok(()),
        _ => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

/// A path as one word of a command that a message suggests.
pub fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    match (text.chars()).all(|c| c.is_alphanumeric() || "/._-+:@".contains(c)) {
        true => text,
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
