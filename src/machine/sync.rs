//! Bringing writes to the disk, as far as the file system can.
//!
//! One that cannot sync is still usable, so that is no error. A sync that fails has lost data, and is.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

const EBADF: i32 = 9;
const ENOTTY: i32 = 25;
/// A Mac's answer on SMB. Only there does it differ from the `EOPNOTSUPP` that Rust knows.
const APPLE_ENOTSUP: i32 = 45;

/// Waits until the file's content is on the disk.
pub fn sync_file(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

/// Waits until the names in a folder are on the disk, without which a power cut can undo a
/// creation or a rename.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    // The parent of a bare name is empty.
    match File::open(Path::new(".").join(folder)).and_then(|folder| folder.sync_all()) {
        // A folder may be writable but not readable, and some systems sync only what is open to write.
        Err(cause) if cause.kind() == ErrorKind::PermissionDenied => Ok(()),
        Err(cause) if is_unsupported(&cause) || cause.raw_os_error() == Some(EBADF) => Ok(()),
        result => result,
    }
}

fn is_unsupported(cause: &io::Error) -> bool {
    match cause.raw_os_error() {
        Some(ENOTTY) if cfg!(unix) => true,
        Some(APPLE_ENOTSUP) if cfg!(target_vendor = "apple") => true,
        _ => matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput),
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_be_synced_is_no_error() {
        let device = File::open("/dev/null").unwrap();
        assert!(device.sync_data().is_err());
        sync_file(&device).unwrap();
        sync_folder(Path::new("/proc")).unwrap();
    }

    #[test]
    fn a_folder_must_exist_and_the_empty_path_is_the_current_one() {
        sync_folder(Path::new("")).unwrap();
        assert_eq!(sync_folder(Path::new("no/such")).unwrap_err().kind(), ErrorKind::NotFound);
    }
}
