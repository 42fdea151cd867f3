//! Variables 0 <= x <= u with their duals, and their part in a Newton step.

/// One side of a variable's range: its distance from that bound, and the bound's dual.
#[derive(Clone, Copy, Default)]
struct Side {
    room: f64,
    dual: f64,
    /// The change that this step aims at in room x dual, divided by room.
    aim: f64,
    earlier_aim: f64,
    dual_change: f64,
}

/// What a direction is to do to each room x dual.
#[derive(Clone, Copy)]
pub enum Aim {
    /// Mehrotra's predictor: make it zero.
    Zero,
    /// His corrector: make it this target, allowing for the last direction's second-order error.
    Target(f64),
    /// Gondzio's corrector: as before, and bring near the target those that would stray far from
    /// it after these primal and dual steps.
    Centre(f64, (f64, f64)),
    /// As before the last corrector.
    Back,
}

impl Side {
    /// `change` is the last direction's change in its room.
    fn take(&mut self, aim: Aim, change: f64) -> f64 {
        let new = match aim {
            Aim::Zero => -self.dual,
            Aim::Target(target) => (target - change * self.dual_change) / self.room - self.dual,
            Aim::Centre(target, (primal, dual)) => {
                let product = (self.room + primal * change) * (self.dual + dual * self.dual_change);
                let wanted = product.max(0.1 * target).min(10.0 * target);
                self.aim + (wanted - product).max(-10.0 * target) / self.room
            }
            Aim::Back => self.earlier_aim,
        };
        (self.earlier_aim, self.aim) = (self.aim, new);
        new
    }
}

/// How far a direction can go, and what it does to Σ room x dual.
#[derive(Clone, Copy, Default)]
pub struct Reach {
    /// The reciprocals of the longest primal and dual steps.
    pub primal: f64,
    pub dual: f64,
    /// The sum is p[0] + α p[1] + β p[2] + α β p[3] after primal and dual steps α and β.
    pub products: [f64; 4],
}

impl Reach {
    /// The primal and dual steps that go `share` of the way to the nearest bound, and at most 1.
    pub fn steps(&self, share: f64) -> (f64, f64) {
        ((share / self.primal).min(1.0), (share / self.dual).min(1.0))
    }

    pub fn merge(self, other: Self) -> Self {
        let products = std::array::from_fn(|k| self.products[k] + other.products[k]);
        Self { primal: self.primal.max(other.primal), dual: self.dual.max(other.dual), products }
    }
}

pub struct Variables {
    pub cost: Vec<f64>,
    lower: Vec<Side>,
    /// Of the first variables; the others have no upper bound.
    upper: Vec<Side>,
    /// 1 / Σ dual / room
    pub theta: Vec<f64>,
    /// c - Aᵀy - the lower dual + the upper dual
    residual: Vec<f64>,
    pub change: Vec<f64>,
}

impl Variables {
    /// Starts in the middle of each range, or at `size`, with every room x dual near `product`.
    pub fn new(cost: Vec<f64>, upper: &[f64], size: f64, product: f64) -> Self {
        let side = |room: f64, cost: f64| Side {
            room,
            dual: product / room + cost.max(0.0),
            ..Side::default()
        };
        let start = |var: usize| match upper.get(var) {
            Some(upper) => (0.5 * upper).min(10.0 * size),
            None => size.min(product / cost[var].max(1e-9)),
        };
        let zeros = vec![0.0; cost.len()];
        Self {
            lower: (0..cost.len()).map(|var| side(start(var), cost[var])).collect(),
            upper: (0..upper.len()).map(|var| side(upper[var] - start(var), -cost[var])).collect(),
            cost,
            theta: zeros.clone(),
            residual: zeros.clone(),
            change: zeros,
        }
    }

    pub fn values(&self) -> Vec<f64> {
        self.lower.iter().map(|side| side.room).collect()
    }

    pub fn residuals(&self) -> &[f64] {
        &self.residual
    }

    pub fn side_count(&self) -> usize {
        self.lower.len() + self.upper.len()
    }

    /// Sets Θ and the residual from `priced`, which gives Aᵀy. Returns c x, the upper bounds' part
    /// of the dual objective, and the residual's worth Σ |r| x.
    pub fn linearise(&mut self, priced: impl Fn(usize) -> f64) -> [f64; 3] {
        let mut sums = [0.0; 3];
        for (var, lower) in self.lower.iter().enumerate() {
            let (mut curvature, mut residual) =
                (lower.dual / lower.room, self.cost[var] - priced(var) - lower.dual);
            if let Some(upper) = self.upper.get(var) {
                curvature += upper.dual / upper.room;
                residual += upper.dual;
                sums[1] -= upper.dual * (lower.room + upper.room);
            }
            (self.theta[var], self.residual[var]) = (1.0 / (curvature + 1e-12), residual);
            sums[0] += self.cost[var] * lower.room;
            sums[2] += residual.abs() * lower.room;
        }
        sums
    }

    /// Leaves g in `change`, where Aᵀ dy - dx / Θ = g.
    pub fn aim(&mut self, aim: Aim) {
        for (var, lower) in self.lower.iter_mut().enumerate() {
            let change = self.change[var];
            let of_upper = self.upper.get_mut(var).map_or(0.0, |upper| upper.take(aim, -change));
            self.change[var] = self.residual[var] - lower.take(aim, change) + of_upper;
        }
    }

    /// Derives the duals' changes, once `change` holds dx.
    pub fn follow(&mut self) -> Reach {
        let mut reach = Reach::default();
        for (sides, sign) in [(&mut self.lower, 1.0), (&mut self.upper, -1.0)] {
            for (side, change) in sides.iter_mut().zip(&self.change) {
                let (change, share) = (sign * change, sign * change / side.room);
                side.dual_change = side.aim - side.dual * share;
                if -share > reach.primal {
                    reach.primal = -share;
                }
                if -side.dual_change > reach.dual * side.dual {
                    reach.dual = -side.dual_change / side.dual;
                }
                let products = [
                    side.room * side.dual,
                    change * side.dual,
                    side.room * side.dual_change,
                    change * side.dual_change,
                ];
                (0..4).for_each(|k| reach.products[k] += products[k]);
            }
        }
        reach
    }

    pub fn step(&mut self, primal: f64, dual: f64) {
        for (sides, sign) in [(&mut self.lower, primal), (&mut self.upper, -primal)] {
            for (side, change) in sides.iter_mut().zip(&self.change) {
                side.room += sign * change;
                side.dual += dual * side.dual_change;
            }
        }
    }
}
