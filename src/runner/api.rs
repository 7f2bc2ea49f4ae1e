//! Running a sweep from Rust. The `run` command is a thin layer over this.

use super::{Console, Timings, plain, run};
use crate::engine::Engine;
use crate::error::{Error, ErrorKind, Result};
use crate::model::{Custom, Protocol};
use crate::store::{Shard, Source};
use crate::tables::Published;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A sweep, and how to run it. Nothing is read or checked until [`run`](Self::run).
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # let folder = scratch.path();
/// let text = r#"
///     trials = 20
///     [grid]
///     algorithm = "shared-bit"
///     n = [16, 32]
///     k = 4
/// "#;
/// let results = gossip_sweep::Sweep::from_toml(text).out(folder).run()?;
/// println!("{results}");
/// assert!(results.folder().join("summary.csv").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a sweep does nothing until it is run"]
pub struct Sweep {
    pub(super) source: Source,
    out: Option<PathBuf>,
    protocols: Vec<Custom>,
    pub(super) threads: usize,
    pub(super) engine: Engine,
    pub(super) shard: Result<Option<Shard>>,
    pub(super) console: Console,
    pub(super) stop: Arc<AtomicBool>,
}

impl Sweep {
    /// The sweep in a file. An output folder stands for the sweep that it last ran.
    pub fn from_file(path: impl Into<PathBuf>) -> Self {
        Self::new(Source::Path(path.into()))
    }

    /// The sweep in `text`. Its `file` values are relative to the working directory.
    pub fn from_toml(text: impl Into<String>) -> Self {
        Self::new(Source::Text(text.into()))
    }

    fn new(source: Source) -> Self {
        Self {
            source,
            out: None,
            protocols: Vec::new(),
            threads: 0,
            engine: Engine::default(),
            shard: Ok(None),
            console: Console::default(),
            stop: Arc::default(),
        }
    }

    /// Lets the sweep's `algorithm` axis name a protocol of your own.
    ///
    /// `name` is up to 64 ASCII letters, digits, `-` and `_`, starts with a letter, and is no other
    /// algorithm's. Stored trials know the protocol only by that name, so give a changed protocol a
    /// new name or a new folder. A run repeats a few stored trials first, and fails if they differ.
    pub fn protocol(mut self, name: &str, protocol: impl Protocol) -> Self {
        self.protocols.push(Custom::new(name, protocol));
        self
    }

    /// The output folder. The default is `results/` and the file's stem, or `results/sweep` for text.
    pub fn out(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out = Some(folder.into());
        self
    }

    /// How many threads to use. The default, 0, is one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Which engine runs the trials.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Runs only part `index`, counted from 0, of `count` parts of about equal cost.
    pub fn shard(mut self, index: u64, count: u64) -> Self {
        self.shard = Shard::new(index, count).map(Some).map_err(Error::input);
        self
    }

    /// Whether to leave progress and notes off standard error. Warnings still go there.
    pub fn quiet(mut self, quiet: bool) -> Self {
        self.console = Console { quiet };
        self
    }

    /// A flag that interrupts the run once it is raised, as by a signal handler.
    pub fn stop_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop = flag;
        self
    }

    /// Computes the trials that the folder lacks, then writes its tables and report.
    ///
    /// # Errors
    ///
    /// Bad input fails before anything is written. After any other failure, a panic in a protocol
    /// included, the folder holds the trials that finished, and the next run goes on from there.
    pub fn run(&self) -> Result<Results> {
        run::run(self).map_err(|error| match error.kind() {
            ErrorKind::Interrupted => Error::interrupted(self.interruption()),
            _ => error,
        })
    }

    /// What to tell someone who stopped the run.
    pub(crate) fn interruption(&self) -> String {
        format!(
            "interrupted. Any finished trials are kept in {}; run the same command again to resume.",
            self.folder().display()
        )
    }

    pub(super) fn folder(&self) -> PathBuf {
        let stem = match (&self.out, &self.source) {
            (Some(out), _) => return out.clone(),
            (_, Source::Path(path)) if path.is_dir() => return path.clone(),
            (_, Source::Path(path)) => path.file_stem(),
            (_, Source::Text(_)) => None,
        };
        Path::new("results").join(stem.unwrap_or("sweep".as_ref()))
    }

    /// The planner refuses names that clash.
    pub(super) fn protocols(&self) -> Result<&[Custom]> {
        let is_plain = |name: &str| {
            name.len() <= 64
                && name.starts_with(|c: char| c.is_ascii_alphabetic())
                && (name.chars()).all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
        };
        match (self.protocols.iter().map(Custom::name)).find(|name| !is_plain(name)) {
            None => Ok(&self.protocols),
            Some(name) => Err(Error::input(format!(
                "the protocol name {name:?} is not plain\nUse up to 64 ASCII letters, digits, `-` and `_`, starting with a letter."
            ))),
        }
    }
}

/// What a run did. Displaying it gives a short table of rounds against bounds.
#[derive(Debug)]
pub struct Results {
    pub(super) folder: PathBuf,
    pub(super) computed: u64,
    pub(super) reused: u64,
    pub(super) published: Option<Published>,
    pub(crate) timings: Timings,
}

impl Results {
    /// The output folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// How many trials this run computed.
    pub fn computed(&self) -> u64 {
        self.computed
    }

    /// How many of the sweep's trials the folder already had.
    pub fn reused(&self) -> u64 {
        self.reused
    }

    /// Whether the folder has the whole sweep, and so its tables. One shard's folder does not.
    pub fn is_complete(&self) -> bool {
        self.published.is_some()
    }

    /// What a reader of the tables must know, such as timeouts.
    pub fn warnings(&self) -> &[String] {
        (self.published.as_ref()).map_or(&[], |published| &published.warnings)
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digest = self.published.as_ref().map(|p| p.digest.as_str());
        f.write_str(&plain(digest.unwrap_or_default()))
    }
}
