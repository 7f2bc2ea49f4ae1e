//! A connection, held to one token and a polylogarithmic number of control bits.

use super::{Fingerprint, TokenSet};
use crate::random::Key;
use std::collections::VecDeque;

/// One end's view of a connection, for one turn of [`Protocol::talk`](crate::Protocol::talk).
///
/// A connection carries at most one token, and at most 8·(log₂ N + 3)³ control bits in both
/// directions together. If `transfer_error` is so small that Transfer needs more, its need is the
/// budget.
#[derive(Debug)]
pub struct Link {
    fingerprint: Option<Fingerprint>,
    budget: u64,
    turn: u32,
    /// What each end has yet to read.
    inboxes: [VecDeque<u128>; 2],
    /// Whether this turn has put anything on the link.
    spoke: bool,
    offers: Vec<u32>,
    transfer_wanted: bool,
    transfer_done: bool,
    /// The end that gave a token, and the token.
    given: Option<(usize, u32)>,
    control_bits: u64,
    fault: Option<String>,
}

impl Link {
    /// The turn, counted from 0. The proposer has the even ones.
    pub fn turn(&self) -> u32 {
        self.turn
    }

    /// Sends `value` as `bits` control bits, from 1 to 128.
    pub fn send(&mut self, value: u128, bits: u32) {
        if !(1..=128).contains(&bits) || 128 - value.leading_zeros() > bits {
            let fault = format!(
                "sent {value} as {bits} control bits; a value must fit in its 1 to 128 bits"
            );
            self.fault.get_or_insert(fault);
        }
        self.control_bits += u64::from(bits);
        self.inboxes[1 - self.side()].push_back(value);
        self.spoke = true;
    }

    /// The oldest value from the other end that this end has not read.
    pub fn receive(&mut self) -> Option<u128> {
        self.inboxes[self.side()].pop_front()
    }

    /// Gives the other end a token that this node holds.
    pub fn give(&mut self, token: u32) {
        self.offers.push(token);
        self.spoke = true;
    }

    /// Runs Transfer at the end of this turn, as the sweep's `transfer` axis says: the smallest
    /// token that only one end holds goes to the other. It runs once, however often it is asked for.
    pub fn transfer(&mut self) {
        self.spoke |= !self.transfer_wanted;
        self.transfer_wanted = true;
    }

    /// The token that the other end has given on this connection, if any.
    pub fn received_token(&self) -> Option<u32> {
        self.given.filter(|&(giver, _)| giver != self.side()).map(|(_, token)| token)
    }

    pub(super) fn new(log_bound: u32, fingerprint: Option<Fingerprint>) -> Self {
        let polylog = 8 * u64::from(log_bound + 3).pow(3);
        Self {
            budget: polylog.max(fingerprint.as_ref().map_or(0, Fingerprint::control_bits)),
            fingerprint,
            turn: 0,
            inboxes: Default::default(),
            spoke: false,
            offers: Vec::new(),
            transfer_wanted: false,
            transfer_done: false,
            given: None,
            control_bits: 0,
            fault: None,
        }
    }

    pub(super) fn open(&mut self) {
        self.inboxes.iter_mut().for_each(VecDeque::clear);
        (self.turn, self.control_bits, self.given) = (0, 0, None);
        (self.transfer_wanted, self.transfer_done) = (false, false);
    }

    /// 0 on the proposer's turn, 1 on the acceptor's.
    pub(super) fn side(&self) -> usize {
        self.turn as usize % 2
    }

    pub(super) fn control_bits(&self) -> u64 {
        self.control_bits
    }

    /// Checks the turn against the model. Returns the end that gave a token in it, and the token.
    pub(super) fn settle(
        &mut self,
        sets: [&TokenSet; 2],
        coins: Key,
    ) -> Result<Option<(usize, u32)>, String> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let before = self.given;
        while let Some(token) = self.offers.pop() {
            if !sets[self.side()].contains(token) {
                return Err(format!(
                    "gave token {token}, which it does not hold; give only from `Node::tokens`"
                ));
            }
            self.carry(self.side(), token)?;
        }
        if self.transfer_wanted && !std::mem::replace(&mut self.transfer_done, true) {
            let token = match &self.fingerprint {
                None => sets[0].first_difference(sets[1]),
                Some(fingerprint) => {
                    self.control_bits += fingerprint.control_bits();
                    fingerprint.transfer(sets, coins)
                }
            };
            if let Some(token) = token {
                self.carry(usize::from(sets[1].contains(token)), token)?;
            }
        }
        if self.control_bits > self.budget {
            return Err(format!(
                "brought a connection to {} control bits; keep it within the budget of {}",
                self.control_bits, self.budget
            ));
        }
        Ok(self.given.filter(|_| before.is_none()))
    }

    fn carry(&mut self, giver: usize, token: u32) -> Result<(), String> {
        match self.given.replace((giver, token)) {
            None => Ok(()),
            Some(_) => {
                Err("put a second token on one connection; a connection carries at most one"
                    .to_owned())
            }
        }
    }

    /// Passes the turn, and returns whether the connection goes on.
    pub(super) fn pass(&mut self) -> bool {
        self.turn += 1;
        std::mem::take(&mut self.spoke) || self.turn < 2
    }
}
