"""Writes the made-up files of this folder. It needs pyarrow, openpyxl and NumPy."""

import datetime as dt
import lzma
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent
# 09:30 in New York on 2 July 2024, in nanoseconds.
OPEN = 1_719_927_000 * 10**9


def write_both(name: str, table: pa.Table) -> None:
    """Writes a table as Parquet and as Feather, two rows at a time."""
    pq.write_table(table, HERE / f"{name}.parquet", row_group_size=2)
    write_arrow(f"{name}.feather", table, "lz4")


def write_arrow(name: str, table: pa.Table, compression: str) -> None:
    """Writes an Arrow stream if the name says so, and otherwise an Arrow file."""
    open_writer = pa.ipc.new_stream if name.endswith(".arrows") else pa.ipc.new_file
    options = pa.ipc.IpcWriteOptions(compression=compression)
    with open_writer(str(HERE / name), table.schema, options=options) as writer:
        writer.write_table(table, max_chunksize=2)


def write_typed() -> None:
    """Writes a column of each type, and trades whose clock is a duration."""
    times = [OPEN + 1, OPEN + 2, OPEN + 23_399 * 10**9]
    typed = pa.table(
        {
            "time": pa.array(times, pa.timestamp("ns", "America/New_York")),
            "type": pa.array(["a", "b", "a"]).dictionary_encode(),
            "half": pa.array(np.array([0.1, 32768, -2], np.float16)),
            "wait": pa.array([1500, None, -250], pa.duration("ms")),
            "price": pa.array([Decimal("10.01"), Decimal("-0.50"), Decimal(100)]),
            "day": pa.array([dt.date(2024, 1, 31), dt.date(1969, 12, 31), None]),
            "list": pa.array([[1], [], None]),
        }
    )
    write_both("typed", typed)
    write_arrow("typed.arrows", typed, "zstd")
    clock = [34_200_200_000, 34_201_200_000, 34_202_200_001]
    trades = {
        "date": ["2024-01-02"] * 3,
        "time": pa.array(clock, pa.duration("us")),
        "price": [10, 10.01, 10.02],
        "size": [1, 2, 3],
        "side": ["buy", "sell", "buy"],
    }
    write_both("durations", pa.table(trades))


def write_flags() -> None:
    """Writes booleans in runs, mixed and null, over several pages."""
    rows = range(300)
    flags = [None if row % 50 == 7 else row >= 200 or row % 3 == 0 for row in rows]
    table = pa.table({"time": pa.array(rows, pa.int16()), "flag": flags})
    for version, codec in [(1, "gzip"), (2, "snappy"), (2, "zstd")]:
        pq.write_table(
            table,
            HERE / f"flags-{version}-{codec}.parquet",
            compression=codec,
            data_page_version=f"{version}.0",
            data_page_size=1,
            write_batch_size=128,
        )


def write_prefixed() -> None:
    """Writes labels that share a prefix of more bytes than characters."""
    pq.write_table(
        pa.table({"time": [1, 2, 3], "type": ["éa", "éb", "è"]}),
        HERE / "prefixed.parquet",
        use_dictionary=False,
        column_encoding={"time": "DELTA_BINARY_PACKED", "type": "DELTA_BYTE_ARRAY"},
    )


def write_workbooks() -> None:
    """Writes dated events behind a sheet of notes, trades, and rows with no header."""
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active.append(["Made up for a test"])
    sheet = book.create_sheet("Events")
    midnight = dt.datetime.fromisoformat("2024-01-31")
    for row in [["Orders"], [], ["time", "type", "wait"]]:
        sheet.append(row)
    sheet.append([midnight, "a", dt.timedelta(hours=25)])
    sheet.append([midnight + dt.timedelta(seconds=34200.123), "é"])
    sheet.append([])
    sheet.append([midnight + dt.timedelta(seconds=34200.12375), "a", "x"])
    book.save(HERE / "dated.xlsx")
    book = openpyxl.Workbook()
    book.active.append(["date", "time", "price", "size", "side"])
    for micros, side in [(200_000, "buy"), (200_001, "sell")]:
        clock = dt.time(9, 30, 0, micros)
        book.active.append([dt.date(2024, 1, 2), clock, 10, 1, side])
    book.save(HERE / "trades.xlsx")
    book = openpyxl.Workbook()
    for row in [["Orders"], [7, 1.5, "a"], [8, 2, "b"], [9, 3, "a"]]:
        book.active.append(row)
    book.save(HERE / "headerless.xlsx")


write_typed()
write_flags()
write_prefixed()
write_workbooks()
(HERE / "table.csv.xz").write_bytes(lzma.compress(b"time,type\n1,a\n2,b\n"))
