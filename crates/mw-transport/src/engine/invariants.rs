//! What must hold after every pivot and every discharge. The engine's own tests check it.

use super::Width;
use super::network::Network;
use super::scaling::Scaling;
use super::simplex::Simplex;

/// Larger networks would make the tests quadratic.
const MOST_NODES: usize = 120;

pub(super) fn check_basis<I: Width>(simplex: &Simplex<I>, network: &Network<I>) {
    if simplex.tree.nodes.len() <= MOST_NODES && !simplex.tree.has_overflowed {
        subtrees_are_runs_of_the_thread(simplex);
        tree_arcs_are_tight_and_strongly_feasible(simplex, network);
        flow_is_conserved(simplex, network);
    }
}

fn subtrees_are_runs_of_the_thread<I: Width>(Simplex { tree, .. }: &Simplex<I>) {
    let mut below = vec![Vec::new(); tree.nodes.len()];
    for column in 0..=tree.root {
        assert_eq!(tree.previous[tree.nexts[column as usize] as usize], column);
        let parent = |&at: &u32| (at != tree.root).then(|| tree.nodes[at as usize].parent);
        std::iter::successors(Some(column), parent).for_each(|at| below[at as usize].push(column));
    }
    for (at, columns) in below.iter().enumerate() {
        assert_eq!(
            tree.nodes[at].size as usize,
            2 * columns.len() + usize::from(at > tree.root as usize)
        );
        let thread = std::iter::successors(Some(tree.firsts[at]), |&at| {
            tree.nexts.get(at as usize).copied()
        });
        let mut run: Vec<u32> = thread.take(columns.len()).collect();
        run.sort_unstable();
        assert_eq!(&run, columns);
    }
}

fn tree_arcs_are_tight_and_strongly_feasible<I: Width>(simplex: &Simplex<I>, network: &Network<I>) {
    let root = network.root();
    let arc = |row: usize, column: usize| {
        let open = &network.arcs[network.spans[row - root - 1].open()];
        let arc = open.iter().find(|arc| arc.column as usize == column).expect("an open arc");
        (arc.cost, network.capacity(row - root - 1, arc.column))
    };
    for (at, node) in simplex.tree.nodes.iter().enumerate() {
        let (parent, found) = (node.parent as usize, (node.step, node.up + node.down));
        if at == root || at > root && network.spans[at - root - 1].is_forced() {
            continue;
        }
        assert!(node.up > I::ZERO && node.down >= I::ZERO, "{node:?}");
        if at > root {
            assert_eq!(found, arc(at, parent));
            continue;
        }
        assert_eq!(simplex.levels[at].is_basic, parent == root);
        if parent == root {
            let (column, tier) = (network.columns[at], usize::from(simplex.levels[at].tier));
            assert_eq!(found, (column.tiers[tier], column.ends(tier)[1] - column.ends(tier)[0]));
            assert_eq!(network.prices[at], node.step);
        } else {
            assert_eq!((-found.0, found.1), arc(parent, at));
            assert_eq!(
                network.prices[at],
                simplex.tree.value(node.parent, &network.prices) + node.step
            );
        }
    }
}

fn flow_is_conserved<I: Width>(simplex: &Simplex<I>, network: &Network<I>) {
    let (root, nodes) = (network.root(), &simplex.tree.nodes);
    let mut loads = vec![I::ZERO; nodes.len()];
    let mut carry = |ends: [usize; 2], amount: I| ends.iter().for_each(|&end| loads[end] += amount);
    network
        .saturated()
        .for_each(|it| carry([root + 1 + it.row as usize, it.column as usize], it.amount));
    for (at, node) in nodes.iter().enumerate().filter(|node| node.1.parent as usize != root) {
        carry([at, node.parent as usize], if at > root { node.down } else { node.up });
    }
    (0..root).for_each(|column| assert_eq!(loads[column], simplex.load(network, column)));
    assert!(loads[root + 1..].iter().eq(network.demands.rows.iter().map(|row| &row[1])));
}

/// No flow is lost, and no link with room has a slack below −ε.
pub(super) fn check_preflow<I: Width>(scaling: &Scaling<I>) {
    if scaling.prices.len() <= MOST_NODES {
        assert_eq!(scaling.graph.excesses.iter().map(|excess| excess.wide()).sum::<i128>(), 0);
        assert!(scaling.graph.links.iter().all(|link| link.room >= I::ZERO));
        assert!(scaling.violation() <= scaling.epsilon);
    }
}
