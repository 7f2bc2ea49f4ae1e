use super::jobs::Work;
use super::schedule::{Done, Prepared, Schedule, Task};
use super::{cost, lanes};
use crate::analysis::{Gaps, Moments};
use crate::audit::check_networks;
use crate::engine::{Engine, Simulation};
use crate::store::{Facts, Journal, Shard, Source};
use crate::sweep::{Plan, Trials};
use std::sync::Arc;

fn plan(trials: &str, n: &str) -> Plan {
    let grid = "algorithm = ['shared-bit', 'blind-match']\ntopology = 'ring'\nk = [1, 2, 5, 8]";
    let text = format!("trials = {trials}\n[grid]\n{grid}\nn = {n}");
    Source::Text(text).plan(&[]).unwrap().plan
}

#[test]
fn shards_cover_each_trial_once_at_about_equal_cost() {
    for trials in ["1", "3", "12", "100", "{ min = 5, max = 90, precision = 0.05 }"] {
        let plan = plan(trials, "{ from = 8, to = 512, times = 2 }");
        let (Trials::Fixed(count) | Trials::Adaptive { max: count, .. }) = plan.trials;
        let mut runs = vec![vec![0; count as usize]; plan.cells.len()];
        let loads = [0, 1, 2, 3, 4].map(|index| {
            let mut load = 0.0;
            for (cell, lane) in lanes(&plan, Shard::new(index, 5).ok()).iter().enumerate() {
                let Some(lane) = lane else { continue };
                (0..lane.below(count)).for_each(|i| runs[cell][lane.trial(i) as usize] += 1);
                let cell = &plan.cells[cell];
                let share = lane.below(count) as f64 / count as f64;
                load += share * cost::trial_count(&plan, cell) * cost::trial(&plan, cell);
            }
            load
        });
        assert!(runs.iter().flatten().all(|&runs| runs == 1));
        let mean = loads.iter().sum::<f64>() / 5.0;
        assert!(loads.iter().all(|&load| load < 1.1 * mean), "{loads:?}");
    }
}

/// The most batches and the most networks at once, with as many threads as can be used.
fn peaks(plan: &Plan, memory: u64) -> (usize, usize) {
    let mut schedule = Schedule::new(Work::new(plan, &Journal::default(), None).unwrap(), memory);
    let (mut peaks, mut networks) = ((0, 0), Vec::new());
    while !schedule.is_finished() {
        let tasks: Vec<_> = std::iter::from_fn(|| schedule.take()).collect();
        assert!(!tasks.is_empty(), "the schedule is stuck");
        let batches = tasks.iter().filter(|task| matches!(task, Task::Trials(..)));
        peaks.0 = peaks.0.max(batches.count());
        for task in tasks {
            schedule.record(match task {
                Task::Build(site, planned) => {
                    let network = planned.build().unwrap();
                    networks.push(Arc::downgrade(&network));
                    Done::Built(site, network)
                }
                Task::Measure(site, ..) => Done::Measured(site),
                Task::Prepare(job, cell, lane, network) => {
                    let simulation = Simulation::new(cell.rules.clone(), network, Engine::Fast);
                    let (simulation, limit, default_limit) = (simulation.unwrap(), 1, 1);
                    Done::Prepared(
                        job,
                        Prepared { cell, lane, simulation, limit, default_limit }.into(),
                    )
                }
                Task::Trials(job, ..) => {
                    Done::Trials(job, Moments::default(), 1.0, Gaps::default())
                }
                Task::Judge(job, census) => Done::Judged(job, census, Gaps::default()),
            });
        }
        networks.retain(|network| network.strong_count() > 0);
        peaks.1 = peaks.1.max(networks.len());
    }
    assert!(networks.is_empty());
    peaks
}

#[test]
fn only_memory_limits_how_much_runs_at_once() {
    let plan = plan("10", "[20, 30, 40]");
    assert_eq!(peaks(&plan, 1 << 40), (240, 3));
    assert_eq!(peaks(&plan, 0), (1, 1));
}

#[test]
fn the_longest_trials_come_first() {
    let plan = plan("1", "[20, 400, 30]");
    let work = Work::new(&plan, &Journal::default(), None).unwrap();
    let sizes: Vec<_> = work.sites.iter().map(|site| site.network.nodes).collect();
    assert_eq!(sizes, [400, 30, 20]);
    assert_eq!(work.sites[0].jobs[0].cell.rules.k, 8);
}

#[test]
fn a_stored_alpha_is_checked_against_its_set() {
    let (plan, mut journal) = (plan("1", "20"), Journal::default());
    let mut facts = Facts::stored_or_measured(&journal, &plan.networks[0]).unwrap();
    for sound in [true, false] {
        journal.facts.insert(plan.networks[0].id, facts.clone());
        assert_eq!(check_networks(&plan, &journal).is_ok(), sound);
        facts.expansion.as_mut().unwrap().boundary -= 1;
    }
}
