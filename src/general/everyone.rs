//! A round in which every node is asked.
//!
//! Who proposes and who is accepted are coin flips, so each pass writes a list without a branch,
//! and the next walks that list.

use super::neighbourhoods::Neighbourhoods;
use super::nodes::{Nodes, Pair, keep};
use crate::model::{Protocol, Step};

/// Above every bid, so a node that proposes accepts nobody.
const PROPOSING: u64 = u64::MAX;

pub struct Everyone {
    /// Room for the nodes that may propose.
    scanners: Vec<u32>,
    /// Room for the proposals.
    pairs: Vec<Pair>,
    /// Each node's highest bid, which is a priority and then its proposer; 0 between rounds.
    bids: Vec<u64>,
}

impl Everyone {
    pub fn new(n: usize) -> Self {
        Self { scanners: vec![0; n], pairs: vec![[0; 2]; n], bids: vec![0; n] }
    }

    /// The number of proposals, and those that are accepted.
    #[inline(always)]
    pub fn pair<P: Protocol>(
        &mut self,
        nodes: &mut Nodes<'_, P>,
        around: &mut Neighbourhoods<'_>,
    ) -> Step<(u64, &mut [Pair])> {
        let scanners = advertise(nodes, around, &mut self.scanners)?;
        around.prepare_scans(nodes.round());
        let proposals = propose(nodes, around, &self.scanners[..scanners], &mut self.pairs)?;
        let (pairs, bids) = (&mut self.pairs[..proposals], &mut self.bids[..]);
        let priorities = nodes.priorities();
        for &[proposer, target] in &*pairs {
            bids[proposer as usize] = PROPOSING;
            let bid = u64::from(priorities.priority(proposer)) << 32 | u64::from(proposer);
            bids[target as usize] = bids[target as usize].max(bid);
        }
        let accepted = keep(pairs, |[proposer, target]| bids[target as usize] as u32 == proposer);
        around.clear_for_players(bids);
        Ok((proposals as u64, &mut pairs[..accepted]))
    }
}

#[inline(never)]
fn advertise<P: Protocol>(
    nodes: &mut Nodes<'_, P>,
    around: &mut Neighbourhoods<'_>,
    scanners: &mut [u32],
) -> Step<usize> {
    let mut count = 0;
    around.show_all(
        #[inline(always)]
        |id| {
            let (tag, may_propose) = nodes.advertise(id)?;
            scanners[count] = id;
            count += usize::from(may_propose);
            Ok(tag)
        },
    )?;
    Ok(count)
}

#[inline(never)]
fn propose<P: Protocol>(
    nodes: &mut Nodes<'_, P>,
    around: &mut Neighbourhoods<'_>,
    scanners: &[u32],
    pairs: &mut [Pair],
) -> Step<usize> {
    let mut count = 0;
    for &id in scanners {
        let proposal = nodes.propose(id, around.scan(id))?;
        pairs[count] = [id, proposal.unwrap_or(id)];
        count += usize::from(proposal.is_some());
    }
    Ok(count)
}
