//! Christofides' tour, which is at most 1.5 times as long as the shortest.
//!
//! A minimum spanning tree and the cheapest perfect matching of its odd-degree vertices make a
//! graph with an Euler circuit. Skipping the cities that the circuit repeats gives the tour.
//!
//! The argument is a TSPLIB file or a table of coordinates. Without one, the cities are generated.

use std::env;
use std::error::Error;

use maxweight::io::Options;
use maxweight::{Metric, PointSets, Points};

const GENERATED_CITIES: u32 = 300;

/// Prim's algorithm, in quadratic time and linear memory.
fn spanning_tree(cities: usize, distance: impl Fn(usize, usize) -> f64) -> Vec<(usize, usize)> {
    // Each city outside the tree, its nearest inside, and the distance between them.
    let mut outside: Vec<_> = (1..cities).map(|city| (city, 0, distance(city, 0))).collect();
    let mut tree = Vec::new();
    while let Some(next) = (0..outside.len()).min_by(|&a, &b| outside[a].2.total_cmp(&outside[b].2))
    {
        let (added, nearest, _) = outside.swap_remove(next);
        tree.push((added, nearest));
        for link in &mut outside {
            let length = distance(link.0, added);
            if length < link.2 {
                *link = (link.0, added, length);
            }
        }
    }
    tree
}

/// The cities in the order of an Euler circuit, found by Hierholzer's algorithm, each only once.
fn tour(cities: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut exits = vec![Vec::new(); cities];
    for (edge, &(a, b)) in edges.iter().enumerate() {
        exits[a].push((edge, b));
        exits[b].push((edge, a));
    }
    let (mut is_used, mut is_visited) = (vec![false; edges.len()], vec![false; cities]);
    let (mut walk, mut tour) = (Vec::from_iter((cities > 0).then_some(0)), Vec::new());
    while let Some(&city) = walk.last() {
        if let Some((edge, next)) = exits[city].pop() {
            if !std::mem::replace(&mut is_used[edge], true) {
                walk.push(next);
            }
        } else {
            walk.pop();
            if !std::mem::replace(&mut is_visited[city], true) {
                tour.push(city);
            }
        }
    }
    tour
}

fn cities() -> Result<(Points, Metric), Box<dyn Error>> {
    // `cargo test` passes its own arguments.
    let Some(path) = env::args().nth(1).filter(|_| !cfg!(test)) else {
        let place = |city: u32| [city * city * 37 % 1009, city * 611 % 1013];
        return Ok((Points::from_rows((0..GENERATED_CITIES).map(place))?, Metric::Euclidean));
    };
    let file =
        Options::new().read_points_path(&path).map_err(|error| format!("{path}: {error}"))?;
    let metric = file.metric().unwrap_or_default();
    Ok((file.into_points(), metric))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (cities, metric) = cities()?;
    let places: Vec<&[f64]> = cities.iter().collect();
    let distance = |a: usize, b: usize| metric.cost(places[a], places[b]);

    let mut edges = spanning_tree(cities.len(), distance);
    let tree: f64 = edges.iter().map(|&(a, b)| distance(a, b)).sum();
    let mut is_odd = vec![false; cities.len()];
    edges.iter().flat_map(|&(a, b)| [a, b]).for_each(|city| is_odd[city] ^= true);
    let odd: Vec<usize> = (0..cities.len()).filter(|&city| is_odd[city]).collect();

    let odd_places = Points::from_rows(odd.iter().map(|&city| places[city]))?;
    let cheapest = maxweight::match_points(&odd_places, metric)?;
    maxweight::check_points(PointSets::one(&odd_places, metric)?, &cheapest)?;
    edges.extend(cheapest.matching().edges().map(|(u, v)| (odd[u], odd[v])));

    let tour = tour(cities.len(), &edges);
    let legs = tour.iter().zip(tour.iter().cycle().skip(1));
    let length: f64 = legs.map(|(&a, &b)| distance(a, b)).sum();
    assert_eq!(tour.len(), cities.len());
    // Rounding, and TSPLIB's above all, can make a shortcut a little longer than the way round.
    let rounding = if metric == Metric::RoundedEuclidean { edges.len() as f64 } else { 0.0 };
    assert!(length <= (tree + cheapest.weight()) * (1.0 + 1e-9) + rounding);
    println!("tree {tree:.1}, matching {:.1}, tour {length:.1}", cheapest.weight());
    Ok(())
}
