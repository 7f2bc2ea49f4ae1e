//! The threads. Each takes tasks from the schedule, while the calling thread keeps the clock:
//! it saves what has finished, passes on a request to stop, and shows the progress.

use super::Console;
use super::batch::Batch;
use super::progress::{Progress, Status};
use super::schedule::{Done, JobId, Prepared, Schedule, Task};
use crate::analysis::{Gaps, Moments};
use crate::engine::{self, Engine, Simulation, Worker};
use crate::error::{Error, ErrorKind, Result};
use crate::store::{Appender, Entry, Facts, Journal};
use crate::sweep::{Plan, Seed};
use rayon::ThreadPool;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);
/// A batch this old was misjudged: its records are saved as they come, and its rest is shared out.
const OVERDUE: Duration = Duration::from_millis(500);
const SYNC_PERIOD: Duration = Duration::from_secs(1);
const MAX_THREADS: usize = 4096;

/// A pool of `threads` threads; 0 means one for each core.
pub fn thread_pool(threads: usize) -> Result<ThreadPool> {
    if threads > MAX_THREADS {
        return Err(Error::input(format!(
            "{threads} threads are too many: the limit is {MAX_THREADS}"
        )));
    }
    (rayon::ThreadPoolBuilder::new().num_threads(threads))
        .stack_size(8 << 20)
        .build()
        .map_err(|cause| Error::failed(format!("cannot start the threads: {cause}")))
}

/// Turns a panic, as in a user's protocol, into an error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = (panic.downcast_ref::<String>().map(String::as_str))
            .or(panic.downcast_ref::<&str>().copied());
        Err(Error::failed(format!("a panic: {}", text.unwrap_or("no message"))))
    })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the threads work with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub plan: &'a Plan,
    pub journal: &'a Journal,
    pub appender: &'a Appender,
    pub engine: Engine,
}

struct Shared<'a> {
    schedule: Schedule<'a>,
    sleepers: usize,
    /// The first failure.
    error: Option<Error>,
}

struct Crew<'a> {
    context: Context<'a>,
    shared: Mutex<Shared<'a>>,
    changed: Condvar,
    halt: AtomicBool,
    /// Each thread's batch in progress.
    batches: Vec<Mutex<Option<Arc<Batch>>>>,
}

/// Works through the schedule. However it ends, every finished trial goes to the journal.
pub fn execute<'a>(
    pool: &ThreadPool,
    context: Context<'a>,
    schedule: Schedule<'a>,
    stop: &AtomicBool,
    console: Console,
) -> Result<Status> {
    let threads = pool.current_num_threads();
    let crew = Crew {
        context,
        shared: Mutex::new(Shared { schedule, sleepers: 0, error: None }),
        changed: Condvar::new(),
        halt: AtomicBool::new(false),
        batches: (0..threads).map(|_| Mutex::default()).collect(),
    };
    pool.in_place_scope(|scope| {
        let (alive, all_gone) = mpsc::channel::<()>();
        let crew = &crew;
        scope.spawn_broadcast(move |_, thread| {
            // The channel closes when the last thread drops this closure.
            let _alive = &alive;
            crew.check(guarded(|| crew.work(thread.index())));
        });
        let (mut progress, mut synced) = (Progress::new(console), Instant::now());
        while all_gone.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if stop.load(Relaxed) {
                crew.check(Err(Error::interrupted("interrupted")));
            }
            crew.check(crew.save(&mut synced));
            progress.update(|| lock(&crew.shared).schedule.status());
        }
    });
    context.appender.sync()?;
    let shared = lock(&crew.shared);
    shared.error.clone().map_or(Ok(shared.schedule.status()), Err)
}

impl<'a> Crew<'a> {
    /// Halts every thread at the first failure.
    fn check(&self, result: Result<()>) {
        if let Err(error) = result {
            lock(&self.shared).error.get_or_insert(error);
            self.halt.store(true, Relaxed);
            self.changed.notify_all();
        }
    }

    fn save(&self, synced: &mut Instant) -> Result<()> {
        let appender = self.context.appender;
        for batch in self.batches.iter().filter_map(|batch| lock(batch).clone()) {
            if batch.started.elapsed() >= OVERDUE {
                batch.set_overdue();
                batch.save(appender)?;
            }
        }
        if synced.elapsed() < SYNC_PERIOD {
            return appender.flush();
        }
        *synced = Instant::now();
        appender.sync()
    }

    /// Reports a task's result, and takes another task if one can start at once.
    fn exchange(&self, done: Done<'a>) -> Option<Task<'a>> {
        let mut shared = lock(&self.shared);
        shared.schedule.record(done);
        if shared.sleepers > 0 {
            self.changed.notify_all();
        }
        (shared.error.is_none()).then(|| shared.schedule.take())?
    }

    /// Waits for a task; `None` when the run is over.
    fn wait(&self) -> Option<Task<'a>> {
        let mut shared = lock(&self.shared);
        while shared.error.is_none() && !shared.schedule.is_finished() {
            if let Some(task) = shared.schedule.take() {
                return Some(task);
            }
            shared.sleepers += 1;
            shared = (self.changed.wait(shared)).unwrap_or_else(PoisonError::into_inner);
            shared.sleepers -= 1;
        }
        None
    }

    fn work(&self, thread: usize) -> Result<()> {
        let Context { plan, journal, .. } = self.context;
        let mut next = None;
        while let Some(task) = next.or_else(|| self.wait()) {
            let done = match task {
                Task::Build(site, network) => Done::Built(site, network.build()?),
                Task::Measure(site, plan, network) => {
                    let facts = Facts::measure(&network, plan.family.as_ref(), &self.halt)?;
                    self.context.appender.push(&Entry::facts(plan.id, &facts))?;
                    Done::Measured(site)
                }
                Task::Prepare(job, cell, lane, network) => {
                    let default_limit = (journal.default_limit(cell.id))
                        .unwrap_or_else(|| engine::default_max_rounds(&cell.rules, &network));
                    let prepared = Prepared {
                        cell,
                        lane,
                        simulation: Simulation::new(
                            cell.rules.clone(),
                            network,
                            self.context.engine,
                        )?,
                        limit: plan.max_rounds.unwrap_or(default_limit),
                        default_limit,
                    };
                    Done::Prepared(job, Arc::new(prepared))
                }
                Task::Judge(job, mut census) => {
                    let missing = census.advance(journal, |_| ())?;
                    Done::Judged(job, census, missing)
                }
                Task::Trials(job, prepared, positions) => {
                    next = self.run_batches(thread, job, &prepared, positions)?;
                    continue;
                }
            };
            next = self.exchange(done);
        }
        Ok(())
    }

    /// Keeps one worker's buffers for as long as the schedule hands out the same cell.
    fn run_batches(
        &self,
        thread: usize,
        job: JobId,
        prepared: &Prepared,
        mut positions: Gaps,
    ) -> Result<Option<Task<'a>>> {
        let mut worker = prepared.simulation.worker();
        loop {
            let trials = positions.iter().map(|position| prepared.lane.trial(position));
            let batch = Arc::new(Batch::new(prepared.cell.id, prepared.default_limit, trials));
            *lock(&self.batches[thread]) = Some(batch.clone());
            let moments = self.fill(&batch, &mut worker, prepared);
            let seconds = batch.started.elapsed().as_secs_f64();
            batch.save(self.context.appender)?;
            let moments = moments?;
            let next = batch.slots.get(moments.trials() as usize);
            positions.take(u64::MAX, next.map_or(u64::MAX, |slot| prepared.lane.below(slot.0)));
            match self.exchange(Done::Trials(job, moments, seconds, positions)) {
                Some(Task::Trials(same, _, more)) if same == job => positions = more,
                other => return Ok(other),
            }
        }
    }

    fn fill(&self, batch: &Batch, worker: &mut Worker, prepared: &Prepared) -> Result<Moments> {
        let (cell, mut moments) = (prepared.cell.id, Moments::default());
        for &(trial, ref slot) in &batch.slots {
            let seed = Seed::of_trial(self.context.plan.seed, cell, trial);
            let place = |error: Error| match error.kind() {
                ErrorKind::Interrupted => error,
                _ => Error::failed(format!(
                    "trial {trial} of cell {cell} (seed {seed}) failed: {error}"
                )),
            };
            let run = || worker.run(seed.0, prepared.limit, &self.halt);
            let record = guarded(run).map_err(place)?;
            moments.add(slot.get_or_init(|| record));
            if batch.is_overdue() {
                break;
            }
        }
        Ok(moments)
    }
}
