//! Heat and price forecasts for heatplan.
