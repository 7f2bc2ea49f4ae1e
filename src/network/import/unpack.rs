//! Opens gzip and zip, and names the binary formats that are not read.

use super::message::{ReadError, ReadResult, Remarks, first_few, printable, quote};
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// How many archives may lie one inside another.
const MAX_DEPTH: usize = 3;

const UNPACK: &str = "unpack it, and name the data file itself";
const EXPORT: &str = "save the table as CSV, and name that file";

/// Offset, signature, what it marks, and the remedy.
const FOREIGN: [(usize, &[u8], &str, &str); 10] = [
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (4, b"1AY&SY", "packed with bzip2", UNPACK),
    (0, b"\xFD7zXZ\0", "packed with xz", UNPACK),
    (0, b"\x28\xB5\x2F\xFD", "packed with zstd", UNPACK),
    (0, b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (0, b"\xD0\xCF\x11\xE0", "an Excel workbook (.xls)", EXPORT),
    (0, b"PAR1\x15", "a Parquet file", EXPORT),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", EXPORT),
    (0, b"version https://git-lfs", "a Git LFS pointer", "fetch the data with `git lfs pull`"),
];

/// The file inside whatever archives `bytes` is, if no layer is larger than `limit`.
pub fn unpack<'a>(bytes: &'a [u8], limit: u64, remarks: &mut Remarks) -> ReadResult<Cow<'a, [u8]>> {
    check_size(bytes.len() as u64, limit)?;
    let mut bytes = Cow::Borrowed(bytes);
    for depth in 0.. {
        let is_gzip = bytes.starts_with(b"\x1F\x8B");
        if !is_gzip && !bytes.starts_with(b"PK\x03\x04") && !bytes.starts_with(b"PK\x05\x06") {
            break;
        }
        if depth == MAX_DEPTH {
            return Err(ReadError::whole(format!(
                "archives are nested more than {MAX_DEPTH} deep, which is the limit; {UNPACK}"
            )));
        }
        bytes = Cow::Owned(if is_gzip {
            inflate(limit, |out| io::copy(&mut MultiGzDecoder::new(&*bytes).take(limit + 1), out))?
        } else {
            unzip(&bytes, limit, remarks)?
        });
    }
    for (offset, signature, what, remedy) in FOREIGN {
        if bytes.get(offset..).is_some_and(|rest| rest.starts_with(signature)) {
            return Err(ReadError::whole(format!("this is {what}, which is not read; {remedy}")));
        }
    }
    Ok(bytes)
}

fn check_size(size: u64, limit: u64) -> ReadResult<()> {
    if size > limit {
        let mebibytes = limit >> 20;
        return Err(ReadError::whole(format!(
            "unpacked, the file is larger than {mebibytes} MiB, which is the limit; use a part \
             of the data"
        )));
    }
    Ok(())
}

fn damaged(error: impl Display) -> ReadError {
    let error = printable(&error.to_string(), 100);
    ReadError::whole(format!(
        "the archive is cut off, damaged or of a kind that is not read ({error}); copy it again, \
         or {UNPACK}"
    ))
}

/// Measures before it keeps anything, so that refusing a bomb takes no memory.
fn inflate(
    limit: u64,
    mut copy: impl FnMut(&mut dyn io::Write) -> io::Result<u64>,
) -> ReadResult<Vec<u8>> {
    let size = copy(&mut io::sink()).map_err(damaged)?;
    check_size(size, limit)?;
    let mut bytes = Vec::with_capacity(size as usize);
    copy(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// Folders, what macOS and Windows leave behind, and the papers that come with data.
fn is_clutter(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase();
    let starts = [".", "readme", "license", "licence", "meta.", "thumbs.db", "desktop.ini"];
    name.is_empty()
        || path.contains("__MACOSX")
        || starts.iter().any(|start| name.starts_with(start))
}

fn unzip(bytes: &[u8], limit: u64, remarks: &mut Remarks) -> ReadResult<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let paths = archive.file_names_raw().map(String::from_utf8_lossy);
    let files = paths.map(Cow::into_owned).enumerate().filter(|(_, path)| !is_clutter(path));
    let (indices, paths): (Vec<usize>, Vec<String>) = files.unzip();
    if paths.iter().any(|path| ["[Content_Types].xml", "content.xml"].contains(&path.as_str())) {
        return Err(ReadError::whole(format!(
            "this is an Excel workbook (.xlsx) or another office document, which is not read; \
             {EXPORT}"
        )));
    }
    let index = match indices[..] {
        [index] => index,
        [] => {
            return Err(ReadError::whole(
                "the zip archive holds no data file; check that it is the right one",
            ));
        }
        _ => {
            let (count, paths) = (paths.len(), first_few(paths.iter().map(|path| quote(path))));
            return Err(ReadError::whole(format!(
                "the zip archive holds {count} files ({paths}); {UNPACK}"
            )));
        }
    };
    check_size(archive.by_index(index).map_err(damaged)?.size(), limit)?;
    remarks.push(format!("unzipped {}", quote(&paths[0])));
    inflate(limit, |out| io::copy(&mut archive.by_index(index)?.take(limit + 1), out))
}
