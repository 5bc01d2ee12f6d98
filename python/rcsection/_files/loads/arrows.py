"""Between NumPy's arrays and Arrow's. pyarrow's own conversions import pandas, which takes longer than most tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._base.names import Flags, Indices

#: pyarrow's own pool hands memory back only after a delay.
POOL = pa.system_memory_pool()


def to_numpy(array: Any) -> Any:
    """Of numbers without nulls."""
    chunks = getattr(array, "chunks", [array])
    return np.concatenate([np.empty(0, np.int8), *(np.from_dlpack(chunk) for chunk in chunks if len(chunk))])


def flags(array: Any) -> Flags:
    return np.asarray(to_numpy(pc.cast(array, pa.int8(), memory_pool=POOL)) > 0)


def of_texts(texts: Sequence[str]) -> Any:
    cells = [text.encode(errors="replace") for text in texts]
    ends = np.cumsum([0, *map(len, cells)], dtype=np.int32)
    return pa.StringArray.from_buffers(len(cells), pa.py_buffer(ends), pa.py_buffer(b"".join(cells)))


def release() -> None:
    """Hands the memory of the arrays that have gone back to the system, which small blocks would keep from it."""
    usual = pa.default_memory_pool()
    pa.set_memory_pool(POOL)  # `release_unused` acts on this pool, whichever it is called on.
    POOL.release_unused()
    pa.set_memory_pool(usual)


def taken(array: Any, rows: Indices) -> Any:
    """These rows of an array or a table."""
    indices = pa.Array.from_buffers(pa.int64(), len(rows), [None, pa.py_buffer(rows.astype(np.int64))])
    return pc.take(array, indices, memory_pool=POOL)
