use mw_graph::{MAX_EDGES, Number, Objective};

use crate::error::Result;
use crate::grow::push;
use crate::lines::LineMap;
use crate::{Duplicates, Error, ErrorKind, Options, Weights};

/// The type that holds every weight so far without loss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    I64,
    U64,
    F64,
}

/// What becomes of a number as it is read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WeightRule {
    transform: Weights,
    /// The infinity that means "no edge", if that is known.
    no_edge: Option<f64>,
}

impl WeightRule {
    /// The rule for a file's own numbers. Those that may be added up are transformed afterwards.
    pub(crate) fn new(options: &Options) -> Self {
        let is_summed = options.duplicates == Some(Duplicates::Sum);
        let transform = if is_summed { Weights::Given } else { options.weights };
        WeightRule { transform, ..Self::for_sums(options) }
    }

    pub(super) fn for_sums(options: &Options) -> Self {
        let no_edge = options.objective.map(|objective| match objective {
            Objective::Maximize => f64::NEG_INFINITY,
            Objective::Minimize => f64::INFINITY,
        });
        WeightRule { transform: options.weights, no_edge }
    }
}

/// A file's weights as they are read: transformed, in the narrowest type, each with its line.
#[derive(Debug)]
pub(crate) struct WeightList {
    rule: WeightRule,
    pub(super) kind: Kind,
    /// The bits of each weight, so that a change of type needs no second list.
    pub(super) bits: Vec<u64>,
    pub(super) lines: LineMap,
    /// The first weight that made the type what it is.
    widened_at: u64,
    /// Whether that weight was an infinity.
    is_widened_by_infinity: bool,
    /// The places of the "no edge" infinities, as long as all other weights are integers.
    pub(super) forbidden: Vec<u32>,
    /// Zeros that have no logarithm.
    pub(super) zeros_left_out: u64,
}

impl WeightList {
    pub(crate) fn new(rule: WeightRule) -> Self {
        WeightList {
            rule,
            kind: Kind::I64,
            bits: Vec::new(),
            lines: LineMap::default(),
            widened_at: 0,
            is_widened_by_infinity: false,
            forbidden: Vec::new(),
            zeros_left_out: 0,
        }
    }

    /// The weights so far, with the infinities that are to be left out.
    pub(super) fn numbers(&self) -> impl Iterator<Item = Number> {
        let mut forbidden = self.forbidden.iter().peekable();
        self.bits.iter().zip(0..).map(move |(&bits, place)| {
            match (forbidden.next_if_eq(&&place).and(self.rule.no_edge), self.kind) {
                (Some(infinity), _) => Number::Float(infinity),
                (None, Kind::I64) => Number::Integer((bits as i64).into()),
                (None, Kind::U64) => Number::Integer(bits.into()),
                (None, Kind::F64) => Number::Float(f64::from_bits(bits)),
            }
        })
    }

    /// Removes the forbidden weights, and their `ends`.
    pub(super) fn drop_forbidden(&mut self, ends: &mut Vec<[u32; 2]>) -> Result<()> {
        let mut forbidden = std::mem::take(&mut self.forbidden).into_iter().peekable();
        let mut kept = 0;
        for (line, place) in std::mem::take(&mut self.lines).iter().zip(0..) {
            if forbidden.next_if_eq(&place).is_none() {
                (self.bits[kept], ends[kept]) = (self.bits[place as usize], ends[place as usize]);
                self.lines.push(line)?;
                kept += 1;
            }
        }
        self.bits.truncate(kept);
        ends.truncate(kept);
        Ok(())
    }

    /// The line of the infinity that has made floats of whole numbers, if one has.
    pub(super) fn widening_infinity(&self) -> Option<u64> {
        let is_whole = |&bits: &u64| f64::from_bits(bits).trunc() == f64::from_bits(bits);
        (self.is_widened_by_infinity && self.bits.iter().all(is_whole)).then_some(self.widened_at)
    }

    pub(crate) fn len(&self) -> usize {
        self.bits.len()
    }

    pub(crate) fn first_line(&self) -> Option<u64> {
        self.lines.get(0)
    }

    /// The type of the numbers that go into the list as they are.
    #[inline]
    pub(crate) fn plain_kind(&self) -> Option<Kind> {
        (self.rule.transform == Weights::Given).then_some(self.kind)
    }

    /// Adds the weight that `value` stands for, and says whether there is one.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: Number, line: u64) -> Result<bool> {
        let value = match (self.rule.transform, value) {
            (Weights::Given, _) => value,
            (_, Number::Float(real)) if real.is_infinite() => value,
            (Weights::Unit, _) => Number::Integer(1),
            (Weights::Abs, Number::Integer(integer)) => Number::Integer(integer.abs()),
            (Weights::Abs, Number::Float(real)) => Number::Float(real.abs()),
            (Weights::LogAbs, _) if value.to_f64() == 0.0 => {
                self.zeros_left_out += 1;
                return Ok(false);
            }
            // The system's logarithm may differ in its last bit, which would void a certificate.
            (Weights::LogAbs, _) => Number::Float(libm::log(value.to_f64().abs())),
        };
        let bits = match (self.kind, value) {
            (Kind::I64, Number::Integer(integer)) if i64::try_from(integer).is_ok() => {
                integer as u64
            }
            (Kind::F64, Number::Float(real)) => real.to_bits(),
            _ => self.convert(value, line)?,
        };
        if self.bits.len() == MAX_EDGES {
            return Err(too_many(line));
        }
        push(&mut self.bits, bits)?;
        self.lines.push(line)?;
        Ok(true)
    }

    /// Gives the bits of a value of another type, after widening the list's if need be.
    fn convert(&mut self, value: Number, line: u64) -> Result<u64> {
        let integer = match value {
            Number::Integer(integer) => integer,
            Number::Float(real) if Some(real) == self.rule.no_edge => {
                push(&mut self.forbidden, self.bits.len() as u32)?;
                return Ok(0);
            }
            Number::Float(real) => {
                self.is_widened_by_infinity = real.is_infinite();
                self.widen_to_f64(line)?;
                return Ok(real.to_bits());
            }
        };
        if self.kind == Kind::F64 {
            return exact_bits(integer).ok_or_else(|| self.inexact(integer, line, self.widened_at));
        }
        if self.kind == Kind::I64 && integer > 0 {
            if let Some(negative) = self.bits.iter().position(|&bits| (bits as i64) < 0) {
                return Err(both_signs(line, self.line_of(negative)));
            }
            (self.kind, self.widened_at) = (Kind::U64, line);
        }
        u64::try_from(integer).map_err(|_| match i64::try_from(integer) {
            Ok(_) => both_signs(self.widened_at, line),
            Err(_) => ErrorKind::Weight.at(line, format!("{integer} does not fit 64 bits")),
        })
    }

    fn widen_to_f64(&mut self, line: u64) -> Result<()> {
        for index in 0..self.bits.len() {
            let bits = self.bits[index];
            let integer = if self.kind == Kind::U64 { bits.into() } else { (bits as i64).into() };
            self.bits[index] = exact_bits(integer)
                .ok_or_else(|| self.inexact(integer, self.line_of(index), line))?;
        }
        for place in std::mem::take(&mut self.forbidden) {
            self.bits[place as usize] = self.rule.no_edge.unwrap_or_default().to_bits();
        }
        (self.kind, self.widened_at) = (Kind::F64, line);
        Ok(())
    }

    #[cold]
    fn inexact(&self, integer: i128, line: u64, real_line: u64) -> Error {
        let (real, remedy) = match self.is_widened_by_infinity {
            true => {
                ("infinity", "\"no edge\" is inf when minimizing, and -inf when maximizing".into())
            }
            false => ("real weight", format!("write {integer}.0 to accept that")),
        };
        let message = format!(
            "the integer {integer} would be rounded, because the {real} on line {real_line} makes \
             all weights 64-bit floats; {remedy}"
        );
        ErrorKind::Weight.at(line, message)
    }

    pub(super) fn line_of(&self, index: usize) -> u64 {
        self.lines.get(index).unwrap_or_default()
    }

    #[cfg(feature = "rayon")]
    pub(super) fn clear(&mut self) {
        self.bits.clear();
        *self = WeightList { bits: std::mem::take(&mut self.bits), ..Self::new(self.rule) };
    }

    /// Adds the weights of a later part of the file, unless they would need converting.
    #[cfg(feature = "rayon")]
    pub(super) fn append(&mut self, later: &WeightList) -> Result<bool> {
        if self.kind != later.kind || self.len() + later.len() > MAX_EDGES {
            return Ok(false);
        }
        for &place in &later.forbidden {
            push(&mut self.forbidden, self.bits.len() as u32 + place)?;
        }
        crate::grow::extend(&mut self.bits, &later.bits)?;
        self.lines.append(&later.lines)?;
        self.zeros_left_out += later.zeros_left_out;
        Ok(true)
    }
}

fn exact_bits(integer: i128) -> Option<u64> {
    const ALWAYS_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;
    if integer.unsigned_abs() <= ALWAYS_EXACT {
        return Some((integer as i64 as f64).to_bits());
    }
    (integer as f64 as i128 == integer).then(|| (integer as f64).to_bits())
}

#[cold]
fn too_many(line: u64) -> Error {
    ErrorKind::TooLarge.at(line, format!("there are more edges than the limit of {MAX_EDGES}"))
}

fn both_signs(large_line: u64, negative_line: u64) -> Error {
    let message = format!(
        "no 64-bit type holds both the weight of 2^63 or more on line {large_line} and the \
         negative one on line {negative_line}"
    );
    ErrorKind::Weight.at(large_line.max(negative_line), message)
}
