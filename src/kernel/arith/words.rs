//! Schoolbook arithmetic on natural numbers, as words with the least significant first.

/// Loops go by blocks of this many words, within which a carry stays in the processor's flag.
const BLOCK: usize = 8;

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Adds or subtracts word by word. `out` is as long as `large`. Returns the carry.
#[inline(always)]
pub(super) fn ripple(
    large: &[u64],
    small: &[u64],
    out: &mut [u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    let ((low, high), (out_low, out_high)) =
        (large.split_at(small.len()), out.split_at_mut(small.len()));
    let ((blocks, rest), (small_blocks, small_rest)) =
        (low.as_chunks::<BLOCK>(), small.as_chunks::<BLOCK>());
    let (out_blocks, out_rest) = out_low.as_chunks_mut::<BLOCK>();
    for ((out, a), b) in out_blocks.iter_mut().zip(blocks).zip(small_blocks) {
        for index in 0..BLOCK {
            (out[index], carry) = step(a[index], b[index], carry);
        }
    }
    for ((out, &a), &b) in out_rest.iter_mut().zip(rest).zip(small_rest) {
        (*out, carry) = step(a, b, carry);
    }
    for (index, &word) in high.iter().enumerate() {
        if !carry {
            out_high[index..].copy_from_slice(&high[index..]);
            break;
        }
        (out_high[index], carry) = step(word, 0, carry);
    }
    carry
}

/// Has `combine` merge each word of `words * factor` into that of `out`. Returns the word beyond.
#[inline(always)]
fn merge_product(
    words: &[u64],
    factor: u64,
    out: &mut [u64],
    combine: impl Fn(u64, u64, bool) -> (u64, bool),
) -> u64 {
    // Multiplying sets the flags, so the products of a block come before its sums.
    const WIDTH: usize = 4;
    let ((blocks, rest), (out_blocks, out_rest)) =
        (words.as_chunks::<WIDTH>(), out[..words.len()].as_chunks_mut::<WIDTH>());
    let mut beyond = 0;
    for (out, block) in out_blocks.iter_mut().zip(blocks) {
        let products = block.map(|word| word.carrying_mul(factor, 0));
        let (mut sums, mut carry) = ([0; WIDTH], false);
        for index in 0..WIDTH {
            (sums[index], carry) = products[index].0.carrying_add(beyond, carry);
            beyond = products[index].1;
        }
        beyond = beyond.carrying_add(0, carry).0;
        carry = false;
        for index in 0..WIDTH {
            (out[index], carry) = combine(out[index], sums[index], carry);
        }
        beyond = beyond.carrying_add(0, carry).0;
    }
    for (out, &word) in out_rest.iter_mut().zip(rest) {
        let (low, high) = word.carrying_mul(factor, beyond);
        let carry;
        (*out, carry) = combine(*out, low, false);
        beyond = high + u64::from(carry);
    }
    beyond
}

/// Fills as many words of `out` as the two have together.
pub(super) fn multiply(long: &[u64], short: &[u64], out: &mut [u64]) {
    out[long.len()] = merge_product(long, short[0], out, |_, product, _| (product, false));
    for (index, &factor) in short.iter().enumerate().skip(1) {
        out[index + long.len()] = merge_product(long, factor, &mut out[index..], u64::carrying_add);
    }
}

/// The 64 bits of `words` that start at bit `shift`, from 0 to 64, of the word `index`.
#[inline(always)]
fn bits_from(words: &[u64], index: usize, shift: u32) -> u64 {
    let word = |index| words.get(index).copied().unwrap_or(0);
    (join(word(index.wrapping_add(1)), word(index)) >> shift) as u64
}

/// Fills one word more than `words` has. `shift` is below 64.
pub(super) fn shift_left(words: &[u64], shift: u32, out: &mut [u64]) {
    out[0] = words[0] << shift;
    for (out, pair) in out[1..].iter_mut().zip(words.windows(2)) {
        *out = pair[1] << shift | pair[0] >> 1 >> (63 - shift);
    }
    out[words.len()] = words[words.len() - 1] >> 1 >> (63 - shift);
}

/// Fills as many words as `words` has. `shift` is below 64.
pub(super) fn shift_right(words: &[u64], shift: u32, out: &mut [u64]) {
    for (out, pair) in out.iter_mut().zip(words.windows(2)) {
        *out = pair[0] >> shift | pair[1] << 1 << (63 - shift);
    }
    out[words.len() - 1] = words[words.len() - 1] >> shift;
}

/// A word whose top bit is set, with what it takes to divide by multiplying, in the way of Möller
/// and Granlund.
#[derive(Clone, Copy)]
struct Divisor {
    word: u64,
    inverse: u64,
}

impl Divisor {
    fn new(word: u64) -> Self {
        Self { word, inverse: (join(!word, u64::MAX) / u128::from(word)) as u64 }
    }

    /// The quotient and the remainder of two words, of which `high` is less than the divisor.
    #[inline(always)]
    fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = (u128::from(self.inverse) * u128::from(high)).wrapping_add(join(high, low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.word));
        let is_over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(is_over.into());
        let rest = std::hint::select_unpredictable(is_over, rest.wrapping_add(self.word), rest);
        if rest >= self.word {
            std::hint::cold_path();
            return (quotient + 1, rest - self.word);
        }
        (quotient, rest)
    }
}

/// Returns the remainder. The quotient has as many words as `words`, and needs room for one more.
pub(super) fn divide_by_word(words: &[u64], divisor: u64, quotient: &mut [u64]) -> u64 {
    if divisor.is_power_of_two() {
        shift_right(words, divisor.ilog2(), quotient);
        return words[0] & (divisor - 1);
    }
    let shift = divisor.leading_zeros();
    let divisor = Divisor::new(divisor << shift);
    shift_left(words, shift, quotient);
    let mut rest = quotient[words.len()];
    for word in quotient[..words.len()].iter_mut().rev() {
        (*word, rest) = divisor.divide(rest, *word);
    }
    rest >> shift
}

/// `None` for a divisor of more than 62 bits.
pub(super) fn remainder_by_word(words: &[u64], divisor: u64) -> Option<u64> {
    if divisor.is_power_of_two() {
        return Some(words[0] & (divisor - 1));
    } else if divisor >> 62 != 0 {
        return None;
    }
    let wide = u128::from(divisor);
    if let [low] | [low, _] = *words {
        return Some((join(bits_from(words, 1, 0), low) % wide) as u64);
    }
    // Two words with the same remainder stand for those that have been read.
    let once = (1 << 64) % wide;
    let [once, twice] = [once, once * once % wide].map(|power| u128::from(power as u64));
    let fold = |sum: u128, &word: &u64| {
        (sum >> 64) * twice + u128::from(sum as u64) * once + u128::from(word)
    };
    Some((words.iter().rev().fold(0, fold) % wide) as u64)
}

/// The quotient, if the leading bits of the two show that it is this one word, and is not exact.
/// The divisor has at least two words.
pub(super) fn short_quotient(words: &[u64], divisor: &[u64]) -> Option<u64> {
    let (index, shift) = (divisor.len() - 2, 64 - divisor.last()?.leading_zeros());
    if words.len() > divisor.len() + 1 || bits_from(words, index + 2, shift) != 0 {
        return None;
    }
    let leading = join(bits_from(words, index + 1, shift), bits_from(words, index, shift));
    let bound = u128::from(bits_from(divisor, index, shift));
    let quotient = leading / bound;
    // The divisor is less than `bound + 1`, and by that the quotient must be the same.
    u64::try_from(quotient).ok().filter(|_| leading - quotient * bound > quotient)
}

/// Long division, as in Knuth's algorithm D, by a divisor of at least two words. `rest` holds the
/// dividend and one word of 0, and is left with the remainder. The quotient has the words by which
/// that is longer than the divisor.
pub(super) fn divide(rest: &mut [u64], divisor: &[u64], quotient: &mut [u64]) {
    // Only the estimates need a divisor whose top bit is set, so only their words are shifted.
    let (length, shift) = (divisor.len(), 64 - divisor[divisor.len() - 1].leading_zeros());
    let shifted = |words: &[u64], index: usize| bits_from(words, index.wrapping_sub(1), shift);
    let (top, second) = (Divisor::new(shifted(divisor, length - 1)), shifted(divisor, length - 2));
    for start in (0..rest.len() - length).rev() {
        let [high, middle, low] = [0, 1, 2].map(|back| shifted(rest, start + length - back));
        let mut digit = if high < top.word { top.divide(high, middle).0 } else { u64::MAX };
        let mut left = join(high, middle) - u128::from(digit) * u128::from(top.word);
        while left >> 64 == 0 && u128::from(digit) * u128::from(second) > join(left as u64, low) {
            (digit, left) = (digit - 1, left + u128::from(top.word));
        }
        let window = &mut rest[start..=start + length];
        if merge_product(divisor, digit, window, u64::borrowing_sub) > window[length] {
            digit -= 1;
            merge_product(divisor, 1, window, u64::carrying_add);
        }
        (window[length], quotient[start]) = (0, digit);
    }
}
