//! Vectors in floats, and the one kind of question that the search asks about them.
//!
//! A *scene* is a list of control points: the origin, the point east of it, and then two for each object.
//! The first is its position. The second is a dipole's end, or an o-point's heading as seen from the origin.

pub(super) type Xy = [f64; 2];

pub(super) const ORIGIN: usize = 0;
pub(super) const EAST: usize = 1;
/// The control points that never move.
pub(super) const FIXED: [Xy; 2] = [[0.0, 0.0], [1.0, 0.0]];

/// The place in a scene of an object's first control point.
pub(super) fn first_of(object: usize) -> usize {
    FIXED.len() + 2 * object
}

pub(super) fn cross(a: Xy, b: Xy) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

pub(super) fn dot(a: Xy, b: Xy) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// `a` turned by the angle of the unit vector `by`.
pub(super) fn turned(a: Xy, by: Xy) -> Xy {
    [a[0] * by[0] - a[1] * by[1], a[0] * by[1] + a[1] * by[0]]
}

/// `a + times * b`.
pub(super) fn shifted(a: Xy, times: f64, b: Xy) -> Xy {
    [a[0] + times * b[0], a[1] + times * b[1]]
}

/// From one control point to another.
#[derive(Clone, Copy)]
pub(super) struct Arrow(pub(super) [usize; 2]);

impl Arrow {
    pub(super) fn at(self, scene: &[Xy]) -> Xy {
        shifted(scene[self.0[1]], -1.0, scene[self.0[0]])
    }
}

/// "Does `target` point to the left of `heading`, once that is turned by `ray`?"
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub(super) heading: Arrow,
    pub(super) ray: Xy,
    pub(super) target: Arrow,
}

impl Test {
    /// The turned heading, and the target.
    pub(super) fn vectors(&self, scene: &[Xy]) -> [Xy; 2] {
        [turned(self.heading.at(scene), self.ray), self.target.at(scene)]
    }

    /// Positive on the left, and negative on the right.
    pub(super) fn value(&self, scene: &[Xy]) -> f64 {
        let [line, target] = self.vectors(scene);
        cross(line, target)
    }

    /// The same test on other objects.
    pub(super) fn of(self, objects: &[usize]) -> Self {
        let moved = |point: usize| match point.checked_sub(FIXED.len()) {
            Some(own) => first_of(objects[own / 2]) + own % 2,
            None => point,
        };
        Self { heading: Arrow(self.heading.0.map(moved)), target: Arrow(self.target.0.map(moved)), ..self }
    }
}
