//! Composition of sets without a table, many sets at a time.
//!
//! A set is a 4m × 4m bit matrix and one row for the same-position relations. Closure composes
//! one set with a whole row of a network, so a [`SetRow`] stores its sets side by side: one vector
//! holds the same matrix row of up to 128 sets. The fixed operand is worked out once, and every
//! instruction after that serves all the sets of a vector.
//!
//! The files, in the order of reading:
//!
//! | file | job |
//! | --- | --- |
//! | `vector.rs` | the bit operations, and their portable forms |
//! | `layout.rs` | where the bits of a matrix row live, and how a row turns |
//! | `set_row.rs` | sets side by side, with `bits.rs` to store one and `transpose.rs` for its converse |
//! | `job.rs` | one call of a kernel |
//! | `revise.rs` | the algorithm, with `stencil.rs` for the left operand and `unions.rs` for the right |
//! | `columns.rs` | a cheaper way for a small left operand, up to m = 4 |
//! | `single.rs` | a cheaper way for a single composition, up to m = 4 |
//! | `x86.rs` | the vectors of AVX2 and AVX-512 |
//!
//! A kernel has a copy for each vector and each common m, into which all its parts are inlined.
//! That is forced only in optimised builds; `build.rs` says why.
//!
//! ```
//! use opra_core::kernel::Kernel;
//! use opra_relation::{Granularity, RelationSet};
//!
//! let m = Granularity::new(4)?;
//! let ahead = RelationSet::parse(m, "0_8")?;
//! assert_eq!(Kernel::fastest(m)?.compose(&ahead, &ahead)?, ahead);
//! # Ok::<(), opra_core::Error>(())
//! ```

mod bits;
mod columns;
mod job;
mod layout;
mod revise;
mod set_row;
mod single;
mod stencil;
mod transpose;
mod unions;
mod vector;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::Error;
use job::{Job, Method, Scratch};
use layout::Layout;
use opra_relation::{Granularity, RelationSet};
pub use set_row::SetRow;
use std::sync::LazyLock;
use vector::Portable;

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Detected),
}

/// Set composition for one granularity and one instruction set, with its working memory.
/// Each thread needs its own.
#[derive(Clone, Debug)]
pub struct Kernel {
    m: Granularity,
    instructions: Instructions,
    scratch: Scratch,
}

impl Kernel {
    /// The largest m, 64: a matrix row is then four words.
    pub const MAX_M: u32 = layout::LARGEST_M;

    /// The best kernel that this processor can run, unless the environment variable
    /// `OPRA_KERNEL` has the [`name`](Self::name) of another that it can. All give the same results.
    pub fn fastest(m: Granularity) -> Result<Self, Error> {
        static WANTED: LazyLock<String> = LazyLock::new(|| std::env::var("OPRA_KERNEL").unwrap_or_default());
        let mut all = Self::available(m)?;
        let wanted = all.iter().position(|kernel| WANTED.eq_ignore_ascii_case(kernel.name()));
        Ok(all.swap_remove(wanted.unwrap_or(0)))
    }

    /// Every kernel that this processor can run, fastest first. The last is the portable one.
    pub fn available(m: Granularity) -> Result<Vec<Self>, Error> {
        Layout::checked(m)?;
        #[cfg(target_arch = "x86_64")]
        let vector = x86::detect().map(Instructions::X86);
        #[cfg(not(target_arch = "x86_64"))]
        let vector = std::iter::empty();
        let all = vector.chain([Instructions::Portable]);
        Ok(all.map(|instructions| Self { m, instructions, scratch: Scratch::default() }).collect())
    }

    /// The instruction set: `avx512`, `avx2` or `portable`.
    pub fn name(&self) -> &'static str {
        match self.instructions {
            Instructions::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => detected.name(),
        }
    }

    /// The composition of two sets.
    pub fn compose(&mut self, ab: &RelationSet, bc: &RelationSet) -> Result<RelationSet, Error> {
        self.m.require(bc.m())?;
        self.m.require(ab.m())?;
        let mut ac = RelationSet::empty(self.m)?;
        ac.edit_words(|ac| self.compose_words(ab.words(), bc.words(), ac));
        Ok(ac)
    }

    /// The same for sets that are given by their [`RelationSet::words`]. It overwrites `ac`.
    ///
    /// # Panics
    /// If one has fewer words than a set of the kernel's granularity.
    #[inline(never)]
    pub fn compose_words(&mut self, ab: &[u64], bc: &[u64], ac: &mut [u64]) {
        if self.m.get() > layout::NARROW_M {
            return self.compose_as_rows(ab, bc, ac);
        }
        ac.fill(0);
        match self.instructions {
            Instructions::Portable => single::compose(self.m.get(), ab, bc, ac),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => detected.compose(self.m.get(), ab, bc, ac),
        }
    }

    fn compose_as_rows(&mut self, ab: &[u64], bc: &[u64], ac: &mut [u64]) {
        let left = self.row_of_one(ab);
        let right = self.row_of_one(bc);
        let mut result = self.universal_row(1);
        self.scratch.take_left(&left, 0);
        self.run(&mut result, &right, Method::Stencil, &mut Vec::new());
        result.read_words(0, ac);
    }

    /// Writes the [`RelationSet::words`] of the converse of the set that has these.
    ///
    /// # Panics
    /// If one has fewer words than a set of the kernel's granularity.
    #[inline]
    pub fn converse_words(&self, set: &[u64], converse: &mut [u64]) {
        match self.m.get() {
            2 => transpose::converse_packed::<8>(set, converse),
            4 => transpose::converse_packed::<16>(set, converse),
            _ => self.converse_padded(set, converse),
        }
    }

    fn converse_padded(&self, set: &[u64], converse: &mut [u64]) {
        converse.fill(0);
        match self.m.get() {
            1 => transpose::converse_padded::<8>(const { Layout::of(1) }, set, converse),
            3 => transpose::converse_padded::<16>(const { Layout::of(3) }, set, converse),
            m @ ..=8 => transpose::converse_padded::<32>(Layout::of(m), set, converse),
            m @ ..=16 => transpose::converse_padded::<64>(Layout::of(m), set, converse),
            _ => {
                let set = crate::converse_set(&self.row_of_one(set).get(0));
                converse[..set.words().len()].copy_from_slice(set.words());
            }
        }
    }

    fn universal_row(&self, len: usize) -> SetRow {
        SetRow::universal(self.m, len).expect("the kernel has accepted the granularity")
    }

    /// A row of just the set that has these words.
    fn row_of_one(&self, words: &[u64]) -> SetRow {
        let mut row = self.universal_row(1);
        row.write_words(0, words);
        row
    }

    /// The composition of `ab` with each set of a row. It goes the way that large sets go in
    /// [`revise`](Self::revise) whatever the size of `ab`, so that base relations can prove that way.
    pub fn compose_row(&mut self, ab: &RelationSet, bc: &SetRow) -> Result<SetRow, Error> {
        self.m.require(ab.m())?;
        self.m.require(bc.m())?;
        let left = self.row_of_one(ab.words());
        let mut result = self.universal_row(bc.len());
        self.scratch.take_left(&left, 0);
        self.run(&mut result, bc, Method::Stencil, &mut Vec::new());
        Ok(result)
    }

    /// One step of closure: `target[k] ∩= target[via] ∘ right[k]` for every k.
    /// `changed` is overwritten with the k whose sets shrank, in rising order.
    ///
    /// # Panics
    /// If the rows differ in length or from the kernel's granularity, or `via` is past their end.
    #[inline]
    pub fn revise(&mut self, target: &mut SetRow, via: usize, right: &SetRow, changed: &mut Vec<usize>) {
        assert!(target.m() == self.m && right.m() == self.m && target.len() == right.len());
        changed.clear();
        self.scratch.take_left(target, via);
        self.run(target, right, Method::Quickest, changed);
    }

    /// Never inlined: a caller's crate may be unoptimised when this one is not.
    #[inline(never)]
    fn run(&mut self, target: &mut SetRow, right: &SetRow, method: Method, changed: &mut Vec<usize>) {
        let job = Job {
            sets: right.len(),
            method,
            target: target.lines_mut(),
            right: right.lines(),
            scratch: &mut self.scratch,
            changed,
        };
        match self.instructions {
            Instructions::Portable if columns::suits(self.m.get(), &job) => columns::run::<[u64; 2]>(self.m.get(), job),
            Instructions::Portable => revise::run::<Portable>(self.m, job),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => detected.run(self.m, job),
        }
        // Only an empty left operand narrows the universal sets that pad a row.
        if self.scratch.left_is_empty() {
            target.restore_padding();
        }
    }
}
