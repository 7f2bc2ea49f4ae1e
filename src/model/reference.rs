//! The reference round engine: the definition of every result.
//!
//! In each round, in this order: every node picks a tag; every node sees its neighbours and may
//! propose; each node that did not propose accepts its proposal of highest drawn priority; each
//! pair talks, unless its connection is lost. Nothing is skipped, and every rule of the model is
//! checked.

use super::topology::Topology;
use super::{
    Connection, Delivery, Halt, Link, Neighbour, Node, Observer, Protocol, Referee, RoundLog,
    Scene, Step, TokenSet, Trial,
};
use crate::error::Error;
use crate::random::Purpose;

/// Everything at the end of a round, as only the simulator sees it. Round 0 is the start.
pub struct World<'a, S> {
    pub round: u64,
    pub states: &'a [S],
    pub tokens: &'a [TokenSet],
    /// The last round in which a node learnt a token, or 0.
    pub last_delivery: u64,
}

/// What the simulator concludes from a [`World`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Nothing,
    Elected,
    Stalled,
}

/// Runs a trial to its end. `audit` looks at the world after each round.
pub fn run_reference<P: Protocol>(
    protocol: &P,
    trial: &Trial<'_>,
    referee: &mut Referee,
    mut observer: Option<&mut dyn Observer>,
    mut audit: impl FnMut(&World<'_, P::State>) -> Finding,
) -> Halt {
    let mut holders = Vec::new();
    trial.place_tokens(&mut holders);
    referee.start(trial, &holders);
    if let Some(observer) = &mut observer {
        observer.start(&holders);
    }
    let mut run = Run::new(protocol, trial, &holders);
    let mut last_delivery = 0;
    Halt::of(|| {
        loop {
            let round = run.log.round;
            let world = World { round, states: &run.states, tokens: &run.tokens, last_delivery };
            referee.count_cost(run.log.proposals, run.log.connections);
            referee.note(round, audit(&world))?;
            referee.end_round(
                round,
                run.deliveries.len(),
                &run.deliveries,
                run.log.control_bits,
            )?;
            referee.begin_round(round + 1, trial)?;
            run.step(&mut observer)?;
            if !run.deliveries.is_empty() {
                last_delivery = round + 1;
            }
        }
    })
}

struct Run<'a, P: Protocol> {
    protocol: &'a P,
    trial: &'a Trial<'a>,
    topology: Topology<'a>,
    link: Link,
    states: Vec<P::State>,
    tokens: Vec<TokenSet>,
    tags: Vec<u64>,
    proposals: Vec<Option<u32>>,
    accepted: Vec<Option<u32>>,
    connections: Vec<Connection>,
    scan: Vec<Neighbour>,
    deliveries: Vec<Delivery>,
    log: RoundLog,
}

fn view<'a>(trial: &Trial<'_>, round: u64, tokens: &'a [TokenSet], id: usize) -> Node<'a> {
    Node {
        id: id as u32,
        round,
        log_bound: trial.rules.log_bound,
        tokens: &tokens[id],
        seed: trial.seed,
    }
}

impl<'a, P: Protocol> Run<'a, P> {
    fn new(protocol: &'a P, trial: &'a Trial<'a>, holders: &[u32]) -> Self {
        let n = trial.network.nodes();
        let mut tokens = vec![TokenSet::empty(holders.len()); n];
        for (token, &holder) in (1..).zip(holders) {
            tokens[holder as usize].insert(token);
        }
        Self {
            protocol,
            trial,
            topology: Topology::new(trial),
            link: Link::new(trial.rules.log_bound, trial.rules.fingerprint()),
            states: (0..n).map(|id| protocol.start(&view(trial, 0, &tokens, id))).collect(),
            tokens,
            tags: vec![0; n],
            proposals: vec![None; n],
            accepted: vec![None; n],
            connections: Vec::new(),
            scan: Vec::new(),
            deliveries: Vec::new(),
            log: RoundLog { phi: holders.len() as u64 * (n as u64 - 1), ..RoundLog::default() },
        }
    }

    fn step(&mut self, observer: &mut Option<&mut dyn Observer>) -> Step {
        let round = self.log.round + 1;
        self.log = RoundLog { round, phi: self.log.phi, ..RoundLog::default() };
        self.deliveries.clear();
        self.topology.advance(round);
        self.advertise()?;
        self.propose()?;
        self.accept();
        for index in 0..self.connections.len() {
            let Connection { proposer, acceptor, is_lost } = self.connections[index];
            if !is_lost {
                self.connect([proposer as usize, acceptor as usize], observer)?;
            }
        }
        for (id, state) in self.states.iter_mut().enumerate() {
            self.protocol.end_round(state, &view(self.trial, round, &self.tokens, id));
        }
        if let Some(observer) = observer {
            observer.scene(&Scene {
                round,
                tags: &self.tags,
                proposals: &self.proposals,
                connections: &self.connections,
                topology: &self.topology,
            });
            observer.round(&self.log);
        }
        Ok(())
    }

    fn advertise(&mut self) -> Step {
        let bits = self.protocol.tag_bits(self.trial.rules.log_bound);
        for id in 0..self.states.len() {
            let node = view(self.trial, self.log.round, &self.tokens, id);
            let tag = self.protocol.advertise(&mut self.states[id], &node);
            if bits > 64 || 64 - tag.leading_zeros() > bits {
                let fault = format!(
                    "showed the tag {tag} with b = {bits}; a tag must fit in `tag_bits`, at most 64"
                );
                return Err(self.broken(id, &fault));
            }
            self.tags[id] = tag;
        }
        Ok(())
    }

    fn propose(&mut self) -> Step {
        for id in 0..self.states.len() {
            self.scan.clear();
            self.scan.extend(
                self.topology
                    .neighbours(id)
                    .map(|id| Neighbour { id, tag: self.tags[id as usize] }),
            );
            let node = view(self.trial, self.log.round, &self.tokens, id);
            self.proposals[id] = self.protocol.propose(&mut self.states[id], &node, &self.scan);
            if let Some(target) = self.proposals[id] {
                if self.scan.iter().all(|neighbour| neighbour.id != target) {
                    let fault = format!(
                        "proposed to node {target}, which is not its neighbour; propose to an id from `neighbours`"
                    );
                    return Err(self.broken(id, &fault));
                }
                self.log.proposals += 1;
            }
        }
        Ok(())
    }

    fn accept(&mut self) {
        let key = self.trial.key(Purpose::Priority).at(self.log.round);
        for (proposer, &target) in (0..).zip(&self.proposals) {
            let Some(target) = target.filter(|&target| self.proposals[target as usize].is_none())
            else {
                continue;
            };
            let accepted = &mut self.accepted[target as usize];
            if accepted.is_none_or(|rival| key.priority(proposer) > key.priority(rival)) {
                *accepted = Some(proposer);
            }
        }
        let failures = self.trial.rules.faults.failures(self.trial.seed, self.log.round);
        self.connections.clear();
        for (acceptor, accepted) in (0..).zip(&mut self.accepted) {
            if let Some(proposer) = accepted.take() {
                let is_lost = failures.befalls(acceptor);
                self.connections.push(Connection { proposer, acceptor, is_lost });
            }
        }
        self.log.connections = self.connections.len() as u64;
    }

    fn connect(&mut self, ends: [usize; 2], observer: &mut Option<&mut dyn Observer>) -> Step {
        let round = self.log.round;
        let coins = self.trial.key(Purpose::Fingerprint).at(round).at(ends[0] as u64);
        self.link.open();
        loop {
            let id = ends[self.link.side()];
            self.protocol.talk(
                &mut self.states[id],
                &view(self.trial, round, &self.tokens, id),
                &mut self.link,
            );
            let given = self.link.settle(ends.map(|end| &self.tokens[end]), coins);
            if let Some((giver, token)) = given.map_err(|fault| self.broken(id, &fault))?
                && self.tokens[ends[1 - giver]].insert(token)
            {
                let (from, to) = (ends[giver] as u32, ends[1 - giver] as u32);
                self.deliveries.push(Delivery { node: to, token: token - 1 });
                self.log.transfers += 1;
                self.log.phi -= 1;
                if let Some(observer) = observer {
                    observer.transfer(round, from, to, token);
                }
            }
            if !self.link.pass() {
                break;
            }
        }
        self.log.control_bits += self.link.control_bits();
        Ok(())
    }

    fn broken(&self, id: usize, fault: &str) -> Halt {
        let (algorithm, round, seed) =
            (std::any::type_name::<P>(), self.log.round, self.trial.seed);
        Error::failed(format!("`{algorithm}` broke the model in round {round} of trial s{seed:016x}: node {id} {fault}")).into()
    }
}
