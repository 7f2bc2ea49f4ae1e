//! Joins folders. Everything is compared before anything is written.

use super::{Appender, Block, Entry, Folder, Journal, Stored};
use crate::error::{Error, Result};
use crate::sweep::Plan;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Beyond this many journals, each is opened anew for every read, to spare file descriptors.
const MAX_OPEN: usize = 100;

/// Adds the trials of `sources`, which must be runs of one sweep, to `out`, which stays locked.
pub fn merge(sources: &[PathBuf], out: &Path) -> Result<(Folder, Stored)> {
    let target = Folder::peek(out).is_ok().then(|| Folder::write(out));
    let target = target.transpose()?;
    let is_target = |path: &Path| path.canonicalize().ok() == out.canonicalize().ok();
    let (mut sweep, mut journals) = (None::<(Stored, &Path)>, Vec::new());
    for path in sources {
        let folder = match is_target(path) {
            true => Folder::peek(path)?,
            false => Folder::read(path)?,
        };
        sweep = Some(match sweep {
            None => (Stored::from_folder(&folder, folder.latest(), &[])?, path),
            Some(first) => agree(first, &folder, path)?,
        });
        let mut journal = folder.journal()?;
        if journals.len() >= MAX_OPEN {
            journal.close();
        }
        journals.push(journal);
    }
    let (sweep, _) = sweep.ok_or_else(|| Error::input("there is no folder to merge"))?;
    let mut held = Journal::default();
    if let Some(target) = &target {
        target.check_compatible(&sweep.manifest)?;
        held = target.journal()?;
    }
    copy_news(&held, &journals, None)?;

    let mut target = target.map_or_else(|| Folder::write(out), Ok)?;
    let held = target.journal()?;
    for path in sources.iter().filter(|path| !is_target(path)) {
        target.adopt_history(&Folder::peek(path)?)?;
    }
    target.begin(&sweep)?;
    let appender = target.appender(&held)?;
    copy_news(&held, &journals, Some(&appender))?;
    appender.sync()?;
    Ok((target, sweep))
}

/// The one sweep of two folders. Of two spellings the same one wins, whatever their order.
fn agree<'a>(
    (first, first_path): (Stored, &'a Path),
    folder: &Folder,
    path: &'a Path,
) -> Result<(Stored, &'a Path)> {
    if first.manifest == *folder.latest() {
        return Ok((first, first_path));
    }
    let second = Stored::from_folder(folder, folder.latest(), &[])?;
    let (a, b) = (&first.plan, &second.plan);
    let cells = |plan: &Plan| plan.cells.iter().map(|c| c.id).collect::<BTreeSet<_>>();
    let searches = [&first, &second].map(|sweep| sweep.manifest.mutual_search_version);
    let differences = [
        (a.seed != b.seed, "different sweep seeds"),
        (cells(a) != cells(b), "different cells"),
        (a.trials != b.trials, "different `trials`"),
        (a.max_rounds != b.max_rounds, "different `max_rounds`"),
        (searches[0] != searches[1], "different searches for the `mutual` goal"),
    ];
    match differences.iter().find(|(differs, _)| *differs) {
        Some((_, what)) => Err(Error::input(format!(
            "{} and {} disagree: they have {what}\nNothing was changed. Merge only runs of one sweep; running that sweep into each folder reuses what it can.",
            first_path.display(),
            path.display(),
        ))),
        None if first.manifest.to_toml() <= second.manifest.to_toml() => Ok((first, first_path)),
        None => Ok((second, path)),
    }
}

/// Fails if any two journals disagree, and appends to `out` what `held` lacks.
fn copy_news(held: &Journal, sources: &[Journal], out: Option<&Appender>) -> Result<()> {
    let push = |frame: &[u8]| out.map_or(Ok(()), |out| out.push(frame));
    let mut known: BTreeMap<_, _> = held.facts.iter().collect();
    for (network, facts) in sources.iter().flat_map(|source| &source.facts) {
        match known.insert(network, facts) {
            None => push(&Entry::facts(*network, facts))?,
            Some(other) if other == facts => {}
            Some(_) => {
                return Err(Error::input(format!(
                    "the folders disagree on what was measured on network {network:016x}\nNothing was changed. Compute all of them with one release."
                )));
            }
        }
    }
    let shards: BTreeSet<_> = sources.iter().flat_map(|s| &s.shards).copied().collect();
    for &shard in shards.difference(&held.shards) {
        push(&Entry::shard(shard))?;
    }
    let mut trials = Block::new();
    for cell in (sources.iter().flat_map(Journal::cells)).collect::<BTreeSet<_>>() {
        for block in (sources.iter().flat_map(|s| s.blocks(cell))).collect::<BTreeSet<_>>() {
            held.read(cell, block, &mut trials)?;
            for source in sources {
                source.overlay(cell, block, &mut trials, push)?;
            }
        }
    }
    Ok(())
}
