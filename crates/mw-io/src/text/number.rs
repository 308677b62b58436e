//! Numbers as programs write them.

use mw_graph::Number;

use crate::ErrorKind;
use crate::error::{Result, quote};

/// The most digits that always fit an `i64`.
const SAFE_DIGITS: usize = 18;

/// The value and the count of the digits that `chunk` begins with, with no branch on the count.
/// Without digits the value means nothing.
#[inline(always)]
pub(crate) fn eight_digits(chunk: [u8; 8]) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(chunk) ^ (EACH * 0x30);
    let above_nine = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let len = above_nine.trailing_zeros() / 8;
    // Neighbours merge into pairs, the pairs into fours, the fours into the whole.
    let mut value = digits.wrapping_shl(64 - 8 * len);
    value = (value.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    value = (value.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    (value.wrapping_mul((10_000 << 32) + 1) >> 32, len as usize)
}

/// As [`eight_digits`], for any number of them: past 19 the value wraps, and with none it is 0.
#[inline(always)]
pub(super) fn leading_digits(bytes: &[u8]) -> (u64, usize) {
    let (mut value, mut len) = bytes.first_chunk().map_or((0, 0), |&chunk| eight_digits(chunk));
    if (1..8).contains(&len) {
        return (value, len);
    }
    if len == 0 {
        value = 0;
    }
    while let Some(digit @ b'0'..=b'9') = bytes.get(len) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        len += 1;
    }
    (value, len)
}

/// The integer of up to 18 digits that `bytes` begins with, and its length.
#[inline(always)]
pub(crate) fn leading_integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let (value, len) = leading_digits(&bytes[sign..]);
    let value = if sign == 1 { (value as i64).wrapping_neg() } else { value as i64 };
    (1..=SAFE_DIGITS).contains(&len).then_some((value, sign + len))
}

/// The real without exponent that `bytes` begins with, and its length, if it has at most 15 digits.
///
/// They make an exact float, as does the power of ten, so the one division rounds correctly.
#[inline(always)]
pub(crate) fn leading_short_real(bytes: &[u8], mark: u8) -> Option<(f64, usize)> {
    const POWERS_OF_TEN: [u64; 16] = {
        let (mut powers, mut place) = ([1; 16], 1);
        while place < powers.len() {
            powers[place] = 10 * powers[place - 1];
            place += 1;
        }
        powers
    };
    let sign = usize::from(bytes.first() == Some(&b'-'));
    let (whole, whole_len) = leading_digits(&bytes[sign..]);
    let (fraction, places) = leading_digits(bytes[sign + whole_len..].strip_prefix(&[mark])?);
    if whole_len == 0 || places == 0 || whole_len + places >= POWERS_OF_TEN.len() {
        return None;
    }
    let scale = POWERS_OF_TEN[places];
    let magnitude = (whole * scale + fraction) as i64 as f64 / scale as i64 as f64;
    let value = f64::from_bits(magnitude.to_bits() | (sign as u64) << 63);
    Some((value, sign + whole_len + 1 + places))
}

/// Whether `word` is meant as a number, be it NaN or out of range.
pub(crate) fn is_spelled_as_number(word: &[u8]) -> bool {
    fast_float2::parse::<f64, _>(word).is_ok()
}

/// Reads a word as an integer if it is written as one, and as a real otherwise.
#[inline]
pub(crate) fn parse_number(word: &[u8], line: u64) -> Result<Number> {
    if let Some((value, len)) = leading_integer(word)
        && len == word.len()
    {
        return Ok(Number::Integer(value.into()));
    }
    let digits = word.strip_prefix(b"-").or(word.strip_prefix(b"+")).unwrap_or(word);
    let real = parse_real(word, line)?;
    if digits.iter().all(u8::is_ascii_digit) {
        return long_integer(word, digits, real, line);
    }
    Ok(Number::Float(real))
}

/// Reads a word as the nearest `f64`.
#[inline]
pub(super) fn parse_real(word: &[u8], line: u64) -> Result<f64> {
    let refuse =
        |cause| Err(ErrorKind::Weight.at(line, format!("the weight {} {cause}", quote(word))));
    let parsed = fast_float2::parse::<f64, _>(word).or_else(|_| {
        // Fortran writes the exponent of a double with a D.
        let respelled = word.iter().map(|&byte| if b"dD".contains(&byte) { b'e' } else { byte });
        fast_float2::parse(respelled.collect::<Vec<u8>>())
    });
    match parsed {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(value) if value.is_nan() => refuse("is NaN, which no matching can be compared by"),
        Ok(_) if word.iter().any(u8::is_ascii_digit) => refuse("is too large for a 64-bit float"),
        Ok(infinity) => Ok(infinity),
        Err(_) if word.is_empty() => Err(ErrorKind::Weight.at(line, "the weight is missing")),
        Err(_) => refuse("is not a number"),
    }
}

#[cold]
fn long_integer(word: &[u8], digits: &[u8], nearest: f64, line: u64) -> Result<Number> {
    let value = str::from_utf8(word).ok().and_then(|word| word.parse::<i128>().ok());
    match value {
        Some(value) if (i64::MIN.into()..=u64::MAX.into()).contains(&value) => Ok(value.into()),
        _ if format!("{:.0}", nearest.abs()).as_bytes() == digits => Ok(nearest.into()),
        _ => {
            let message = format!(
                "the integer {} does not fit 64 bits; add \".0\" to have it rounded",
                quote(word)
            );
            Err(ErrorKind::Weight.at(line, message))
        }
    }
}
