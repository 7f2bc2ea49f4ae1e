//! The folder's layout, its lock, and the order of writes that lets it survive a kill at any instant.
//!
//! 1. `store/` and the lock file in it mark the folder as ours.
//! 2. A sweep's inputs are copied, and its manifest joins `store/sweeps/`, before any of its trials.
//! 3. `manifest.toml` describes the tables, so while older tables exist it changes only with them.

use super::claim::{check_unused, lock};
use super::files::{cannot_read, cannot_write, shell_word};
use super::{Manifest, Staged, Stored};
use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const MANIFEST: &str = "manifest.toml";
pub(super) const LOCK: &str = "store/gossip-sweep.lock";
pub(super) const JOURNAL: &str = "store/journal";
const STAGING: &str = "store/staging";

pub struct Folder {
    path: PathBuf,
    manifest: Option<Manifest>,
    /// Every sweep that ran here, oldest first.
    history: Vec<Manifest>,
    /// The operating system releases it however the process ends.
    _lock: Option<File>,
}

impl Folder {
    /// Opens a folder for its sweeps alone, for which `manifest.toml` is enough.
    pub fn peek_sweeps(path: &Path) -> Result<Self> {
        Self::load(path, None)?.started()
    }

    /// Opens a folder for reading, even while a run adds to it.
    pub fn peek(path: &Path) -> Result<Self> {
        Self::peek_sweeps(path)?.with_store()
    }

    /// Opens a folder for reading, and keeps writers out.
    pub fn read(path: &Path) -> Result<Self> {
        let file = File::open(path.join(LOCK)).ok();
        let lock = file.map(|file| lock(path, file, File::try_lock_shared));
        Self::load(path, lock.transpose()?)?.started()?.with_store()
    }

    /// Opens a folder that already holds a sweep, for writing.
    pub fn update(path: &Path) -> Result<Self> {
        Self::peek(path)?;
        Self::write(path)
    }

    /// Opens a folder for writing, and creates it if need be.
    pub fn write(path: &Path) -> Result<Self> {
        if Self::load(path, None)?.sweeps().next().is_none() {
            check_unused(path)?;
        }
        let create = || {
            fs::create_dir_all(path.join("store"))?;
            (File::options().write(true).create(true).truncate(false)).open(path.join(LOCK))
        };
        let file = create().map_err(|cause| cannot_write(path, &cause))?;
        Self::load(path, Some(lock(path, file, File::try_lock)?))
    }

    fn load(path: &Path, lock: Option<File>) -> Result<Self> {
        if path.is_file() {
            return Err(Error::input(format!(
                "{} is a file, where an output folder is expected",
                path.display()
            )));
        }
        let manifest = read_manifest(&path.join(MANIFEST))?;
        let mut history = Vec::new();
        while let Some(sweep) = read_manifest(&path.join(sweep_name(history.len())))? {
            history.push(sweep);
        }
        Ok(Self { path: path.to_owned(), manifest, history, _lock: lock })
    }

    fn started(self) -> Result<Self> {
        if self.sweeps().next().is_some() {
            return Ok(self);
        }
        let problem = match self.path.exists() {
            true => "is not an output folder: it has no manifest.toml",
            false => "does not exist",
        };
        Err(Error::input(format!(
            "{} {problem}\nName a folder that `gossip-sweep run` wrote.",
            self.path.display()
        )))
    }

    fn with_store(self) -> Result<Self> {
        if self.path.join("store").is_dir() {
            return Ok(self);
        }
        let path = shell_word(&self.path);
        Err(Error::input(format!(
            "{path} has no store/, which holds its trials\n\
             Copy the whole folder, or compute them again with `gossip-sweep run {path}`."
        )))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The sweep that the tables describe, then every other that ran here, newest first.
    pub fn sweeps(&self) -> impl Iterator<Item = &Manifest> {
        let others = self.history.iter().rev();
        (self.manifest.iter()).chain(others.filter(|&sweep| Some(sweep) != self.manifest.as_ref()))
    }

    /// The sweep that the tables describe.
    pub fn current(&self) -> &Manifest {
        (self.sweeps().next()).expect("only folders that hold a sweep are read")
    }

    /// The sweep that was started last.
    pub fn latest(&self) -> &Manifest {
        self.history.last().unwrap_or_else(|| self.current())
    }

    /// Whether `file` is stored data or a table of this folder.
    pub fn owns(&self, file: &Path) -> bool {
        let names = ["store", MANIFEST, "trials.csv", "summary.csv", "skipped.csv", "fits.csv"];
        let mut ours = (names.iter()).filter_map(|name| self.path.join(name).canonicalize().ok());
        (file.canonicalize()).is_ok_and(|file| ours.any(|ours| file.starts_with(ours)))
    }

    pub(super) fn copy_path(&self, hash: &str) -> PathBuf {
        self.path.join(copy_name(hash))
    }

    /// Fails if the trials of `sweep` cannot be kept beside this folder's.
    pub fn check_compatible(&self, sweep: &Manifest) -> Result<()> {
        let (path, seed) = (self.path.display(), &sweep.sweep_seed);
        if let Some(other) = self.sweeps().find(|other| other.sweep_seed != *seed) {
            return Err(Error::input(format!(
                "{path} holds results of the sweep seed {0}, and this sweep has the seed {seed}\n\
                 The folder is left as it is. Choose another folder with --out, or use `seed = {0}`.",
                other.sweep_seed
            )));
        }
        let version = sweep.mutual_search_version;
        if (self.sweeps()).any(|other| other.mutual_search_version != version) {
            return Err(Error::input(format!(
                "{path} holds results of another version of the search for the `mutual` goal\n\
                 Add to it with the release that its manifest names, or choose another folder with --out."
            )));
        }
        Ok(())
    }

    /// Records that `sweep` is about to run here.
    pub fn begin(&mut self, sweep: &Stored) -> Result<()> {
        self.check_compatible(&sweep.manifest)?;
        // What a killed run left half written would otherwise stay for ever.
        _ = fs::remove_dir_all(self.path.join(STAGING));
        for (hash, bytes) in &sweep.copies {
            if !fs::read(self.copy_path(hash)).is_ok_and(|copy| copy == **bytes) {
                self.replace(&copy_name(hash), bytes)?;
            }
        }
        if self.history.last() != Some(&sweep.manifest) {
            self.remember(&sweep.manifest)?;
        }
        // Written even if it stays the same, to learn now that the folder can take the tables.
        let of_tables = self.manifest.take().filter(|_| self.path.join("trials.csv").exists());
        self.describe(of_tables.as_ref().unwrap_or(&sweep.manifest))
    }

    fn remember(&mut self, sweep: &Manifest) -> Result<()> {
        self.replace(&sweep_name(self.history.len()), sweep.to_toml().as_bytes())?;
        self.history.push(sweep.clone());
        Ok(())
    }

    /// Takes over the earlier sweeps of `other`, so that the trials merged from it still replay.
    pub(super) fn adopt_history(&mut self, other: &Self) -> Result<()> {
        for sweep in other.sweeps().filter(|&sweep| sweep != other.latest()) {
            if !self.history.contains(sweep) {
                for (hash, bytes) in Stored::from_folder(other, sweep, &[])?.copies {
                    self.replace(&copy_name(&hash), &bytes)?;
                }
                self.remember(sweep)?;
            }
        }
        Ok(())
    }

    /// Makes `sweep` the one that `manifest.toml` describes.
    pub fn describe(&mut self, sweep: &Manifest) -> Result<()> {
        if self.manifest.as_ref() != Some(sweep) {
            self.replace(MANIFEST, sweep.to_toml().as_bytes())?;
            self.manifest = Some(sweep.clone());
        }
        Ok(())
    }

    /// Starts a file that replaces `name` in one step when it is committed.
    pub fn stage(&self, name: &str) -> Result<Staged> {
        let temporary = self.path.join(STAGING).join(name.replace('/', "-"));
        Staged::create(temporary, self.path.join(name))
    }

    pub fn stage_bytes(&self, name: &str, bytes: &[u8]) -> Result<Staged> {
        let mut staged = self.stage(name)?;
        staged.write(bytes)?;
        Ok(staged.closed())
    }

    fn replace(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let mut staged = self.stage(name)?;
        staged.write(bytes)?;
        staged.commit_durably()
    }
}

fn sweep_name(index: usize) -> String {
    format!("store/sweeps/{}.toml", index + 1)
}

fn copy_name(hash: &str) -> String {
    format!("store/inputs/{hash}")
}

fn read_manifest(path: &Path) -> Result<Option<Manifest>> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match fs::read(path) {
        Ok(bytes) => Manifest::parse(&bytes, path).map(Some),
        Err(cause) if matches!(cause.kind(), NotFound | NotADirectory) => Ok(None),
        Err(cause) => Err(cannot_read(path, &cause)),
    }
}
