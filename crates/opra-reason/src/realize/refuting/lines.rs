//! The lines between sites that have a direction in a test, and the triangles that they make.
//!
//! As in a certificate, a site is named by its first node, and a line runs from the lower name to the higher.

use opra_check::{Line, Node};

/// Lines, each with the number of its direction.
#[derive(Default)]
pub(super) struct Lines {
    /// In the order of the lines.
    numbered: Vec<(Line, usize)>,
}

/// The line through two sites.
pub(super) fn through(p: Node, q: Node) -> Line {
    [p.min(q), p.max(q)]
}

/// Keeps the list rising, and free of repeats.
fn add_site(sites: &mut Vec<Node>, site: Node) {
    if let Err(place) = sites.binary_search(&site) {
        sites.insert(place, site);
    }
}

impl Lines {
    pub(super) fn len(&self) -> usize {
        self.numbered.len()
    }

    /// Adds a line that is new.
    pub(super) fn insert(&mut self, line: Line, number: usize) {
        self.numbered.insert(self.place(line), (line, number));
    }

    pub(super) fn number(&self, line: Line) -> Option<usize> {
        let &(found, number) = self.numbered.get(self.place(line))?;
        (found == line).then_some(number)
    }

    pub(super) fn contains(&self, line: Line) -> bool {
        self.number(line).is_some()
    }

    /// How many lines come before this one.
    fn place(&self, line: Line) -> usize {
        self.numbered.partition_point(|&(other, _)| other < line)
    }

    /// The ends of the lines, in rising order.
    pub(super) fn sites(&self) -> Vec<Node> {
        let mut sites = Vec::new();
        for &([p, q], _) in &self.numbered {
            add_site(&mut sites, p);
            add_site(&mut sites, q);
        }
        sites
    }

    /// Every three sites that have all their lines, in rising order.
    pub(super) fn triangles(&self) -> Vec<Triangle> {
        let mut triangles = Vec::new();
        for &([p, q], pq) in &self.numbered {
            let from_q = self.place([q, 0])..self.place([q + 1, 0]);
            for &([_, r], qr) in &self.numbered[from_q] {
                if let Some(pr) = self.number([p, r]) {
                    triangles.push(Triangle { sites: [p, q, r], pq, qr, pr });
                }
            }
        }
        triangles
    }
}

/// Three sites p < q < r, and the numbers of their lines.
pub(super) struct Triangle {
    pub(super) sites: [Node; 3],
    pub(super) pq: usize,
    pub(super) qr: usize,
    pub(super) pr: usize,
}
