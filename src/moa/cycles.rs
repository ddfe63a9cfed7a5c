//! Lists the cycles of a directed graph: Johnson's algorithm, without recursion.

use std::collections::{HashMap, HashSet};
use std::mem;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// A strongly connected component that has a cycle. Its nodes are in ascending order.
type Tangle = Vec<usize>;

/// Every cycle that repeats no node, starting at its lowest, but at most `limit` in one tangle.
/// `edges[node]` lists the nodes that `node` leads to.
pub fn cycles(mut edges: Vec<Vec<usize>>, limit: usize) -> Vec<Vec<usize>> {
    for targets in &mut edges {
        targets.sort_unstable();
        targets.dedup();
    }
    let every_node: Vec<usize> = (0..edges.len()).collect();
    let mut all = Vec::new();
    for tangle in tangles(&edges, &every_node) {
        let (mut found, mut pending) = (Vec::new(), vec![tangle]);
        while found.len() < limit
            && let Some(tangle) = pending.pop()
        {
            found.extend(cycles_through_first(&edges, &tangle, limit - found.len()));
            pending.extend(tangles(&edges, &tangle[1..]));
        }
        all.append(&mut found);
    }
    all.sort();
    all
}

/// The strongly connected components among `nodes` that hold a cycle.
fn tangles(edges: &[Vec<usize>], nodes: &[usize]) -> Vec<Tangle> {
    let mut graph = DiGraph::<usize, ()>::new();
    let indices: HashMap<usize, NodeIndex> = nodes
        .iter()
        .map(|&node| (node, graph.add_node(node)))
        .collect();
    for node in nodes {
        for &target in edges[*node].iter().filter_map(|to| indices.get(to)) {
            graph.add_edge(indices[node], target, ());
        }
    }
    let components = kosaraju_scc(&graph).into_iter();
    components
        .filter(|members| members.len() > 1 || graph.contains_edge(members[0], members[0]))
        .map(|members| {
            let mut tangle: Tangle = members.into_iter().map(|member| graph[member]).collect();
            tangle.sort_unstable();
            tangle
        })
        .collect()
}

struct Visit {
    node: usize,
    next_edge: usize,
    is_on_a_cycle: bool,
}

fn cycles_through_first(edges: &[Vec<usize>], tangle: &[usize], limit: usize) -> Vec<Vec<usize>> {
    let visit = |node| Visit {
        node,
        next_edge: 0,
        is_on_a_cycle: false,
    };
    let start = tangle[0];
    let mut open: HashSet<usize> = tangle[1..].iter().copied().collect();
    // A node from which no cycle was found stays closed until one of its targets opens again.
    let mut waiting_for: HashMap<usize, HashSet<usize>> = HashMap::new();
    let mut path = vec![visit(start)];
    let mut found = Vec::new();

    while found.len() < limit
        && let Some(last) = path.last_mut()
    {
        let (node, is_on_a_cycle) = (last.node, last.is_on_a_cycle);
        if let Some(&target) = edges[node].get(last.next_edge) {
            last.next_edge += 1;
            if target == start {
                last.is_on_a_cycle = true;
                found.push(path.iter().map(|visit| visit.node).collect());
            } else if open.remove(&target) {
                path.push(visit(target));
            }
            continue;
        }
        path.pop();
        if !is_on_a_cycle {
            for &target in &edges[node] {
                waiting_for.entry(target).or_default().insert(node);
            }
        } else if let Some(previous) = path.last_mut() {
            previous.is_on_a_cycle = true;
            let mut opening = vec![node];
            while let Some(node) = opening.pop() {
                if open.insert(node) {
                    opening.extend(
                        waiting_for
                            .get_mut(&node)
                            .map(mem::take)
                            .unwrap_or_default(),
                    );
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn by_brute_force(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let mut paths: Vec<Vec<usize>> = (0..edges.len()).map(|node| vec![node]).collect();
        let mut found = Vec::new();
        while let Some(path) = paths.pop() {
            let targets = &edges[path[path.len() - 1]];
            for next in (path[0]..edges.len()).filter(|next| targets.contains(next)) {
                if next == path[0] {
                    found.push(path.clone());
                } else if !path.contains(&next) {
                    paths.push([&path[..], &[next]].concat());
                }
            }
        }
        found.sort();
        found
    }

    #[test]
    fn a_long_ring_is_one_cycle() {
        let ring = (0..50_000).map(|node| vec![(node + 1) % 50_000]).collect();
        assert_eq!(cycles(ring, 10), [Vec::from_iter(0..50_000)]);
    }

    #[test]
    fn a_dense_tangle_does_not_crowd_out_another() {
        let mut edges = vec![Vec::from_iter(0..40); 40];
        edges.push(vec![40]);
        let found = cycles(edges, 10);
        assert_eq!((found.len(), &found[10]), (11, &vec![40]));
    }

    proptest! {
        #[test]
        fn agrees_with_brute_force(
            edges in prop::collection::vec(prop::collection::vec(0..8usize, 0..5), 8),
        ) {
            prop_assert_eq!(cycles(edges.clone(), usize::MAX), by_brute_force(&edges));
        }
    }
}
