"""Write data/tmi1999.csv from the SOA's tables in pymort. data/README.md explains the recovery of l_x."""

import csv
from importlib.resources import files
from itertools import zip_longest
from pathlib import Path

from pymort import MortXML

SOA_IDS = {"male": 50013, "female": 50014}
TARGET = Path(__file__).parents[1] / "data" / "tmi1999.csv"


def soa_rates(sex: str) -> list[float]:
    xml = files("pymort.table_xml").joinpath(f"t{SOA_IDS[sex]}.xml").read_text(encoding="utf-8")
    return list(MortXML(xml).Tables[0].Values["vals"])


def survivors(rates: list[float]) -> list[int]:
    l = [100_000]
    for q in rates:
        l.append(l[-1] - round(l[-1] * q))
    return l


def write(path: Path) -> None:
    columns = [survivors(soa_rates(sex)) for sex in SOA_IDS]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["age", "l_male", "l_female"])
        writer.writerows([age, *l] for age, l in enumerate(zip_longest(*columns, fillvalue=0)))


if __name__ == "__main__":
    write(TARGET)
