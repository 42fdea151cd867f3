//! Fast forward selection (Heitsch and Römisch, 2003).

/// Picks `count` of the weighted `points`, each time the one that most lowers the expected
/// Euclidean distance to the nearest pick. Returns each pick's index, in rising order, with the
/// probability of the points that are nearest to it.
pub fn forward_selection(
    points: &[Vec<f64>],
    probabilities: &[f64],
    count: usize,
) -> Vec<(usize, f64)> {
    let size = points.len().min(probabilities.len());
    let distance =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
    // Single precision halves the matrix, which is all the memory that this takes.
    let distances: Vec<Vec<f32>> = (0..size)
        .map(|i| (0..size).map(|j| distance(&points[i], &points[j]) as f32).collect())
        .collect();
    let mut nearest = vec![(f32::INFINITY, 0); size];
    let mut is_picked = vec![false; size];
    for _ in 0..count.min(size) {
        let left_over = |pick: usize| -> f64 {
            let each = distances[pick].iter().zip(&nearest).zip(probabilities);
            each.map(|((to_pick, (to_others, _)), p)| p * f64::from(to_pick.min(*to_others))).sum()
        };
        let candidates =
            (0..size).filter(|index| !is_picked[*index]).map(|index| (left_over(index), index));
        let Some((_, pick)) = candidates.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        is_picked[pick] = true;
        for (nearest, distance) in nearest.iter_mut().zip(&distances[pick]) {
            if *distance < nearest.0 {
                *nearest = (*distance, pick);
            }
        }
    }
    let mut weights = vec![0.0; size];
    nearest.iter().zip(probabilities).for_each(|((_, pick), p)| weights[*pick] += p);
    weights.into_iter().enumerate().filter(|(index, _)| is_picked[*index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cluster_keeps_one_point_with_its_probability() {
        let points = [0.0, 1.0, 2.0, 100.0, 101.0, 102.0].map(|x| vec![x]);
        let probabilities = [0.125, 0.5, 0.125, 0.0625, 0.125, 0.0625];
        assert_eq!(forward_selection(&points, &probabilities, 2), [(1, 0.75), (4, 0.25)]);
    }
}
