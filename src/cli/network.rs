//! `network`.

use super::print;
use crate::audit::find_cell;
use crate::error::{Error, Result};
use crate::network::{Graph, Network};
use crate::runner::Console;
use crate::store::{Facts, Folder};
use crate::sweep::CellId;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Options {
    /// An output folder
    dir: PathBuf,
    /// A value of the `cell` column
    #[arg(long)]
    cell: CellId,
    /// Print the set behind `alpha` instead, a node a line
    #[arg(long)]
    cut: bool,
}

pub fn execute(options: &Options) -> Result<()> {
    let folder = Folder::peek(&options.dir)?;
    let (plan, index) = find_cell(&folder, options.cell)?;
    let planned = &plan.networks[plan.cells[index].network];
    if options.cut {
        let Some(expansion) = Facts::stored_or_measured(&folder.journal()?, planned)?.expansion
        else {
            return Err(Error::input(format!(
                "cell {} runs on a sequence of graphs, so its alpha is 0 and no set is behind it\nLeave out --cut.",
                options.cell
            )));
        };
        return print(|out| (expansion.set.iter()).try_for_each(|node| writeln!(out, "{node}")));
    }
    let note = |what: &str| {
        Console::default().note(&format!("The cell runs on a sequence of graphs: {what}."));
    };
    match &*planned.build()? {
        Network::Fixed(graph) => print_edges(graph),
        Network::Trace(trace) => {
            note("this is their union");
            print_edges(&trace.union())
        }
        Network::Waypoint(waypoint) => {
            note("this is the first");
            let edges = waypoint.snapshots().edges(0).to_vec();
            print_edges(&Graph::from_edges(waypoint.nodes(), edges))
        }
    }
}

fn print_edges(graph: &Graph) -> Result<()> {
    print(|out| (graph.edges()).try_for_each(|(u, v)| writeln!(out, "{u} {v}")))
}
