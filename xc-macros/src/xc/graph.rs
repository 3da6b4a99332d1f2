//! Finds the groups of functions that call one another.

/// The strongly connected components of a graph, each sorted, and each after those it points to.
///
/// Tarjan's algorithm, with its own stack so that a long chain cannot exhaust the compiler's.
pub(super) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const DONE: usize = usize::MAX;
    // For a node that has been seen, the lowest position in `open` that it is known to reach.
    let mut low: Vec<Option<usize>> = vec![None; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for start in 0..edges.len() {
        let mut path = Vec::new();
        let mut entering = low[start].is_none().then_some(start);
        loop {
            if let Some(node) = entering.take() {
                low[node] = Some(open.len());
                path.push((node, open.len(), edges[node].iter()));
                open.push(node);
            }
            let Some((node, position, rest)) = path.last_mut() else {
                break;
            };
            let (node, position) = (*node, *position);
            match rest.next() {
                Some(&next) if low[next].is_none() => entering = Some(next),
                Some(&next) => low[node] = low[node].min(low[next]),
                None => {
                    path.pop();
                    if low[node] == Some(position) {
                        let mut component = open.split_off(position);
                        component
                            .iter()
                            .for_each(|&member| low[member] = Some(DONE));
                        component.sort_unstable();
                        found.push(component);
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent] = low[parent].min(low[node]);
                    }
                }
            }
        }
    }
    found
}

/// Whether a component holds a cycle.
pub(super) fn is_cyclic(component: &[usize], edges: &[Vec<usize>]) -> bool {
    component.len() > 1 || component.iter().any(|node| edges[*node].contains(node))
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn callees_come_first_and_cycles_are_grouped() {
        let edges = [
            vec![1, 4],
            vec![2],
            vec![3, 1],
            vec![3],
            vec![2, 5],
            vec![0],
        ];
        assert_eq!(components(&edges), [vec![3], vec![1, 2], vec![0, 4, 5]]);
    }
}
