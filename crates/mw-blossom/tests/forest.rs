//! Shrinking, dissolving and lifting.

use mw_blossom::{BadCycle, Child, Forest, Link};

fn link(from: u32, to: u32) -> Link {
    Link { from, to, edge: 0 }
}

/// Triangle upon triangle: level `k` joins the blossom so far to the vertices `2k + 1` and `2k + 2`.
fn nest(depth: u32) -> (Forest<i128>, Vec<u32>, usize) {
    let mut leaders: Vec<u32> = (0..=2 * depth).collect();
    let mut forest = Forest::new(leaders.len());
    let mut renamed = 0;
    for level in 0..depth {
        let (a, b) = (2 * level + 1, 2 * level + 2);
        let cycle = [link(a - 1, a), link(a, b), link(b, 0)]
            .map(|link| Child { leader: leaders[link.from as usize], link });
        forest.shrink(&cycle, i128::from(level % 2), |vertex, leader| {
            leaders[vertex as usize] = leader;
            renamed += 1;
        });
    }
    (forest, leaders, renamed)
}

fn assert_covers_all_but(forest: &Forest<i128>, vertices: u32, base: u32) {
    let mut covered = vec![base];
    forest.layout().lift(|_| base, |link| covered.extend([link.from, link.to]));
    covered.sort_unstable();
    assert!(covered.into_iter().eq(0..vertices));
}

#[test]
fn every_base_decides_a_matching_of_the_rest() {
    let (forest, ..) = nest(6);
    (0..13).for_each(|base| assert_covers_all_but(&forest, 13, base));
}

#[test]
fn odd_sets_are_the_blossoms_with_a_dual() {
    let (forest, ..) = nest(4);
    let layout = forest.layout();
    let sets = layout.odd_sets(|dual, _| dual);
    let runs = sets.iter().map(|set| {
        let mut run = layout.members()[set.start as usize..][..set.len as usize].to_vec();
        run.sort_unstable();
        run
    });
    assert_eq!(runs.collect::<Vec<_>>(), [(0..5).collect::<Vec<_>>(), (0..9).collect()]);
}

#[test]
fn even_paths_alternate_and_end_at_the_base() {
    let mut forest = Forest::new(7);
    let children: Vec<_> =
        (0..7).map(|v| Child { leader: v, link: link(v, (v + 1) % 7) }).collect();
    let leader = forest.shrink(&children, (), |_, _| {});
    let cycle = forest.dissolve(leader, |_, _| {});
    for (entry, base) in (0..7).flat_map(|entry| (0..7).map(move |base| (entry, base))) {
        let matched: Vec<_> = cycle.matched_links(base).flat_map(|l| [l, l.reversed()]).collect();
        let mut at = entry as u32;
        for (step, link) in cycle.even_path(entry, base).enumerate() {
            assert_eq!((link.from, matched.contains(&link)), (at, step % 2 == 0));
            at = link.to;
        }
        assert_eq!((at as usize, cycle.even_path(entry, base).count() % 2), (base, 0));
    }
}

#[test]
fn a_deep_nest_takes_linear_work_and_little_stack() {
    const DEPTH: u32 = 100_000;
    let run = || {
        let (mut forest, mut leaders, renamed) = nest(DEPTH);
        assert_eq!(renamed, 2 * DEPTH as usize);
        assert_covers_all_but(&forest, 2 * DEPTH + 1, 1);
        for level in (0..DEPTH).rev() {
            assert_eq!(forest.size(leaders[0]), 2 * level + 3);
            forest.dissolve(leaders[0], |vertex, leader| leaders[vertex as usize] = leader);
        }
        assert!(leaders.into_iter().eq(0..=2 * DEPTH));
        assert_eq!((forest.outermost().count(), forest.cycles().count()), (0, 0));
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap();
}

fn ring(leaders: &[u32]) -> Vec<Child> {
    let next = leaders.iter().cycle().skip(1);
    leaders
        .iter()
        .zip(next)
        .map(|(&leader, &to)| Child { leader, link: link(leader, to) })
        .collect()
}

#[test]
fn a_bad_cycle_is_refused_and_changes_nothing() {
    let mut forest = Forest::new(8);
    let inner = forest.shrink(&ring(&[0, 1, 2]), (), |_, _| {});
    let (nested, before) = ((inner + 1) % 3, format!("{forest:?}"));
    let cases: [(&[u32], _); 7] = [
        (&[], BadCycle::Length(0)),
        (&[3], BadCycle::Length(1)),
        (&[3, 4, 5, 6], BadCycle::Length(4)),
        (&[3, inner, 8], BadCycle::Leader(8)),
        (&[3, 4, 3], BadCycle::Leader(3)),
        (&[inner, 4, inner], BadCycle::Leader(inner)),
        (&[3, 4, nested], BadCycle::Leader(nested)),
    ];
    for (leaders, error) in cases {
        assert_eq!(forest.try_shrink(&ring(leaders), (), |_, _| panic!("renamed")), Err(error));
        assert_eq!(format!("{forest:?}"), before);
    }
    forest.dissolve(inner, |_, _| {});
    assert!(forest.try_shrink(&ring(&[0, 1, 2, 3, 4]), (), |_, _| {}).is_ok());
}

#[test]
#[should_panic = "an odd cycle of at least 3 nodes, but this one has 4"]
fn shrinking_an_even_cycle_panics() {
    Forest::new(4).shrink(&ring(&[0, 1, 2, 3]), (), |_, _| {});
}
