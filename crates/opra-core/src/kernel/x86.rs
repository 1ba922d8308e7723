//! AVX2 and AVX-512 vectors, chosen at run time.
//!
//! Safety rests on one rule: the vector types are private to this file and are used only by the
//! functions with a `target_feature`, which only a [`Detected`] value can reach.
#![allow(unsafe_code)]

use super::job::Job;
use super::vector::{Line, Vector, Words};
use super::{columns, revise, single};
use opra_relation::Granularity;
use std::arch::x86_64::*;

/// Proof that the processor has AVX2, and AVX-512 too if the flag is set.
#[derive(Clone, Copy, Debug)]
pub(super) struct Detected {
    avx512: bool,
}

/// What this processor offers, fastest first.
pub(super) fn detect() -> impl Iterator<Item = Detected> {
    let avx2 = is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    let avx512 = avx2 && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
    [avx512.then_some(Detected { avx512: true }), avx2.then_some(Detected { avx512: false })].into_iter().flatten()
}

impl Detected {
    pub(super) fn name(self) -> &'static str {
        if self.avx512 { "avx512" } else { "avx2" }
    }

    #[inline]
    pub(super) fn run(self, m: Granularity, job: Job<'_>) {
        // SAFETY: `detect` made this value after finding the features that the callee enables.
        unsafe { if self.avx512 { run_avx512(m, job) } else { run_avx2(m, job) } }
    }

    #[inline]
    pub(super) fn compose(self, m: u32, ab: &[u64], bc: &[u64], ac: &mut [u64]) {
        // SAFETY: `detect` makes no value without AVX2.
        unsafe { compose_avx2(m, ab, bc, ac) }
    }
}

/// One set fills no more than an AVX2 register.
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn compose_avx2(m: u32, ab: &[u64], bc: &[u64], ac: &mut [u64]) {
    single::compose(m, ab, bc, ac);
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512vl")]
fn run_avx512(m: Granularity, job: Job<'_>) {
    if job.fits::<Ymm>(m) {
        run_avx2(m, job)
    } else if columns::suits(m.get(), &job) {
        columns::run::<Zmm>(m.get(), job)
    } else {
        revise::run::<Zmm>(m, job)
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn run_avx2(m: Granularity, job: Job<'_>) {
    if columns::suits(m.get(), &job) {
        columns::run::<Ymm>(m.get(), job)
    } else if job.fits::<Ymm>(m) {
        revise::run::<Ymm>(m, job)
    } else {
        revise::run::<[Ymm; 2]>(m, job)
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2(work: impl FnOnce()) {
    work();
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512vl")]
fn with_avx512(work: impl FnOnce()) {
    work();
}

/// Declares a vector type over one kind of register, from the intrinsic for each operation.
macro_rules! register {
    (
        struct $name:ident($inner:ty),
        width: $width:literal,
        outlined: $outlined:ident,
        splat: $splat:ident,
        or: $or:ident,
        and: $and:ident,
        xor: $xor:ident,
        shift_up: $up:ident,
        shift_down: $down:ident,
        load: $load:ident,
        store: $store:ident,
        is_zero: |$x:ident| $is_zero:expr,
        $($more:item)?
    ) => {
        #[derive(Clone, Copy)]
        struct $name($inner);

        impl Words for $name {
            #[cfg_attr(optimized, inline(always))]
            fn splat(word: u64) -> Self {
                // SAFETY: the instruction exists, by the rule of this file.
                Self(unsafe { $splat(word as i64) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn or(self, other: Self) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $or(self.0, other.0) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn and(self, other: Self) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $and(self.0, other.0) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn xor(self, other: Self) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $xor(self.0, other.0) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn shift_up(self, bits: u32) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $up(self.0, $splat(bits.into())) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn shift_down(self, bits: u32) -> Self {
                // SAFETY: as in `splat`.
                Self(unsafe { $down(self.0, $splat(bits.into())) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn is_zero(self) -> bool {
                let $x = self.0;
                // SAFETY: as in `splat`.
                unsafe { $is_zero }
            }
            $($more)?
        }

        impl Vector for $name {
            const WIDTH: usize = $width;
            #[cfg_attr(optimized, inline(always))]
            fn load(line: &Line, part: usize) -> Self {
                // SAFETY: as in `splat`; a part of a line has the size and alignment of the register.
                Self(unsafe { $load(line.0.as_chunks::<$width>().0[part].as_ptr().cast()) })
            }
            #[cfg_attr(optimized, inline(always))]
            fn store(self, line: &mut Line, part: usize) {
                // SAFETY: as in `load`.
                unsafe { $store(line.0.as_chunks_mut::<$width>().0[part].as_mut_ptr().cast(), self.0) }
            }
            #[cfg_attr(optimized, inline(always))]
            fn outlined(work: impl FnOnce()) {
                // SAFETY: as in `splat`.
                unsafe { $outlined(work) }
            }
        }
    };
}

register! {
    struct Ymm(__m256i),
    width: 4,
    outlined: with_avx2,
    splat: _mm256_set1_epi64x,
    or: _mm256_or_si256,
    and: _mm256_and_si256,
    xor: _mm256_xor_si256,
    shift_up: _mm256_sllv_epi64,
    shift_down: _mm256_srlv_epi64,
    load: _mm256_load_si256,
    store: _mm256_store_si256,
    is_zero: |x| _mm256_testz_si256(x, x) == 1,
    #[cfg_attr(optimized, inline(always))]
    fn rotate_quarters(self, bits: u32) -> Option<Self> {
        // SAFETY: the instructions exist, by the rule of this file.
        Some(Self(unsafe {
            let up = _mm256_sll_epi16(self.0, _mm_cvtsi32_si128(bits as i32));
            _mm256_or_si256(up, _mm256_srl_epi16(self.0, _mm_cvtsi32_si128(16 - bits as i32)))
        }))
    }
}

register! {
    struct Zmm(__m512i),
    width: 8,
    outlined: with_avx512,
    splat: _mm512_set1_epi64,
    or: _mm512_or_si512,
    and: _mm512_and_si512,
    xor: _mm512_xor_si512,
    shift_up: _mm512_sllv_epi64,
    shift_down: _mm512_srlv_epi64,
    load: _mm512_load_si512,
    store: _mm512_store_si512,
    is_zero: |x| _mm512_test_epi64_mask(x, x) == 0,
}

/// A whole line in two registers, so that each look-up in a stencil serves twice as many sets.
impl Vector for [Ymm; 2] {
    const WIDTH: usize = 8;
    #[cfg_attr(optimized, inline(always))]
    fn load(line: &Line, _: usize) -> Self {
        // SAFETY: both types are 64 bytes of plain bits.
        unsafe { std::mem::transmute::<Line, Self>(*line) }
    }
    #[cfg_attr(optimized, inline(always))]
    fn store(self, line: &mut Line, _: usize) {
        // SAFETY: both types are 64 bytes of plain bits.
        *line = unsafe { std::mem::transmute::<Self, Line>(self) };
    }
    #[cfg_attr(optimized, inline(always))]
    fn outlined(work: impl FnOnce()) {
        Ymm::outlined(work);
    }
}
