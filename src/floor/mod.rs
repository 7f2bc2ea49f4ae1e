//! Rounds that no algorithm can beat on a network.
