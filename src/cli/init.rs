//! `init`.

use crate::console::Console;
use crate::error::{Error, Result};
use crate::store::{cannot_write, shell_word};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

const STARTER: &str = include_str!("../../sweeps/starter.toml");

#[derive(clap::Args)]
pub struct Options {
    /// The file to create
    #[arg(default_value = "sweep.toml")]
    file: PathBuf,
}

pub fn execute(options: &Options) -> Result<()> {
    let (path, name) = (&options.file, options.file.display());
    let failed = |cause| cannot_write(path, &cause);
    (path.parent().map_or(Ok(()), fs::create_dir_all)).map_err(failed)?;
    let mut file = File::create_new(path).map_err(|cause| match cause.kind() {
        io::ErrorKind::AlreadyExists => Error::input(format!(
            "{name} already exists, and is left as it is\nName another file: `gossip-sweep init other.toml`."
        )),
        _ => failed(cause),
    })?;
    (file.write_all(STARTER.as_bytes()))
        .inspect_err(|_| _ = fs::remove_file(path))
        .map_err(failed)?;
    Console::default()
        .note(&format!("Wrote {name}. Edit it, then: gossip-sweep run {}", shell_word(path)));
    Ok(())
}
