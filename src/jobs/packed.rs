//! Finished work as bytes: MessagePack, which keeps NaN and infinity as JSON does not, behind a
//! checksum, since the bytes wait on disks and cross networks.

use serde::{Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};

const CHECKSUM_BYTES: usize = 32;

pub fn pack(value: &impl Serialize) -> Vec<u8> {
    // Plain data, written to memory, cannot fail.
    let mut bytes = rmp_serde::to_vec_named(value).unwrap_or_default();
    bytes.extend(Sha256::digest(&bytes));
    bytes
}

/// `None` if the bytes are damaged or hold something else.
pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    let (content, checksum) = bytes.split_last_chunk::<CHECKSUM_BYTES>()?;
    (Sha256::digest(content)[..] == checksum[..]).then(|| rmp_serde::from_slice(content).ok())?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_survives_and_damage_is_noticed() {
        let numbers = [f64::NAN, f64::INFINITY, -0.0, 0.1 + 0.2];
        let mut bytes = pack(&numbers);
        let back: [f64; 4] = unpack(&bytes).unwrap();
        assert_eq!(back.map(f64::to_bits), numbers.map(f64::to_bits));
        bytes[30] ^= 1;
        assert_eq!(unpack::<[f64; 4]>(&bytes), None);
        assert_eq!(unpack::<[f64; 4]>(&bytes[..5]), None);
    }
}
