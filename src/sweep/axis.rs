//! The axes of a grid, in the order of the tables' columns.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axis {
    Algorithm,
    Topology,
    N,
    K,
    Delta,
    Alpha,
    Tau,
    Epsilon,
    Goal,
    Dynamics,
    Placement,
    Instance,
    NBound,
    Beta,
    Gamma,
    Heartbeat,
    Transfer,
    TransferError,
    MeanDegree,
    Speed,
    File,
    Component,
    Window,
    Repeat,
}

impl Axis {
    pub const ALL: [Self; 24] = [
        Self::Algorithm,
        Self::Topology,
        Self::N,
        Self::K,
        Self::Delta,
        Self::Alpha,
        Self::Tau,
        Self::Epsilon,
        Self::Goal,
        Self::Dynamics,
        Self::Placement,
        Self::Instance,
        Self::NBound,
        Self::Beta,
        Self::Gamma,
        Self::Heartbeat,
        Self::Transfer,
        Self::TransferError,
        Self::MeanDegree,
        Self::Speed,
        Self::File,
        Self::Component,
        Self::Window,
        Self::Repeat,
    ];

    /// The axis whose [`name`](Self::name) this is.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|axis| axis.name() == name)
    }

    /// The key in a sweep file, and the column in a table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Algorithm => "algorithm",
            Self::Topology => "topology",
            Self::N => "n",
            Self::K => "k",
            Self::Delta => "delta",
            Self::Alpha => "alpha",
            Self::Tau => "tau",
            Self::Epsilon => "epsilon",
            Self::Goal => "goal",
            Self::Dynamics => "dynamics",
            Self::Placement => "placement",
            Self::Instance => "instance",
            Self::NBound => "n_bound",
            Self::Beta => "beta",
            Self::Gamma => "gamma",
            Self::Heartbeat => "heartbeat",
            Self::Transfer => "transfer",
            Self::TransferError => "transfer_error",
            Self::MeanDegree => "mean_degree",
            Self::Speed => "speed",
            Self::File => "file",
            Self::Component => "component",
            Self::Window => "window",
            Self::Repeat => "repeat",
        }
    }
}
