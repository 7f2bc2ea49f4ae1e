//! Sweeps and checks that the tests of the output folder share.

use crate::support::Sandbox;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

/// Eight quick cells on two random networks, and ten that are skipped.
pub const GRID: &str = r#"
[grid]
algorithm = ["shared-bit", "blind-match"]
n = [12, 13, 16]
delta = 3
k = [1, 4, 40]
"#;
pub const FIXED: &str = "trials = 30";
pub const ADAPTIVE: &str = "trials = { min = 10, max = 400, precision = 0.05 }";
pub const JOURNAL: &str = "store/journal";

pub fn sweep(settings: &str) -> String {
    format!("{settings}\n{GRID}")
}

/// Every file below `folder`, by its relative path.
pub fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut files, mut open) = (BTreeMap::new(), vec![folder.to_owned()]);
    while let Some(path) = open.pop() {
        if path.is_dir() {
            open.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let name = path.strip_prefix(folder).unwrap().to_owned();
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}

impl Sandbox {
    /// Runs a sweep that must succeed, and gives how many trials it computed and reused.
    #[track_caller]
    pub fn counts(&self, sweep: &str, out: &str, arguments: &[&str]) -> (usize, usize) {
        let said = self.run(sweep, out, arguments).succeeds().stderr;
        let after = |word: &str| {
            let rest = said.rsplit_once(word).unwrap().1;
            let digits = rest.split(' ').next().unwrap().replace(',', "");
            digits.parse().unwrap()
        };
        (after("Computed "), after(" reused "))
    }

    /// Asserts that two folders have the same bytes in all that is outside `store/`.
    #[track_caller]
    pub fn assert_same(&self, left: &str, right: &str) {
        let [left, right] = [left, right].map(|folder| {
            let mut files = contents(&self.path(folder));
            files.retain(|name, _| !name.starts_with("store"));
            files
        });
        assert!(left.contains_key(Path::new("trials.csv")));
        assert_eq!(Vec::from_iter(left.keys()), Vec::from_iter(right.keys()));
        for (name, bytes) in &left {
            assert!(*bytes == right[name], "{} differs", name.display());
        }
    }

    /// Asserts that `action` changes nothing in `folder`.
    #[track_caller]
    pub fn assert_untouched<T>(&self, folder: &str, action: impl FnOnce() -> T) {
        let before = contents(&self.path(folder));
        action();
        assert!(before == contents(&self.path(folder)), "{folder} changed");
    }

    pub fn copy(&self, from: impl AsRef<Path>, to: &str) {
        for (name, bytes) in contents(&self.path(from)) {
            self.write(&format!("{to}/{}", name.display()), bytes);
        }
    }

    pub fn spawn(&self, arguments: &[&str]) -> Running {
        let mut command = self.command(arguments);
        let child = command.stdout(Stdio::null()).stderr(Stdio::piped());
        Running(child.spawn().unwrap())
    }
}

/// A command in the background, which is killed when this is dropped.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[track_caller]
pub fn wait_until(mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(60), "it never came");
        std::thread::sleep(Duration::from_millis(10));
    }
}
