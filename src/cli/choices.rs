//! The words and help texts that the command line has for the library's enums.

use clap::{ValueEnum, builder::PossibleValue};

use crate::{BidSign, Method, MidnightState, Policy, Settlement, Solver, schema::FileKind};

/// The match makes a variant that is not listed an error.
macro_rules! choices {
    ($kind:ty { $($variant:ident = $word:literal, $help:literal;)+ }) => {
        impl ValueEnum for $kind {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($word).help($help),)+
                })
            }
        }
    };
}

choices!(Policy {
    Deterministic = "deterministic", "A fixed position from the point forecast";
    Stochastic = "stochastic", "A fixed position from the fan";
    BreakEven = "break-even", "No scenarios: each unit is bid where its heat costs what heat is worth";
    Curves = "curves", "Bid curves from the fan";
    Hindsight = "hindsight", "The whole period at once, knowing everything: no policy can beat it";
});

choices!(Settlement {
    WholeDay = "whole-day", "Re-dispatch once, knowing the day's true demand";
    Stepwise = "stepwise", "Re-dispatch at every step, knowing only the past";
});

choices!(MidnightState {
    Estimated = "estimated", "An estimate from what is known at 10:00";
    Known = "known", "The true state, which no operator has";
});

choices!(BidSign {
    SalesPositive = "sales-positive", "Sales are positive, as everywhere in heatplan";
    PurchasesPositive = "purchases-positive", "Purchases are positive, as in Nord Pool's order files";
});

choices!(Method {
    Auto = "auto", "The decomposition, finished by the extensive form where that is small";
    Decomposition = "decomposition", "Scenario by scenario, on all cores";
    Extensive = "extensive", "All scenarios in one MILP: the yardstick, and slow";
});

choices!(Solver {
    Highs = "highs", "HiGHS, which is built in";
    Cbc = "cbc", "CBC, in a build with the `cbc` feature";
});

choices!(FileKind {
    Plant = "plant", "A plant";
    State = "state", "A plant's measured state";
    Site = "site", "A live site";
    Value = "value", "A study for `heatplan value`";
    System = "system", "A study for `heatplan system`";
    Household = "household", "A study for `heatplan household`";
    Study = "study", "Any of the three kinds of study";
    Ar = "ar", "Coefficients for the model `ar`";
});

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// The words for a `T`, which must be those that results store.
    fn words<T: ValueEnum + serde::Serialize>() -> Vec<String> {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let words: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
        assert_eq!(json!(words), json!(T::value_variants()));
        words
    }

    #[test]
    fn flags_study_files_and_results_use_the_same_words() {
        let _ =
            (words::<MidnightState>(), words::<BidSign>(), words::<Method>(), words::<Solver>());
        assert_eq!(words::<Policy>(), Policy::ALL.map(Policy::name));
        assert_eq!(words::<Settlement>(), Settlement::ALL.map(Settlement::name));
        let schema = FileKind::Value.schema().to_string();
        for words in [words::<Policy>(), words::<Settlement>()] {
            assert!(schema.contains(&json!(words).to_string()), "the schema lacks {words:?}");
        }
    }
}
