//! Why each kind of step is sound. A rule either accepts its step or says why it does not follow.
//!
//! | steps | rule | rests on |
//! | --- | --- | --- |
//! | `revise` | `revise/` | the shapes of triangles, and adding angles |
//! | `assume`, `apply` | `nogoods.rs` | proof by contradiction |
//! | `cases` | `cases.rs` | what a relation means, and the corners of a triangle |
//! | `sum` | `sum/` | the law of sines, and that log sin is concave |
//! | `ceva` | `ceva.rs` | Ceva's theorem in its form with sines |
//! | the claim `realizable` | `coordinates.rs` | the exact classifier |
//!
//! `empty` and `split` need no geometry, and are in `replay.rs`.

pub(crate) mod cases;
pub(crate) mod ceva;
pub(crate) mod coordinates;
pub(crate) mod nogoods;
pub(crate) mod revise;
pub(crate) mod sum;
