"""Writes one synthetic history as pandas, pyarrow and polars do. Run it in this folder."""

from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

times = pd.date_range("2025-01-13 01:00", periods=3, freq="h", tz="Europe/Copenhagen")
prices, heat = [1.125, -2.5, 0.1], [10, None, 12]

frame = pd.DataFrame({"price_eur_mwh": prices, "heat_demand_mw": heat}, index=times)
frame.astype("float32").to_parquet("pandas-index.parquet", compression="gzip")
frame.to_parquet("brotli.parquet", compression="brotli")

local = {"time": times.tz_localize(None), "price_eur_mwh": prices, "heat_demand_mw": heat}
pl.from_arrow(pa.table(local)).write_parquet("polars-local.parquet")
zoned = pa.table(local | {"time": times})
pq.write_table(zoned, "int96.parquet", use_deprecated_int96_timestamps=True)

odd = {
    "date": [time.date() for time in times],
    "clock": [time.time() for time in times],
    "area": ["DK1"] * 3,
    "price_eur_mwh": [Decimal(str(price)) for price in prices],
    "heat_demand_mw": pa.array(heat, pa.uint32()),
    "members": [[1, 2], [], [3]],
}
options = {"store_schema": False, "write_statistics": False}
pq.write_table(pa.table(odd), "second-version.parquet", data_page_version="2.0", **options)
pq.write_table(pa.table(odd), "groups.parquet", row_group_size=2, compression="none", **options)
