"""Where a column is strongest off its axes, and by how much. Writes direction.png.

Run `rcsection sweep direction.toml --out direction` first, and give this that folder.
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import pyarrow.parquet as pq

table = pq.read_table(sys.argv[1])
shape = [len(np.unique(table[name])) for name in ("aspect", "omega", "nu")]
study = {name: table[name].to_numpy().reshape(shape) for name in table.column_names}
aspect = study["aspect"]
on_axes = np.maximum(study["x_mx"] / aspect, study["y_my"])
gain = 100 * (np.hypot(study["best_mx"] / aspect, study["best_my"]) / on_axes - 1)
gain[(study["x_status"] != "ok") | (study["y_status"] != "ok") | ~(on_axes > 0)] = np.nan

figure, axes = plt.subplots(1, shape[0], figsize=(12, 3.3), sharey=True, layout="constrained")
colours = plt.get_cmap("YlOrRd").with_extremes(under="white", bad="0.8")
for ax, omega, nu, values, ratio in zip(
    axes, study["omega"], study["nu"], np.maximum(gain, 1e-3), aspect[:, 0, 0], strict=True
):
    cells = ax.pcolormesh(omega, nu, values, cmap=colours, norm="log", vmin=0.1, vmax=100)
    ax.set(title=f"h/b = {ratio:g}", xlabel="steel ratio omega")
axes[0].set_ylabel("axial load nu")
figure.colorbar(cells, ax=axes, extend="both", label="gain over the better axis [%]")
figure.supxlabel("White: strongest about an axis. Grey: no positive moment at crushing about an axis.", size=9)
figure.savefig("direction.png", dpi=90)
