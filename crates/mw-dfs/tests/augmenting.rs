//! The paths found are augmenting, disjoint and maximal, against exhaustive search.

use mw_dfs::{AugmentingPaths, BadNode, EligibleGraph, Link, Mate};
use quickcheck::{Arbitrary, Gen};

struct Case {
    neighbours: Vec<Vec<u32>>,
    mates: Vec<Mate>,
}

impl EligibleGraph for Case {
    fn mate(&self, node: u32) -> Mate {
        self.mates[node as usize]
    }

    fn links(&self, from: u32) -> impl Iterator<Item = Link> {
        self.neighbours[from as usize].iter().map(move |&to| Link { from, to, edge: 0 })
    }
}

impl Case {
    fn random(seed: u64) -> Self {
        let mut source = Gen::from_size_and_seed(100, seed);
        let mut below = |bound: u32| u32::from(u16::arbitrary(&mut source)) % bound;
        let n = 2 + below(19);
        let mut case =
            Case { neighbours: vec![vec![]; n as usize], mates: vec![Mate::Free; n as usize] };
        for u in (0..n - 1).step_by(2) {
            let mates = match below(12) {
                0 | 1 => [Mate::Free; 2],
                2 => [Mate::Ineligible; 2],
                _ => [Mate::Eligible(u + 1), Mate::Eligible(u)],
            };
            case.mates[u as usize..][..2].copy_from_slice(&mates);
        }
        for _ in 0..below(2 * n) {
            case.join(below(n), below(n));
        }
        case
    }

    fn join(&mut self, u: u32, v: u32) {
        self.neighbours[u as usize].push(v);
        self.neighbours[v as usize].push(u);
    }

    fn free(&self) -> impl Iterator<Item = u32> {
        (0..self.mates.len() as u32).filter(|&v| self.mate(v) == Mate::Free)
    }

    /// Whether an alternating path from `outer` reaches a free vertex outside `used`.
    fn reaches_free(&self, outer: u32, used: u32) -> bool {
        let mut open = self.neighbours[outer as usize].iter().filter(|&&v| used >> v & 1 == 0);
        open.any(|&v| match self.mate(v) {
            Mate::Free => true,
            Mate::Eligible(mate) => self.reaches_free(mate, used | 1 << v | 1 << mate),
            Mate::Ineligible => false,
        })
    }
}

#[test]
fn paths_are_augmenting_disjoint_and_maximal() {
    let mut search = AugmentingPaths::new(20);
    let mut long_paths = 0;
    for seed in 0..50_000 {
        let case = Case::random(seed);
        search.find(&case, case.free());
        let mut used = 0_u32;
        for path in search.paths() {
            let mut new_mates = [None; 20];
            for link in path.iter().flat_map(|&link| [link, link.reversed()]) {
                assert!(case.neighbours[link.from as usize].contains(&link.to), "seed {seed}");
                assert_eq!(used >> link.from & 1, 0, "seed {seed}");
                used |= 1 << link.from;
                new_mates[link.from as usize] = Some(link.to);
            }
            let start = case.free().find(|&v| new_mates[v as usize].is_some()).unwrap();
            let (mut at, mut length) = (new_mates[start as usize].unwrap(), 1);
            while let Mate::Eligible(mate) = case.mate(at) {
                (at, length) = (new_mates[mate as usize].unwrap(), length + 1);
            }
            assert_eq!((case.mate(at), length), (Mate::Free, path.len()), "seed {seed}");
            long_paths += usize::from(length > 3);
        }
        let mut unused = case.free().filter(|v| used >> v & 1 == 0);
        assert!(!unused.any(|v| case.reaches_free(v, used | 1 << v)), "seed {seed}");
    }
    assert!(long_paths > 100);
}

#[test]
fn a_path_leads_out_of_a_deep_nest_on_a_small_stack() {
    const DEPTH: u32 = 100_000;
    let run = || {
        // 0 - 1 = 2 - 3 = 4 ..., each matched edge closing a triangle. The exit is at the far end's
        // inner vertex, so the path must go round a blossom.
        let n = 2 * DEPTH as usize + 2;
        let mut case = Case { neighbours: vec![vec![]; n], mates: vec![Mate::Free; n] };
        for level in 0..DEPTH {
            let (a, b) = (2 * level + 1, 2 * level + 2);
            case.mates[a as usize] = Mate::Eligible(b);
            case.mates[b as usize] = Mate::Eligible(a);
            case.join(a.saturating_sub(2), a);
            case.join(a.saturating_sub(2), b);
        }
        case.join(2 * DEPTH - 1, 2 * DEPTH + 1);
        let mut search = AugmentingPaths::new(n);
        search.find(&case, [0]);
        assert_eq!(search.links().len(), DEPTH as usize + 1);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_bad_node_is_refused_and_the_search_stays_usable() {
    let case = |head, mate| Case {
        neighbours: vec![vec![1], vec![0], vec![head], vec![], vec![]],
        mates: vec![Mate::Free, Mate::Free, Mate::Free, Mate::Eligible(mate), Mate::Eligible(3)],
    };
    let mut search = AugmentingPaths::new(5);
    for (case, root, error) in [
        (case(3, 4), 5, BadNode::OutOfRange(5)),
        (case(7, 4), 2, BadNode::OutOfRange(7)),
        (case(3, 9), 2, BadNode::OutOfRange(9)),
        (case(3, 3), 2, BadNode::Mate(3)),
        (case(3, 0), 2, BadNode::Mate(0)),
    ] {
        assert_eq!(search.try_find(&case, [0, root]), Err(error));
        assert_eq!(search.paths().count(), 0);
    }
    assert_eq!(search.try_find(&case(3, 4), [0, 2]), Ok(()));
    assert_eq!(search.paths().count(), 1);

    struct Backwards;
    impl EligibleGraph for Backwards {
        fn mate(&self, _: u32) -> Mate {
            Mate::Free
        }

        fn links(&self, _: u32) -> impl Iterator<Item = Link> {
            [Link { from: 2, to: 1, edge: 0 }].into_iter()
        }
    }
    assert_eq!(search.try_find(&Backwards, [0]), Err(BadNode::Link(0)));
}
