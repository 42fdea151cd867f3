//! A list of sparse vectors.

#[derive(Clone, Default, PartialEq)]
pub struct Sparse {
    ends: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Sparse {
    /// The transpose, whose vectors number `width`.
    pub fn transposed(&self, width: usize) -> Self {
        let mut next = vec![0; width];
        self.entries.iter().for_each(|(index, _)| next[*index as usize] += 1);
        let mut total = 0;
        next.iter_mut().for_each(|count| (*count, total) = (total, total + *count));
        let mut entries = vec![(0, 0.0); self.entries.len()];
        for vector in 0..self.len() {
            for &(index, value) in self.get(vector) {
                entries[next[index as usize] as usize] = (vector as u32, value);
                next[index as usize] += 1;
            }
        }
        Self { ends: next, entries }
    }

    /// Gives every entry another index and value.
    pub fn change(&mut self, change: impl Fn(u32, f64) -> (u32, f64)) {
        self.entries.iter_mut().for_each(|entry| *entry = change(entry.0, entry.1));
    }

    #[inline]
    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Adds an entry to the vector that is being built.
    #[inline]
    pub fn push(&mut self, index: usize, value: f64) {
        self.entries.push((index as u32, value));
    }

    /// Ends the vector that is being built.
    #[inline]
    pub fn finish(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, vector: usize) -> &[(u32, f64)] {
        let start = if vector == 0 { 0 } else { self.ends[vector - 1] };
        &self.entries[start as usize..self.ends[vector] as usize]
    }

    #[inline]
    pub fn dot(&self, vector: usize, dense: &[f64]) -> f64 {
        self.get(vector).iter().map(|&(index, value)| value * dense[index as usize]).sum()
    }

    /// dense -= factor x vector
    #[inline]
    pub fn subtract(&self, vector: usize, factor: f64, dense: &mut [f64]) {
        for &(index, value) in self.get(vector) {
            dense[index as usize] -= factor * value;
        }
    }
}
