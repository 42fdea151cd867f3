//! A solver-free check of heatplan's dispatches.
