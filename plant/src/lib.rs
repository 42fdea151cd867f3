//! Plant descriptions, states and dispatches for heatplan.
