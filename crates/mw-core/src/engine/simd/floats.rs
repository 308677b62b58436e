//! Eight floats at a time. Every instruction set gives the same bits.

use super::Scalar;

/// Operations on eight floats. A value is the proof that the processor has them.
#[allow(missing_docs, reason = "each does to every lane what its name says")]
pub trait Floats: Copy {
    fn plus(self, a: [f64; 8], b: [f64; 8]) -> [f64; 8];
    fn minus(self, a: [f64; 8], b: [f64; 8]) -> [f64; 8];
    fn times(self, a: [f64; 8], b: [f64; 8]) -> [f64; 8];
    fn over(self, a: [f64; 8], b: [f64; 8]) -> [f64; 8];
    /// `b` where it is greater, so never where it is NaN.
    fn greater(self, a: [f64; 8], b: [f64; 8]) -> [f64; 8];
    fn abs(self, a: [f64; 8]) -> [f64; 8];
    fn sqrt(self, a: [f64; 8]) -> [f64; 8];
    fn floor(self, a: [f64; 8]) -> [f64; 8];
    fn if_below(self, a: [f64; 8], b: [f64; 8], then: [f64; 8], otherwise: [f64; 8]) -> [f64; 8];
    /// A bit for each lane in which `a < b`.
    fn below(self, a: [f64; 8], b: [f64; 8]) -> u32;
}

macro_rules! lane_by_lane {
    ($($name:ident($($lane:ident),*) $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($lane: [f64; 8]),*) -> [f64; 8] {
            std::array::from_fn(|at| {
                $(let $lane = $lane[at];)*
                $value
            })
        }
    )*};
}

impl Floats for Scalar {
    lane_by_lane! {
        plus(a, b) a + b;
        minus(a, b) a - b;
        times(a, b) a * b;
        over(a, b) a / b;
        greater(a, b) if b > a { b } else { a };
        abs(a) a.abs();
        sqrt(a) a.sqrt();
        floor(a) a.floor();
        if_below(a, b, then, otherwise) if a < b { then } else { otherwise };
    }

    #[inline(always)]
    fn below(self, a: [f64; 8], b: [f64; 8]) -> u32 {
        (0..8).fold(0, |mask, at| mask | u32::from(a[at] < b[at]) << at)
    }
}

/// Two vectors of four, for AVX-512 too.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::super::x86::{Avx2, Avx512};
    use super::Floats;

    macro_rules! half_by_half {
        ($($name:ident($($half:ident),*) $value:expr;)*) => {$(
            #[inline(always)]
            fn $name(self, $($half: [f64; 8]),*) -> [f64; 8] {
                // SAFETY: `self` exists only if AVX2 was detected. Two vectors and an array of
                // their lanes have one size, and any bits are valid for both.
                unsafe {
                    $(let $half = transmute::<[f64; 8], [__m256d; 2]>($half);)*
                    let low = { $(let $half = $half[0];)* $value };
                    let high = { $(let $half = $half[1];)* $value };
                    transmute::<[__m256d; 2], [f64; 8]>([low, high])
                }
            }
        )*};
    }

    macro_rules! floats {
        ($($set:ty),*) => {$(
            impl Floats for $set {
                half_by_half! {
                    plus(a, b) _mm256_add_pd(a, b);
                    minus(a, b) _mm256_sub_pd(a, b);
                    times(a, b) _mm256_mul_pd(a, b);
                    over(a, b) _mm256_div_pd(a, b);
                    greater(a, b) _mm256_max_pd(b, a);
                    abs(a) _mm256_andnot_pd(_mm256_set1_pd(-0.0), a);
                    sqrt(a) _mm256_sqrt_pd(a);
                    floor(a) _mm256_floor_pd(a);
                    if_below(a, b, then, otherwise)
                        _mm256_blendv_pd(otherwise, then, _mm256_cmp_pd::<_CMP_LT_OQ>(a, b));
                }

                #[inline(always)]
                fn below(self, a: [f64; 8], b: [f64; 8]) -> u32 {
                    // SAFETY: as in `half_by_half`.
                    unsafe {
                        let [a, b] = transmute::<[[f64; 8]; 2], [[__m256d; 2]; 2]>([a, b]);
                        let low = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a[0], b[0]));
                        let high = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a[1], b[1]));
                        (low | high << 4) as u32
                    }
                }
            }
        )*};
    }

    floats!(Avx2, Avx512);
}

#[cfg(test)]
mod tests {
    use super::super::{InstructionSet, Kernel, Simd};
    use super::*;

    /// Every operation on every pair of some numbers.
    struct Table;

    impl Kernel for Table {
        type Output = Vec<Option<u64>>;

        #[inline(always)]
        fn run<const N: usize>(self, simd: impl Simd<N>) -> Self::Output {
            let b = [f64::NAN, -2.5, -0.0, 0.0, 1e-310, 0.3, 7.0, f64::INFINITY];
            let mut table = Vec::new();
            for a in b.map(|a| [a; 8]) {
                let results = [
                    simd.plus(a, b),
                    simd.minus(a, b),
                    simd.times(a, b),
                    simd.over(a, b),
                    simd.greater(a, b),
                    simd.abs(b),
                    simd.sqrt(b),
                    simd.floor(b),
                    simd.if_below(a, b, [9.0; 8], b),
                ];
                let bits = |value: &f64| (!value.is_nan()).then(|| value.to_bits());
                table.extend(results.as_flattened().iter().map(bits));
                table.push(Some(simd.below(a, b).into()));
            }
            table
        }
    }

    #[test]
    fn every_instruction_set_computes_what_one_lane_does() {
        let plain = Table.run(Scalar);
        assert_eq!(plain[2 * 73 - 1], Some(0b1111_1100), "above −2.5");
        InstructionSet::available().for_each(|set| assert_eq!(set.run(Table), plain, "{set:?}"));
    }
}
