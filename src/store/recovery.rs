//! Opens a folder's journal in whatever state the last run left it.

use super::frame::{self, HEADER};
use super::paths::JOURNAL;
use super::{Appender, Entry, Folder, Journal};
use crate::error::{Error, Result};
use std::fs::File;
use std::io;

impl Folder {
    /// The stored trials. A torn last record is left out, and other damage is an error.
    pub fn journal(&self) -> Result<Journal> {
        let journal = Journal::scan(&self.path().join(JOURNAL))?;
        match journal.health.damage {
            Some(offset) => Err(journal.damaged(offset)),
            None => Ok(journal),
        }
    }

    /// The stored trials, once all damage is cut out; `warn` hears of it.
    pub fn repaired_journal(&self, warn: impl Fn(&str)) -> Result<Journal> {
        let path = self.path().join(JOURNAL);
        let journal = Journal::scan(&path)?;
        let name = path.display();
        if journal.health.torn > 0 {
            warn(&format!("{name} ends in a torn record, which is dropped and computed again"));
        }
        let Some(offset) = journal.health.damage else {
            return Ok(journal);
        };
        warn(&format!(
            "{name} is damaged at byte {offset}; the damaged records are dropped and computed again. Check the disk."
        ));
        drop(journal);
        let mut staged = self.stage(JOURNAL)?;
        let copy = |_, frame: &[u8]| match Entry::decode(&frame[HEADER..]) {
            Some(_) => staged.write(frame).map(|()| true).map_err(io::Error::other),
            None => Ok(false),
        };
        (File::open(&path).and_then(|file| frame::scan(&file, copy)))
            .map_err(|cause| Error::failed(format!("cannot repair {name}: {cause}")))?;
        staged.commit_durably()?;
        self.journal()
    }

    /// Opens the journal for more frames, after the last sound one of `journal`.
    pub fn appender(&self, journal: &Journal) -> Result<Appender> {
        Appender::open(self.path().join(JOURNAL), journal.health.end)
    }
}
