use super::{Key, Purpose, SharedString, Stream, pick};
use crate::model::{Dynamics, deal, partner};
use std::collections::BTreeMap;

/// Asserts that exactly `kinds` outcomes occur, and about equally often, by Pearson's test.
#[track_caller]
fn assert_uniform<T: Ord>(kinds: usize, outcomes: impl Iterator<Item = T>) {
    let mut counts = BTreeMap::new();
    outcomes.for_each(|outcome| *counts.entry(outcome).or_insert(0.0) += 1.0);
    assert_eq!(counts.len(), kinds);
    let expected = counts.values().sum::<f64>() / kinds as f64;
    let statistic: f64 =
        counts.values().map(|count| (count - expected) * (count - expected) / expected).sum();
    let freedom = kinds as f64 - 1.0;
    assert!(statistic < freedom + 5.0 * (2.0 * freedom).sqrt(), "χ² = {statistic} on {freedom}");
}

fn rounds(count: u64) -> impl Iterator<Item = Key> {
    (0..count).map(|round| Key::new(7, Purpose::Choice).at(round))
}

#[test]
fn the_streams_never_change() {
    let (key, string) = (Key::new(2017, Purpose::Choice).at(5), SharedString::of_trial(2017));
    let words = [key.word(), string.token_words(70).at(3).word(), Stream::new(2017).word()];
    let draws = [key.draw(9), key.priority(9), string.choices(70).draw(9)];
    assert_eq!(
        (words, draws),
        (
            [8807197826389608574, 1829621969211897147, 11661125337403246895],
            [1533358405, 47022697, 1197993298]
        )
    );
}

#[test]
fn a_priority_is_never_zero_and_names_its_node() {
    for key in rounds(50) {
        for node in (0..2000).chain([(1 << 24) - 1]) {
            assert_ne!(key.priority(node), 0);
            assert_eq!(key.owner(key.priority(node)), node);
        }
    }
}

#[test]
fn priorities_put_any_four_nodes_in_a_uniform_order() {
    for nodes in [[0, 1, 2, 3], [0, 64, 128, 192], [1, 1 << 17, (1 << 17) + 1, 1 << 23]] {
        let order = |key: Key| {
            let mut order = nodes;
            order.sort_by_key(|&node| key.priority(node));
            order
        };
        assert_uniform(24, rounds(200_000).map(order));
    }
}

#[test]
fn coins_and_choices_are_independent_across_nodes_and_rounds() {
    let blind = |key: Key, node| (key.draw(node) & 1, pick(key.draw(node), 3));
    assert_uniform(216, rounds(300_000).map(|key| [4, 5, 6].map(|node| blind(key, node))));
    assert_uniform(
        36,
        rounds(300_000)
            .zip(rounds(300_001).skip(1))
            .map(|(now, next)| [blind(now, 0), blind(next, 0)]),
    );
}

#[test]
fn a_deal_is_uniform_over_all_orders_or_within_the_halves() {
    for (dynamics, orders) in [(Dynamics::Shuffle, 120), (Dynamics::ShuffleHalves, 2 * 6)] {
        let dealt = |key: Key| {
            let mut node_at = [0; 5];
            deal(
                &[0, 1, 2, 3, 4].map(|vertex| partner(key, dynamics.split(5), vertex)),
                &mut node_at,
            );
            assert!(dynamics == Dynamics::Shuffle || node_at[0] + node_at[1] == 1);
            node_at
        };
        assert_uniform(orders, rounds(200_000).map(dealt));
    }
}
