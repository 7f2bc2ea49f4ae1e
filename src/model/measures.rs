//! What a trial can measure beside its rounds. Each counts up to the trial's last round, whatever
//! its outcome.

/// The measures that a sweep asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Measures {
    pub spread: bool,
    pub cost: bool,
}

impl Measures {
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

/// A trial's value of each measure that its rules ask for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Measured {
    pub spread: Option<Spread>,
    pub cost: Option<Cost>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spread {
    pub deliveries: u64,
    /// The sum of the deliveries' rounds.
    pub round_sum: u128,
    /// The deliveries made by the end of each of the [`checkpoints`] before the trial's last round.
    pub curve: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    pub proposals: u64,
    /// Accepted proposals, those that then failed or moved nothing included.
    pub connections: u64,
    pub deliveries: u64,
}

/// The rounds at which spread is recorded: 1 to 16, and then eight evenly spaced in each doubling.
/// Stored trials depend on them.
pub fn checkpoints() -> impl Iterator<Item = u64> + Clone {
    std::iter::successors(Some(1), |&round| next_checkpoint(round))
}

/// The checkpoint that follows the checkpoint `round`.
#[inline]
pub fn next_checkpoint(round: u64) -> Option<u64> {
    round.checked_add(1 << round.ilog2().saturating_sub(3))
}
