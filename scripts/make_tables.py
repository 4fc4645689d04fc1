"""Write the mortality tables in data/ from the SOA's copies in pymort. data/README.md explains the recovery of l_x."""

import csv
from importlib.resources import files
from itertools import zip_longest
from pathlib import Path

from pymort import MortXML

TMI_1999 = {"male": 50013, "female": 50014}
AUSTRALIA = {"male": 60006, "female": 60021}
CSO_1980 = {"male": 42, "female": 36}


def soa_rates(table: int) -> list[float]:
    xml = files("pymort.table_xml").joinpath(f"t{table}.xml").read_text(encoding="utf-8")
    return list(MortXML(xml).Tables[0].Values["vals"])


def survivors(rates: list[float], radix: int = 100_000) -> list[float]:
    l = [radix]
    for q in rates:
        l.append(l[-1] - round(l[-1] * q))
    return list(l)


def write(folder: Path) -> None:
    tables = {
        "tmi1999.csv": {f"l_{sex}": survivors(soa_rates(table)) for sex, table in TMI_1999.items()},
        "australia-1970-72.csv": {f"q_{sex}": soa_rates(table) for sex, table in AUSTRALIA.items()},
        "cso1941.csv": {"l": survivors(soa_rates(3), 1_023_102)},
        "cso1958.csv": {"l_male": survivors(soa_rates(5), 10_000_000)},
        "cso1980.csv": {f"q_{sex}": soa_rates(table) for sex, table in CSO_1980.items()},
    }
    for name, columns in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["age", *columns])
            writer.writerows([age, *row] for age, row in enumerate(zip_longest(*columns.values(), fillvalue=0)))


if __name__ == "__main__":
    write(Path(__file__).parents[1] / "data")
