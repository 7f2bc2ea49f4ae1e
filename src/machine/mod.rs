//! What this machine can give a run.
