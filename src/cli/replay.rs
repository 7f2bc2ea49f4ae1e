//! `replay`.

use super::{EngineOption, print};
use crate::analysis::columns::{CellFields, TrialTable};
use crate::audit::{StoredTrial, find_cell, find_row};
use crate::engine::Simulation;
use crate::error::{Error, Result};
use crate::model::{Custom, Measures, Observer, Record, RoundLog};
use crate::runner::{check_present, guarded};
use crate::store::{Folder, cannot_write};
use crate::sweep::Seed;
use crate::tables::RowFormat;
use std::fmt;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(clap::Args)]
pub struct Options {
    /// An output folder
    dir: PathBuf,
    /// A value of the `seed` column
    #[arg(long)]
    seed: Seed,
    /// Write a CSV row for each round, on the reference engine
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write a CSV row for each transfer, on the reference engine
    #[arg(long, value_name = "FILE")]
    events: Option<PathBuf>,
    #[command(flatten)]
    engine: EngineOption,
}

pub fn execute(options: &Options, protocols: &[Custom]) -> Result<()> {
    let folder = Folder::peek(&options.dir)?;
    Folder::check_tables_whole(folder.path())?;
    let mut journal = folder.journal()?;
    let trial = StoredTrial::find(&folder, &journal, options.seed)?;
    let (plan, index) = find_cell(&folder, trial.cell, protocols)?;
    let (cell, planned) = (&plan.cells[index], &plan.networks[plan.cells[index].network]);
    check_present(cell)?;
    // A trial that timed out under an earlier, lower limit is replayed under that one.
    let plain = |limit| trial.stored.get(trial.number, limit, Measures::default());
    let limit =
        plan.max_rounds.or(journal.default_limit(cell.id)).filter(|&limit| plain(limit).is_some());
    let limit = limit.or(trial.stored.last_round(trial.number)).expect("the trial is stored");
    let simulation = Simulation::new(cell.rules.clone(), planned.build()?, options.engine.get())?;
    let replayed = guarded(|| run(&simulation, limit, options, &folder))?;
    // It may have been stored before the sweep asked for its measures.
    let unmeasured = || Some(Record { measured: replayed.measured.clone(), ..plain(limit)? });
    let stored = trial.stored.get(trial.number, limit, cell.rules.measures).or_else(unmeasured);
    let stored = stored.expect("the trial is known up to that limit");

    let (columns, network) =
        (TrialTable::new(&plan), journal.network_or_measure(planned, plan.version)?);
    let format = RowFormat::new(&columns, CellFields::new(&plan, cell, network));
    let row = |record: &Record| {
        let mut row = Vec::new();
        format.push(&mut row, trial.number, record);
        String::from_utf8_lossy(&row).trim_end().to_owned()
    };
    print(|out| {
        out.write_all(&RowFormat::header(&columns))?;
        writeln!(out, "{}", row(&replayed))
    })?;
    let differs = |place: &str, other: &str| {
        Err(Error::failed(format!("the trial differs from the row in {place}:\n{other}")))
    };
    let table = folder.path().join("trials.csv");
    let listed = table.exists().then(|| find_row(&table, options.seed));
    match listed.transpose()?.flatten() {
        _ if replayed != stored => differs("the stored trials", &row(&stored)),
        Some(line) if !row(&replayed).ends_with(&line) => differs("trials.csv", &line),
        _ => Ok(()),
    }
}

fn run(simulation: &Simulation, limit: u64, options: &Options, folder: &Folder) -> Result<Record> {
    let (seed, stop) = (options.seed.0, AtomicBool::new(false));
    if options.trace.is_none() && options.events.is_none() {
        return simulation.worker().run(seed, limit, &stop);
    }
    if options.trace == options.events {
        return Err(Error::input("--trace and --events need a file each"));
    }
    if let Some(path) = (options.trace.iter().chain(&options.events)).find(|p| folder.owns(p)) {
        return Err(Error::input(format!(
            "{} is one of the output folder's own files\nChoose another name.",
            path.display()
        )));
    }
    let mut logs = Logs {
        trace: Log::create(
            options.trace.as_deref(),
            "round,phi,proposals,connections,transfers,control_bits",
            &stop,
        )?,
        events: Log::create(options.events.as_deref(), "round,from,to,token", &stop)?,
    };
    let record = simulation.observe(seed, limit, &stop, &mut logs);
    logs.trace.finish().and(logs.events.finish()).and(record)
}

/// A CSV file that the user may have asked for. A failed write stops the trial.
struct Log<'a> {
    file: Option<(&'a Path, BufWriter<File>)>,
    failure: Option<Error>,
    stop: &'a AtomicBool,
}

impl<'a> Log<'a> {
    fn create(path: Option<&'a Path>, header: &str, stop: &'a AtomicBool) -> Result<Self> {
        let create = |path| match File::create(path) {
            Ok(file) => Ok((path, BufWriter::new(file))),
            Err(cause) => Err(cannot_write(path, &cause)),
        };
        let mut log = Self { file: path.map(create).transpose()?, failure: None, stop };
        log.row(format_args!("{header}"));
        Ok(log)
    }

    fn row(&mut self, row: fmt::Arguments) {
        if let Some((path, file)) = &mut self.file
            && let Err(cause) = writeln!(file, "{row}")
        {
            self.failure = Some(cannot_write(path, &cause));
            self.stop.store(true, Relaxed);
        }
    }

    fn finish(self) -> Result<()> {
        match (self.failure, self.file) {
            (Some(failure), _) => Err(failure),
            (_, Some((path, mut file))) => file.flush().map_err(|cause| cannot_write(path, &cause)),
            _ => Ok(()),
        }
    }
}

struct Logs<'a> {
    trace: Log<'a>,
    events: Log<'a>,
}

impl Observer for Logs<'_> {
    fn transfer(&mut self, round: u64, from: u32, to: u32, token: u32) {
        self.events.row(format_args!("{round},{from},{to},{token}"));
    }

    fn round(&mut self, log: &RoundLog) {
        self.trace.row(format_args!(
            "{},{},{},{},{},{}",
            log.round, log.phi, log.proposals, log.connections, log.transfers, log.control_bits
        ));
    }
}
