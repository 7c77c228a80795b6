//! A seeded random stream that never changes between releases.

use crate::base::sorting::sort_by;

/// The SplitMix64 generator of Steele, Lea and Flood. A saved seed must give the same year in every release and on
/// every platform, which no library promises.
pub struct Stream(u64);

impl Stream {
    pub fn new(seed: u32) -> Self {
        Self(seed.into())
    }

    /// `parts` numbers that add up to `total`.
    pub fn split(&mut self, total: usize, parts: usize) -> Vec<usize> {
        let mut cuts = vec![0];
        cuts.extend((1..parts).map(|_| (((self.next() >> 32) * (total as u64 + 1)) >> 32) as usize));
        cuts.push(total);
        sort_by(&mut cuts, Ord::cmp);
        cuts.windows(2).take(parts).map(|pair| pair[1] - pair[0]).collect()
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }

    /// Nearly normal with unit variance, and never beyond 3.5: the sum of four uniform draws.
    pub fn bell(&mut self) -> f64 {
        let bits = self.next();
        let sum: u64 = (0..4).map(|part| (bits >> (16 * part)) & 0xffff).sum();
        (sum as f64 / 65_535.0 - 2.0) * 3.0_f64.sqrt()
    }
}

/// What a stream is for. Each purpose has its own, so that none shifts another's draws.
#[derive(Clone, Copy)]
pub enum Purpose {
    HotDays = 1,
    BusyDays = 2,
    BusyHours = 3,
    CloudyDays = 4,
    CloudyHours = 5,
    WindyHours = 6,
    Flicker = 7,
    RaggedHours = 8,
    RaggedDays = 9,
    Bursts = 10,
}

/// Values of unit variance, each with the given correlation to the one before.
pub fn drifting(seed: u32, purpose: Purpose, correlation: f64, count: usize) -> Vec<f64> {
    let mut stream = Stream((purpose as u64) << 32 | u64::from(seed));
    let fresh = (1.0 - correlation * correlation).sqrt();
    std::iter::successors(Some(stream.bell()), |last| Some(correlation * last + fresh * stream.bell()))
        .take(count)
        .collect()
}
