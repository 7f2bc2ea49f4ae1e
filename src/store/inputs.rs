//! Plans a sweep together with its input files, from the user's files or from a folder's copies.

use super::Folder;
use super::manifest::{Manifest, network_hashes};
use crate::error::{Error, Result};
use crate::model::Custom;
use crate::sweep::{Beside, Inputs, Plan, read_sweep};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A sweep that has not been planned yet.
#[derive(Clone, Debug)]
pub enum Source {
    /// A sweep file, or an output folder, which stands for the sweep that it last ran.
    Path(PathBuf),
    /// Its `file` values are relative to the working directory.
    Text(String),
}

/// A planned sweep, with what a folder keeps of it.
pub struct Stored {
    pub plan: Plan,
    pub manifest: Manifest,
    /// The input files, by the hash of their bytes.
    pub copies: BTreeMap<String, Arc<[u8]>>,
}

impl Source {
    pub fn plan(&self, protocols: &[Custom]) -> Result<Stored> {
        let (bytes, path) = match self {
            Self::Text(text) => (text.clone().into_bytes(), Path::new("the sweep")),
            Self::Path(path) if path.is_dir() => {
                let folder = Folder::peek_sweeps(path)?;
                return Stored::from_folder(&folder, folder.latest(), protocols);
            }
            Self::Path(path) => (read_sweep(path)?, path.as_path()),
        };
        let name = path.display().to_string();
        Stored::plan(&bytes, &name, &mut Beside::new(path), protocols)
    }
}

impl Stored {
    fn plan(
        bytes: &[u8],
        name: &str,
        files: &mut dyn Inputs,
        protocols: &[Custom],
    ) -> Result<Self> {
        let mut inputs = Recorder { files, hashes: BTreeMap::new(), copies: BTreeMap::new() };
        let plan = Plan::parse(bytes, name, &mut inputs, protocols)?;
        let custom = protocols.iter().map(|p| p.name().to_owned()).collect();
        Ok(Self {
            manifest: Manifest::new(&plan, custom, inputs.hashes),
            copies: inputs.copies,
            plan,
        })
    }

    /// Plans one of a folder's sweeps. Custom algorithms that `protocols` lacks are absent.
    pub fn from_folder(folder: &Folder, manifest: &Manifest, protocols: &[Custom]) -> Result<Self> {
        let protocol = |name: &String| {
            let known = protocols.iter().find(|protocol| protocol.name() == name);
            known.cloned().unwrap_or_else(|| Custom::absent(name, Vec::new()))
        };
        let protocols: Vec<_> = manifest.custom_algorithms.iter().map(protocol).collect();
        let mut copies = Copies { folder, manifest };
        let name = format!("the sweep in {}", folder.path().display());
        let mut stored = Self::plan(manifest.sweep.as_bytes(), &name, &mut copies, &protocols)?;
        let changed = |what: &str| {
            Error::failed(format!(
                "{name} no longer has the {what} that its manifest records\nRestore the folder, or run the original sweep file into it again."
            ))
        };
        if stored.manifest.sweep_seed != manifest.sweep_seed {
            return Err(changed("seed"));
        }
        for (file, input) in &manifest.inputs {
            if network_hashes(&stored.plan, file) != input.networks {
                return Err(changed(&format!("network from `{file}`")));
            }
        }
        stored.manifest = manifest.clone();
        Ok(stored)
    }
}

/// A folder's copies of the files that a sweep names.
struct Copies<'a> {
    folder: &'a Folder,
    manifest: &'a Manifest,
}

impl Inputs for Copies<'_> {
    fn read(&mut self, file: &str) -> Result<Arc<[u8]>, String> {
        let input = (self.manifest.inputs.get(file))
            .filter(|input| input.copy.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .ok_or("the folder has no copy of it")?;
        let path = self.folder.copy_path(&input.copy);
        let cause = match fs::read(&path) {
            Ok(bytes) if hash(&bytes) == input.copy => return Ok(bytes.into()),
            Ok(_) => "it is damaged".to_owned(),
            Err(cause) => cause.to_string(),
        };
        Err(format!(
            "its copy is {}: {cause}; running the original sweep file into the folder restores it",
            path.display()
        ))
    }
}

/// Keeps what the planner reads, so that the folder's copy is what the trials ran on.
struct Recorder<'a> {
    files: &'a mut dyn Inputs,
    hashes: BTreeMap<String, String>,
    copies: BTreeMap<String, Arc<[u8]>>,
}

impl Inputs for Recorder<'_> {
    fn read(&mut self, file: &str) -> Result<Arc<[u8]>, String> {
        if let Some(hash) = self.hashes.get(file) {
            return Ok(self.copies[hash].clone());
        }
        let bytes = self.files.read(file)?;
        let hash = hash(&bytes);
        self.hashes.insert(file.to_owned(), hash.clone());
        self.copies.insert(hash, bytes.clone());
        Ok(bytes)
    }

    fn memory(&self) -> Option<u64> {
        self.files.memory()
    }
}

fn hash(bytes: &[u8]) -> String {
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(bytes))
}
