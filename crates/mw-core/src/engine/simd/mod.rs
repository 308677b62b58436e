//! Code that is compiled for several instruction sets, of which the processor's widest runs.
//!
//! Most loops are left to the compiler, by [`vectorized`]. A [`Kernel`] names its instructions.
//! Either is compiled three times on x86-64, so it should hold a hot loop and nothing else.

mod floats;

pub use floats::Floats;

/// Runs `work` with the widest SIMD that the processor has. It must be `#[inline(always)]`,
/// and should use plain loops: an iterator's `fold` may be compiled apart, without SIMD.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    struct Closure<F>(F);
    // The bound matters: any other kind of closure is called through a shim without SIMD.
    impl<R, F: FnOnce() -> R> Kernel for Closure<F> {
        type Output = R;

        #[inline(always)]
        fn run<const N: usize>(self, _: impl Simd<N>) -> R {
            self.0()
        }
    }
    InstructionSet::widest().run(Closure(work))
}

/// Work that is written once for vectors of any length.
pub trait Kernel {
    /// What the work returns.
    type Output;

    /// Does the work on `N` lanes. It must be `#[inline(always)]`, and so must what it calls.
    fn run<const N: usize>(self, simd: impl Simd<N>) -> Self::Output;
}

/// Operations on `N` lanes of 64 bits. A value is the proof that the processor has them.
#[allow(missing_docs, reason = "each does to every lane what its name says")]
pub trait Simd<const N: usize>: Floats {
    fn add(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn sub(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn and(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn or(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn min(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn max(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn min_unsigned(self, a: [i64; N], b: [i64; N]) -> [i64; N];
    fn if_equal(self, a: [i64; N], b: [i64; N], then: [i64; N], otherwise: [i64; N]) -> [i64; N];
}

/// An instruction set that this processor has. The default is its widest.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Level);

#[derive(Clone, Copy, Debug)]
enum Level {
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

#[cfg(debug_assertions)]
thread_local! {
    static FORCED: std::cell::Cell<Option<InstructionSet>> = const { std::cell::Cell::new(None) };
}

impl InstructionSet {
    /// All that this processor has, from the target's baseline to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [Level::Baseline].into_iter();
        #[cfg(target_arch = "x86_64")]
        let levels = levels
            .chain(x86::Avx2::detect().map(Level::Avx2))
            .chain(x86::Avx512::detect().map(Level::Avx512));
        levels.map(InstructionSet)
    }

    /// Does `work` as if this were the widest set on this thread. For tests, so a release build
    /// does not pay for it.
    #[cfg(debug_assertions)]
    pub fn as_widest<R>(self, work: impl FnOnce() -> R) -> R {
        let before = FORCED.replace(Some(self));
        let result = work();
        FORCED.set(before);
        result
    }

    #[inline]
    fn widest() -> Self {
        #[cfg(debug_assertions)]
        if let Some(forced) = FORCED.get() {
            return forced;
        }
        static WIDEST: std::sync::LazyLock<InstructionSet> = std::sync::LazyLock::new(|| {
            InstructionSet::available().last().unwrap_or(InstructionSet(Level::Baseline))
        });
        *WIDEST
    }

    /// Runs the copy of `kernel` that is compiled for this set.
    #[inline(always)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Level::Baseline => Scalar.enter(kernel),
            // SAFETY: the value exists only if the features that `enter` enables were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => unsafe { simd.enter(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => unsafe { simd.enter(kernel) },
        }
    }
}

impl Default for InstructionSet {
    #[inline]
    fn default() -> Self {
        Self::widest()
    }
}

/// One lane. The compiler widens such loops as far as the target's baseline allows.
#[derive(Clone, Copy)]
struct Scalar;

impl Scalar {
    #[cfg_attr(target_arch = "x86_64", cold, inline(never))]
    fn enter<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

macro_rules! scalar_operations {
    ($($name:ident($($lane:ident),*) $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $([$lane]: [i64; 1]),*) -> [i64; 1] {
            [$value]
        }
    )*};
}

impl Simd<1> for Scalar {
    scalar_operations! {
        add(a, b) a.wrapping_add(b);
        sub(a, b) a.wrapping_sub(b);
        and(a, b) a & b;
        or(a, b) a | b;
        min(a, b) a.min(b);
        max(a, b) a.max(b);
        min_unsigned(a, b) (a as u64).min(b as u64) as i64;
        if_equal(a, b, then, otherwise) if a == b { then } else { otherwise };
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Kernel, Simd};

    /// One list of features serves both to detect a set and to compile for it.
    macro_rules! instruction_set {
        ($set:ident, $lanes:literal, $vector:ty, [$($feature:tt)*],
         $($name:ident($($operand:ident),*) $value:expr;)*) => {
            #[derive(Clone, Copy, Debug)]
            pub(super) struct $set(());

            impl $set {
                pub(super) fn detect() -> Option<Self> {
                    ($(is_x86_feature_detected!($feature))&&*).then_some($set(()))
                }

                $(#[target_feature(enable = $feature)])*
                pub(super) fn enter<K: Kernel>(self, kernel: K) -> K::Output {
                    kernel.run(self)
                }
            }

            impl Simd<$lanes> for $set {$(
                #[inline(always)]
                fn $name(self, $($operand: [i64; $lanes]),*) -> [i64; $lanes] {
                    // SAFETY: `self` exists only if the features were detected. A vector and an
                    // array of its lanes have one size, and any bits are valid for both.
                    unsafe {
                        $(let $operand = transmute::<[i64; $lanes], $vector>($operand);)*
                        transmute::<$vector, [i64; $lanes]>($value)
                    }
                }
            )*}
        };
    }

    instruction_set! {
        Avx2, 4, __m256i, ["avx2" "bmi1" "bmi2" "fma" "lzcnt" "popcnt"],
        add(a, b) _mm256_add_epi64(a, b);
        sub(a, b) _mm256_sub_epi64(a, b);
        and(a, b) _mm256_and_si256(a, b);
        or(a, b) _mm256_or_si256(a, b);
        min(a, b) _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b));
        max(a, b) _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(a, b));
        min_unsigned(a, b) {
            let sign = _mm256_set1_epi64x(i64::MIN);
            let is_above = _mm256_cmpgt_epi64(_mm256_xor_si256(a, sign), _mm256_xor_si256(b, sign));
            _mm256_blendv_epi8(a, b, is_above)
        };
        if_equal(a, b, then, otherwise)
            _mm256_blendv_epi8(otherwise, then, _mm256_cmpeq_epi64(a, b));
    }

    instruction_set! {
        Avx512, 8, __m512i,
        ["avx2" "bmi1" "bmi2" "fma" "lzcnt" "popcnt"
         "avx512f" "avx512bw" "avx512cd" "avx512dq" "avx512vl"],
        add(a, b) _mm512_add_epi64(a, b);
        sub(a, b) _mm512_sub_epi64(a, b);
        and(a, b) _mm512_and_si512(a, b);
        or(a, b) _mm512_or_si512(a, b);
        min(a, b) _mm512_min_epi64(a, b);
        max(a, b) _mm512_max_epi64(a, b);
        min_unsigned(a, b) _mm512_min_epu64(a, b);
        if_equal(a, b, then, otherwise)
            _mm512_mask_blend_epi64(_mm512_cmpeq_epi64_mask(a, b), otherwise, then);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every operation on every pair of some numbers.
    struct Table;

    impl Kernel for Table {
        type Output = Vec<[i64; 8]>;

        #[inline(always)]
        fn run<const N: usize>(self, simd: impl Simd<N>) -> Self::Output {
            let numbers = [i64::MIN, -(1 << 32), -1, 0, 1, 1 << 31, 1 << 62, i64::MAX];
            let mut table = Vec::new();
            for (a, &b) in numbers
                .into_iter()
                .flat_map(|a| numbers.as_chunks::<N>().0.iter().map(move |others| ([a; N], others)))
            {
                let results = [
                    simd.add(a, b),
                    simd.sub(a, b),
                    simd.and(a, b),
                    simd.or(a, b),
                    simd.min(a, b),
                    simd.max(a, b),
                    simd.min_unsigned(a, b),
                    simd.if_equal(a, b, [7; N], b),
                ];
                table.extend((0..N).map(|lane| results.map(|result| result[lane])));
            }
            table
        }
    }

    #[test]
    fn every_instruction_set_computes_what_one_lane_does() {
        let plain = Table.run(Scalar);
        assert_eq!(plain[8 * 2 + 4], [0, -2, 1, -1, -1, 1, 1, 1], "−1 and 1");
        InstructionSet::available().for_each(|set| assert_eq!(set.run(Table), plain, "{set:?}"));
    }
}
