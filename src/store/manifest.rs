//! `manifest.toml`: all that is needed to plan a folder's sweep again.

use crate::error::{Error, Result};
use crate::model::MUTUAL_SEARCH_VERSION;
use crate::network::expansion::SEARCH_VERSION;
use crate::sweep::Plan;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

/// Rises whenever an older release could misread a folder.
const FORMAT_VERSION: i64 = 1;
const PROGRAM: &str = "gossip-sweep";

/// Holds nothing that varies by run or by machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Manifest {
    format_version: i64,
    program: String,
    program_version: String,
    alpha_search_version: u32,
    pub mutual_search_version: u32,
    /// As text, since TOML's integers stop at 2⁶³.
    pub sweep_seed: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub custom_algorithms: Vec<String>,
    pub sweep: String,
    /// By the `file` value that names them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub inputs: BTreeMap<String, Input>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Input {
    /// The hash of the file's bytes, which is also the name of the folder's copy.
    pub copy: String,
    /// The hashes of the networks that were read from it.
    pub networks: Vec<String>,
}

impl Manifest {
    /// `copies` maps each `file` value to the hash of its bytes.
    pub(super) fn new(plan: &Plan, custom: Vec<String>, copies: BTreeMap<String, String>) -> Self {
        let input = |(file, copy): (String, String)| {
            let networks = network_hashes(plan, &file);
            (file, Input { copy, networks })
        };
        Self {
            format_version: FORMAT_VERSION,
            program: PROGRAM.into(),
            program_version: env!("CARGO_PKG_VERSION").into(),
            alpha_search_version: SEARCH_VERSION,
            mutual_search_version: MUTUAL_SEARCH_VERSION,
            sweep_seed: plan.seed.to_string(),
            custom_algorithms: custom,
            sweep: plan.text.clone(),
            inputs: copies.into_iter().map(input).collect(),
        }
    }

    pub(super) fn parse(bytes: &[u8], path: &Path) -> Result<Self> {
        let path = path.display();
        let unreadable = |cause: &str| {
            Error::input(format!(
                "{path} is damaged, or is not a manifest of {PROGRAM}: {cause}\nThe folder is left as it is. Restore the file, or choose another folder."
            ))
        };
        let table: toml::Table = toml::from_slice(bytes).map_err(|e| unreadable(e.message()))?;
        if table.get("program").and_then(toml::Value::as_str) != Some(PROGRAM) {
            return Err(unreadable("it does not name the program"));
        }
        match (table.get("format_version")).and_then(toml::Value::as_integer) {
            Some(FORMAT_VERSION) => table.try_into().map_err(|e| unreadable(e.message())),
            Some(newer) if newer > FORMAT_VERSION => Err(Error::input(format!(
                "{path} has the newer format version {newer}, and this release reads version {FORMAT_VERSION}\nUpgrade {PROGRAM} to use this folder."
            ))),
            _ => Err(unreadable("it has no valid `format_version`")),
        }
    }

    pub(super) fn to_toml(&self) -> String {
        toml::to_string(self).expect("a manifest holds only text and small integers")
    }
}

pub(super) fn network_hashes(plan: &Plan, file: &str) -> Vec<String> {
    let networks = (plan.networks.iter()).filter(|network| network.file.as_deref() == Some(file));
    networks.map(|n| format!("{:016x}", n.id)).collect()
}
