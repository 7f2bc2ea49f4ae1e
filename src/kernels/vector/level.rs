//! Which vector instructions to use, chosen at run time because an installed binary is generic.
//!
//! Invariant: a `Level` exists only if this CPU has its features, which is what makes every call
//! of a `target_feature` function in the kernels sound. All levels give the same results.

use crate::error::{Error, Result};
use std::sync::OnceLock;

/// Caps the level, to compare them or to rule one out as a cause.
const VARIABLE: &str = "GOSSIP_SWEEP_SIMD";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Width {
    Portable,
    Avx2,
    /// With the byte permutes of Ice Lake and Zen 4.
    Avx512,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(Width);

impl Level {
    /// The levels that this CPU has, widest last.
    #[cfg(test)]
    pub fn available() -> Vec<Self> {
        let widths = [Width::Portable, Width::Avx2, Width::Avx512];
        widths.into_iter().filter(|&width| width <= detect()).map(Self).collect()
    }

    /// The widest level that the CPU has and the environment allows.
    pub fn chosen() -> Result<Self> {
        static CHOSEN: OnceLock<Result<Level>> = OnceLock::new();
        let choose = || {
            let setting = std::env::var_os(VARIABLE).unwrap_or_default();
            let cap = match setting.to_string_lossy().to_ascii_lowercase().as_str() {
                "" | "avx512" => Width::Avx512,
                "avx2" => Width::Avx2,
                "portable" => Width::Portable,
                other => {
                    return Err(Error::input(format!(
                        "{VARIABLE} is {other:?}; unset it, or set it to avx512, avx2 or portable"
                    )));
                }
            };
            Ok(Self(cap.min(detect())))
        };
        CHOSEN.get_or_init(choose).clone()
    }

    /// The chosen level, for code that runs after `chosen` has had its chance to object.
    pub fn best() -> Self {
        Self::chosen().unwrap_or(Self(Width::Portable))
    }

    pub(super) fn width(self) -> Width {
        self.0
    }

    /// Runs `work` compiled for this level. Only what is inlined into it gains; it gets the
    /// level back as a constant, so that choices by level cost nothing there.
    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce(Self) -> R) -> R {
        match self.0 {
            // SAFETY: the level exists, so the CPU has these features.
            #[cfg(target_arch = "x86_64")]
            Width::Avx512 => unsafe { with_avx512(work) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Width::Avx2 => unsafe { with_avx2(work) },
            _ => work(Self(Width::Portable)),
        }
    }
}

#[cfg(target_arch = "x86_64")]
fn detect() -> Width {
    macro_rules! has {
        ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
    }
    if !has!("avx2", "bmi1", "bmi2", "popcnt", "lzcnt") {
        Width::Portable
    } else if has!(
        "avx512f",
        "avx512bw",
        "avx512dq",
        "avx512vl",
        "avx512vbmi",
        "avx512vbmi2",
        "avx512vpopcntdq"
    ) {
        Width::Avx512
    } else {
        Width::Avx2
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn detect() -> Width {
    Width::Portable
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt")]
fn with_avx2<R>(work: impl FnOnce(Level) -> R) -> R {
    work(Level(Width::Avx2))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt")]
#[target_feature(
    enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq"
)]
fn with_avx512<R>(work: impl FnOnce(Level) -> R) -> R {
    work(Level(Width::Avx512))
}
